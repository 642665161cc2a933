// Expressions as IR trees: a truth for a BOOLEAN, a byte for anything else.
import { match } from 'ts-pattern';
import { constantValue, valueOf } from '../attributes/constants.js';
import { isFirstOperand, predeclaredVariable } from '../attributes/effects.js';
import { DYADICS, type DyadicRow } from '../attributes/operators.js';
import { referent } from '../attributes/scopes.js';
import { isGlobal, storage } from '../attributes/storage.js';
import { type } from '../attributes/types.js';
import { synthesized, type Attribute } from '../base/evaluator.js';
import { present } from '../base/support.js';
import { apply, foldLiteral, truthOf } from '../ir/folding.js';
import {
  address,
  constant,
  node,
  register,
  table,
  type Immediate,
  type Tree,
} from '../ir/trees.js';
import type * as ast from '../syntax/ast.js';
import { statementLabel, tableLabel } from './builders.js';

/** The byte that a declared variable or an element occupies. */
export function cell(reference: ast.Reference): Tree {
  const variable = referent(reference) as ast.Variable;
  const place = present(storage(variable), 'storage');
  const at = (displacement: number): Tree =>
    place.address === undefined
      ? address(tableLabel(variable), 'word', displacement)
      : constant((place.address + displacement) & 0xff);
  if (place.isRegister) return register(present(place.address, 'address'));

  let pointer = at(0);
  if (reference.kind === 'element') {
    const low = place.bounds?.low ?? 0;
    const index = valueOf(reference.index);
    pointer =
      index === undefined ? node('offset', value(reference.index), at(-low)) : at(index - low);
  }
  return match(place.memory)
    .with('RAM', () => node('ram', pointer))
    .with('XRAM', () => node('xram', pointer))
    .with('ROM', () =>
      node(isGlobal(variable) ? 'globalRom' : 'localRom', table(tableLabel(variable)), pointer),
    )
    .exhaustive();
}

function load(reference: ast.Reference): Tree {
  const asItsType = (byte: Tree, bit = 0) =>
    type(reference) === 'BOOLEAN' ? node('bit', byte, constant(bit)) : byte;
  const predeclared = predeclaredVariable(reference);
  if (predeclared?.role === 'accumulator') {
    return asItsType(isFirstOperand(reference) ? predeclared.load : node('unknown'));
  }
  const variable = referent(reference) as ast.Variable;
  return predeclared?.load ?? asItsType(cell(reference), storage(variable)?.bit);
}

function operand(source: ast.Constant): Tree {
  const known = constantValue(source);
  if (!known) return load(source as ast.Name);
  return known.type === 'BOOLEAN' ? truthOf(known.value === 1) : constant(known.value);
}

function monadic({ operator, operand: inner }: ast.Monadic): Tree {
  const labelled = () => statementLabel(inner as ast.NumberLiteral);
  return match(operator)
    .with('NOT', () => apply(type(inner) === 'BOOLEAN' ? 'not' : 'complement', value(inner)))
    .with('DEC_ADJ', () => node('decimalAdjust', value(inner)))
    .with('CHR', 'ORD', () => ordinal(inner))
    .with('ADDR_PAGE', () => address(labelled(), 'page'))
    .with('ADDR_WORD', () => address(labelled(), 'word'))
    .exhaustive();
}

function dyadic({ operator, left, right }: ast.Dyadic): Tree {
  const { onBytes, onTruths }: DyadicRow = DYADICS[operator];
  const combine = onTruths && type(right) === 'BOOLEAN' ? onTruths : onBytes;
  return combine(value(left), value(right));
}

export const value: Attribute<ast.Expression, Tree> = synthesized(
  'value',
  (expression: ast.Expression) =>
    match(expression)
      .with({ kind: 'name' }, { kind: 'number' }, { kind: 'string' }, operand)
      .with({ kind: 'dyadic' }, dyadic)
      .with({ kind: 'element' }, load)
      .with({ kind: 'monadic' }, monadic)
      .exhaustive(),
);

/** An expression as a byte, with 0 and 1 for a BOOLEAN. */
export function ordinal(expression: ast.Expression): Tree {
  return type(expression) === 'BOOLEAN' ? apply('ord', value(expression)) : value(expression);
}

/** The byte that an expression without variables stands for, if it needs no code. */
export function literal(expression: ast.Expression): Immediate | undefined {
  const tree = foldLiteral(value(expression));
  return tree.op === 'constant' || tree.op === 'address' ? tree : undefined;
}
