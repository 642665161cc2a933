// What may be typed at a place in the text.
import { predeclaredFor, type Predeclared } from '../../semantics/attributes/predeclared.js';
import { declarations, predeclaredNames } from '../../semantics/attributes/scopes.js';
import { significant } from '../../semantics/syntax/actions.js';
import type * as ast from '../../semantics/syntax/ast.js';
import { isWord } from '../../semantics/syntax/symbols.js';
import type { Analysis } from '../compiler/frontEnd.js';
import { commonNames } from '../compiler/languages.js';
import { headingOf } from './describe.js';
import { isWritten, meaningAt, routinesAt, type Entity } from './names.js';
import { coreVocabulary, remarksOf, symbolsOf } from './symbols.js';
import { KIND_OF_ENTITY, type NameKind } from './tokens.js';

export interface Completion {
  readonly label: string;
  readonly kind: NameKind | 'keyword';
  readonly detail?: string;
}

/** The table of names holds only their significant characters, but a device has them all. */
function spelling(name: string, found: Predeclared): string {
  const isDevice = found.kind === 'predeclaredVariable' && significant(found.device) === name;
  return isDevice ? found.device : name;
}

function isInRemarkOrString(analysis: Analysis, offset: number): boolean {
  const { text } = analysis.source;
  const strings = symbolsOf(analysis).filter((symbol) => symbol.text.startsWith("'"));
  return [...remarksOf(analysis), ...strings.map(({ span }) => span)].some(({ start, end }) => {
    const isClosed = /.(\*\)|')$/s.test(text.slice(start, end));
    return start < offset && (isClosed ? offset < end : offset <= end);
  });
}

/** The words that a predeclared procedure takes, if the place is among its arguments. */
function fixedWordsAt(analysis: Analysis, unit: ast.Unit, offset: number): string[] | undefined {
  const before = symbolsOf(analysis).filter(({ span }) => span.end <= offset);
  const open = before.findLastIndex(({ text }) => text !== ',' && !isWord(text));
  const callee = before[open]?.text === '(' ? before[open - 1]?.text : undefined;
  const found = callee === undefined ? undefined : meaningAt(unit, callee, offset);
  const action = found?.kind === 'predeclaredProcedure' ? found.action : undefined;
  return action?.kind === 'command' ? Object.keys(action.words) : undefined;
}

/** Nearest first. */
function declaredAt(unit: ast.Unit, offset: number): ast.Declaration[] {
  return routinesAt(unit, offset)
    .toReversed()
    .flatMap(({ body }) => (body.kind === 'block' ? [...declarations(body).values()] : []))
    .flatMap(([first]) =>
      first && isWritten(first.name) && first.name.span.end < offset ? first : [],
    );
}

/** The program's own names come first, nearest first, then the predeclared ones and the keywords. */
export function completionsAt(
  analysis: Analysis,
  offset: number,
  vocabulary = coreVocabulary(),
): Completion[] {
  if (isInRemarkOrString(analysis, offset)) return [];
  const { source } = analysis;
  const unit = analysis.written;
  const fixedWords = unit && fixedWordsAt(analysis, unit, offset);
  if (fixedWords) return fixedWords.map((label) => ({ label, kind: 'keyword' }));

  const offered = new Map<string, Completion>();
  const offer = (label: string, entity?: Entity) => {
    const key = significant(label.toUpperCase());
    if (offered.has(key)) return;
    const kind = entity ? KIND_OF_ENTITY[entity.kind] : 'keyword';
    offered.set(key, { label, kind, detail: entity && headingOf(entity, label, source) });
  };
  for (const found of unit ? declaredAt(unit, offset) : [])
    offer(source.slice(found.name.span), found);
  for (const [name, found] of unit ? predeclaredNames(unit) : predeclaredFor(commonNames()))
    offer(spelling(name, found), found);
  for (const word of vocabulary.terminals) if (isWord(word) && word.length > 1) offer(word);
  return [...offered.values()];
}
