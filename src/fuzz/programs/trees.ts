// Drafts: trees that are built rather than parsed. Their nodes have no places and may be shared.
import type { DyadicOperator, MonadicOperator } from '../../../semantics/attributes/operators.js';
import { isNode } from '../../../semantics/base/evaluator.js';
import { significant } from '../../../semantics/syntax/actions.js';
import type * as ast from '../../../semantics/syntax/ast.js';
import { Options } from '../../../semantics/syntax/options.js';
import { wouldTakeElse, type Annotated } from '../../../semantics/syntax/printer.js';
import { unitFor } from '../../compiler/frontEnd.js';

const span = { start: 0, end: 0 };

export const name = (text: string): ast.Name => ({ kind: 'name', span, text: significant(text) });
export const identifier = (text: string): ast.Identifier => ({ kind: 'identifier', span, text });
export const string = (text: string): ast.StringLiteral => ({ kind: 'string', span, text });
export const empty: ast.Empty = { kind: 'empty', span };

export function number(value: number, base?: number): ast.NumberLiteral {
  const text = base ? `${base}_${value.toString(base).toUpperCase()}` : String(value);
  return { kind: 'number', span, text };
}

/** Give the fields in the order of the source. */
export function make<Kind extends ast.Node['kind']>(
  kind: Kind,
  fields: Omit<ast.NodeOf<Kind>, 'kind' | 'span'> & Annotated,
): ast.NodeOf<Kind> {
  return { kind, span, ...fields } as unknown as ast.NodeOf<Kind>;
}

export function element(array: string, index: ast.Constant): ast.Element {
  return { kind: 'element', span, array: name(array), index };
}

export function monadic(
  operator: MonadicOperator,
  operand: ast.Expression,
  parenthesised = operand.kind === 'monadic' || operand.kind === 'dyadic',
): ast.Monadic {
  return { kind: 'monadic', span, operator, operand, parenthesised };
}

export function dyadic(
  left: ast.Expression,
  operator: DyadicOperator,
  right: ast.Expression,
): ast.Dyadic {
  return { kind: 'dyadic', span, operator, left, right };
}

export function assign(target: ast.Reference, value: ast.Expression): ast.Assignment {
  return { kind: 'assignment', span, target, value };
}

export function call(callee: string, ...args: ast.Expression[]): ast.Call {
  return { kind: 'call', span, callee: name(callee), args };
}

export const command = (procedure: string, ...words: string[]) =>
  call(procedure, ...words.map(name));

export function compound(statements: readonly ast.Statement[]): ast.Compound {
  return { kind: 'compound', span, statements: statements.length > 0 ? statements : [empty] };
}

export function asOne(statements: readonly ast.Statement[]): ast.Statement {
  return statements.length > 1 ? compound(statements) : (statements[0] ?? empty);
}

export function ifThen(
  condition: ast.Expression,
  first: ast.Statement,
  whenFalse?: ast.Statement,
): ast.If {
  const whenTrue = whenFalse && wouldTakeElse(first) ? compound([first]) : first;
  return { kind: 'if', span, condition, whenTrue, whenFalse };
}

export const goTo = (label: number) => make('goto', { label: number(label) });

export function labelled(label: number, marked: ast.Statement): ast.Labelled {
  const statement = marked.kind === 'labelled' ? compound([marked]) : marked;
  return { kind: 'labelled', span, label: number(label), statement };
}

export function block(parts: Partial<ast.Block>, statements: readonly ast.Statement[]): ast.Block {
  const { labels = [], constants = [], variables = [], values = [], procedures = [] } = parts;
  const body = compound(statements);
  return { kind: 'block', span, labels, constants, variables, values, procedures, body };
}

export function procedure(text: string, body: ast.Procedure['body']): ast.Procedure {
  return { kind: 'procedure', span, name: identifier(text), body };
}

export function program(body: ast.Block, options?: string): ast.Program {
  return make('program', { name: identifier('FUZZ'), body, optionList: options });
}

/** A copy of a node in which each child is replaced. */
export function mapChildren<N extends ast.Node>(node: N, change: (child: ast.Node) => ast.Node): N {
  const copy: Record<string, unknown> = { ...(node as object) };
  for (const key in copy) {
    const field = copy[key];
    if (Array.isArray(field)) copy[key] = field.map(change);
    else if (isNode(field)) copy[key] = change(field);
  }
  return copy as N;
}

export const copyOf = <N extends ast.Node>(node: N): N => mapChildren(node, copyOf);

/** What the front end would make of the draft's text, but with made-up places and no checks. */
export function unitOfDraft(draft: ast.Program, chip: ast.ChipFacts): ast.Unit {
  const options = new Options();
  let offset = 0;
  const obey = (list: string) => options.apply(list, () => ({ start: offset, end: offset }));
  const place = <N extends ast.Node>(node: N & Annotated): N => {
    if (node.optionList) obey(node.optionList);
    const start = ++offset;
    const copy = mapChildren(node, place);
    return Object.assign(copy, { span: { start, end: ++offset } });
  };
  return unitFor(place(draft), options, chip);
}

/** The same for two trees that differ only in their places, options and order of fields. */
export function shapeOf(node: ast.Node): string {
  const fields = Object.entries(node)
    .filter(([key, field]) => key !== 'span' && key !== 'optionList' && field !== undefined)
    .map(([key, field]) => {
      const parts: unknown[] = [field].flat();
      return `${key}:${parts.map((part) => (isNode(part) ? shapeOf(part) : JSON.stringify(part)))}`;
    });
  return `(${fields.sort().join(' ')})`;
}
