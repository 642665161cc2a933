// The value of each operator, and what it does to the carries.
import type { DyadicOperator } from '../syntax/ast.js';
import { undefinedBecause, WHOLE, type State } from './state.js';

type Carries = Pick<State, 'carry' | 'auxiliary'>;
type Operator = (x: number, y: number, flags: Carries) => number;

export function carryOf({ carry }: Carries): number {
  return carry ?? undefinedBecause('the carry is undefined');
}

function add(x: number, y: number, carry: number, flags: Carries): number {
  flags.carry = (x + y + carry) >> 8;
  flags.auxiliary = ((x & 15) + (y & 15) + carry) >> 4;
  return (x + y + carry) & WHOLE;
}

function subtract(x: number, y: number, carry: number, flags: Carries): number {
  const difference = add(x, y ^ WHOLE, carry, flags);
  flags.auxiliary = undefined;
  return difference;
}

const ordering =
  (holds: (x: number, y: number) => boolean): Operator =>
  (x, y, flags) => {
    flags.carry = flags.auxiliary = undefined;
    return Number(holds(x, y));
  };

/** Rotates the low `width` bits to the left, or to the right for negative places. */
function rotate(bits: number, places: number, width: number): number {
  const left = ((places % width) + width) % width;
  return ((bits << left) | (bits >> (width - left))) & (2 ** width - 1);
}

function rotateThroughCarry(x: number, places: number, flags: Carries): number {
  const nineBits = rotate((carryOf(flags) << 8) | x, places, 9);
  flags.carry = nineBits >> 8;
  return nineBits & WHOLE;
}

function shiftLeft(x: number, places: number, flags: Carries): number {
  if (places > 0) flags.carry = places > 8 ? 0 : (x >> (8 - places)) & 1;
  return places >= 8 ? 0 : (x << places) & WHOLE;
}

function shiftRight(x: number, places: number, flags: Carries): number {
  if (places > 0) flags.carry = places > 8 ? 0 : (x >> (places - 1)) & 1;
  return places >= 8 ? 0 : x >> places;
}

/** A BOOLEAN is 0 or 1. */
export const DYADIC_RESULTS: Record<DyadicOperator, Operator> = {
  '+': (x, y, flags) => add(x, y, 0, flags),
  '++': (x, y, flags) => add(x, y, carryOf(flags), flags),
  '-': (x, y, flags) => subtract(x, y, 1, flags),
  '--': (x, y, flags) => subtract(x, y, carryOf(flags), flags),
  '<': ordering((x, y) => x < y),
  '<=': ordering((x, y) => x <= y),
  '>': ordering((x, y) => x > y),
  '>=': ordering((x, y) => x >= y),
  '=': (x, y) => Number(x === y),
  '<>': (x, y) => Number(x !== y),
  AND: (x, y) => x & y,
  OR: (x, y) => x | y,
  XOR: (x, y) => x ^ y,
  ROTL: (x, places) => rotate(x, places, 8),
  ROTR: (x, places) => rotate(x, -places, 8),
  ROTLC: (x, places, flags) => rotateThroughCarry(x, places, flags),
  ROTRC: (x, places, flags) => rotateThroughCarry(x, -places, flags),
  SHL: shiftLeft,
  SHR: shiftRight,
  BIT: (x, bit) => (x >> bit) & 1,
};

export function decimalAdjust(x: number, flags: Carries): number {
  const carry = carryOf(flags);
  const auxiliary = flags.auxiliary ?? undefinedBecause('the auxiliary carry is undefined');
  const lowMended = auxiliary === 1 || (x & 15) > 9 ? x + 0x06 : x;
  const overflows = carry === 1 || lowMended >> 4 > 9;
  flags.carry = Number(overflows);
  return (overflows ? lowMended + 0x60 : lowMended) & WHOLE;
}
