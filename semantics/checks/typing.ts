// Type errors, one for each expression at most, with help that says what to write instead.
import { valueOf } from '../attributes/constants.js';
import { DYADICS, MONADICS, type DyadicRow } from '../attributes/operators.js';
import { referent } from '../attributes/scopes.js';
import { isArray } from '../attributes/storage.js';
import { type } from '../attributes/types.js';
import { synthesized, type Attribute } from '../base/evaluator.js';
import { clipped, problem, withHelp, type Problem } from '../base/problems.js';
import type * as ast from '../syntax/ast.js';
import { printExpression } from '../syntax/printer.js';
import type { ScalarType } from '../syntax/ast.js';
import { parent } from '../syntax/tree.js';

const OPPOSITES: Readonly<Record<string, string>> = {
  '<': '>=',
  '<=': '>',
  '=': '<>',
  '>=': '<',
  '>': '<=',
  '<>': '=',
};
const NO_PRECEDENCE = 'There is no precedence: operators apply from left to right';

/** A short expression as it would be written, or a stand-in for a long one. */
function shown(expression: ast.Expression, levels = 2): string {
  if (expression.kind === 'name' || expression.kind === 'number')
    return clipped(printExpression(expression));
  if (expression.kind === 'string') return `'${clipped(expression.text).replaceAll("'", "''")}'`;
  if (expression.kind === 'element') return `${expression.array.text}[${shown(expression.index)}]`;
  if (expression.kind === 'monadic' && levels > 0) {
    const operand = shown(expression.operand, levels - 1);
    return expression.operator + (expression.parenthesised ? `(${operand})` : ` ${operand}`);
  }
  if (expression.kind !== 'dyadic' || levels === 0) return '...';
  return `${shown(expression.left, levels - 1)} ${expression.operator} ${shown(expression.right)}`;
}

function converted(operator: 'ORD' | 'CHR', expression: ast.Expression): string {
  const needsParentheses = expression.kind === 'dyadic' || expression.kind === 'monadic';
  return operator + (needsParentheses ? `(${shown(expression)})` : ` ${shown(expression)}`);
}

function conversionHelp(expression: ast.Expression, wanted: ScalarType): string {
  const found = type(expression);
  if (wanted === 'INTEGER')
    return `This is a ${found}. Its number is ${converted('ORD', expression)}.`;
  if (found === 'INTEGER' && wanted === 'CHAR') {
    return `This is an INTEGER. The character with that code is ${converted('CHR', expression)}.`;
  }
  if (found !== 'INTEGER') return `This is a ${found}, and a ${wanted} is needed.`;
  if (valueOf(expression) !== undefined) return 'A BOOLEAN is TRUE or FALSE, not a number.';
  return `This is an INTEGER. Compare it, as in ${shown(expression)} <> 0, or test one bit with BIT.`;
}

export function mismatch(
  expression: ast.Expression,
  wanted: ScalarType | undefined,
): Problem | undefined {
  const found = type(expression);
  if (!found || !wanted || found === wanted) return undefined;
  return withHelp(problem('typeExpected', expression, wanted), conversionHelp(expression, wanted));
}

function integerOperandHelp({ operator, left, right }: ast.Dyadic): string | undefined {
  const compares = operator in OPPOSITES;
  if (left.kind === 'dyadic' && type(left) === 'BOOLEAN' && type(right) !== 'BOOLEAN') {
    const grouped = `${shown(left.left)} ${left.operator} ORD(${shown(left.right)} ${operator} ${shown(right)})`;
    const isComparedLast = left.operator in OPPOSITES && !compares && operator !== 'BIT';
    return `${NO_PRECEDENCE}, so ${operator} gets the BOOLEAN ${shown(left)}.${isComparedLast ? ` Write ${grouped}.` : ''}`;
  }
  if (!compares) return undefined;
  if (type(left) === 'BOOLEAN' || type(right) === 'BOOLEAN') {
    return 'Only INTEGERs are compared. Test a BOOLEAN by itself or with NOT, and use XOR to see if two differ.';
  }
  const [first, second] = [left, right].map((side) =>
    type(side) === 'CHAR' ? converted('ORD', side) : shown(side),
  );
  return `Only INTEGERs are compared, so characters go through ORD: ${first} ${operator} ${second}.`;
}

