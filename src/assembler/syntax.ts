// Parses assembly source, a line at a time. Spans count from the start of the text that is given.
import type { Node as Cst } from 'ohm-js';
import { recipe } from '../../grammar/generated/assembly.js';
import type { Span } from '../../semantics/base/source.js';
import { lazy } from '../../semantics/base/support.js';
import { loadGrammar, spanOf } from '../../semantics/syntax/recipes.js';
import { numberValue, stringBytes } from './literals.js';
import { refuse } from './messages.js';

export interface Word {
  readonly text: string;
  readonly span: Span;
}

export type Expression = { readonly span: Span } & (
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'symbol'; readonly text: string }
  | { readonly kind: 'counter' }
  | { readonly kind: 'prefix'; readonly operators: readonly string[]; readonly operand: Expression }
  | { readonly kind: 'chain'; readonly first: Expression; readonly rest: readonly Link[] }
);
type Link = readonly [operator: string, operand: Expression];

export type Statement =
  | { readonly kind: 'equate'; readonly name: Word; readonly value: Expression }
  | { readonly kind: 'origin' | 'space'; readonly value: Expression }
  | { readonly kind: 'data'; readonly values: readonly Expression[] }
  | { readonly kind: 'end'; readonly start?: Expression }
  | { readonly kind: 'processor'; readonly name: Word }
  | { readonly kind: 'instruction'; readonly mnemonic: Word; readonly operands: Word };

export interface Line {
  readonly labels: readonly Word[];
  readonly statement?: Statement;
}

const DEEPEST_PARENTHESES = 20;
const REMEMBERED_TEXTS = 20_000;
const STRING = /'[^']*'|"(?:\\.|[^"\\])*"/gs;
/** Not `*= 5`, which is an origin to some assemblers. */
const STAR_COMMENT = /^\s*\*(?!\s*=\s*[\w$])/;
/** Intel's controls, less those that would change the code. */
const LISTING_CONTROL = /^\$\s*(?!INCLUDE|IC\b|IF|ELSE|ENDIF|SET|RESET)[A-Z]/i;

const wordOf = (node: Cst): Word => ({ text: node.sourceString, span: spanOf(node) });
const only = (statement?: Statement): Line => ({ labels: [], statement });

function characters(string: Cst): Expression[] {
  const span = spanOf(string);
  return stringBytes(string.sourceString, span).map((value) => ({ kind: 'number', value, span }));
}

const parser = lazy(() => {
  const grammar = loadGrammar(recipe);
  const semantics = grammar.createSemantics();
  semantics.addOperation<Line | Word | Statement | Expression | Expression[] | undefined>('tree', {
    Line_equate: (name, _colon, _word, value) =>
      only({ kind: 'equate', name: wordOf(name), value: value.tree() }),
    Line_register: (name, _word, register) =>
      only({ kind: 'equate', name: wordOf(name), value: { kind: 'symbol', ...wordOf(register) } }),
    Line_leadingEquate: (_word, name, _comma, value) =>
      only({ kind: 'equate', name: wordOf(name), value: value.tree() }),
    Line_statement: (labels, statement) => ({
      labels: labels.children.map((label) => label.tree()),
      statement: statement.children[0]?.tree(),
    }),
    Label: (name, _colon) => wordOf(name),

    Statement_origin: (_word, value) => ({ kind: 'origin', value: value.tree() }),
    Statement_space: (_word, value) => ({ kind: 'space', value: value.tree() }),
    Statement_data: (_word, list) => ({
      kind: 'data',
      values: list.asIteration().children.flatMap((datum) => datum.tree()),
    }),
    Statement_end: (_word, start) => ({ kind: 'end', start: start.children[0]?.tree() }),
    Statement_processor: (_word, name) => ({ kind: 'processor', name: wordOf(name) }),
    Statement_listing: (_listing) => undefined,
    Statement_instruction: (mnemonic, operands) => ({
      kind: 'instruction',
      mnemonic: wordOf(mnemonic),
      operands: wordOf(operands),
    }),
    Datum_string: (string, _next) => characters(string),

    Chain(first, operators, operands) {
      const rest = operands.children.map((operand, index): Link => [
        operators.child(index).sourceString,
        operand.tree(),
      ]);
      if (rest.length === 0) return first.tree();
      return { kind: 'chain', first: first.tree(), rest, span: spanOf(this) };
    },
    Factor(prefixes, operand) {
      const operators = prefixes.children.map(({ sourceString }) => sourceString);
      if (operators.length === 0) return operand.tree();
      return { kind: 'prefix', operators, operand: operand.tree(), span: spanOf(this) };
    },
    Primary_group: (_open, inner, _close) => inner.tree(),
    Primary_number(digits) {
      const { text, span } = wordOf(digits);
      return { kind: 'number', value: numberValue(text, span), span };
    },
    Primary_character(string) {
      const [first, second] = characters(string);
      return first && !second ? first : refuse('notCharacter', spanOf(string));
    },
    Primary_counter: (sign) => ({ kind: 'counter', span: spanOf(sign) }),
    Primary_symbol: (name) => ({ kind: 'symbol', ...wordOf(name) }),
  });
  return { grammar, semantics };
});

/** Ohm's own stack is what sets this limit. */
function checkNesting(text: string): void {
  let depth = 0;
  for (const character of text.replace(STRING, '')) {
    depth = Math.max(0, depth + Number(character === '(') - Number(character === ')'));
    if (depth > DEEPEST_PARENTHESES)
      refuse('limit', { start: 0, end: text.length }, `${DEEPEST_PARENTHESES} nested parentheses`);
  }
}

function refuseAt(text: string, failure: number): never {
  const blanked = text.replace(STRING, (string) => ' '.repeat(string.length));
  const quote = blanked.search(/['"]/);
  if (quote >= 0) refuse('openString', { start: quote, end: text.length });
  const [symbol = ''] = /^(\w+|.)/su.exec(text.slice(failure)) ?? [];
  const span = { start: failure, end: failure + symbol.length };
  refuse('unexpected', span, symbol ? `'${symbol}'` : 'end of the line');
}

/** Most lines of one program are lines of the next, so a fuzzer seldom waits for Ohm. */
function parserOf<Tree>(rule: string): (text: string) => Tree {
  const known = new Map<string, Tree>();
  return (text) => {
    const remembered = known.get(text);
    if (remembered) return remembered;
    checkNesting(text);
    const { grammar, semantics } = parser();
    const result = grammar.match(text, rule);
    if (result.failed()) refuseAt(text, result.getRightmostFailurePosition());
    const tree: Tree = semantics(result).tree();
    if (known.size >= REMEMBERED_TEXTS) known.clear();
    known.set(text, tree);
    return tree;
  };
}

export const parseLine = parserOf<Line>('Line');
export const parseExpression = parserOf<Expression>('Expression');

/** Changes what lies outside the strings of a text. */
export function outsideStrings(text: string, change: (part: string) => string): string {
  const strings = text.match(STRING) ?? [];
  return text
    .split(STRING)
    .map((part, index) => change(part) + (strings[index] ?? ''))
    .join('');
}

/** A line as the grammar takes it. No character moves, so that columns stay true. */
export function prepared(line: string): string {
  if (STAR_COMMENT.test(line) || LISTING_CONTROL.test(line)) return '';
  const comment = line.replace(STRING, (string) => ' '.repeat(string.length)).indexOf(';');
  const fold = (part: string) =>
    part.replace(/[a-z]+/g, (word) => word.toUpperCase()).replace(/\s/g, ' ');
  return outsideStrings(comment < 0 ? line : line.slice(0, comment), fold);
}
