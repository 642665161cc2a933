// Whether an instruction can hold the value of its operand.
import type { Span } from '../../semantics/base/source.js';
import { isInSpace, type OperandField } from '../machine/machine.js';
import { decodeTarget, encodeTarget, pageOf, programBytes } from '../machine/reach.js';
import type { Target } from '../machine/target.js';
import { INTEL, type Placed } from './instructions.js';
import { refuse } from './messages.js';

export const addressText = (address: number) =>
  address < 0 ? String(address) : INTEL.address(address);

/** Negative values go as far as the complement of any positive one, as in `#NOT 80H`. */
export function checkWidth(value: number, bits: number, span: Span): number {
  return -(2 ** bits) <= value && value < 2 ** bits ? value : refuse('tooLarge', span, value, bits);
}

export function checkAddress(address: number, target: Target, span: Span): number {
  const size = programBytes(target.machine);
  if (address >= 0 && address < size) return address;
  refuse('beyondMemory', span, addressText(address), addressText(size - 1));
}

/** What is encoded for `value`, as that operand of the instruction at `address`. */
export function checkOperand(
  { form, address }: Required<Omit<Placed, 'bytes'>>,
  { bits, reach, space }: OperandField,
  value: number,
  target: Target,
  span: Span,
): number {
  if (space && !isInSpace(value, space))
    refuse('outsideSpace', span, addressText(value), space.name);
  if (!reach) return checkWidth(value, bits, span);

  const { machine } = target;
  const field = encodeTarget(form, checkAddress(value, target, span), address, machine);
  if (field !== undefined) return field;
  const [mnemonic = ''] = form.text.split(' ');
  const page = pageOf(address + form.size - 1, machine);
  const staysInPage = [0, 2 ** bits - 1].every(
    (end) => pageOf(decodeTarget(form, end, address, machine), machine) === page,
  );
  const isPaged = staysInPage && 2 ** bits === machine.pageBytes;
  if (isPaged && pageOf(value, machine) !== page)
    refuse('outOfPage', span, mnemonic, addressText(value), page);
  refuse('outOfReach', span, mnemonic, addressText(value), addressText(address));
}
