// The values that are known from the text alone.
import { match } from 'ts-pattern';
import { synthesized, type Attribute } from '../base/evaluator.js';
import type { Constant, Expression, ScalarType } from '../syntax/ast.js';
import { readNumeral } from '../syntax/numbers.js';
import { isConstantShaped } from '../syntax/shapes.js';
import { meaning } from './scopes.js';

export const BYTE_MAX = 255;

export interface Value {
  readonly type: ScalarType;
  /** May exceed a byte, as a size or an address can. */
  readonly value: number;
}

/** Absent for a variable, and for a constant that is in error. */
export const constantValue: Attribute<Constant, Value | undefined> = synthesized(
  'constantValue',
  (constant: Constant) =>
    match(constant)
      .returnType<Value | undefined>()
      .with({ kind: 'name' }, (name) => {
        const found = meaning(name);
        if (found?.kind === 'constantDefinition') return constantValue(found.value);
        return found?.kind === 'predeclaredConstant' ? found : undefined;
      })
      .with({ kind: 'number' }, ({ text }) => {
        const { value } = readNumeral(text);
        return value === undefined ? undefined : { type: 'INTEGER', value };
      })
      .with({ kind: 'string' }, ({ text }) =>
        text.length === 1 ? { type: 'CHAR', value: text.charCodeAt(0) } : undefined,
      )
      .exhaustive(),
);

/** The value of an expression that is one constant, of any type. */
export function valueOf(expression: Expression | undefined): number | undefined {
  return expression && isConstantShaped(expression) ? constantValue(expression)?.value : undefined;
}

export function integerValue(constant: Constant | undefined): number | undefined {
  const known = constant && constantValue(constant);
  return known?.type === 'INTEGER' ? known.value : undefined;
}
