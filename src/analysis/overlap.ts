// Which routines can be under way at one time, so that their variables must lie apart. It is the
// transitive closure of the call graph, with edges for the other ways to pass control on.
import { groupBy, lazy, memoised } from '../../semantics/base/support.js';
import type { Routine } from '../../semantics/ir/blocks.js';
import { closure } from '../../semantics/ir/graph.js';
import { treesIn, type Statement } from '../../semantics/ir/statements.js';
import type { IrAnalysis } from './analyses.js';
import type { Procedure } from './callGraph.js';
import { isUserCode } from './steps.js';

interface Edge {
  readonly from: Routine;
  readonly to: Routine;
}

const isUnreferenced = ({ entry, callers }: Procedure<Statement>) =>
  entry.label === entry.routine.label && callers.length === 0;

export class Overlap {
  constructor(
    private readonly analysis: IrAnalysis,
    /** Whether to reckon with machine code that calls a procedure at its origin. */
    private readonly expectsCallbacks: boolean,
  ) {}

  /** What machine code may call. Nothing else can call an unreferenced procedure. */
  private readonly calledByUserCode = lazy((): Routine[] => {
    const { graph, calls } = this.analysis;
    const exported = this.expectsCallbacks ? graph.exported() : [];
    return [...calls().procedures.values()]
      .filter((procedure) => isUnreferenced(procedure) || exported.includes(procedure.entry))
      .map(({ entry }) => entry.routine)
      .filter(({ role, reserved }) => role === 'procedure' && reserved === undefined);
  });

  /** A routine that takes the address of another's label can make a return lead there. */
  private forgedReturns(): Edge[] {
    const { graph } = this.analysis;
    const { taken } = graph.program;
    if (taken.length === 0) return [];
    return graph.blocks.flatMap(({ steps, routine: from }) =>
      steps.flatMap(treesIn).flatMap((tree) => {
        if (tree.op !== 'address' || !taken.includes(tree.label)) return [];
        const to = graph.block(tree.label).routine;
        return to === from ? [] : [{ from, to }];
      }),
    );
  }

  private readonly edgesByRoutine = lazy(() => {
    const { graph, calls } = this.analysis;
    const transfers = [...calls().procedures.values()]
      .flatMap((procedure) => procedure.calls)
      .map(({ block, callee, escapes }) => ({
        from: block.routine,
        to: callee.entry.routine,
        escapes,
      }));
    const jumps = [...transfers.filter(({ escapes }) => escapes), ...this.forgedReturns()];
    // Without a way back in, a jump to the main program abandons whatever was running.
    const comesBack = jumps.some(({ to }) => to.role !== 'main');
    const edges: Edge[] = [
      ...transfers.filter(({ escapes }) => !escapes),
      ...(comesBack ? jumps : []),
      ...graph.blocks
        .filter(({ steps }) => steps.some(isUserCode))
        .flatMap(({ routine: from }) => this.calledByUserCode().map((to) => ({ from, to }))),
    ];
    return groupBy(edges, ({ from }) => from);
  });

  /** The routines that a routine can pass control to, and get it back from. */
  private successors(routine: Routine): Routine[] {
    return (this.edgesByRoutine().get(routine) ?? []).map(({ to }) => to);
  }

  /** A routine, and all that can run before it returns, interrupts aside. */
  readonly activated = memoised((routine: Routine): ReadonlySet<Routine> =>
    closure([routine], (one) => this.successors(one)),
  );

  /** The routines that a step enters, and comes back from. */
  enteredBy(step: Statement): Routine[] {
    if (isUserCode(step)) return this.calledByUserCode();
    const { graph } = this.analysis;
    const callee = graph.calleeOf(step);
    return callee === undefined ? [] : [graph.block(callee).routine];
  }

  activatedFrom(roots: Iterable<Routine>): Set<Routine> {
    return new Set([...roots].flatMap((root) => [...this.activated(root)]));
  }

  private readonly threads = lazy(() => {
    const { main, handlers } = this.analysis.graph.program;
    const callsHandler = (routine: Routine) =>
      this.successors(routine).some(({ role }) => role === 'handler');
    // Interrupts do not nest, until a handler calls a handler: its return lets them in again.
    const reopening = [...handlers.values()].filter((handler) =>
      [...this.activated(handler)].some(callsHandler),
    );
    return {
      interrupting: this.activatedFrom(handlers.values()),
      interruptible: this.activatedFrom([main, ...reopening]),
    };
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
