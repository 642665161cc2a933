// One instruction: from bytes to its form and operands, and from those to text.
import { hex, present, range } from '../../semantics/base/support.js';
import { areSame } from '../../semantics/ir/blocks.js';
import { textWith, type Image } from '../machine/code.js';
import { encode, fieldsIn } from '../machine/encoding.js';
import { isInSpace, type Form } from '../machine/machine.js';
import { decodeTarget, romBankOf } from '../machine/reach.js';
import type { Target } from '../machine/target.js';

/** An instruction at its address, or without a form, bytes of data. */
export interface Placed {
  readonly address: number;
  readonly bytes: readonly number[];
  readonly form?: Form;
}

/** How operands are written. */
export interface Spelling {
  value(value: number): string;
  address(address: number): string;
}

/** Intel's notation, in which a number must begin with a digit. */
function intelNumber(value: number, digits = 2): string {
  return `${hex(value, digits).replace(/^(?=[A-F])/, '0')}H`;
}

export const INTEL: Spelling = {
  value: (value) => intelNumber(value),
  address: (address) => intelNumber(address, 3),
};

export const labelAt = (address: number) => `L${hex(address, 3)}`;

/** The program counter wraps round within its bank, so the chip would fetch other bytes. */
export const straddlesBanks = (form: Form, address: number, { machine }: Target) =>
  romBankOf(address, machine) !== romBankOf(address + form.size - 1, machine);

/** Where a jump or call goes. A long one is taken to stay in its own bank. */
export function jumpDestination(
  { address, bytes, form }: Placed,
  { machine }: Target,
): number | undefined {
  const field = form && fieldsIn(form, bytes).find((_, index) => form.operands[index]?.reach);
  return form && field !== undefined ? decodeTarget(form, field, address, machine) : undefined;
}

/** Absent where the image holds no whole instruction of this chip. */
export function decodeAt(
  image: Image,
  address: number,
  target: Target,
): Required<Placed> | undefined {
  const form = target.byOpcode[image.get(address) ?? -1];
  if (!form || straddlesBanks(form, address, target)) return undefined;
  const found = range(address, form.size).map((at) => image.get(at) ?? -1);
  const fields = fieldsIn(form, found);
  const bytes = encode(form, fields);
  const isDefined = form.operands.every(
    ({ space }, index) => !space || isInSpace(fields[index] as number, space),
  );
  return isDefined && areSame(bytes, found) ? { address, bytes, form } : undefined;
}

/** As `MOV A,#0FH` or `JMP 070H`. */
export function placedText(placed: Required<Placed>, target: Target, spelling = INTEL): string {
  const { form, bytes } = placed;
  const texts = fieldsIn(form, bytes).map((field, index) =>
    form.operands[index]?.reach
      ? spelling.address(present(jumpDestination(placed, target), 'target'))
      : spelling.value(field),
  );
  return textWith(form, texts);
}
