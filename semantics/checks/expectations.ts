// What a place can demand of the expression that stands in it.
import { BYTE_MAX, valueOf } from '../attributes/constants.js';
import { storageOf } from '../attributes/effects.js';
import { meaning, nameOf, referent } from '../attributes/scopes.js';
import { isArray } from '../attributes/storage.js';
import { type } from '../attributes/types.js';
import { problem, withHelp, type Problem } from '../base/problems.js';
import type { Expression, ScalarType } from '../syntax/ast.js';
import { isConstantShaped, isReference } from '../syntax/shapes.js';
import { hasValue, whatItIs } from './names.js';
import { isMistyped, mismatch } from './typing.js';

const HIGHEST_BIT = 7;

function expectType(expression: Expression, wanted: ScalarType | undefined): Problem[] {
  const found = wanted && !isMistyped(expression) && mismatch(expression, wanted);
  return found ? [found] : [];
}

export function expectByte(expression: Expression): Problem[] {
  const value = valueOf(expression) ?? 0;
  if (value <= BYTE_MAX) return [];
  const isInexact = value === Number.MAX_SAFE_INTEGER && expression.kind === 'number';
  const found = problem('exceedsRange', expression, isInexact ? expression.text : value, 'INTEGER');
  return [withHelp(found, `An INTEGER is one byte, and holds 0..${BYTE_MAX}.`)];
}

export function expectConstant(expression: Expression, wanted?: ScalarType): Problem[] {
  if (!isConstantShaped(expression)) {
    const help = 'Only a number or the name of a constant can stand here.';
    return [withHelp(problem('wrongKindOfName', expression, 'CONSTANT'), help)];
  }
  if (expression.kind === 'name') {
    const kind = meaning(expression)?.kind;
    if (kind && kind !== 'constantDefinition' && kind !== 'predeclaredConstant') {
      const found = problem('notAConstant', expression, expression.text);
      return [withHelp(found, `${whatItIs(expression)} ${found.help}`)];
    }
  }
  const help = `This constant is of type ${type(expression)}, and one of type ${wanted} must stand here.`;
  return expectType(expression, wanted).map((found) => withHelp(found, help));
}

export function expectBitNumber(expression: Expression): Problem[] {
  const bit = valueOf(expression) ?? 0;
  const problems = expectConstant(expression, 'INTEGER');
  return problems.length === 0 && bit > HIGHEST_BIT
    ? [problem('badBit', expression, bit)]
    : problems;
}

/** An operand, or a whole expression: something that has a value. */
export function expectValue(expression: Expression, wanted?: ScalarType): Problem[] {
  if (expression.kind === 'name') {
    const found = meaning(expression);
    if (found?.kind === 'variable' && isArray(found)) {
      const help = `An array is used one element at a time, as in ${expression.text}[I].`;
      return [withHelp(problem('indexRequired', expression, expression.text), help)];
    }
    if (found && !hasValue(found)) {
      const help = `${whatItIs(expression)} It has no value: an expression is made of constants and variables.`;
      return [withHelp(problem('unexpectedIdentifier', expression, expression.text), help)];
    }
  }
  return [...expectByte(expression), ...expectType(expression, wanted)];
}

export function expectWritable(expression: Expression, wanted?: ScalarType): Problem[] {
  if (!isReference(expression)) return [problem('expressionAsArgument', expression)];
  const found = referent(expression);
  if (!found) return [];
  if (found.kind !== 'variable' && found.kind !== 'predeclaredVariable') {
    if (expression.kind !== 'name') return [];
    const help = `${whatItIs(expression)} Only a variable can be changed.`;
    return [withHelp(problem('wrongKindOfName', expression, 'VARIABLE'), help)];
  }
  const readOnly =
    found.kind === 'variable' ? storageOf(expression)?.memory === 'ROM' : !found.store;
  if (readOnly) return [problem('readOnly', expression, nameOf(expression).text)];
  const help = 'INCREMENT and DECREMENT take an INTEGER variable, and COMPLEMENT a BOOLEAN one.';
  return [
    ...expectValue(expression),
    ...expectType(expression, wanted).map((wrong) => withHelp(wrong, help)),
  ];
}
