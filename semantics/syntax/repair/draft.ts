// A reading under repair. Ohm's incremental matcher tries an edit without parsing everything again.
import type { Matcher, MatchResult } from 'ohm-js';
import type { Span } from '../../base/source.js';
import { lastAtMost } from '../../base/support.js';
import { locate, type Reading } from '../reader.js';
import { CONSTANT, IDENTIFIER, type Token, type Vocabulary } from '../symbols.js';

/** Puts `text` in place of the tokens from `from` up to, but not including, `to`. */
export interface Edit {
  readonly from: number;
  readonly to: number;
  readonly text: string;
}

/** Ohm's failed matches have this method, though its type declarations leave it out. */
interface WithFailures {
  getRightmostFailures(): { getText(): string; isStringTerminal(): boolean }[];
}

/** What is written for a symbol that the grammar only describes. */
const SPECIMENS = new Map([
  [IDENTIFIER, 'MISSING'],
  [CONSTANT, '0'],
]);
const MATCHED_BY_NOTHING = '\0';

/** The time for a trial grows with the text. This much, in all, takes about a second. */
const EFFORT = 12_000_000;
const EFFORT_PER_TOKEN = 5;

export class Draft {
  tokens: readonly Token[];
  private effort = 0;

  constructor(
    public reading: Reading,
    private readonly matcher: Matcher,
    readonly vocabulary: Vocabulary,
  ) {
    this.tokens = vocabulary.tokens(reading.text);
  }

  get isExhausted(): boolean {
    return this.effort > EFFORT;
  }

  /** With many errors or a long text, a repair that will do must serve for the best. */
  get isHurried(): boolean {
    return this.effort > EFFORT / 4;
  }

  /** The empty string before the first token and after the last. */
  textAt(index: number): string {
    return this.tokens[index]?.text ?? '';
  }

  /** Where tokens lie in the source. With none, it is the place after the token before. */
  span(from: number, to = from + 1): Span {
    const [first, last] = [this.tokens[from], this.tokens[to - 1]];
    if (first && last && from < to) return locate(this.reading, first.start, last.end);
    const end = from > 0 ? this.span(Math.min(from, this.tokens.length) - 1).end : 0;
    return { start: end, end };
  }

  line(index: number): number {
    return this.reading.source.position(this.span(index).start).line;
  }

  beginsLine(index: number): boolean {
    return index === 0 || this.line(index - 1) < this.line(index);
  }

  /** The token that holds an offset of the reading, or else the next one. */
  tokenAt(offset: number): number {
    return lastAtMost(this.tokens, offset, ({ end }) => end) + 1;
  }

  /** The first token that no program can go on with, if there is one. */
  failure(): number | undefined {
    const result = this.matcher.match();
    return result.failed() ? this.tokenAt(result.getRightmostFailurePosition()) : undefined;
  }

  /** The token at which parsing would fail after an edit: -1 within or before it, Infinity never. */
  reach(edit: Edit): number {
    return this.trying(edit, (result, resumesAt, growth) => {
      if (!result.failed()) return Infinity;
      const position = result.getRightmostFailurePosition();
      return position < resumesAt ? -1 : this.tokenAt(position - growth);
    });
  }

  /** The symbols that the grammar allows in place of a token. */
  allowedAt(index: number): string[] {
    const failures = this.trying({ from: index, to: index, text: MATCHED_BY_NOTHING }, (result) =>
      (result as unknown as WithFailures).getRightmostFailures(),
    );
    return failures.flatMap((failure) =>
      failure.isStringTerminal() ? failure.getText() : (SPECIMENS.get(failure.getText()) ?? []),
    );
  }

  apply(edit: Edit): void {
    const { start, end, text } = this.replacement(edit);
    const { offsets, text: old } = this.reading;
    const place = this.span(edit.from, edit.to).start;
    this.matcher.replaceInputRange(start, end, text);
    this.reading = {
      ...this.reading,
      text: old.slice(0, start) + text + old.slice(end),
      offsets: offsets.slice(0, start).concat(Array(text.length).fill(place), offsets.slice(end)),
    };
    this.tokens = this.vocabulary.tokens(this.reading.text);
  }

  /** The grammar takes one blank between symbols, so the blanks on both sides are replaced too. */
  private replacement({ from, to, text }: Edit) {
    return {
      start: this.tokens[from - 1]?.end ?? 0,
      end: this.tokens[to]?.start ?? this.reading.text.length,
      text: text === '' ? ' ' : ` ${text} `,
    };
  }

  private trying<T>(
    edit: Edit,
    judge: (result: MatchResult, resumesAt: number, growth: number) => T,
  ): T {
    const { start, end, text } = this.replacement(edit);
    const resumesAt = start + text.length;
    this.effort += this.reading.text.length + EFFORT_PER_TOKEN * edit.from;
    this.matcher.replaceInputRange(start, end, text);
    const verdict = judge(this.matcher.match(), resumesAt, resumesAt - end);
    this.matcher.replaceInputRange(start, resumesAt, this.reading.text.slice(start, end));
    return verdict;
  }
}
