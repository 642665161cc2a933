// Whether an instruction can hold the value of its operand.
import { PAGE_BYTES } from '../../semantics/attributes/storage.js';
import type { Span } from '../../semantics/base/source.js';
import { pageOf } from '../backend/layout/atoms.js';
import { positions } from '../machine/encoding.js';
import type { Form } from '../machine/machine.js';
import type { Target } from '../machine/target.js';
import { hasDestination, INTEL, programBytes } from './instructions.js';
import { refuse } from './messages.js';

export const addressText = (address: number) =>
  address < 0 ? String(address) : INTEL.address(address);

/** Negative values go as far as the complement of any positive one, as in `#NOT 80H`. */
export function checkWidth(value: number, bits: number, span: Span): number {
  return -(2 ** bits) <= value && value < 2 ** bits ? value : refuse('tooLarge', span, value, bits);
}

export function checkAddress(address: number, target: Target, span: Span): number {
  const size = programBytes(target);
  if (address >= 0 && address < size) return address;
  refuse('beyondMemory', span, addressText(address), addressText(size - 1));
}

/** What is encoded for `value`, in the instruction at `address`. */
export function checkOperand(
  form: Form,
  address: number,
  value: number,
  target: Target,
  span: Span,
): number {
  const bits = positions(form.operandMask).length;
  if (!hasDestination(form)) return checkWidth(value, bits, span);
  checkAddress(value, target, span);
  if (form.reach === 'bank') return checkWidth(value % target.machine.bankBytes, bits, span);
  const page = pageOf(address + form.size - 1);
  if (pageOf(value) === page) return checkWidth(value % PAGE_BYTES, bits, span);
  refuse('outOfPage', span, form.text.split(' ')[0] ?? '', addressText(value), page);
}
