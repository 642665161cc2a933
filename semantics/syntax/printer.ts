// From a tree to source text that parses to the same tree.
import { significant } from './actions.js';
import type * as ast from './ast.js';
import { trailingStatement } from './shapes.js';

/** A statement or procedure may carry an option list, which is printed as a comment ahead of it. */
export interface Annotated {
  readonly optionList?: string;
  /** Text that stands in place of the node, for syntax that has no core tree. */
  readonly verbatim?: string;
}

/** The one predeclared name that is longer than a tree keeps. */
const LONG_NAME = 'ACCUMULATOR';
const WIDTH = 72;
const INDENT = '  ';
const DEEPEST_INDENT = 40;
/** What can stay on one line: a run of strings and other characters without a blank. */
const WORD = /(?:'[^']*'|[^\s'])+/g;

type Lines = string[];

const indented = (lines: Lines) => lines.map((line) => INDENT + line);
const list = (nodes: readonly ast.Expression[]) => nodes.map(printExpression).join(', ');
const prefixed = (prefix: string, [first = '', ...rest]: Lines) => [prefix + first, ...rest];
const suffixed = (lines: Lines, suffix: string) => [
  ...lines.slice(0, -1),
  (lines.at(-1) ?? '') + suffix,
];
const separated = (items: Lines[]) =>
  items.flatMap((lines, index) => (index < items.length - 1 ? suffixed(lines, ';') : lines));

export function printExpression(expression: ast.Expression): string {
  switch (expression.kind) {
    case 'name':
      return expression.text === significant(LONG_NAME) ? LONG_NAME : expression.text;
    case 'number':
      return expression.text;
    case 'string':
      return `'${expression.text.replaceAll("'", "''")}'`;
    case 'element':
      return `${expression.array.text}[${printExpression(expression.index)}]`;
    case 'monadic': {
      const { operator, parenthesised } = expression;
      const operand = printExpression(expression.operand);
      return parenthesised ? `${operator}(${operand})` : `${operator} ${operand}`;
    }
    case 'dyadic': {
      const { left, operator, right } = expression;
      return `${printExpression(left)} ${operator} ${printExpression(right)}`;
    }
  }
}

/** Whether an ELSE after this statement would be taken for a part of it. */
export function wouldTakeElse(statement: ast.Statement & Annotated): boolean {
  if (statement.kind === 'if' && !statement.whenFalse) return true;
  const last = trailingStatement(statement);
  return last ? wouldTakeElse(last) : statement.verbatim !== undefined;
}

function annotated(node: ast.Node & Annotated, print: () => Lines): Lines {
  const lines = node.verbatim?.split('\n') ?? print();
  return node.optionList ? [`(*$${node.optionList}*)`, ...lines] : lines;
}

const sequence = (statements: readonly ast.Statement[]) =>
  indented(separated(statements.map(statementLines)));

/** For a tree that the grammar cannot give without a BEGIN and END of its own. */
const bracketed = (statement: ast.Statement) => ['BEGIN', ...sequence([statement]), 'END'];

function under(heading: string, body: Lines): Lines {
  const [first, ...rest] = body;
  if (first === 'BEGIN' || body.length === 1) return [`${heading} ${first}`.trimEnd(), ...rest];
  return [heading, ...indented(body)];
}

function ifLines({ condition, whenTrue, whenFalse }: ast.If): Lines {
  const heading = `IF ${printExpression(condition)} THEN`;
  if (!whenFalse) return under(heading, statementLines(whenTrue));
  const first = wouldTakeElse(whenTrue) ? bracketed(whenTrue) : statementLines(whenTrue);
  return [...under(heading, first), ...under('ELSE', statementLines(whenFalse))];
}

