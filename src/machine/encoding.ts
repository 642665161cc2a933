// Between a form with its operand, and bytes.
import type { Form } from './machine.js';

/** The positions of a mask's bits, lowest first. */
export function positions(mask: number): number[] {
  const found: number[] = [];
  for (let position = 0; mask >>> position !== 0; position++) {
    if ((mask >>> position) & 1) found.push(position);
  }
  return found;
}

/** Spreads the low bits of a value over the bits of a mask. */
export function deposit(value: number, mask: number): number {
  return positions(mask).reduce(
    (bits, position, index) => bits | (((value >> index) & 1) << position),
    0,
  );
}

export function extract(bits: number, mask: number): number {
  return positions(mask).reduce(
    (value, position, index) => value | (((bits >> position) & 1) << index),
    0,
  );
}

/** Bits of the operand that the form has no room for are dropped. */
export function encode(form: Form, operand = 0): number[] {
  const bits = form.bits | deposit(operand, form.operandMask);
  return Array.from(
    { length: form.size },
    (_, index) => (bits >> (8 * (form.size - 1 - index))) & 0xff,
  );
}

/** The values that the first byte of a form can take. */
export function opcodes(form: Form): number[] {
  const shift = 8 * (form.size - 1);
  const varying = form.operandMask >> shift;
  const count = 2 ** positions(varying).length;
  return Array.from(
    { length: count },
    (_, value) => (form.bits >> shift) | deposit(value, varying),
  );
}
