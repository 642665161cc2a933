import { present } from '../../../semantics/base/support.js';

const GOLDEN_RATIO = 0x9e3779b9;

/** The finishing step of MurmurHash3. */
function scramble(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}

/** A way to make something, with its weight. It gives undefined where it does not apply. */
export type Choice<T> = readonly [weight: number, make: () => T | undefined];

/** Random choices that depend on the seeds alone. */
export class Dice {
  private counter = 0;
  private key = 0;

  constructor(...seeds: number[]) {
    for (const seed of seeds) {
      this.counter = scramble((this.counter ^ seed) + GOLDEN_RATIO);
      this.key = scramble(this.key + this.counter + seed);
    }
  }

  /** From 0 to 2^32 - 1. */
  word(): number {
    this.counter = (this.counter + GOLDEN_RATIO) | 0;
    return scramble(scramble(this.counter) ^ this.key);
  }

  between(low: number, high: number): number {
    return low + Math.floor(this.fraction() * (high - low + 1));
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  maybeOne<T>(items: readonly T[]): T | undefined {
    return items[this.between(0, items.length - 1)];
  }

  one<T>(items: readonly T[]): T {
    return present(this.maybeOne(items), 'item to choose');
  }

  several<T>(least: number, most: number, make: () => T): T[] {
    return Array.from({ length: this.between(least, most) }, make);
  }

  /** Tries the choices by weight until one applies. One of them always must. */
  choose<T>(choices: readonly Choice<T>[]): T {
    for (let left = choices; ;) {
      let mark = this.fraction() * left.reduce((sum, [weight]) => sum + weight, 0);
      const chosen = present(
        left.find(([weight]) => (mark -= weight) < 0),
        'choice that applies',
      );
      const made = chosen[1]();
      if (made !== undefined) return made;
      left = left.filter((choice) => choice !== chosen);
    }
  }

  private fraction(): number {
    return this.word() / 2 ** 32;
  }
}
