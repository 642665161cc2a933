// Trees that are built rather than parsed, by extensions and by the fuzzer. A new node has no place
// until it gets that of the node which it stands for, and until then it may be shared.
import type { TreeNode } from '../base/evaluator.js';
import type { Span } from '../base/source.js';
import { significant } from './actions.js';
import type * as ast from './ast.js';
import { wouldTakeElse, type Annotated } from './printer.js';
import { isNode } from './tree.js';

export const UNPLACED: ast.GeneratedSpan = { start: 0, end: 0, generated: true };

export const generatedAt = ({ start, end }: Span): ast.GeneratedSpan => ({
  start,
  end,
  generated: true,
});

/** Give the fields in the order of the source. */
export function make<Kind extends ast.Node['kind']>(
  kind: Kind,
  fields: Omit<ast.NodeOf<Kind>, 'kind' | 'span'> & Annotated,
): ast.NodeOf<Kind> {
  return { kind, span: UNPLACED, ...fields } as TreeNode as ast.NodeOf<Kind>;
}

export const name = (text: string) => make('name', { text: significant(text) });
export const identifier = (text: string) => make('identifier', { text });
export const string = (text: string) => make('string', { text });
export const empty = make('empty', {});

export const number = (value: number, base?: number) =>
  make('number', { text: base ? `${base}_${value.toString(base).toUpperCase()}` : String(value) });

export const element = (array: string, index: ast.Constant) =>
  make('element', { array: name(array), index });

export const monadic = (
  operator: ast.MonadicOperator,
  operand: ast.Expression,
  parenthesised = operand.kind === 'monadic' || operand.kind === 'dyadic',
) => make('monadic', { operator, operand, parenthesised });

export const dyadic = (left: ast.Expression, operator: ast.DyadicOperator, right: ast.Expression) =>
  make('dyadic', { operator, left, right });

export const assign = (target: ast.Reference, value: ast.Expression) =>
  make('assignment', { target, value });

export const call = (callee: string, ...args: ast.Expression[]) =>
  make('call', { callee: name(callee), args });

export const command = (procedure: string, ...words: string[]) =>
  call(procedure, ...words.map(name));

export const compound = (statements: readonly TreeNode[]) =>
  make('compound', {
    statements: statements.length > 0 ? (statements as ast.Statement[]) : [empty],
  });

export function asOne(statements: readonly ast.Statement[]): ast.Statement {
  return statements.length > 1 ? compound(statements) : (statements[0] ?? empty);
}

/** It prints as text that parses to the same tree. */
export function ifThen(
  condition: ast.Expression,
  first: ast.Statement,
  whenFalse?: ast.Statement,
): ast.If {
  const whenTrue = whenFalse && wouldTakeElse(first) ? compound([first]) : first;
  return make('if', { condition, whenTrue, whenFalse });
}

export const goTo = (label: number) => make('goto', { label: number(label) });

export function labelled(label: number, marked: ast.Statement): ast.Labelled {
  const statement = marked.kind === 'labelled' ? compound([marked]) : marked;
  return make('labelled', { label: number(label), statement });
}

export const addressAt = (offset: number, memory?: ast.Identifier) =>
  make('address', { offset: number(offset), memory });

export const automatic = (memory?: ast.Identifier) =>
  make('address', { memory, isAutomatic: true });

export function declaration(
  text: string,
  type: Omit<ast.TypeSpecification, 'kind' | 'span'>,
  address?: ast.Address,
): ast.VariableGroup {
  return make('variableGroup', {
    variables: [make('variable', { name: identifier(text), address })],
    type: make('type', type),
  });
}

export function block(parts: Partial<ast.Block>, statements: readonly ast.Statement[]): ast.Block {
  const { labels = [], constants = [], variables = [], values = [], procedures = [] } = parts;
  return make('block', {
    labels,
    constants,
    variables,
    values,
    procedures,
    body: compound(statements),
  });
}

export const procedure = (text: string, body: ast.Procedure['body']) =>
  make('procedure', { name: identifier(text), body });

/**
 * A copy of a node, of any kind, in which each child gives way to any number of nodes. Where a single
 * node must stand, several make a compound statement.
 */
export function mapChildren<N extends TreeNode>(
  node: N,
  change: (child: ast.Node) => TreeNode | readonly TreeNode[],
): N {
  const copy: Record<string, unknown> = { ...(node as object) };
  for (const key in copy) {
    const field = copy[key];
    if (Array.isArray(field))
      copy[key] = field.flatMap((item: unknown) => (isNode(item) ? change(item) : [item]));
    else if (isNode(field)) copy[key] = oneOf([change(field)].flat(), node.span);
  }
  return copy as N;
}

export const oneOf = (nodes: readonly TreeNode[], place: Span) =>
  nodes.length === 1
    ? nodes[0]
    : { ...make('compound', { statements: nodes as ast.Statement[] }), span: generatedAt(place) };

/** A copy in which the nodes that have no place yet lie at `place`. */
export function placed<N extends TreeNode>(node: N, place: Span): N {
  const span = node.span === UNPLACED ? generatedAt(place) : node.span;
  return mapChildren({ ...node, span }, (child) => placed(child, span));
}

export const copyOf = <N extends TreeNode>(node: N): N => mapChildren(node, copyOf);
