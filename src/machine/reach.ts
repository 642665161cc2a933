// Where an instruction's target can lie, as the `operand` entries of the tables define it.
import { present } from '../../semantics/base/support.js';
import { evaluate } from './arithmetic.js';
import type { Form, Machine, Reach } from './machine.js';

type Pages = Pick<Machine, 'pageBytes' | 'bankBytes'>;

export const pageOf = (address: number, { pageBytes }: Pages) => Math.floor(address / pageBytes);
export const romBankOf = (address: number, { bankBytes }: Pages) => Math.floor(address / bankBytes);

/** The address so many bytes on. The program counter counts within its bank. */
export const countedOn = (address: number, bytes: number, { bankBytes }: Pages) =>
  address - (address % bankBytes) + ((address + bytes) % bankBytes);

export const programBytes = ({ memories }: Machine) =>
  present(memories.find(({ role }) => role === 'program')?.size, 'program memory');

export const targetField = ({ operands }: Form) => operands.find(({ reach }) => reach);

export const reachOf = (form: Form): Reach | undefined => targetField(form)?.reach;

/** Its target lies in whichever bank of ROM is selected. */
export const isBanked = (form: Form) => reachOf(form)?.isBanked === true;

/** Which targets it reaches depends on where it lies. */
export const isShort = (form: Form) => reachOf(form)?.isShort === true;

/** Where a field of the instruction at `address` leads. A banked one is taken to stay in its bank. */
export function decodeTarget(form: Form, field: number, address: number, machine: Machine): number {
  const { target, isBanked } = present(reachOf(form), 'reach');
  const values = {
    field,
    last: countedOn(address, form.size - 1, machine),
    next: countedOn(address, form.size, machine),
  };
  const bank = isBanked ? address - (address % machine.bankBytes) : 0;
  return bank + (evaluate(target, (name) => values[name]) & (programBytes(machine) - 1));
}

/** The field that leads to a destination. Absent if none does, with that bank selected. */
export function encodeTarget(
  form: Form,
  destination: number,
  address: number,
  machine: Machine,
): number | undefined {
  const { bits } = present(targetField(form), 'target');
  const from = isBanked(form)
    ? destination - (destination % machine.bankBytes) + (address % machine.bankBytes)
    : address;
  const field = (destination - decodeTarget(form, 0, from, machine)) & (2 ** bits - 1);
  return decodeTarget(form, field, from, machine) === destination ? field : undefined;
}
