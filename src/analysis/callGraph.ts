// Who calls whom, and what a call can do.
import { union, type BitSet } from '../../semantics/base/bitSets.js';
import { lazy, memoised, present } from '../../semantics/base/support.js';
import type { Block } from '../../semantics/ir/blocks.js';
import { reversePostorder, type FlowGraph } from '../../semantics/ir/graph.js';
import { solve } from '../../semantics/ir/solver.js';
import type { Locations } from '../machine/locations.js';
import type { StepModel } from './steps.js';

/** The code that runs from one entry until it returns, without that of its callees. */
export interface Procedure<Step> {
  readonly entry: Block<Step>;
  readonly blocks: ReadonlySet<Block<Step>>;
  /** A GOTO into another routine counts as a call that never comes back. */
  readonly calls: Call<Step>[];
  readonly callers: Call<Step>[];
}

export interface Call<Step> {
  readonly step: Step;
  readonly block: Block<Step>;
  readonly caller: Procedure<Step>;
  readonly callee: Procedure<Step>;
  readonly escapes: boolean;
}

export class CallGraph<Step> {
  /** By the label of its entry: each routine, each root, and all that is called. */
  readonly procedures = new Map<string, Procedure<Step>>();

  constructor(
    private readonly graph: FlowGraph<Step>,
    private readonly model: StepModel<Step>,
    private readonly locations: Locations,
  ) {
    for (const block of graph.blocks) {
      if (graph.isEntry(block) || block.label === block.routine.label) this.procedure(block.label);
    }
    // The iterator also visits the targets of GOTOs, which are added on the way.
    for (const caller of this.procedures.values()) {
      for (const block of caller.blocks) {
        for (const step of block.steps) {
          const { flow, targets, escapes = false } = graph.controlOf(step);
          if (flow !== 'call' && !escapes) continue;
          const call = {
            step,
            block,
            caller,
            callee: this.procedure(targets[0] as string),
            escapes,
          };
          caller.calls.push(call);
          call.callee.callers.push(call);
        }
      }
    }
  }

  procedure(label: string): Procedure<Step> {
    const known = this.procedures.get(label);
    if (known) return known;
    const { graph } = this;
    const entry = graph.block(label);
    const blocks = graph.reachable([entry], (block) =>
      graph.exitOf(block).escapes ? [] : graph.successors(block),
    );
    const procedure = { entry, blocks, calls: [], callers: [] };
    this.procedures.set(label, procedure);
    return procedure;
  }

  returnsOf({ blocks }: Procedure<Step>): Block<Step>[] {
    return [...blocks].filter((block) => this.graph.exitOf(block).flow === 'return');
  }

  /** For each procedure, the union of a set over its own steps and those of all that it calls. */
  summary(setOf: (step: Step) => BitSet): (label: string) => BitSet {
    const own = memoised(({ steps }: Block<Step>) => union(steps, setOf));
    const sets = solve<Procedure<Step>, BitSet>({
      seeds: [...this.procedures.values()].map((procedure) => [
        procedure,
        union(procedure.blocks, own),
      ]),
      join: (known, incoming) => known | incoming,
      transfer({ callers }, set, { send }) {
        for (const { caller } of callers) send(caller, set);
      },
      rank: ({ entry }) => this.graph.indexOf(entry),
    });
    return (label) => present(sets.get(this.procedure(label)), 'summary');
  }

  /** All that can be different after a call. Leaving a routine by a GOTO tampers with the stack. */
  readonly changes = lazy(() =>
    this.summary((step) => {
      const { writes, clobbered } = this.model.effectOf(step);
      return writes | clobbered | (this.graph.controlOf(step).escapes ? this.locations.stack : 0n);
    }),
  );

  /** All that a call can read or change. */
  readonly touches = lazy(() => {
    const reads = this.summary(
      (step) => this.model.effectOf(step).reads | this.model.effectOf(step).observed,
    );
    return (label: string) =>
      this.isIrregular(label) ? this.locations.everything : reads(label) | this.changes()(label);
  });

  /** Whether a handler can make the code that it interrupts go on somewhere else. */
  readonly handlersTamper = lazy(() =>
    [...this.graph.program.handlers.values()].some(
      ({ label }) => this.changes()(label) & this.locations.stack,
    ),
  );

  /** Whether a call of it may be returned to from elsewhere, or its own return lead elsewhere. */
  tampers(label: string): boolean {
    return (this.changes()(label) & this.locations.stack) !== 0n || this.handlersTamper();
  }

  /** Whether nothing can be assumed across a call: it tampers, or it ends as a handler does. */
  readonly isIrregular = (label: string): boolean =>
    this.tampers(label) || this.restores(this.procedure(label));

  private readonly restores = memoised((procedure: Procedure<Step>) =>
    this.returnsOf(procedure).some(
      ({ steps }) => this.model.effectOf(steps.at(-1) as Step).writes & this.locations.data,
    ),
  );

  /** The calls that close a cycle, as seen from the main program and the handlers. */
  readonly recursiveCalls = lazy((): ReadonlySet<Step> => {
    const roots = [...this.graph.roots()].map(({ label }) => this.procedure(label));
    const order = reversePostorder([...roots, ...this.procedures.values()], ({ calls }) =>
      calls.map(({ callee }) => callee),
    );
    const rank = new Map(order.map((procedure, index) => [procedure, index]));
    const leadsBack = ({ caller, callee }: Call<Step>) =>
      (rank.get(callee) as number) <= (rank.get(caller) as number);
    return new Set(order.flatMap(({ calls }) => calls.filter(leadsBack).map(({ step }) => step)));
  });
}
