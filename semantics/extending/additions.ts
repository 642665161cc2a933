// What extensions add to the attributes of a tree that has not been lowered yet.
import { DYADICS, MONADICS } from '../attributes/operators.js';
import { meaning } from '../attributes/scopes.js';
import { ownType } from '../attributes/types.js';
import { significant } from '../syntax/actions.js';
import type * as ast from '../syntax/ast.js';
import type { PlainName, ScalarType } from '../syntax/ast.js';
import { isCore } from '../syntax/shapes.js';
import { unitOf } from '../syntax/tree.js';
import { equationFor, operatorOf, type AnyNode, type LoadedExtension } from './definition.js';
import { blaming } from './failures.js';
import { isAfter } from './nodes.js';

/** The kind, operator or type by which a node is not of the core. */
export function foreignFeature(node: ast.Node): string | undefined {
  if (node.kind === 'dyadic') return node.operator in DYADICS ? undefined : node.operator;
  if (node.kind === 'monadic') return node.operator in MONADICS ? undefined : node.operator;
  if (node.kind === 'type') {
    const added = unitOf(node).additions?.predeclared.get(node.name.text);
    return added?.kind === 'predeclaredType' && meaning(node.name) === added
      ? added.type
      : undefined;
  }
  return isAfter(node) || isCore(node) ? undefined : (node as AnyNode).kind;
}

function predeclaredBy(extension: LoadedExtension): [string, PlainName][] {
  const words = Object.keys({ ...extension.dyadics, ...extension.monadics })
    .filter((operator) => /^\w/.test(operator))
    .map((word): [string, PlainName] => [word, { kind: 'predeclaredWord' }]);
  const names = Object.entries(extension.predeclared ?? {}).map(
    ([name, row]): [string, PlainName] => [
      significant(name),
      row.kind === 'type'
        ? { kind: 'predeclaredType', type: name as ScalarType }
        : { kind: 'predeclaredConstant', type: row.type as ScalarType, value: row.value },
    ],
  );
  return [...words, ...names];
}

export function additionsOf(extensions: readonly LoadedExtension[]): ast.Additions {
  return {
    predeclared: new Map(extensions.flatMap(predeclaredBy)),
    typeOf(expression, coreType) {
      const node: AnyNode = expression;
      if (isAfter(node)) return ownType(node.value);
      const stated = [
        ...extensions.map((extension) =>
          blaming(extension, expression, () => equationFor(extension.types, node)),
        ),
        ...extensions.map((extension) => operatorOf(extension, expression)?.type),
      ].find((type) => type !== undefined);
      if (stated) return stated as ScalarType;
      return foreignFeature(expression) ? undefined : coreType(expression);
    },
  };
}
