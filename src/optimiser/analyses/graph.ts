// The flow of control through the whole program. Each item is a node, known by its index.
import { lazy, present } from '../../../semantics/base/support.js';
import { hasFlow, isExternal, isPin, nameOf, runsOn, type Item, type Items } from '../items.js';
import type { Facts } from './facts.js';

/** The code that runs from one entry until it returns, without that of its callees. */
export interface Procedure {
  readonly entry: number;
  readonly nodes: readonly number[];
  readonly returns: readonly number[];
  /** The calls that lead to it. */
  readonly callers: readonly number[];
  /** Whether it can also be entered from outside the code. */
  readonly isRoot: boolean;
}

export class Graph {
  readonly labels = new Map<string, number>();
  /** A call leads to what follows it, and an indirect jump to its table. */
  readonly successors: readonly (readonly number[])[];
  readonly roots: ReadonlySet<number>;

  constructor(
    readonly items: Items,
    facts: Facts,
  ) {
    const pins: number[] = [];
    items.forEach((item, index) => {
      const name = nameOf(item);
      if (name !== undefined) {
        if (this.labels.has(name)) throw new Error(`label ${name} is placed twice`);
        this.labels.set(name, index);
      }
      if (isPin(item)) pins.push(index);
    });
    this.successors = items.map((item, index) => this.successorsOf(item, index));
    this.roots = new Set([...facts.entries.map((label) => this.indexOf(label)), ...pins]);
  }

  indexOf(label: string | undefined): number {
    return present(this.labels.get(label ?? ''), `label ${label}`);
  }

  item(index: number): Item {
    return present(this.items[index], 'item');
  }

  next(index: number): readonly number[] {
    return this.successors[index] ?? [];
  }

  /** The first item from here on that is no label. */
  skipLabels(index: number): number {
    let found = index;
    while (this.items[found]?.kind === 'label') found++;
    return found;
  }

  /** The item that runs first after a jump to this label. */
  landing(label: string | undefined): number {
    return this.skipLabels(this.indexOf(label));
  }

  /** The entry of the procedure that this node calls, if it is a call. */
  callee(index: number): number | undefined {
    const item = this.items[index];
    return hasFlow(item, 'call') ? this.indexOf(item.target) : undefined;
  }

  private successorsOf(item: Item, index: number): number[] {
    if (item.kind === 'jumpTable') {
      return [...new Set(item.targets)].map((target) => this.indexOf(target));
    }
    const onward = runsOn(item) && index + 1 < this.items.length ? [index + 1] : [];
    if (item.kind !== 'instruction') return onward;
    const { flow } = item.form;
    if (flow === 'indirect') return [this.indexOf(item.table)];
    return flow === 'branch' || flow === 'jump' ? [...onward, this.indexOf(item.target)] : onward;
  }

  readonly predecessors = lazy((): readonly (readonly number[])[] => {
    const found = this.items.map((): number[] => []);
    this.successors.forEach((targets, index) => {
      for (const target of targets) found[target]?.push(index);
    });
    return found;
  });

  /** By entry, for every root and all that it can call. */
  readonly procedures = lazy((): ReadonlyMap<number, Procedure> => {
    const callers = new Map([...this.roots].map((root): [number, number[]] => [root, []]));
    const found = new Map<number, Procedure>();
    const visitedBy = new Int32Array(this.items.length).fill(-1);
    const isCounted = new Uint8Array(this.items.length);
    for (const [entry, calls] of callers) {
      const nodes = [entry];
      const returns: number[] = [];
      visitedBy[entry] = entry;
      for (const node of nodes) {
        const callee = this.callee(node);
        if (callee !== undefined && !isCounted[node]) {
          if (!callers.has(callee)) callers.set(callee, []);
          callers.get(callee)?.push(node);
          isCounted[node] = 1;
        }
        if (hasFlow(this.items[node], 'return') || isExternal(this.items[node])) returns.push(node);
        for (const next of this.next(node)) {
          if (visitedBy[next] !== entry) nodes.push(next);
          visitedBy[next] = entry;
        }
      }
      found.set(entry, { entry, nodes, returns, callers: calls, isRoot: this.roots.has(entry) });
    }
    return found;
  });

  /** For each return, the procedures that it can end. */
  readonly ended = lazy((): ReadonlyMap<number, readonly Procedure[]> => {
    const found = new Map<number, Procedure[]>();
    for (const procedure of this.procedures().values()) {
      for (const node of procedure.returns)
        found.set(node, [...(found.get(node) ?? []), procedure]);
    }
    return found;
  });

  /** Whether control can come to a node in any way but from one other node. */
  isJoin(index: number): boolean {
    return this.predecessors()[index]?.length !== 1 || this.procedures().has(index);
  }

  /** For each node, the number of pins up to it. Code stays among its own number. */
  readonly segments = lazy((): readonly number[] => {
    let count = 0;
    return this.items.map((item) => (isPin(item) ? ++count : count));
  });
}
