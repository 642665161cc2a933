// Generated nodes. They are made without a place, and get that of the node which they stand for.
import type { Span } from '../base/source.js';
import type * as ast from '../syntax/ast.js';
import type { AnyNode } from './definition.js';

export const UNPLACED: ast.GeneratedSpan = { start: 0, end: 0, generated: true };

export const DEFAULT_TYPE = 'INTEGER';

export const generatedAt = ({ start, end }: Span): ast.GeneratedSpan => ({
  start,
  end,
  generated: true,
});

export function make<Kind extends ast.Node['kind']>(
  kind: Kind,
  fields: Omit<ast.NodeOf<Kind>, 'kind' | 'span'>,
): ast.NodeOf<Kind> {
  return { kind, span: UNPLACED, ...fields } as AnyNode as ast.NodeOf<Kind>;
}

export const number = (value: number) => make('number', { text: String(value) });
export const assignment = (target: ast.Reference, value: ast.Expression) =>
  make('assignment', { target, value });

export function sequence(statements: readonly AnyNode[]): ast.Compound {
  return make('compound', { statements: statements as ast.Statement[] });
}

export function single(statements: readonly ast.Statement[]): ast.Statement {
  const [first, second] = statements;
  return first && !second ? first : sequence(statements);
}

export function addressAt(offset: number, memory?: ast.Identifier): ast.Address {
  return make('address', { offset: number(offset), memory });
}

export function declaration(name: string, type: string, address?: ast.Address): ast.VariableGroup {
  return make('variableGroup', {
    variables: [make('variable', { name: make('identifier', { text: name }), address })],
    type: make('type', { name: make('name', { text: type }) }),
  });
}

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
