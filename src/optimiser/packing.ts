// Chooses an order and a place for the code, so that vectors need no jumps and page boundaries
// fall where they cost nothing.
import { PAGE_BYTES } from '../../semantics/attributes/storage.js';
import type { SetOrigin } from '../../semantics/ir/trees.js';
import type { MachineProgram } from '../backend/code.js';
import { Spans, type Cluster } from './analyses/spans.js';
import type { Context } from './context.js';
import { nameOf, totalBytes, type Items } from './items.js';

export interface Piece {
  readonly items: Items;
  /** Absent where it follows the piece before it. */
  readonly origin?: SetOrigin['address'];
}

export interface Packing {
  readonly pieces: readonly Piece[];
  /** As in a MachineProgram. */
  readonly vectors?: readonly number[];
}

interface Plan {
  readonly placed: { readonly cluster: Cluster; readonly origin?: Piece['origin'] }[];
  readonly vectors: readonly number[];
  /** The bytes of the vectors' jumps, and of mending. */
  readonly cost: number;
}

/** Room that is left for mending which the plan has not foreseen. */
const RESERVE = 8;

class Planner {
  private readonly spans: Spans;

  constructor(
    items: Items,
    context: Context,
    /** Padding may not push the code beyond this address. */
    private readonly limit: number,
    private readonly jumpBytes: number,
  ) {
    this.spans = new Spans(items, context.target);
  }

  get clusters(): readonly Cluster[] {
    return this.spans.clusters();
  }

  private size({ start, end }: Cluster): number {
    return this.spans.at(end) - this.spans.at(start);
  }

  private mending(cluster: Cluster, address: number): number {
    let cost = 0;
    const first = PAGE_BYTES - (address % PAGE_BYTES);
    for (let offset = first; offset < this.size(cluster); offset += PAGE_BYTES) {
      cost += this.spans.cuts()[this.spans.at(cluster.start) + offset] ?? 0;
    }
    return cost;
  }

  /** The largest cluster that costs nothing here, or else the cheapest after the least padding. */
  private choose(waiting: readonly Cluster[], address: number, paddings: readonly number[]) {
    let best = { cluster: waiting[0] as Cluster, padding: 0, cost: Infinity };
    for (const padding of paddings) {
      for (const cluster of waiting) {
        const cost = this.mending(cluster, address + padding);
        if (cost < best.cost) best = { cluster, padding, cost };
        if (cost === 0) return best;
      }
    }
    return best;
  }

  /** `lead` lies on the last vector, in place of the jump to it. */
  plan(allVectors: readonly number[], lead?: Cluster): Plan {
    const last = Math.max(...allVectors);
    const vectors = lead ? allVectors.filter((vector) => vector !== last) : allVectors;
    const placed: Plan['placed'] = [];
    let waiting = this.clusters
      .filter((one) => one !== lead)
      .sort((a, b) => this.size(b) - this.size(a));
    let address = lead ? last : last + this.jumpBytes;
    let slack = this.limit - address - this.spans.bytes - RESERVE;
    let mended = 0;
    if (lead) {
      placed.push({ cluster: lead, origin: last || undefined });
      mended = this.mending(lead, address);
      address += this.size(lead) + mended;
    }
    while (waiting.length > 0) {
      const toNextPage = -address & (PAGE_BYTES - 1);
      // After mending, addresses are only estimates, which an origin must not rely on.
      const all = mended === 0 ? [...Array(PAGE_BYTES).keys()] : [0, toNextPage];
      const paddings = all.filter((padding) => padding === 0 || padding <= slack - mended);
      const { cluster, padding, cost } = this.choose(waiting, address, paddings);
      const origin = padding === toNextPage ? 'nextPage' : address + padding;
      placed.push({ cluster, origin: padding > 0 ? origin : undefined });
      waiting = waiting.filter((other) => other !== cluster);
      address += padding + this.size(cluster) + cost;
      slack -= padding;
      mended += cost;
    }
    return { placed, vectors, cost: mended + vectors.length * this.jumpBytes };
  }
}

/** The code in the order that it has, behind the vectors that can be taken. */
export function inOrder(items: Items, { facts }: Context): Packing {
  return { pieces: [{ items }], vectors: [0, ...facts.interrupts.map(({ vector }) => vector)] };
}

/** Absent where origins or memory banks leave the order to the source. */
export function packed(
  items: Items,
  isPinned: boolean,
  plain: MachineProgram,
  context: Context,
): Packing | undefined {
  const { facts, target } = context;
  const { globalTables, bankBytes } = target.machine;
  const bytes = totalBytes(items);
  if (isPinned || bytes + RESERVE > bankBytes || !facts.opening) return undefined;

  const firstTable = Math.min(...plain.globalTables.map(({ offset = 0 }) => globalTables + offset));
  const limit = Math.min(plain.romBytes, bankBytes, firstTable > bytes ? firstTable : Infinity);
  const planner = new Planner(
    items,
    context,
    limit,
    context.jump(facts.main, facts.opening).form.size,
  );
  const { vectors = [] } = inOrder(items, context);
  const last = facts.interrupts.find(({ vector }) => vector === Math.max(...vectors));
  const entry = last ? plain.handlers.get(last.name) : facts.main;
  const lead = planner.clusters.find(
    ({ start }) => entry && items[start] && nameOf(items[start]) === entry,
  );
  const best = [...(lead ? [planner.plan(vectors, lead)] : []), planner.plan(vectors)].reduce(
    (a, b) => (b.cost < a.cost ? b : a),
  );
  return {
    pieces: best.placed.map(({ cluster, origin }) => ({
      items: items.slice(cluster.start, cluster.end),
      origin,
    })),
    vectors: best.vectors,
  };
}
