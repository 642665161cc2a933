// Between a form with its operands, and bytes.
import { present } from '../../semantics/base/support.js';
import type { Form, Machine } from './machine.js';
import { encodeTarget } from './reach.js';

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

/** `fields` has a number for each operand. */
export function encode(form: Form, fields: readonly number[] = []): number[] {
  const bits = form.operands.reduce(
    (all, { mask }, index) => all | deposit(present(fields[index], 'operand'), mask),
    form.bits,
  );
  return Array.from(
    { length: form.size },
    (_, index) => (bits >> (8 * (form.size - 1 - index))) & 0xff,
  );
}

/** The values that the first byte of a form can take. */
export function opcodes(form: Form): number[] {
  const shift = 8 * (form.size - 1);
  const varying = form.operands.reduce((all, { mask }) => all | mask, 0) >> shift;
  const count = 2 ** positions(varying).length;
  return Array.from(
    { length: count },
    (_, value) => (form.bits >> shift) | deposit(value, varying),
  );
}

export function fieldsIn(form: Form, bytes: readonly number[]): number[] {
  const bits = bytes.reduce((all, byte) => (all << 8) | byte, 0);
  return form.operands.map(({ mask }) => extract(bits, mask));
}

/** The bytes at an address, given the operands that are values. A target out of reach gives 0. */
export function encodeAt(
  address: number,
  form: Form,
  values: readonly number[],
  destination: number | undefined,
  machine: Machine,
): number[] {
  let next = 0;
  const fields = form.operands.map(({ reach }) =>
    reach
      ? (encodeTarget(form, present(destination, 'target'), address, machine) ?? 0)
      : present(values[next++], 'operand'),
  );
  return encode(form, fields);
}
