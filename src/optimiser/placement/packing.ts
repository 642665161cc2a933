// Chooses an order and a place for the code, so that vectors need no jumps and page boundaries
// fall where they cost nothing. It is bin packing by first fit decreasing, with clusters as the
// items. Layout mends whatever the plan gets wrong.
import { range } from '../../../semantics/base/support.js';
import { isPinned, type Block, type Origin } from '../../../semantics/ir/blocks.js';
import type { Code, MachineProgram } from '../../machine/code.js';
import { longestJump } from '../../machine/jumps.js';
import type { Interrupt } from '../../machine/machine.js';
import type { Target } from '../../machine/target.js';
import { Spans, type Stretch } from './spans.js';

interface Plan {
  readonly placed: { readonly cluster: Stretch; readonly origin?: Origin['address'] }[];
  readonly vectors: readonly number[];
  /** The bytes of the vectors' jumps, and of mending. */
  readonly cost: number;
}

/** Room that is left for mending which the plan has not foreseen. */
const RESERVE = 8;

class Planner {
  private readonly pageBytes: number;

  constructor(
    private readonly spans: Spans,
    /** Padding may not push the code beyond this address. */
    private readonly limit: number,
    private readonly target: Target,
  ) {
    this.pageBytes = target.machine.pageBytes;
  }

  private mending(cluster: Stretch, address: number): number {
    const { spans, pageBytes } = this;
    let cost = 0;
    for (
      let offset = pageBytes - (address % pageBytes);
      offset < spans.bytesIn(cluster);
      offset += pageBytes
    ) {
      cost += spans.cuts[spans.at(cluster.start) + offset] as number;
    }
    return cost;
  }

  /** The largest cluster that costs nothing here, or else the cheapest after the least padding. */
  private choose(waiting: readonly Stretch[], address: number, paddings: readonly number[]) {
    let best = { cluster: waiting[0] as Stretch, padding: 0, cost: Infinity };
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
  plan(allVectors: readonly number[], lead?: Stretch): Plan {
    const { spans, pageBytes } = this;
    const jump = longestJump(this.target, 0);
    const last = Math.max(...allVectors);
    const vectors = lead ? allVectors.filter((vector) => vector !== last) : allVectors;
    const placed: Plan['placed'] = [];
    let waiting = spans
      .clusters()
      .filter((one) => one !== lead)
      .sort((a, b) => spans.bytesIn(b) - spans.bytesIn(a));
    let address = lead ? last : last + jump;
    let slack = this.limit - address - spans.bytes - RESERVE;
    let mended = 0;
    if (lead) {
      placed.push({ cluster: lead, origin: last || undefined });
      mended = this.mending(lead, address);
      address += spans.bytesIn(lead) + mended;
    }
    while (waiting.length > 0) {
      const toNextPage = -address & (pageBytes - 1);
      // After mending, addresses are only estimates, which an origin must not rely on.
      const all = mended === 0 ? range(0, pageBytes) : [0, toNextPage];
      const paddings = all.filter((padding) => padding === 0 || padding <= slack - mended);
      const { cluster, padding, cost } = this.choose(waiting, address, paddings);
      const origin = padding === toNextPage ? 'nextPage' : address + padding;
      placed.push({ cluster, origin: padding > 0 ? origin : undefined });
      waiting = waiting.filter((other) => other !== cluster);
      address += padding + spans.bytesIn(cluster) + cost;
      slack -= padding;
      mended += cost;
    }
    return { placed, vectors, cost: mended + vectors.length * jump };
  }
}

function withOrigin(block: Block<Code>, address: Origin['address']): Block<Code> {
  const { site } = block.routine;
  return { ...block, ahead: [{ kind: 'origin', address, span: site.span, site }, ...block.ahead] };
}

/** The program has its jumps made. Absent where origins or memory banks leave the order to the source. */
export function packed(
  program: MachineProgram,
  interrupts: readonly Interrupt[],
  target: Target,
): MachineProgram | undefined {
  const { globalTables, bankBytes } = target.machine;
  const { blocks } = program;
  const spans = new Spans(program, target);
  if (blocks.some(isPinned) || spans.bytes + RESERVE > bankBytes) return undefined;

  const firstTable = Math.min(
    ...program.globalTables.map(({ offset = 0 }) => globalTables + offset),
  );
  const planner = new Planner(
    spans,
    Math.min(program.romBytes, bankBytes, firstTable > spans.bytes ? firstTable : Infinity),
    target,
  );
  const vectors = vectorsFor(interrupts);
  const last = interrupts.find(({ vector }) => vector === Math.max(...vectors));
  const entry = last ? program.handlers.get(last.name) : program.main;
  const lead = spans.clusters().find(({ start }) => blocks[start]?.label === entry?.label);
  const best = [...(lead ? [planner.plan(vectors, lead)] : []), planner.plan(vectors)].reduce(
    (a, b) => (b.cost < a.cost ? b : a),
  );

  const ordered = best.placed.flatMap(({ cluster, origin }) =>
    blocks
      .slice(cluster.start, cluster.end)
      .map((block, index) => (origin && index === 0 ? withOrigin(block, origin) : block)),
  );
  return { ...program, blocks: ordered, vectors: best.vectors };
}

/** That of reset, and those of these interrupts. */
export const vectorsFor = (interrupts: readonly Interrupt[]) => [
  0,
  ...interrupts.map(({ vector }) => vector),
];
