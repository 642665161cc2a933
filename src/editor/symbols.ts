// The words, numbers, strings and signs of a text, as the compiler reads them.
import type { Span } from '../../semantics/base/source.js';
import { lazy, memoised } from '../../semantics/base/support.js';
import { Options } from '../../semantics/syntax/options.js';
import { coreParser } from '../../semantics/syntax/parser.js';
import { locate, read } from '../../semantics/syntax/reader.js';
import { Vocabulary } from '../../semantics/syntax/symbols.js';
import type { Analysis } from '../compiler/frontEnd.js';

export interface TextSymbol {
  /** In upper case, unless it is a string. */
  readonly text: string;
  readonly span: Span;
}

export const coreVocabulary = lazy(() => new Vocabulary(coreParser().grammar));

export const readingOf = memoised(({ source, options }: Analysis) => {
  const first = read(source, new Options(options.history[0]?.settings));
  return first.readOn?.() ?? first;
});

export const symbolsOf = memoised((analysis: Analysis): TextSymbol[] => {
  const reading = readingOf(analysis);
  return coreVocabulary()
    .tokens(reading.text)
    .map(({ text, start }) => ({
      text,
      span: locate(reading, start, start + text.replace(/\n$/, '').length),
    }));
});

/** A cursor just after a word is still on it. */
export const touches = ({ start, end }: Span, offset: number) => start <= offset && offset <= end;

/** What the compiler passes over: comments, and text beyond the last column or the last END. */
export const remarksOf = memoised((analysis: Analysis): Span[] => {
  const { text } = analysis.source;
  const spans = symbolsOf(analysis).map(({ span }) => span);
  return [...spans, { start: text.length }].flatMap((next, index) => {
    const from = spans[index - 1]?.end ?? 0;
    const gap = text.slice(from, next.start);
    const start = from + gap.length - gap.trimStart().length;
    return start < next.start ? [{ start, end: from + gap.trimEnd().length }] : [];
  });
});
