// Smaller programs that are one step from a given one. Most are invalid; the caller sifts them.
import type * as ast from '../../../semantics/syntax/ast.js';
import { readNumeral } from '../../../semantics/syntax/numbers.js';
import type { Annotated } from '../../../semantics/syntax/printer.js';
import { isExpression, isStatement } from '../../../semantics/syntax/shapes.js';
import { children } from '../../../semantics/syntax/tree.js';
import * as tree from '../../../semantics/syntax/builders.js';

const PORT = tree.name('PORT1');
/** Lists that may be empty. */
const OPTIONAL_LISTS = new Set(['labels', 'constants', 'variables', 'values', 'procedures']);

/** Parts of a list, from the longest that is allowed down to single items, and from the end. */
function* stretches(length: number, longest: number): Generator<[start: number, end: number]> {
  for (let size = longest; size >= 1; size = size === 1 ? 0 : Math.ceil(size / 2)) {
    for (let end = length; end > 0; end -= size) yield [Math.max(0, end - size), end];
  }
}

export function* shorterLists<T>(items: readonly T[], least: number): Generator<T[]> {
  for (const [start, end] of stretches(items.length, items.length - least)) {
    yield items.toSpliced(start, end - start);
  }
}

function statementsIn(statement: ast.Statement): ast.Statement[] {
  if (statement.kind === 'case') return statement.arms.map(({ body }) => body);
  if (statement.kind === 'repeat') return [tree.compound(statement.statements)];
  if (statement.kind === 'compound' && statement.statements.length > 1) return [];
  return children(statement).filter(isStatement);
}

function* simplerExpressions(expression: ast.Expression, above: ast.Node): Generator<ast.Node> {
  const isValue = isStatement(above) || above.kind === 'dyadic' || above.kind === 'monadic';
  if (expression.kind === 'number') {
    const value = readNumeral(expression.text).value ?? 0;
    const isLabel = above.kind === 'goto' || above.kind === 'labelled';
    if (isLabel || !isValue) return;
    if (expression.text.includes('_')) yield tree.number(value);
    yield* [0, 1].filter((smaller) => smaller < value).map((smaller) => tree.number(smaller));
    return;
  }
  if (above.kind === 'element' && above.index === expression)
    yield* [0, 1].map((at) => tree.number(at));
  const isTarget =
    (above.kind === 'assignment' && above.target === expression) ||
    (above.kind === 'call' && above.callee === expression) ||
    (above.kind === 'for' && above.control === expression);
  if (!isValue || isTarget) return;
  const isRight = above.kind === 'dyadic' && above.right === expression;
  const isBare = above.kind === 'monadic' && !above.parenthesised;
  const fits = ({ kind }: ast.Expression) => !((isRight || isBare) && kind === 'dyadic');
  if (expression.kind === 'dyadic') yield* [expression.left, expression.right];
  if (expression.kind === 'monadic' && fits(expression.operand)) yield expression.operand;
  if (expression.kind === 'name' && ['TRUE', 'FALSE'].includes(expression.text)) return;
  yield* [tree.number(0), tree.number(1), tree.name('TRUE'), tree.name('FALSE')];
}

function* replacements(node: ast.Node & Annotated, above: ast.Node): Generator<ast.Node> {
  if (isExpression(node)) return yield* simplerExpressions(node, above);
  if (!isStatement(node) || above.kind === 'block') return;
  const isListed = above.kind === 'compound' || above.kind === 'repeat';
  if (!isListed && (node.kind !== 'empty' || node.verbatim)) yield tree.empty;
  yield* statementsIn(node);
  if (node.kind === 'for')
    yield tree.compound([tree.assign(node.control, node.initial), node.body]);
  if (
    node.kind === 'assignment' &&
    !(node.target.kind === 'name' && node.target.text === PORT.text)
  ) {
    // A result that goes to a port needs no variable.
    yield tree.assign(PORT, node.value);
    yield tree.assign(PORT, tree.monadic('ORD', node.value));
  }
  if (node.kind === 'if' && node.whenFalse) yield { ...node, whenFalse: undefined };
}

