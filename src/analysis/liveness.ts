// Strong liveness: which locations hold a value that may yet matter. A step whose results are all
// dead keeps nothing alive, so in `MOV A,R2; INC A; CLR A` neither A nor R2 is live. A dead store
// does keep its inputs, since with another pointer it would hit another cell. A dead load keeps its
// pointer: a pass may yet find a use for it, and it must then read the cell that it is known to.
//
// What is live after a call is live at the callee's returns. On the way back out, only what the
// callee touches is taken from its entry, and the rest goes round it. That keeps one caller's needs
// from reaching another, and is right because the callee cannot affect the rest.
import { without } from '../../semantics/base/bitSets.js';
import { memoised, present } from '../../semantics/base/support.js';
import type { Block } from '../../semantics/ir/blocks.js';
import type { FlowGraph } from '../../semantics/ir/graph.js';
import { solve, type Edges } from '../../semantics/ir/solver.js';
import type { Locations, LocationSet } from '../machine/locations.js';
import type { CallGraph, Procedure } from './callGraph.js';
import { isEnd } from './ends.js';
import type { StepModel } from './steps.js';

export interface Liveness<Step> {
  before(block: Block<Step>): LocationSet;
  after(step: Step): LocationSet;
}

export function analyseLiveness<Step>(
  graph: FlowGraph<Step>,
  calls: CallGraph<Step>,
  ending: ReadonlySet<string>,
  model: StepModel<Step>,
  { everything, working, carries, flags, stack, ram, allRegisters }: Locations,
): Liveness<Step> {
  /** The fact of a block holds at its end, and that of a procedure at its entry. */
  type Point = Block<Step> | Procedure<Step>;
  const before = new Map<Block<Step>, LocationSet>();
  const after = new Map<Step, LocationSet>();
  const returnsOf = memoised((procedure: Procedure<Step>) => calls.returnsOf(procedure));
  const atEnd = everything & ~(working | flags);

  function beforeCall(
    label: string,
    live: LocationSet,
    { send, read }: Edges<Point, LocationSet>,
  ): LocationSet {
    const callee = calls.procedure(label);
    const atEntry = read(callee) ?? 0n;
    // `everything` lacks the variables without an address, which a GOTO may carry to its label.
    if (calls.isOpaque(label)) return live | everything | atEntry;
    for (const exit of returnsOf(callee)) send(exit, live);
    const touched = calls.touches()(label) | (ending.has(label) ? atEnd : 0n);
    const needed = without(live, touched) | (atEntry & touched);
    // The call pushes the flags, and a variable that lies on the stack can read them there.
    return needed & stack ? needed | carries | flags : needed;
  }

  function transfer(point: Point, liveOut: LocationSet, edges: Edges<Point, LocationSet>): void {
    if ('entry' in point) return;
    const hasCalls = graph.calleesOf(point).length > 0;
    let live = liveOut;
    for (let index = point.steps.length - 1; index >= 0; index--) {
      const step = point.steps[index] as Step;
      const { reads, writes, kills, observed, isRemovable } = model.effectOf(step);
      if (observed) live |= observed;
      after.set(step, live);
      const callee = hasCalls ? graph.calleeOf(step) : undefined;
      if (callee !== undefined) live = beforeCall(callee, live, edges);
      if (isRemovable && !(writes & live) && !(writes & ram)) {
        if (reads & ram) live |= reads & allRegisters;
        continue;
      }
      live = without(live, kills);
      if (reads) live |= reads;
      if (observed) live |= observed;
    }
    before.set(point, live);
    for (const predecessor of graph.predecessors(point)) edges.send(predecessor, live);
    const procedure = calls.procedures.get(point.label);
    if (procedure) edges.send(procedure, live);
  }

  const returnsToUnknown = [...calls.procedures.values()].filter(
    ({ entry, callers }) =>
      graph.roots().has(entry) ||
      calls.isOpaque(entry.label) ||
      callers.some(({ escapes }) => escapes),
  );
  solve<Point, LocationSet>({
    seeds: [
      ...graph.blocks.map((block) => [block, isEnd(block, graph) ? atEnd : 0n] as const),
      ...returnsToUnknown.flatMap(returnsOf).map((block) => [block, everything] as const),
    ],
    join: (known, incoming) => known | incoming,
    transfer,
    rank: (point) => ('entry' in point ? Infinity : -graph.indexOf(point)),
  });
  return {
    before: (block) => present(before.get(block), 'block'),
    after: (step) => present(after.get(step), 'step'),
  };
}
