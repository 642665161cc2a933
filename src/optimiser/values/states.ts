// What is known of the machine at one point, and what remains of it where paths meet.
import { bitsOf, BYTE, consequences, same, unknown, type Known } from '../../machine/symbolic.js';

export interface KnownCell {
  readonly address: Known;
  readonly value: Known;
}

export interface Contents {
  /** By the number of each location's bit. */
  readonly slots: readonly Known[];
  /** Some of RAM. */
  readonly cells: readonly KnownCell[];
  /** Grows whenever a load may give another value than it did before. */
  readonly epoch: number;
  /** After a branch: true when it is taken. */
  readonly test?: Known;
}

export const valueAt = ({ slots }: Contents, slot: number): Known => slots[slot] as Known;

/** The state on one side of a branch. */
export function assuming(contents: Contents, test: Known, holds: boolean): Contents {
  const learnt = consequences(test, holds);
  if (learnt.length === 0) return contents;
  const refined = (value: Known) => {
    for (const { term, number } of learnt) if (same(term, value)) return number;
    return value;
  };
  return {
    slots: contents.slots.map(refined),
    cells: contents.cells.map(({ address, value }) => ({ address, value: refined(value) })),
    epoch: contents.epoch,
    test: undefined,
  };
}

/**
 * What two states agree on: numbers, the way that a branch goes, and which places hold equal values.
 * Each such set of places gets a new unknown. `isWeaker` tells whether anything of the first state
 * has been lost.
 */
export function meet(first: Contents, second: Contents): { contents: Contents; isWeaker: boolean } {
  const pairs: { left: Known; right: Known; merged: Known }[] = [];
  let isWeaker = false;

  function common(a: Known, b: Known): Known {
    if (a === b && typeof a === 'number') return a;
    const bits = bitsOf(a) | bitsOf(b);
    const width = bits === 1 ? 1 : bits | BYTE;
    isWeaker ||= typeof a === 'number' || a.op !== 'unknown' || width !== a.bits;
    for (const { left, right, merged } of pairs) {
      if (left !== a) continue;
      if (right === b) return merged;
      isWeaker = true;
    }
    const merged = unknown(width);
    pairs.push({ left: a, right: b, merged });
    return merged;
  }

  const slots = first.slots.map((value, slot) => common(value, valueAt(second, slot)));
  const cells: KnownCell[] = [];
  for (const { address, value } of first.cells) {
    const other = second.cells.find((cell) => cell.address === address);
    if (other && typeof address === 'number') {
      cells.push({ address, value: common(value, other.value) });
    }
  }
  const isDecided = typeof first.test === 'number';
  const test = isDecided && first.test === second.test ? first.test : undefined;
  return {
    contents: { slots, cells, epoch: 0, test },
    isWeaker: isWeaker || cells.length < first.cells.length || (isDecided && test === undefined),
  };
}
