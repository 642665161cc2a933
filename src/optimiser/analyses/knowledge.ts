// What is known before each item, on every path through the whole program.
import type { Mask } from '../../machine/machine.js';
import type { Graph } from './graph.js';
import type { Interpreter } from './interpreter.js';
import { assuming, meet, valueAt, type State } from './states.js';

/** For the entry of each procedure, all that a call of it may change. */
export function changesByCalls(graph: Graph, interpreter: Interpreter): Map<number, Mask> {
  const changes = new Map<number, Mask>();
  const procedures = [...graph.procedures().values()].reverse().map(({ entry, nodes }) => {
    const own = nodes.reduce((mask, node) => mask | interpreter.changes(graph.item(node)), 0);
    changes.set(entry, interpreter.facts.isUnruly ? ~0 >>> 2 : own);
    return { entry, callees: nodes.flatMap((node) => graph.callee(node) ?? []) };
  });
  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    for (const { entry, callees } of procedures) {
      const mask = [entry, ...callees].reduce((all, one) => all | (changes.get(one) ?? 0), 0);
      isSettled &&= mask === changes.get(entry);
      changes.set(entry, mask);
    }
  }
  return changes;
}

class Search {
  readonly before: (State | undefined)[] = [];
  /** The nodes where paths meet, and the returns of procedures. */
  private readonly joins = new Map<number, State>();
  private readonly exits = new Map<number, State>();
  /** For each procedure, the joins from which a call of it was reached. */
  private readonly dependants = new Map<number, Set<number>>();
  private readonly waiting = new Set<number>();
  private readonly changes: ReadonlyMap<number, Mask>;

  constructor(
    private readonly graph: Graph,
    private readonly interpreter: Interpreter,
  ) {
    this.changes = changesByCalls(graph, interpreter);
    for (const root of graph.roots) this.arrive(root, interpreter.blank());
    // In order of place, which for most code is the order of flow.
    while (this.waiting.size > 0) {
      for (let join = Math.min(...this.waiting); join < graph.items.length; join++) {
        if (this.waiting.delete(join)) this.walk(join);
      }
    }
  }

  private weaken(states: Map<number, State>, key: number, incoming: State): boolean {
    const known = states.get(key);
    const { state, isWeaker } = meet(known ?? incoming, incoming);
    if (!known || isWeaker) states.set(key, state);
    return !known || isWeaker;
  }

  private arrive(join: number, state: State): void {
    if (this.weaken(this.joins, join, state)) this.waiting.add(join);
  }

  /** Absent until a path through the callee is known. */
  private afterCall(state: State, callee: number, join: number): State | undefined {
    const { interpreter } = this;
    this.arrive(callee, state);
    if (interpreter.facts.isUnruly) return interpreter.blank();
    this.dependants.set(callee, (this.dependants.get(callee) ?? new Set()).add(join));
    const exit = this.exits.get(callee);
    if (!exit) return undefined;
    // Each call gets unknowns of its own.
    const returned = meet(exit, exit).state;
    const changes = this.changes.get(callee) ?? 0;
    return {
      slots: state.slots.map((kept, slot) =>
        (changes >> slot) & 1 ? valueAt(returned, slot) : kept,
      ),
      cells: changes & interpreter.target.machine.locations.memory ? returned.cells : state.cells,
      epoch: state.epoch + 1,
    };
  }

  private leave(node: number, state: State): void {
    for (const { entry, callers } of this.graph.ended().get(node) ?? []) {
      if (callers.length === 0 || !this.weaken(this.exits, entry, state)) continue;
      for (const join of this.dependants.get(entry) ?? []) this.waiting.add(join);
    }
  }

  /** Follows each path from a join up to the next. */
  private walk(join: number): void {
    const { graph, interpreter } = this;
    const paths: [number, State][] = [[join, this.joins.get(join) as State]];
    const proceed = (node: number, state: State) => {
      if (graph.isJoin(node)) this.arrive(node, state);
      else paths.push([node, state]);
    };
    for (let path = paths.pop(); path; path = paths.pop()) {
      const [node] = path;
      const item = graph.item(node);
      const before = interpreter.entering(path[1], item);
      this.before[node] = before;
      const callee = graph.callee(node);
      const { state, test } =
        callee === undefined
          ? interpreter.step(before, item)
          : { state: this.afterCall(before, callee, join), test: undefined };
      if (!state) continue;
      this.leave(node, state);
      graph.next(node).forEach((next, side) => {
        if (test === undefined) proceed(next, state);
        else if (typeof test !== 'number') proceed(next, assuming(state, test, side === 1));
        else if (side === Number(test !== 0)) proceed(next, state);
      });
    }
  }
}

/** Absent for an item that cannot be reached. */
export function knowledge(graph: Graph, interpreter: Interpreter): readonly (State | undefined)[] {
  return new Search(graph, interpreter).before;
}
