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

interface BlockEffect {
  readonly changes: BitSet;
  readonly touches: BitSet;
}

/** A pass leaves most blocks as they are, so these are kept from one program to the next. */
const blockEffects = memoised((model: StepModel<unknown>) =>
  memoised(({ stack }: Locations) =>
    memoised((steps: readonly unknown[]): BlockEffect => {
      const effects = steps.map((step) => model.effectOf(step));
      // Leaving a routine by a GOTO tampers with the stack.
      const escapes = steps.slice(-1).some((step) => model.controlOf(step).escapes);
      const changes =
        union(effects, ({ writes }) => writes) |
        union(effects, ({ clobbered }) => clobbered) |
        (escapes ? stack : 0n);
      return {
        changes,
        touches:
          changes |
          union(effects, ({ reads }) => reads) |
          union(effects, ({ observed }) => observed),
      };
    }),
  ),
);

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
        const leaves = graph.calleesOf(block).length > 0 || graph.exitOf(block).escapes;
        for (const step of leaves ? block.steps : []) {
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

  /** For each procedure, the union of a set over its own blocks and those of all that it calls. */
  private summary(setOf: (effect: BlockEffect) => BitSet): (label: string) => BitSet {
    const effectOf = blockEffects(this.model)(this.locations);
    const own = ({ steps }: Block<Step>) => setOf(effectOf(steps));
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

  /** All that can be different after a call. */
  readonly changes = lazy(() => this.summary(({ changes }) => changes));

  /** All that a call can read or change. */
  readonly touches = lazy(() => {
    const touches = this.summary((effect) => effect.touches);
    return (label: string) => (this.isOpaque(label) ? this.locations.everything : touches(label));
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
  isOpaque(label: string): boolean {
    return this.opaque(this.procedure(label));
  }

  private readonly opaque = memoised(
    (procedure: Procedure<Step>) => this.tampers(procedure.entry.label) || this.restores(procedure),
  );

  private restores(procedure: Procedure<Step>): boolean {
    return this.returnsOf(procedure).some(
      ({ steps }) => this.model.effectOf(steps.at(-1) as Step).writes & this.locations.data,
    );
  }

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
