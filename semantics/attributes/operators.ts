// The operators of section 5, one row each: types, translation, and value where it is constant.
import { apply, negate } from '../ir/folding.js';
import type { Operation, Tree } from '../ir/trees.js';

export type ScalarType = 'INTEGER' | 'BOOLEAN' | 'CHAR';

/** `typeless` takes the type that its place needs. An expression in error has none. */
export type OwnType = ScalarType | 'typeless' | undefined;

interface MonadicRow {
  /** `logical` is INTEGER or BOOLEAN. */
  readonly operand: 'INTEGER' | 'logical' | 'any' | 'label';
  readonly result: ScalarType | 'operand';
}

export const MONADICS = {
  DEC_ADJ: { operand: 'INTEGER', result: 'INTEGER' },
  NOT: { operand: 'logical', result: 'operand' },
  CHR: { operand: 'INTEGER', result: 'CHAR' },
  ORD: { operand: 'any', result: 'INTEGER' },
  ADDR_PAGE: { operand: 'label', result: 'INTEGER' },
  ADDR_WORD: { operand: 'label', result: 'INTEGER' },
} satisfies Record<string, MonadicRow>;

type Combine = (left: Tree, right: Tree) => Tree;

export interface DyadicRow {
  readonly operands: 'INTEGER' | 'logical';
  readonly result: ScalarType | 'operand';
  readonly onBytes: Combine;
  readonly onTruths?: Combine;
  /** Whether the right operand counts places. */
  readonly shifts?: boolean;
}

const as =
  (operation: Operation): Combine =>
  (left, right) =>
    apply(operation, left, right);
const asNot =
  (operation: Operation): Combine =>
  (left, right) =>
    negate(apply(operation, left, right));

const arithmetic = (operation: Operation): DyadicRow => ({
  operands: 'INTEGER',
  result: 'INTEGER',
  onBytes: as(operation),
});
const shift = (operation: Operation): DyadicRow => ({ ...arithmetic(operation), shifts: true });
const test = (onBytes: Combine): DyadicRow => ({ operands: 'INTEGER', result: 'BOOLEAN', onBytes });
const logical = (onBytes: Operation, onTruths: Operation): DyadicRow => ({
  operands: 'logical',
  result: 'operand',
  onBytes: as(onBytes),
  onTruths: as(onTruths),
});

export const DYADICS = {
  '+': arithmetic('add'),
  '-': arithmetic('sub'),
  '++': arithmetic('addc'),
  '--': arithmetic('subc'),
  '<': test(as('lt')),
  '<=': test(asNot('gt')),
  '=': test(as('eq')),
  '>=': test(asNot('lt')),
  '>': test(as('gt')),
  '<>': test(asNot('eq')),
  AND: logical('and', 'both'),
  OR: logical('or', 'either'),
  XOR: logical('xor', 'differ'),
  ROTL: shift('rotl'),
  ROTR: shift('rotr'),
  ROTLC: shift('rotlc'),
  ROTRC: shift('rotrc'),
  SHL: shift('shl'),
  SHR: shift('shr'),
  BIT: test(as('bit')),
} satisfies Record<string, DyadicRow>;

export type MonadicOperator = keyof typeof MONADICS;
export type DyadicOperator = keyof typeof DYADICS;
