// The deepest chain of calls, with a handler on top where its interrupt may be enabled.
import { calledProcedure } from '../attributes/effects.js';
import { STACK } from '../attributes/storage.js';
import type { Span } from '../base/source.js';
import type * as ast from '../syntax/ast.js';
import { ANY_POSSIBLE, type Facts } from './facts.js';
import { graph, type Step } from './graph.js';
import { changesUpTo, servers, stepsFrom } from './threads.js';

export const STACK_FRAMES = (STACK.last - STACK.first + 1) / 2;

/** One frame on the stack: a call, an interrupt, or a call that the back end added. */
export interface Frame {
  readonly name: string;
  readonly span: Span;
}

export interface StackUse {
  /** For a program that recurses, only a lower bound. */
  readonly frames: number;
  /** The main program, and then what each frame leads to. */
  readonly chain: readonly string[];
  readonly recursive: boolean;
  readonly deepest: readonly Frame[];
  /** One round of a recursion. */
  readonly cycle: readonly Frame[];
}

/** A routine, entered with certain interrupts possibly enabled; or code whose inside is unknown. */
interface Activation {
  readonly calls: Edge[];
  depth: number;
  /** The last frame of the longest way here. */
  via?: Edge;
}

interface Edge extends Frame {
  readonly from: Activation;
  readonly to: Activation;
}

const activation = (): Activation => ({ calls: [], depth: 0 });

function connect(from: Activation, to: Activation, frame: Frame): void {
  from.calls.push({ ...frame, from, to });
}

/** Marks code that runs for an interrupt, and so cannot itself be interrupted. */
const SERVING = -1;

class CallGraph {
  readonly main: Activation;
  private readonly known = new Map<ast.Routine, Map<Facts, Activation>>();
  private readonly waiting: [ast.Routine, Facts, Activation][] = [];

  constructor(
    private readonly unit: ast.Unit,
    private readonly addedCalls: readonly Frame[],
  ) {
    this.main = this.enter(unit.program, 0);
    for (const [routine, enabled, from] of this.waiting) this.explore(routine, enabled, from);
  }

  private enter(routine: ast.Routine, enabled: Facts): Activation {
    const variants = this.known.get(routine) ?? new Map<Facts, Activation>();
    const found = variants.get(enabled) ?? activation();
    if (!variants.has(enabled)) this.waiting.push([routine, enabled, found]);
    this.known.set(routine, variants.set(enabled, found));
    return found;
  }

  private explore(routine: ast.Routine, entry: Facts, from: Activation): void {
    if (routine.body.kind !== 'block') return this.interrupt(from, entry);
    let anywhere = 0;
    for (const [step, here] of stepsFrom(routine, entry)) {
      const enabled = entry === SERVING ? SERVING : here & ANY_POSSIBLE;
      anywhere |= enabled;
      const { statement } = step;
      const callee = statement.kind === 'call' && calledProcedure(statement);
      if (callee) {
        connect(from, this.enter(callee, enabled), {
          name: callee.name.text,
          span: statement.span,
        });
      }
      for (const frame of this.addedCallsIn(step)) {
        const helper = activation();
        connect(from, helper, frame);
        this.interrupt(helper, enabled);
      }
    }
    this.interrupt(from, anywhere);
  }

  private addedCallsIn({ statement, operands }: Step): readonly Frame[] {
    if (operands.length === 0 || this.addedCalls.length === 0) return [];
    const starts = [statement, ...operands].map(({ span }) => span.start);
    return this.addedCalls.filter(({ span }) => starts.includes(span.start));
  }

  private interrupt(from: Activation, enabled: Facts): void {
    if (enabled === SERVING || enabled === 0) return;
    const all = servers(this.unit);
    // One handler may enable the other's interrupt.
    const byHandlers = all
      .filter(
        ({ handler, interrupt }) => enabled & interrupt.possible && handler.body.kind === 'block',
      )
      .reduce(
        (sum, { handler }) => sum | (changesUpTo(this.unit).get(graph(handler).exit)?.sets ?? 0),
        0,
      );
    for (const { handler, interrupt } of all) {
      if (!((enabled | byHandlers) & interrupt.possible)) continue;
      connect(from, this.enter(handler, SERVING), {
        name: handler.name.text,
        span: handler.name.span,
      });
    }
  }
}

/** A depth-first search without recursion. It yields callers before callees, and one cycle. */
function ordered(main: Activation): { order: Activation[]; cycle: Edge[] } {
  const finished = new Set<Activation>();
  const open = new Set([main]);
  const path: { here: Activation; tried: number; edge?: Edge }[] = [{ here: main, tried: 0 }];
  let cycle: Edge[] = [];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const edge = top.here.calls[top.tried++];
    if (!edge) {
      finished.add(top.here);
      open.delete(top.here);
      path.pop();
    } else if (!open.has(edge.to) && !finished.has(edge.to)) {
      open.add(edge.to);
      path.push({ here: edge.to, tried: 0, edge });
    } else if (open.has(edge.to) && cycle.length === 0) {
      const round = path.slice(path.findIndex(({ here }) => here === edge.to) + 1);
      cycle = [...round.flatMap((part) => part.edge ?? []), edge];
    }
  }
  return { order: [...finished].reverse(), cycle };
}

/** `addedCalls` are those that the back end made, each at the place of its statement. */
export function stackUse(unit: ast.Unit, addedCalls: readonly Frame[]): StackUse {
  const { main } = new CallGraph(unit, addedCalls);
  const { order, cycle } = ordered(main);
  const settled = new Set<Activation>();
  let last = main;
  for (const here of order) {
    settled.add(here);
    if (here.depth > last.depth) last = here;
    for (const edge of here.calls) {
      if (settled.has(edge.to) || edge.to.depth > here.depth) continue;
      edge.to.depth = here.depth + 1;
      edge.to.via = edge;
    }
  }
  const edges: Edge[] = [];
  for (let edge = last.via; edge; edge = edge.from.via) edges.push(edge);
  const plain = ({ name, span }: Edge): Frame => ({ name, span });
  const deepest = edges.reverse().map(plain);
  return {
    frames: deepest.length,
    chain: [unit.program.name.text, ...deepest.map(({ name }) => name)],
    recursive: cycle.length > 0,
    deepest,
    cycle: cycle.map(plain),
  };
}
