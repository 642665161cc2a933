// Expressions as IR trees: a truth for a BOOLEAN, a byte for anything else.
import { match } from 'ts-pattern';
import { constantValue, valueOf } from '../attributes/constants.js';
import { isFirstOperand, predeclaredVariable, storageOf } from '../attributes/effects.js';
import { DYADICS } from '../attributes/operators.js';
import { nameOf, referent } from '../attributes/scopes.js';
import { storage } from '../attributes/storage.js';
import { type } from '../attributes/types.js';
import { synthesized, type Attribute } from '../base/evaluator.js';
import { present } from '../base/support.js';
import { negate, valueOfTree } from '../ir/folding.js';
import {
  address,
  constant,
  node,
  truthOf,
  type Immediate,
  type Tree,
  type VariableTree,
} from '../ir/trees.js';
import type * as ast from '../syntax/ast.js';
import { causedBy, statementLabel } from './builders.js';
import { irVariable } from './variables.js';

/** The byte that a declared variable or an element occupies. */
export function cell(reference: ast.Reference): VariableTree {
  const declared = referent(reference) as ast.Variable;
  const access = { op: 'variable', variable: irVariable(declared), span: reference.span } as const;
  if (reference.kind === 'name') return { ...access, offset: 0, args: [] };

  const { low } = present(storage(declared)?.bounds, 'bounds');
  const index = valueOf(reference.index);
  return index === undefined
    ? { ...access, offset: -low, args: [value(reference.index)] }
    : { ...access, offset: index - low, args: [] };
}

function load(reference: ast.Reference): Tree {
  const asItsType = (byte: Tree, bit = 0) =>
    type(reference) === 'BOOLEAN' ? node('bit', byte, constant(bit)) : byte;

  const predeclared = predeclaredVariable(reference);
  if (!predeclared) return asItsType(cell(reference), storageOf(reference)?.bit);
  const read = { ...predeclared.load, cause: causedBy(reference, nameOf(reference).text) };
  if (predeclared.role !== 'accumulator') return read;
  if (isFirstOperand(reference)) return asItsType(read);
  return asItsType({
    ...node('unknown'),
    cause: causedBy(reference, 'what is evaluated before it'),
  });
}

function operand(source: ast.Constant): Tree {
  const known = constantValue(source);
  if (!known) return load(source as ast.Name);
  return known.type === 'BOOLEAN' ? truthOf(known.value === 1) : constant(known.value);
}

function monadic(source: ast.Monadic): Tree {
  const { operator, operand: inner } = source;
  const labelled = () => statementLabel(inner as ast.NumberLiteral);
  return match(operator)
    .returnType<Tree>()
    .with('NOT', () =>
      type(inner) === 'BOOLEAN' ? negate(value(inner)) : node('complement', value(inner)),
    )
    .with('DEC_ADJ', () => ({
      ...node('decimalAdjust', value(inner)),
      cause: causedBy(source, operator),
    }))
    .with('CHR', 'ORD', () => ordinal(inner))
    .with('ADDR_PAGE', () => address(labelled(), 'page'))
    .with('ADDR_WORD', () => address(labelled(), 'word'))
    .exhaustive();
}

function dyadic(source: ast.Dyadic): Tree {
  const { operator, left, right } = source;
  const { onBytes, onTruths, isNegated, result } = DYADICS[operator];
  const op = onTruths && type(right) === 'BOOLEAN' ? onTruths : onBytes;
  // Only these two kinds of operator leave a carry undefined, and so get blamed.
  const cause = causedBy(
    source,
    result === 'BOOLEAN' ? `the comparison ${operator}` : 'a subtraction',
  );
  const tree = { op, args: [value(left), value(right)], cause };
  return isNegated ? node('not', tree) : tree;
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
  return type(expression) === 'BOOLEAN' ? node('ord', value(expression)) : value(expression);
}

/** The byte that an argument of INLINE stands for. */
export function literal(expression: ast.Expression): Immediate {
  const tree = valueOfTree(value(expression));
  return present(tree.op === 'constant' || tree.op === 'address' ? tree : undefined, 'literal');
}