function* withFewerOptions(node: ast.Node & Annotated): Generator<ast.Node & Annotated> {
  const options = node.optionList?.split(',') ?? [];
  for (const fewer of shorterLists(options, 0)) {
    yield { ...node, optionList: fewer.join(',') || undefined };
  }
}

function* withShorterLists(node: ast.Node): Generator<ast.Node> {
  for (const [key, field] of Object.entries(node).reverse()) {
    if (!Array.isArray(field) || key === 'items') continue;
    const mayBeEmpty = node.kind === 'block' && OPTIONAL_LISTS.has(key);
    for (const shorter of shorterLists(field, mayBeEmpty ? 0 : 1))
      yield { ...node, [key]: shorter };
  }
  if (node.kind !== 'compound' && node.kind !== 'repeat') return;
  const { statements } = node;
  const [only] = statements;
  if (statements.length === 1 && only !== tree.empty) yield { ...node, statements: [tree.empty] };
  for (const [index, inner] of statements.entries()) {
    if (inner.kind !== 'compound') continue;
    yield { ...node, statements: statements.toSpliced(index, 1, ...inner.statements) };
  }
}

/** A jump that must leave its page needs distance rather than code, and an origin gives that. */
function* withGaps(node: ast.Node): Generator<ast.Node> {
  const gap = tree.make('compound', { statements: [tree.empty], optionList: 'O+' });
  if (node.kind === 'compound' || node.kind === 'repeat') {
    for (const [start, end] of stretches(node.statements.length, node.statements.length)) {
      if (countStatements(tree.compound(node.statements.slice(start, end))) === 0) continue;
      yield { ...node, statements: node.statements.toSpliced(start, end - start, gap) };
    }
  } else if (node.kind !== 'block') {
    for (const part of children(node).filter(
      (one) => isStatement(one) && countStatements(one) > 0,
    )) {
      yield tree.mapChildren(node, (child) => (child === part ? gap : child));
    }
  }
}

/** A call gives way to the body that it calls, and a ROM variable goes with its VALUE. */
function* withMergedParts(node: ast.Node): Generator<ast.Node> {
  if (node.kind !== 'block') return;
  for (const value of node.values) {
    const variables = node.variables.filter(
      (group) => group.variables[0]?.name.text !== value.variable.text,
    );
    yield { ...node, variables, values: node.values.filter((other) => other !== value) };
  }
  for (const { name, body } of node.procedures) {
    if (body.kind !== 'block') continue;
    const expand = <N extends ast.Node>(part: N): N =>
      part.kind === 'call' && part.callee.text === name.text
        ? (body.body as N)
        : tree.mapChildren(part, expand);
    const others = node.procedures.filter((other) => other.name.text !== name.text);
    yield expand({
      ...node,
      labels: [...node.labels, ...body.labels],
      constants: [...node.constants, ...body.constants],
      variables: [...node.variables, ...body.variables],
      values: [...node.values, ...body.values],
      procedures: [...others, ...body.procedures],
    });
  }
}

type Change = (node: ast.Node, above: ast.Node) => Iterable<ast.Node>;

/** Later children first, since what comes late is seldom needed by what comes early. */
function* anywhere(node: ast.Node, above: ast.Node, change: Change): Generator<ast.Node> {
  yield* change(node, above);
  const parts = children(node);
  for (let index = parts.length - 1; index >= 0; index--) {
    for (const changed of anywhere(parts[index] as ast.Node, node, change)) {
      let at = 0;
      yield tree.mapChildren(node, (child) => (at++ === index ? changed : child));
    }
  }
}

/** In passes, of which the earlier take larger steps. */
export const REDUCTIONS = [
  withShorterLists,
  withGaps,
  withFewerOptions,
  withMergedParts,
  replacements,
].map(
  (change: Change) => (program: ast.Program) =>
    anywhere(program, program, change) as Generator<ast.Program>,
);

/** Statements that do something: not empty ones, compound ones or labels. */
export function countStatements(node: ast.Node & Annotated): number {
  const isBracket = node.kind === 'compound' || node.kind === 'labelled' || node.kind === 'empty';
  const own = isStatement(node) && (!isBracket || node.verbatim) ? 1 : 0;
  return children(node).reduce((sum, child) => sum + countStatements(child), own);
}