/** For `A < B AND C < D` and its like. */
function mixtureHelp(dyadic: ast.Dyadic): string | undefined {
  const { operator, left, right } = dyadic;
  const next = parent(dyadic);
  const head = `${NO_PRECEDENCE}, so ${operator} joins ${shown(left)} and ${shown(right)}.`;
  if (next?.kind !== 'dyadic' || next.left !== dyadic || type(left) !== 'BOOLEAN') {
    return left.kind === 'dyadic' ? `${head} Both must be INTEGER, or both BOOLEAN.` : undefined;
  }
  const opposite = OPPOSITES[next.operator];
  const denial = opposite
    ? `${shown(right)} ${opposite} ${shown(next.right)}`
    : next.operator === 'BIT' && `NOT(${shown(right)}) BIT ${shown(next.right)}`;
  return denial
    ? `${head} Group the second test as the NOT of its opposite: ${shown(left)} ${operator} NOT(${denial}).`
    : `${head} Group the second test as the NOT of its opposite, or use two IFs.`;
}

function notLogical(operand: ast.Expression): Problem | undefined {
  if (type(operand) !== 'CHAR') return undefined;
  return withHelp(problem('typeUnexpected', operand, 'CHAR'), conversionHelp(operand, 'INTEGER'));
}

function dyadicMismatch(dyadic: ast.Dyadic): Problem | undefined {
  const { left, right } = dyadic;
  // An extension's operator has no row.
  const row = DYADICS[dyadic.operator] as DyadicRow | undefined;
  if (row?.operands === 'INTEGER') {
    const found = mismatch(left, 'INTEGER') ?? mismatch(right, 'INTEGER');
    return found && withHelp(found, integerOperandHelp(dyadic));
  }
  const [leftType, rightType] = [type(left), type(right)];
  if (!row || !leftType || !rightType || leftType === rightType || leftType === 'CHAR') {
    return row && (notLogical(left) ?? notLogical(right));
  }
  const found = notLogical(right) ?? problem('typeUnexpected', right, rightType);
  return rightType === 'CHAR' ? found : withHelp(found, mixtureHelp(dyadic));
}

function monadicMismatch({ operator, operand }: ast.Monadic): Problem | undefined {
  const wanted = operator in MONADICS ? MONADICS[operator].operand : 'any';
  if (wanted === 'logical') return notLogical(operand);
  return wanted === 'INTEGER' ? mismatch(operand, wanted) : undefined;
}

const operandsOf = (operation: ast.Dyadic | ast.Monadic) =>
  operation.kind === 'dyadic' ? [operation.left, operation.right] : [operation.operand];

/** The operand that does not suit an operator, unless an earlier error explains it. */
export function operandMismatch(operation: ast.Dyadic | ast.Monadic): Problem | undefined {
  if (operandsOf(operation).some(isMistyped)) return undefined;
  return operation.kind === 'dyadic' ? dyadicMismatch(operation) : monadicMismatch(operation);
}

/** Whether an error in an expression makes its type mere guesswork. */
export const isMistyped: Attribute<ast.Expression, boolean> = synthesized(
  'isMistyped',
  (expression: ast.Expression) => {
    if (expression.kind === 'dyadic' || expression.kind === 'monadic') {
      return operandsOf(expression).some(isMistyped) || operandMismatch(expression) !== undefined;
    }
    const found = referent(expression);
    const namesArray = found?.kind === 'variable' && isArray(found);
    return found !== undefined && namesArray !== (expression.kind === 'element');
  },
);