function plainLines(statement: ast.Statement): Lines {
  switch (statement.kind) {
    case 'empty':
      return [''];
    case 'assignment':
      return [`${printExpression(statement.target)} := ${printExpression(statement.value)}`];
    case 'call': {
      const { callee, args } = statement;
      return [args.length > 0 ? `${callee.text}(${list(args)})` : callee.text];
    }
    case 'goto':
      return [`GOTO ${statement.label.text}`];
    case 'labelled': {
      const marked = statement.statement;
      const lines = marked.kind === 'labelled' ? bracketed(marked) : statementLines(marked);
      return prefixed(`${statement.label.text}: `, lines);
    }
    case 'compound':
      return ['BEGIN', ...sequence(statement.statements), 'END'];
    case 'if':
      return ifLines(statement);
    case 'while':
      return under(
        `WHILE ${printExpression(statement.condition)} DO`,
        statementLines(statement.body),
      );
    case 'repeat':
      return [
        'REPEAT',
        ...sequence(statement.statements),
        `UNTIL ${printExpression(statement.condition)}`,
      ];
    case 'for': {
      const { control, initial, direction, final, body } = statement;
      const range = `${printExpression(initial)} ${direction} ${printExpression(final)}`;
      return under(`FOR ${control.text} := ${range} DO`, statementLines(body));
    }
    case 'case': {
      const arms = statement.arms.map(({ labels, body }) =>
        under(`${list(labels)}:`, statementLines(body)),
      );
      return [
        `CASE ${printExpression(statement.selector)} OF`,
        ...indented(separated(arms)),
        'END',
      ];
    }
  }
}

const statementLines = (statement: ast.Statement): Lines =>
  annotated(statement, () => plainLines(statement));

export const printStatement = (statement: ast.Statement) => statementLines(statement).join('\n');

function variableText({ name, address }: ast.Variable): string {
  if (!address) return name.text;
  const offset = address.offset ? printExpression(address.offset) : '';
  return `${name.text}[${offset}${address.memory ? `,${address.memory.text}` : ''}]`;
}

function typeText({ low, high, name, bit }: ast.TypeSpecification): string {
  const array = low && high ? `ARRAY [${printExpression(low)}..${printExpression(high)}] OF ` : '';
  return `${array}${name.text}${bit ? `[${printExpression(bit)}]` : ''}`;
}

function valuesText({ variable, items }: ast.Initialisation): string {
  const texts = items.map(
    ({ count, value }) => (count ? `${printExpression(count)} OF ` : '') + printExpression(value),
  );
  const isBare = items.length === 1 && !items[0]?.count;
  return `${variable.text} = ${isBare ? texts[0] : `(${texts.join(', ')})`};`;
}

function procedureLines(procedure: ast.Procedure): Lines {
  return annotated(procedure, () => {
    const { name, body } = procedure;
    const header = `PROCEDURE ${name.text};`;
    if (body.kind === 'forward') return [`${header} FORWARD;`];
    if (body.kind === 'external') return [`${header} EXTERNAL[${printExpression(body.size)}];`];
    return [header, ...suffixed(blockLines(body, true), ';')];
  });
}

function blockLines(block: ast.Block, isNested: boolean): Lines {
  const part = (word: string, lines: Lines) => (lines.length > 0 ? under(word, lines) : []);
  const labels = block.labels.map(({ label }) => label);
  const procedures = block.procedures.flatMap(procedureLines);
  return [
    ...part('LABEL', labels.length > 0 ? [`${list(labels)};`] : []),
    ...part(
      'CONST',
      block.constants.map(({ name, value }) => `${name.text} = ${printExpression(value)};`),
    ),
    ...part(
      'VAR',
      block.variables.map(
        ({ variables, type }) => `${variables.map(variableText).join(', ')}: ${typeText(type)};`,
      ),
    ),
    ...part('VALUE', block.values.map(valuesText)),
    ...(isNested ? indented(procedures) : procedures),
    ...statementLines(block.body),
  ];
}

/** Only 72 columns are read, so a longer line goes on below. */
function wrapped(line: string): Lines {
  if (line.length <= WIDTH) return [line.trimEnd()];
  const margin = ' '.repeat(Math.min(line.search(/\S|$/), DEEPEST_INDENT));
  const lines: Lines = [];
  for (const word of line.match(WORD) ?? []) {
    const last = lines.at(-1);
    if (last && last.length + 1 + word.length <= WIDTH) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word.padStart(Math.min(WIDTH, margin.length + (last ? 4 : 0) + word.length)));
  }
  return lines;
}

export function printProgram(program: ast.Program): string {
  const lines = annotated(program, () => [
    `PROGRAM ${program.name.text};`,
    ...suffixed(blockLines(program.body, false), '.'),
  ]);
  return `${lines.flatMap(wrapped).filter(Boolean).join('\n')}\n`;
}
