// The class of each part of a text, for colouring. A text without a tree still gets most of them.
import type { Span } from '../../semantics/base/source.js';
import { isWord } from '../../semantics/syntax/symbols.js';
import type { Analysis } from '../compiler/frontEnd.js';
import { occurrencesOf, type Entity } from './names.js';
import { coreVocabulary, remarksOf, symbolsOf } from './symbols.js';

export type NameKind = 'program' | 'procedure' | 'variable' | 'constant' | 'type' | 'label';
export type TokenKind = NameKind | 'keyword' | 'operator' | 'number' | 'string' | 'comment';

export interface Token {
  readonly span: Span;
  readonly kind: TokenKind;
  readonly declares?: boolean;
  readonly isPredeclared?: boolean;
}

export const KIND_OF_ENTITY = {
  program: 'program',
  procedure: 'procedure',
  variable: 'variable',
  constantDefinition: 'constant',
  labelDeclaration: 'label',
  predeclaredProcedure: 'procedure',
  predeclaredVariable: 'variable',
  predeclaredConstant: 'constant',
  predeclaredType: 'type',
  predeclaredWord: 'keyword',
} as const satisfies Record<Entity['kind'], TokenKind>;

const PUNCTUATION = /^([;,:()[\]]|\.+)$/;

/** Where there is a tree, a word that is not a name in it is a keyword, perhaps an extension's. */
function plainKind(text: string, namesAreKnown: boolean): TokenKind | undefined {
  if (text.startsWith("'")) return 'string';
  if (/^\d/.test(text)) return 'number';
  if (!isWord(text)) return PUNCTUATION.test(text) ? undefined : 'operator';
  const isTerminal = text.length > 1 && coreVocabulary().terminals.has(text);
  return isTerminal || namesAreKnown ? 'keyword' : 'variable';
}

/** In source order. A comment may span lines. */
export function tokensOf(analysis: Analysis): Token[] {
  const names = new Map(occurrencesOf(analysis).map((one) => [one.span.start, one]));
  const isSound = analysis.problems.every(({ severity }) => severity !== 'error');
  const tokens = symbolsOf(analysis).flatMap(({ text, span }): Token[] => {
    const { entity, declares } = names.get(span.start) ?? {};
    if (entity) {
      const kind = KIND_OF_ENTITY[entity.kind];
      return [{ span, kind, declares, isPredeclared: !('span' in entity) }];
    }
    const kind = plainKind(text, isSound && analysis.written !== undefined);
    return kind ? [{ span, kind }] : [];
  });
  const comments = remarksOf(analysis).map((span): Token => ({ span, kind: 'comment' }));
  return [...tokens, ...comments].sort((a, b) => a.span.start - b.span.start);
}
