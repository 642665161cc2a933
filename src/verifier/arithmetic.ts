// The meaning of the IR's operations on bytes and truths, stated apart from every rule and from the
// compiler's own folding. A truth is 0 or 1.
import type { Operation } from '../../semantics/ir/operations.js';

export interface Carries {
  carry: number;
  auxiliary: number;
  /** Leaves the auxiliary carry undefined, and the carry too if asked. */
  spoil(carryToo: boolean): void;
}

type Meaning = (x: number, y: number, carries: Carries) => number;

function sum(x: number, y: number, carryIn: number, carries: Carries): number {
  carries.auxiliary = Number((x % 16) + (y % 16) + carryIn >= 16);
  carries.carry = Number(x + y + carryIn >= 256);
  return (x + y + carryIn) % 256;
}

/** The carry is set when there is no borrow. */
function difference(x: number, y: number, borrow: number, carries: Carries): number {
  carries.spoil(false);
  carries.carry = Number(x >= y + borrow);
  return (x - y - borrow + 256) % 256;
}

function rotatedLeft(bits: number, width: number, count: number): number {
  const places = ((count % width) + width) % width;
  return ((bits << places) | (bits >> (width - places))) & ((1 << width) - 1);
}

function throughCarry(x: number, count: number, carries: Carries): number {
  const nine = rotatedLeft(carries.carry * 256 + x, 9, count);
  carries.carry = nine >> 8;
  return nine % 256;
}

function spoiling(result: number, carries: Carries): number {
  carries.spoil(true);
  return result;
}

const bitOf = (x: number, position: number) =>
  position >= 0 && position < 8 ? (x >> position) & 1 : 0;

export const ARITHMETIC = {
  offset: (x, y, carries) => spoiling((x + y) % 256, carries),
  plus: (x, y) => (x + y) % 256,
  add: (x, y, carries) => sum(x, y, 0, carries),
  addc: (x, y, carries) => sum(x, y, carries.carry, carries),
  sub: (x, y, carries) => difference(x, y, 0, carries),
  subc: (x, y, carries) => difference(x, y, 1 - carries.carry, carries),
  decimalAdjust(x, _, carries) {
    const low = x % 16 > 9 || carries.auxiliary ? 0x06 : 0;
    if (x + low >= 0xa0) carries.carry = 1;
    return (x + low + carries.carry * 0x60) % 256;
  },
  and: (x, y) => x & y,
  or: (x, y) => x | y,
  xor: (x, y) => x ^ y,
  complement: (x) => 255 - x,
  rotl: (x, count) => rotatedLeft(x, 8, count),
  rotr: (x, count) => rotatedLeft(x, 8, -count),
  rotlc: (x, count, carries) => throughCarry(x, count, carries),
  rotrc: (x, count, carries) => throughCarry(x, -count, carries),
  shl(x, count, carries) {
    if (count > 0) carries.carry = bitOf(x, 8 - count);
    return count < 8 ? (x << count) % 256 : 0;
  },
  shr(x, count, carries) {
    if (count > 0) carries.carry = bitOf(x, count - 1);
    return count < 8 ? x >> count : 0;
  },
  ord: (truth) => truth,

  true: () => 1,
  false: () => 0,
  eq: (x, y) => Number(x === y),
  lt: (x, y, carries) => spoiling(Number(x < y), carries),
  gt: (x, y, carries) => spoiling(Number(x > y), carries),
  bit: bitOf,
  carry: (_x, _y, carries) => carries.carry,
  not: (truth) => 1 - truth,
  both: (p, q) => Number(p + q === 2),
  either: (p, q) => Number(p + q > 0),
  differ: (p, q) => Number(p !== q),
  setCarry: (truth, _, carries) => (carries.carry = truth),
} satisfies Partial<Record<Operation, Meaning>>;

export type ArithmeticOperation = keyof typeof ARITHMETIC;

export const meaningOf = (op: ArithmeticOperation): Meaning => ARITHMETIC[op];
export const isArithmetic = (op: string): op is ArithmeticOperation =>
  Object.hasOwn(ARITHMETIC, op);
