// What one port or pin has done lately, in a fixed amount of memory.
import { WAS_HIGH, WAS_LOW } from '../protocol.js';

const CAPACITY = 2 ** 18;

export class Recording {
  /** The bits that have changed at any time. */
  changedBits = 0;
  /** Both are rings: change number n lies at n modulo the capacity. */
  private readonly cycles: number[] = [0];
  private readonly levels: number[];
  private count = 1;

  constructor(
    readonly bits: number,
    initialLevel: number,
    private readonly capacity = CAPACITY,
  ) {
    this.levels = [initialLevel];
  }

  get level(): number {
    return this.levelOf(this.count - 1);
  }

  /** The cycle before which nothing is known any more. */
  get since(): number {
    return this.cycleOf(this.oldest);
  }

  /** Cycles must not go backwards. */
  add(cycle: number, level: number): void {
    if (level === this.level) return;
    this.changedBits |= level ^ this.level;
    this.cycles[this.count % this.capacity] = cycle;
    this.levels[this.count % this.capacity] = level;
    this.count++;
  }

  /** By bit: the share of these cycles for which it was high. Of no cycles, the latest level. */
  brightness(from: number, to: number): number[] {
    const start = Math.max(from, this.since);
    const shares = Array.from({ length: this.bits }, (_, bit) =>
      start < to ? 0 : (this.level >> bit) & 1,
    );
    if (start >= to) return shares;
    const cyclesAt = new Float64Array(2 ** this.bits);
    this.forEachStretch(start, to, (level, begins, ends) => {
      cyclesAt[level] = (cyclesAt[level] ?? 0) + ends - begins;
    });
    const whileHigh = (bit: number) =>
      cyclesAt.reduce((sum, cycles, level) => sum + cycles * ((level >> bit) & 1), 0);
    return shares.map((_, bit) => whileHigh(bit) / (to - start));
  }

  /** By bit: what it did in each of so many equal columns. No pulse is too short to show. */
  columns(start: number, cyclesInColumn: number, count: number, now: number): Uint8Array[] {
    const high = new Uint8Array(count);
    const low = new Uint8Array(count);
    const columnOf = (cycle: number) => Math.floor((cycle - start) / cyclesInColumn);
    const end = Math.min(now, start + cyclesInColumn * count);
    this.forEachStretch(start, end, (level, begins, ends) => {
      for (let column = columnOf(begins); column <= columnOf(ends) && column < count; column++) {
        high[column] = (high[column] ?? 0) | level;
        low[column] = (low[column] ?? 0) | ~level;
      }
    });
    const seen = (levels: Uint8Array, column: number, bit: number) =>
      ((levels[column] ?? 0) >> bit) & 1;
    return Array.from({ length: this.bits }, (_, bit) =>
      high.map(
        (_, column) => seen(high, column, bit) * WAS_HIGH + seen(low, column, bit) * WAS_LOW,
      ),
    );
  }

  private get oldest(): number {
    return Math.max(0, this.count - this.capacity);
  }

  private cycleOf(change: number): number {
    return change < this.count ? (this.cycles[change % this.capacity] as number) : Infinity;
  }

  private levelOf(change: number): number {
    return this.levels[change % this.capacity] as number;
  }

  /** Visits each stretch of one level between two cycles, the latest first. */
  private forEachStretch(
    from: number,
    to: number,
    visit: (level: number, begins: number, ends: number) => void,
  ): void {
    for (let change = this.count - 1; change >= this.oldest; change--) {
      const begins = this.cycleOf(change);
      if (begins <= to) {
        visit(this.levelOf(change), Math.max(begins, from), Math.min(this.cycleOf(change + 1), to));
      }
      if (begins < from) return;
    }
  }
}
