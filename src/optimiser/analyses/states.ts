// What is known of the machine at one point, and what remains of it where paths meet.
import type { Mask } from '../../machine/machine.js';
import { bitsOf, BYTE, consequences, same, unknown, type Known } from './values.js';

export interface Cell {
  readonly address: Known;
  readonly value: Known;
}

export interface State {
  /** By the position of each location's bit in a mask. */
  readonly slots: readonly Known[];
  /** Some of RAM. */
  readonly cells: readonly Cell[];
  /** Grows whenever a load may give another value than it did before. */
  readonly epoch: number;
}

export const slotOf = (location: Mask) => 31 - Math.clz32(location);

export function slotsIn(mask: Mask): number[] {
  const slots: number[] = [];
  for (let rest = mask; rest !== 0; rest &= rest - 1) slots.push(slotOf(rest & -rest));
  return slots;
}

export const valueAt = ({ slots }: State, slot: number): Known => slots[slot] ?? 0;

/** The state on one side of a branch. */
export function assuming(state: State, test: Known, holds: boolean): State {
  const learnt = consequences(test, holds);
  if (learnt.length === 0) return state;
  const refined = (value: Known) => {
    for (const { term, number } of learnt) if (same(term, value)) return number;
    return value;
  };
  return {
    slots: state.slots.map(refined),
    cells: state.cells.map(({ address, value }) => ({ address, value: refined(value) })),
    epoch: state.epoch,
  };
}

/**
 * What two states agree on: numbers, and which places hold equal values. Each such set of places
 * gets a new unknown. `isWeaker` tells whether anything of the first state has been lost.
 */
export function meet(first: State, second: State): { state: State; isWeaker: boolean } {
  const pairs: { left: Known; right: Known; merged: Known }[] = [];
  let isWeaker = false;

  function common(a: Known, b: Known): Known {
    if (a === b && typeof a === 'number') return a;
    const bits = bitsOf(a) | bitsOf(b);
    const width = bits === 1 ? 1 : bits | BYTE;
    isWeaker ||= typeof a === 'number' || width !== a.bits;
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
  const cells: Cell[] = [];
  for (const { address, value } of first.cells) {
    const other = second.cells.find((cell) => cell.address === address);
    if (other && typeof address === 'number') {
      cells.push({ address, value: common(value, other.value) });
    }
  }
  return {
    state: { slots, cells, epoch: 0 },
    isWeaker: isWeaker || cells.length < first.cells.length,
  };
}
