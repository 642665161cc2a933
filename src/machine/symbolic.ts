// Values that are known as numbers, or as expressions over unknowns.
import {
  BINARY,
  TRUTH_VALUED,
  UNARY,
  type BinaryOperator,
  type UnaryOperator,
} from './arithmetic.js';

export interface Symbolic {
  /** `plus` adds a number within a byte. An `unknown` equals itself alone. */
  readonly op: BinaryOperator | UnaryOperator | 'plus' | 'load' | 'unknown';
  readonly left: Known;
  readonly right: Known;
  /** The bits that may be set. */
  readonly bits: number;
}

export type Known = number | Symbolic;

export const BYTE = 0xff;
const ANY = -1;
/** Values that differ only below this depth count as different. */
const DEEPEST_COMPARISON = 6;
const COMMUTING = new Set(['+', '^', '|', '&', '*', '==', '!=']);
const IDLE_WITH_ZERO = new Set(['+', '^', '|', '<<', '>>']);

export const symbolic = (
  op: Symbolic['op'],
  left: Known,
  right: Known,
  bits: number,
): Symbolic => ({
  op,
  left,
  right,
  bits,
});

export const unknown = (bits = ANY) => symbolic('unknown', 0, 0, bits);
export const bitsOf = (value: Known) => (typeof value === 'number' ? value : value.bits);

/** True only if the two are certainly equal. */
export function same(a: Known, b: Known, depth = DEEPEST_COMPARISON): boolean {
  if (a === b) return true;
  if (typeof a === 'number' || typeof b === 'number' || depth === 0) return false;
  if (a.op !== b.op || a.op === 'unknown') return false;
  if (same(a.right, b.right, depth - 1) && same(a.left, b.left, depth - 1)) return true;
  return (
    COMMUTING.has(a.op) && same(a.left, b.right, depth - 1) && same(a.right, b.left, depth - 1)
  );
}

/** The number in `x op number`. */
export function numberIn(value: Known, op?: Symbolic['op']): number | undefined {
  if (typeof value === 'number' || (op && value.op !== op)) return undefined;
  return typeof value.right === 'number' ? value.right : undefined;
}

function plus(value: Known, addend: number): Known {
  const inner = numberIn(value, 'plus');
  if (inner !== undefined) return plus((value as Symbolic).left, inner + addend);
  return addend & BYTE ? symbolic('plus', value, addend & BYTE, BYTE) : binary('&', value, BYTE);
}

function masked(value: Symbolic, mask: number): Known | undefined {
  if ((value.bits & ~mask) === 0) return value;
  if (mask !== BYTE) return undefined;
  if (value.op === '~') return binary('^', binary('&', value.left, BYTE), BYTE);
  const addend = numberIn(value, '+');
  return addend === undefined ? undefined : plus(value.left, addend);
}

function withNumber(op: BinaryOperator, value: Symbolic, number: number): Known | undefined {
  if (op === '&') return masked(value, number);
  if (op === '-') return binary('+', value, -number);
  if (number === 0 && IDLE_WITH_ZERO.has(op)) return value;
  if (op === '|' && (value.bits & ~number) === 0) return number;
  const inner = op === '^' ? numberIn(value, op) : undefined;
  return inner === undefined ? undefined : binary(op, value.left, inner ^ number);
}

function resultBits(op: BinaryOperator, left: Known, right: Known): number {
  const [a, b] = [bitsOf(left), bitsOf(right)];
  if (op === '&') return a & b;
  if (op === '|' || op === '^') return a | b;
  if ((op === '<<' || op === '>>') && typeof right === 'number') return BINARY[op](a, right);
  if (op === '+' && a >= 0 && b >= 0) return (ANY >>> Math.clz32(a + b)) | 0;
  return TRUTH_VALUED.has(op) ? 1 : ANY;
}

export function binary(op: BinaryOperator, left: Known, right: Known): Known {
  if (typeof left === 'number') {
    if (typeof right === 'number') return BINARY[op](left, right);
    if (COMMUTING.has(op)) return binary(op, right, left);
  } else if (typeof right === 'number') {
    const simpler = withNumber(op, left, right);
    if (simpler !== undefined) return simpler;
  }
  const bits = op === '^' && left === right ? 0 : resultBits(op, left, right);
  return bits === 0 ? 0 : symbolic(op, left, right, bits);
}

export function unary(op: UnaryOperator, value: Known): Known {
  if (typeof value === 'number') return UNARY[op](value);
  const undoes = op === '!' && value.op === '!' && bitsOf(value.left) === 1;
  return undoes ? value.left : symbolic(op, value, 0, op === '!' ? 1 : ANY);
}

interface Equality {
  readonly term: Symbolic;
  readonly number: number;
}

/** The terms whose numbers follow from a test coming out as `holds`. */
export function consequences(test: Known, holds: boolean): Equality[] {
  if (typeof test === 'number') return [];
  const own = !holds || test.bits === 1 ? equalities(test, Number(holds)) : [];
  if (test.op === '!') return [...own, ...consequences(test.left, !holds)];
  const number = numberIn(test, holds ? '==' : '!=');
  return number === undefined ? own : [...own, ...equalities(test.left, number)];
}

function equalities(value: Known, number: number): Equality[] {
  if (typeof value === 'number') return [];
  const [mask, addend] = [numberIn(value, '^'), numberIn(value, 'plus')];
  const found: Equality[] = [{ term: value, number }];
  if (mask !== undefined) found.push(...equalities(value.left, number ^ mask));
  if (addend !== undefined && (bitsOf(value.left) & ~BYTE) === 0) {
    found.push(...equalities(value.left, (number - addend) & BYTE));
  }
  return found;
}
