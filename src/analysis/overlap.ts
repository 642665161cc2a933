// Which routines can be under way at one time, so that their variables must lie apart.
import { groupBy, lazy, memoised } from '../../semantics/base/support.js';
import type { Routine } from '../../semantics/ir/blocks.js';
import { closure } from '../../semantics/ir/graph.js';
import { treesIn, type Statement } from '../../semantics/ir/statements.js';
import type { IrAnalysis } from './analyses.js';
import type { Call } from './callGraph.js';
import { isUserCode } from './steps.js';

export class Overlap {
  constructor(private readonly analysis: IrAnalysis) {}

  /** The routines that each routine can pass control to, and get it back from. */
  private readonly successors = lazy(() => {
    const { graph, calls } = this.analysis;
    const procedures = [...calls().procedures.values()];
    const all = procedures.flatMap((procedure) => procedure.calls);
    const edgeOf = ({ block, callee }: Call<Statement>) => ({
      from: block.routine,
      to: callee.entry.routine,
    });
    const jumps = [...all.filter(({ escapes }) => escapes).map(edgeOf), ...this.forgedReturns()];
    // Without a way back in, a jump to the main program abandons whatever was running.
    const comesBack = jumps.some(({ to }) => to.role !== 'main');
    // Machine code can enter what is exported, and is all that can call an unreferenced procedure.
    const open = procedures
      .filter(
        ({ entry, callers }) =>
          entry.routine.role === 'procedure' &&
          entry.routine.reserved === undefined &&
          (callers.length === 0 || graph.exported().includes(entry)),
      )
      .map(({ entry }) => entry.routine);
    const edges = [
      ...all.filter(({ escapes }) => !escapes).map(edgeOf),
      ...(comesBack ? jumps : []),
      ...graph.blocks
        .filter(({ steps }) => steps.some(isUserCode))
        .flatMap(({ routine }) => open.map((to) => ({ from: routine, to }))),
    ];
    return { byRoutine: groupBy(edges, ({ from }) => from), open };
  });

  /** A routine that takes the address of another's label can make a return lead there. */
  private forgedReturns(): { from: Routine; to: Routine }[] {
    const { graph } = this.analysis;
    const { taken } = graph.program;
    if (taken.length === 0) return [];
    return graph.blocks.flatMap(({ steps, routine: from }) =>
      steps
        .flatMap(treesIn)
        .flatMap((tree) =>
          tree.op === 'address' && taken.includes(tree.label)
            ? graph.block(tree.label).routine
            : [],
        )
        .flatMap((to) => (to === from ? [] : { from, to })),
    );
  }

  /** A routine, and all that can run before it returns, interrupts aside. */
  readonly activated = memoised((routine: Routine): ReadonlySet<Routine> =>
    closure([routine], (one) => (this.successors().byRoutine.get(one) ?? []).map(({ to }) => to)),
  );

  /** All that can run from a step before control passes it. */
  activatedBy(step: Statement): Routine[] {
    const { graph } = this.analysis;
    const callee = graph.calleeOf(step);
    const entered =
      callee !== undefined
        ? [graph.block(callee).routine]
        : isUserCode(step)
          ? this.successors().open
          : [];
    return entered.flatMap((routine) => [...this.activated(routine)]);
  }

  private readonly threads = lazy(() => {
    const { main, handlers } = this.analysis.graph.program;
    const below = (roots: Iterable<Routine>) =>
      new Set([...roots].flatMap((root) => [...this.activated(root)]));
    const callsHandler = (routine: Routine) =>
      this.successors()
        .byRoutine.get(routine)
        ?.some(({ to }) => to.role === 'handler');
    // Interrupts do not nest, until a handler calls a handler: its return lets them in again.
    const reopening = [...handlers.values()].filter((handler) =>
      [...this.activated(handler)].some(callsHandler),
    );
    return { interrupting: below(handlers.values()), interruptible: below([main, ...reopening]) };
  });

  /** Whether an interrupt can start either routine in the middle of the other. */
  mayInterleave(a: Routine, b: Routine): boolean {
    const { interrupting, interruptible } = this.threads();
    return (
      (interrupting.has(a) && interruptible.has(b)) || (interrupting.has(b) && interruptible.has(a))
    );
  }

  /** Whether one routine can run while the other has begun and not yet returned. */
  mayOverlap(a: Routine, b: Routine): boolean {
    return this.activated(a).has(b) || this.activated(b).has(a) || this.mayInterleave(a, b);
  }
}
