// The type of each expression. An expression in error has none, which stops errors cascading.
import { match, P } from 'ts-pattern';
import { synthesized, type Attribute } from '../base/evaluator.js';
import type * as ast from '../syntax/ast.js';
import type { OwnType, ScalarType } from '../syntax/ast.js';
import { parent, unitOf } from '../syntax/tree.js';
import { constantValue } from './constants.js';
import { DYADICS, MONADICS, type DyadicRow } from './operators.js';
import { meaning } from './scopes.js';

export function typeSpecification(variable: ast.Variable): ast.TypeSpecification {
  return (parent(variable) as ast.VariableGroup).type;
}

/** The type of a variable, or of its elements. */
export const scalarType = synthesized('scalarType', (variable: ast.Variable) => {
  const found = meaning(typeSpecification(variable).name);
  return found?.kind === 'predeclaredType' ? found.type : undefined;
});

function typeOfName(name: ast.Name): OwnType {
  const found = meaning(name);
  if (found?.kind === 'variable') return scalarType(found);
  return found?.kind === 'predeclaredVariable' ? found.type : constantValue(name)?.type;
}

/** The result of a logical operator, which takes two INTEGERs or two BOOLEANs. */
function shared(left: OwnType, right: OwnType): OwnType {
  const type = left === 'typeless' ? right : left;
  return type !== 'CHAR' && (right === type || right === 'typeless') ? type : undefined;
}

function coreType(expression: ast.Expression): OwnType {
  return match(expression)
    .returnType<OwnType>()
    .with({ kind: 'name' }, typeOfName)
    .with({ kind: 'number' }, { kind: 'string' }, (literal) => constantValue(literal)?.type)
    .with({ kind: 'element' }, ({ array }) => typeOfName(array))
    .with({ kind: 'monadic' }, ({ operator, operand }) => {
      const { result } = MONADICS[operator];
      return result === 'operand' ? shared(ownType(operand), 'typeless') : result;
    })
    .with({ kind: 'dyadic' }, ({ operator, left, right }) => {
      const { result } = DYADICS[operator];
      return result === 'operand' ? shared(ownType(left), ownType(right)) : result;
    })
    .exhaustive();
}

/** The type that an expression has whatever its place. */
export const ownType: Attribute<ast.Expression, OwnType> = synthesized(
  'ownType',
  (expression: ast.Expression) => {
    const { additions } = unitOf(expression);
    return additions?.typeOf ? additions.typeOf(expression, coreType) : coreType(expression);
  },
);

/** The type that the place of a typeless expression needs. */
function neededType(expression: ast.Expression): OwnType {
  return match(parent(expression))
    .returnType<OwnType>()
    .with({ kind: 'assignment' }, ({ target, value }) =>
      ownType(expression === target ? value : target),
    )
    .with({ condition: P.nonNullable }, () => 'BOOLEAN')
    .with({ kind: 'case' }, ({ arms }) => arms[0]?.labels[0] && ownType(arms[0].labels[0]))
    .with({ kind: 'monadic', operator: 'NOT' }, type)
    .with({ kind: 'dyadic' }, (dyadic) => {
      // An extension's operator has no row.
      const row = DYADICS[dyadic.operator] as DyadicRow | undefined;
      return row?.operands === 'logical' ? type(dyadic) : 'INTEGER';
    })
    .with({ kind: 'call' }, ({ callee }) => {
      const found = meaning(callee);
      const complements =
        found?.kind === 'predeclaredProcedure' && found.action.kind === 'complement';
      return complements ? 'BOOLEAN' : 'INTEGER';
    })
    .otherwise(() => 'INTEGER');
}

export const type: Attribute<ast.Expression, ScalarType | undefined> = synthesized(
  'type',
  (expression: ast.Expression) => {
    const own = ownType(expression);
    if (own !== 'typeless') return own;
    const needed = neededType(expression);
    return needed === 'typeless' ? 'INTEGER' : needed;
  },
);
