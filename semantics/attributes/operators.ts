// The operators of section 5, one row each: their types, and the IR operation that each becomes.
import type { Operation } from '../ir/operations.js';
import type { DyadicOperator, MonadicOperator, ScalarType } from '../syntax/ast.js';

interface MonadicRow {
  /** `logical` is INTEGER or BOOLEAN. */
  readonly operand: 'INTEGER' | 'logical' | 'any' | 'label';
  readonly result: ScalarType | 'operand';
  /** Absent if it only changes the type, or gives an address. */
  readonly onBytes?: Operation;
}

export const MONADICS: Readonly<Record<MonadicOperator, MonadicRow>> = {
  DEC_ADJ: { operand: 'INTEGER', result: 'INTEGER', onBytes: 'decimalAdjust' },
  NOT: { operand: 'logical', result: 'operand', onBytes: 'complement' },
  CHR: { operand: 'INTEGER', result: 'CHAR' },
  ORD: { operand: 'any', result: 'INTEGER' },
  ADDR_PAGE: { operand: 'label', result: 'INTEGER' },
  ADDR_WORD: { operand: 'label', result: 'INTEGER' },
};

export interface DyadicRow {
  readonly operands: 'INTEGER' | 'logical';
  readonly result: ScalarType | 'operand';
  readonly onBytes: Operation;
  readonly onTruths?: Operation;
  /** It is the opposite of its operation. */
  readonly isNegated?: boolean;
  /** Whether the right operand counts places. */
  readonly shifts?: boolean;
}

const arithmetic = (onBytes: Operation): DyadicRow => ({
  operands: 'INTEGER',
  result: 'INTEGER',
  onBytes,
});
const shift = (onBytes: Operation): DyadicRow => ({ ...arithmetic(onBytes), shifts: true });
const test = (onBytes: Operation): DyadicRow => ({
  operands: 'INTEGER',
  result: 'BOOLEAN',
  onBytes,
});
const testNot = (onBytes: Operation): DyadicRow => ({ ...test(onBytes), isNegated: true });
const logical = (onBytes: Operation, onTruths: Operation): DyadicRow => ({
  operands: 'logical',
  result: 'operand',
  onBytes,
  onTruths,
});

export const DYADICS: Readonly<Record<DyadicOperator, DyadicRow>> = {
  '+': arithmetic('add'),
  '-': arithmetic('sub'),
  '++': arithmetic('addc'),
  '--': arithmetic('subc'),
  '<': test('lt'),
  '<=': testNot('gt'),
  '=': test('eq'),
  '>=': testNot('lt'),
  '>': test('gt'),
  '<>': testNot('eq'),
  AND: logical('and', 'both'),
  OR: logical('or', 'either'),
  XOR: logical('xor', 'differ'),
  ROTL: shift('rotl'),
  ROTR: shift('rotr'),
  ROTLC: shift('rotlc'),
  ROTRC: shift('rotrc'),
  SHL: shift('shl'),
  SHR: shift('shr'),
  BIT: test('bit'),
};
