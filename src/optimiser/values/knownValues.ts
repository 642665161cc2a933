// Conditional constant propagation (Wegman and Zadeck) over the whole program, on values that are
// numbers or expressions over unknowns. A branch whose test is known has one way out, and one whose
// test is open teaches each side something: after `JZ`, A is 0 where it jumps.
//
// All callers of a procedure share one analysis of it. What the callee never changes goes round it,
// so each caller keeps what it knew of that.
import { memoised } from '../../../semantics/base/support.js';
import { analyseForward } from '../../../semantics/ir/forward.js';
import type { CodeAnalysis } from '../../analysis/analyses.js';
import type { Code } from '../../machine/code.js';
import type { LocationSet } from '../../machine/locations.js';
import { executorFor } from './execution.js';
import { assuming, meet, valueAt, type Contents } from './states.js';

/** What holds on one side of the branch that has just run. Absent if it does not go that way. */
export function onSide(
  { test, slots, cells, epoch }: Contents,
  isTaken: boolean,
): Contents | undefined {
  const contents = { slots, cells, epoch, test: undefined };
  if (test === undefined) return contents;
  if (typeof test === 'number') return (test !== 0) === isTaken ? contents : undefined;
  return assuming(contents, test, isTaken);
}

export const knownValues = memoised(({ graph, calls, target }: CodeAnalysis) => {
  const executor = executorFor(target);

  function afterCall(before: Contents, exit: Contents, changes: LocationSet): Contents {
    // Each call gets unknowns of its own.
    const returned = meet(exit, exit).contents;
    const kept = executor.forget(before, changes);
    const slots = kept.slots.slice();
    for (const slot of executor.slotsIn(changes)) slots[slot] = valueAt(returned, slot);
    const stored = returned.cells.filter(({ address }) =>
      executor.holds(changes, address as number),
    );
    return { slots, cells: [...kept.cells, ...stored], epoch: kept.epoch };
  }

  return analyseForward<Code, Contents>(graph, {
    seeds: [...graph.roots()].map(({ label }) => [label, executor.blank()]),
    key: () => 0,
    join(known, incoming) {
      const { contents, isWeaker } = meet(known, incoming);
      return isWeaker ? contents : known;
    },
    arrive: (step, contents) => executor.entering(contents, step),
    transfer(step, contents, enter) {
      const callee = graph.calleeOf(step);
      if (callee === undefined) return [executor.step(contents, step)];
      const exits = enter(callee, contents);
      if (calls().isOpaque(callee)) return [executor.blank()];
      return exits.map((exit) => afterCall(contents, exit, calls().changes()(callee)));
    },
    follow: (_step, contents, _label, isTaken) => onSide(contents, isTaken),
  });
});
