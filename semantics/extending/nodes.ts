// The one kind of node that only forwarding makes.
import type * as ast from '../syntax/ast.js';
import { UNPLACED } from '../syntax/builders.js';
import type { AnyNode } from './definition.js';

/** An expression whose value is ready after some statements. It lasts until hoisting. */
export interface After extends AnyNode {
  readonly kind: 'after';
  readonly statements: readonly ast.Statement[];
  readonly value: ast.Expression;
}

export const isAfter = (node: AnyNode): node is After => node.kind === 'after';

export function after(statements: readonly AnyNode[], value: ast.Expression): ast.Expression {
  const node = { kind: 'after', span: UNPLACED, statements, value };
  return statements.length > 0 ? (node as AnyNode as ast.Expression) : value;
}
