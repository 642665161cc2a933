// One instruction: from bytes to its form and operand, and from those to text.
import { PAGE_BYTES } from '../../semantics/attributes/storage.js';
import { hex } from '../../semantics/base/support.js';
import type { Image } from '../backend/image.js';
import { pageOf } from '../backend/layout/atoms.js';
import { bankOf } from '../backend/layout/banks.js';
import { encode, extract } from '../machine/encoding.js';
import { OPERAND, type Form } from '../machine/machine.js';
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

export const hasDestination = ({ reach }: Form) => reach === 'page' || reach === 'bank';

export function programBytes({ machine, chip }: Target): number {
  return machine.memories.find(({ role }) => role === 'program')?.size ?? chip.romBytes;
}

/** The program counter wraps round within its bank, so the chip would fetch other bytes. */
export const straddlesBanks = (form: Form, address: number, target: Target) =>
  bankOf(address, target) !== bankOf(address + form.size - 1, target);

function operandOf(form: Form, bytes: readonly number[]): number {
  const bits = bytes.reduce((all, byte) => (all << 8) | byte, 0);
  return extract(bits, form.operandMask);
}

/** Where a jump or call goes. A long one is taken to stay in its own bank. */
export function destinationOf(
  { address, bytes, form }: Placed,
  target: Target,
): number | undefined {
  if (!form || !hasDestination(form)) return undefined;
  const start =
    form.reach === 'page'
      ? pageOf(address + form.size - 1) * PAGE_BYTES
      : bankOf(address, target) * target.machine.bankBytes;
  return start + operandOf(form, bytes);
}

/** Absent where the image holds no whole instruction of this chip. */
export function decodeAt(
  image: Image,
  address: number,
  target: Target,
): Required<Placed> | undefined {
  const form = target.byOpcode[image.get(address) ?? -1];
  if (!form || straddlesBanks(form, address, target)) return undefined;
  const found = Array.from({ length: form.size }, (_, offset) => image.get(address + offset) ?? -1);
  const bytes = encode(form, operandOf(form, found));
  return bytes.every((byte, index) => byte === found[index]) ? { address, bytes, form } : undefined;
}

/** As `MOV A,#0FH` or `JMP 070H`. */
export function placedText(placed: Required<Placed>, target: Target, spelling = INTEL): string {
  const destination = destinationOf(placed, target);
  return placed.form.text.replace(OPERAND, () =>
    destination === undefined
      ? spelling.value(operandOf(placed.form, placed.bytes))
      : spelling.address(destination),
  );
}
