// Expressions, written in the order of their evaluation so that the carry can be followed.
import type * as ast from '../../../semantics/syntax/ast.js';
import type { DyadicOperator, ScalarType } from '../../../semantics/syntax/ast.js';
import { numeral } from './constants.js';
import { operand } from './operands.js';
import { routinesAround, setFlow, spoilCarries, type Scope } from './scope.js';
import * as tree from '../../../semantics/syntax/builders.js';
import type { Range } from './variables.js';

/** Inside a parenthesised right-hand term only `plain` operands are sure to compile. */
interface Room {
  readonly depth: number;
  readonly isPlain: boolean;
}

const TOP: Room = { depth: 0, isPlain: false };
const DEEPEST = 2;
const LOGICAL = ['AND', 'OR', 'XOR'] as const;
const ARITHMETIC = ['+', '+', '-', '-', '++', '--'] as const;
const SHIFTS = ['SHL', 'SHR', 'ROTL', 'ROTR', 'ROTLC', 'ROTRC'] as const;
const COMPARISONS = ['=', '<>', '=', '<>', '<', '<=', '>', '>='] as const;
const WITHOUT_CARRY: Partial<Record<DyadicOperator, DyadicOperator>> = {
  '++': '+',
  '--': '-',
  ROTLC: 'ROTL',
  ROTRC: 'ROTR',
};

/** The room inside parentheses, if there may be any. */
function inside({ depth, isPlain }: Room, isRight: boolean, scope: Scope): Room | undefined {
  if (isPlain || depth >= DEEPEST) return undefined;
  return { depth: depth + 1, isPlain: isRight && !scope.plan.isDaring };
}

function adjusted(scope: Scope, inner: ast.Expression, parenthesised: boolean): ast.Monadic {
  const { carry, auxiliary } = scope.flow;
  const operator = carry && auxiliary && scope.dice.chance(0.5) ? 'DEC_ADJ' : 'NOT';
  return tree.monadic(operator, inner, parenthesised);
}

export function labelAddress(scope: Scope): ast.Monadic | undefined {
  const { dice, plan, routine } = scope;
  if (!plan.usesLabelAddresses) return undefined;
  const label = dice.maybeOne(routinesAround(routine).flatMap(({ labels }) => labels));
  if (label === undefined) return undefined;
  return tree.monadic(dice.one(['ADDR_PAGE', 'ADDR_WORD'] as const), tree.number(label));
}

function integerTerm(scope: Scope, room: Room, isRight: boolean): ast.Expression {
  const { dice } = scope;
  if (dice.chance(0.7)) return operand(scope, 'INTEGER', room.isPlain);
  const inner = inside(room, isRight, scope);
  const ordinalOf = (type: ScalarType) => tree.monadic('ORD', operand(scope, type, room.isPlain));
  const term = dice.choose<ast.Expression>([
    [3, () => adjusted(scope, operand(scope, 'INTEGER', room.isPlain), false)],
    [1, () => ordinalOf('CHAR')],
    [2, () => ordinalOf('BOOLEAN')],
    [3, () => inner && adjusted(scope, integer(scope, inner), true)],
    [1, () => inner && tree.monadic('ORD', integer(scope, inner), true)],
    [2, () => inner && tree.monadic('ORD', boolean(scope, inner), true)],
    [room.isPlain ? 0 : 2, () => labelAddress(scope)],
  ]);
  scope.flow.accumulator = false;
  return term;
}

function extended(left: ast.Expression, scope: Scope, room: Room): ast.Dyadic {
  const { dice, flow } = scope;
  const family = dice.one([LOGICAL, ARITHMETIC, ARITHMETIC, SHIFTS]);
  const places = family === SHIFTS && dice.chance(0.7) ? dice.between(0, 10) : undefined;
  const right = places === undefined ? integerTerm(scope, room, true) : tree.number(places);
  const wanted = dice.one<DyadicOperator>(family);
  const operator = flow.carry ? wanted : (WITHOUT_CARRY[wanted] ?? wanted);
  if (family === ARITHMETIC) setFlow(scope, { carry: true, auxiliary: operator.startsWith('+') });
  if (operator.startsWith('SH') && places) flow.carry = true;
  return tree.dyadic(left, operator, right);
}

export function integer(scope: Scope, room = TOP, most = 3): ast.Expression {
  let expression = integerTerm(scope, room, false);
  const length = Math.min(most, scope.dice.one([0, 0, 1, 1, 1, 1, 2, 3]));
  for (let count = 0; count < length; count++) expression = extended(expression, scope, room);
  return expression;
}

function booleanTerm(scope: Scope, room: Room, isRight: boolean): ast.Expression {
  const inner = inside(room, isRight, scope);
  if (inner && scope.dice.chance(0.25)) return tree.monadic('NOT', boolean(scope, inner), true);
  const value = operand(scope, 'BOOLEAN', room.isPlain);
  return scope.dice.chance(0.3) ? tree.monadic('NOT', value) : value;
}

function comparison(scope: Scope, room: Room): ast.Dyadic {
  const { dice } = scope;
  const left = integer(scope, room, 1);
  if (dice.chance(0.25)) return tree.dyadic(left, 'BIT', tree.number(dice.between(0, 7)));
  const operator = dice.one(COMPARISONS);
  // Two random bytes are seldom equal, and equality is where comparisons go wrong.
  const isNear = !room.isPlain && dice.chance(0.2);
  const first = isNear ? tree.dyadic(left, 'AND', tree.number(dice.one([1, 3]))) : left;
  const right = isNear ? tree.number(dice.between(0, 3)) : integerTerm(scope, room, true);
  if (operator !== '=' && operator !== '<>') spoilCarries(scope);
  return tree.dyadic(first, operator, right);
}

export function boolean(scope: Scope, room = TOP): ast.Expression {
  const { dice } = scope;
  let expression = dice.chance(0.5) ? comparison(scope, room) : booleanTerm(scope, room, false);
  for (let count = dice.one([0, 0, 0, 1, 1, 2]); count > 0; count--) {
    expression = tree.dyadic(expression, dice.one(LOGICAL), booleanTerm(scope, room, true));
  }
  return expression;
}

export function expression(scope: Scope, type: ScalarType): ast.Expression {
  if (type === 'INTEGER') return integer(scope);
  if (type === 'BOOLEAN') return boolean(scope);
  return scope.dice.chance(0.5) ? operand(scope, 'CHAR') : tree.monadic('CHR', integer(scope));
}

/** An expression whose value lies in a range, and the part of the range that it can reach. */
export function within(scope: Scope, { low, high }: Range): Range & { value: ast.Expression } {
  const { dice } = scope;
  const mask = 2 ** Math.floor(Math.log2(high - low + 1)) - 1;
  const first = dice.one([low, high - mask]);
  const masked = tree.dyadic(integer(scope, TOP, 1), 'AND', numeral(dice, mask));
  if (first > 0) setFlow(scope, { carry: true, auxiliary: true });
  const value = first > 0 ? tree.dyadic(masked, '+', numeral(dice, first)) : masked;
  return { value, low: first, high: first + mask };
}
