// The arithmetic that the meanings in operations.ts are written in. A truth is 0 or 1.

export interface Carries {
  carry: number;
  auxiliary: number;
}

/** The result for these operands. It reads and sets the carries as its operation does. */
export type Computation = (x: number, y: number, carries: Carries) => number;

export function addition(x: number, y: number, carryIn: number, carries: Carries): number {
  carries.auxiliary = Number((x % 16) + (y % 16) + carryIn >= 16);
  carries.carry = Number(x + y + carryIn >= 256);
  return (x + y + carryIn) % 256;
}

/** The carry is set when there is no borrow. */
export function subtraction(x: number, y: number, borrow: number, carries: Carries): number {
  carries.carry = Number(x >= y + borrow);
  return (x - y - borrow + 256) % 256;
}

export function decimalCorrection(x: number, _: number, carries: Carries): number {
  const low = x % 16 > 9 || carries.auxiliary ? 0x06 : 0;
  if (x + low >= 0xa0) carries.carry = 1;
  return (x + low + carries.carry * 0x60) % 256;
}

/** To the left, or to the right for a negative count. */
export function rotation(bits: number, count: number, width = 8): number {
  const places = ((count % width) + width) % width;
  return ((bits << places) | (bits >> (width - places))) & ((1 << width) - 1);
}

export function rotationWithCarry(x: number, count: number, carries: Carries): number {
  const nine = rotation(carries.carry * 256 + x, count, 9);
  carries.carry = nine >> 8;
  return nine % 256;
}

export const bitOf = (x: number, position: number) =>
  position >= 0 && position < 8 ? (x >> position) & 1 : 0;

export const withBit = (byte: number, position: number, truth: number) =>
  (byte & ~(1 << position)) | (truth << position);

export function leftShift(x: number, count: number, carries: Carries): number {
  if (count > 0) carries.carry = bitOf(x, 8 - count);
  return count < 8 ? (x << count) % 256 : 0;
}

export function rightShift(x: number, count: number, carries: Carries): number {
  if (count > 0) carries.carry = bitOf(x, count - 1);
  return count < 8 ? x >> count : 0;
}
