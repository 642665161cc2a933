// Prepares a source for the grammar: cuts columns, takes out comments, obeys the options in them,
// folds case and blanks. Ohm matches the result ten times faster than the raw text.
import { LIMITS } from '../base/limits.js';
import { isMessage, problem, type Problem } from '../base/problems.js';
import type { Source, Span } from '../base/source.js';
import { illegalCharacter, isPrintableAscii, lookAlike, looksBinary } from './characters.js';
import { Options } from './options.js';

export interface Reading {
  readonly source: Source;
  readonly text: string;
  /** For each character of `text`, its offset in the source. */
  readonly offsets: readonly number[];
  readonly problems: readonly Problem[];
  /** The problems say why there is nothing to parse. */
  readonly isRefused?: boolean;
  /** Where text begins again after the first `END.`, at which reading stops. */
  readonly trailing?: Span;
  /** Reads on to the last `END.`, if there is a later one. */
  readonly readOn?: () => Reading;
}

const CARD_WIDTH = 80;
const SEQUENCE_FIELD = /^[A-Za-z]*\d+$/;
const BLANK = /\s/;
const FORM_FEED = '\f';
/** Old systems mark the end of a file with Ctrl-Z, and fill its last block with that or NUL. */
const END_OF_FILE_MARK = '\x1a';
const PADDING = [END_OF_FILE_MARK, '\0'];
const END_OF_PROGRAM = /(^|\W)END ?\.$/;
const LAST_END = /^[^]*\bEND\s*\./i;

interface OpenComment {
  readonly start: number;
  /** Only an option comment keeps its text. */
  readonly offsets?: number[];
}

function endOfText(text: string): number {
  let end = text.length;
  while (PADDING.includes(text.charAt(end - 1)) || BLANK.test(text.charAt(end - 1))) end--;
  return end;
}

class Reader {
  private readonly characters: string[] = [];
  private readonly offsets: number[] = [];
  private readonly problems: Problem[] = [];
  private comment: OpenComment | undefined;
  /** The kind of quote that opened the string being read. */
  private quote: 'plain' | 'typographic' | undefined;
  private stage: 'program' | 'after' | 'done' | 'refused' = 'program';
  private trailing: Span | undefined;
  private optionCharacters = 0;
  private errors = 0;

  constructor(
    private readonly source: Source,
    private readonly options: Options,
    /** An `END.` ahead of this offset does not end the program. */
    private readonly earliestEnd: number,
  ) {}

  read(): Reading {
    const { source, offsets, problems } = this;
    const last = endOfText(source.text);
    for (const { start, end } of source.lines) {
      if (this.isReading && start < last) this.readLine({ start, end: Math.min(end, last) });
    }
    if (this.comment && this.isReading) this.runaway(this.comment);
    const text = this.characters.join('');
    const isRefused = this.stage === 'refused';
    return { source, text, offsets, problems, isRefused, trailing: this.trailing };
  }

  private get isReading(): boolean {
    return this.stage === 'program' || this.stage === 'after';
  }

  private readLine(line: Span): void {
    const end = this.cut(line);
    let offset = line.start;
    while (offset < end && this.isReading) offset += this.readAt(offset, end);
    if (this.quote) this.keep('\n', end);
    else if (this.comment) this.comment.offsets?.push(line.end);
    else this.blank(end);
    this.quote = undefined;
  }

  /** Applies the column limit, and returns where reading stops. A page break takes no column. */
  private cut({ start: lineStart, end }: Span): number {
    const { columns } = this.options.latest;
    if (end - lineStart <= columns) return end;
    const first = this.source.text[lineStart] === FORM_FEED ? lineStart + 1 : lineStart;
    const characters = [...this.source.slice({ start: first, end }).trimEnd()];
    const start = first + characters.slice(0, columns).join('').length;
    const rest = characters.slice(columns).join('');
    const lost = rest.trimStart();
    const isSequenceField = characters.length === CARD_WIDTH && SEQUENCE_FIELD.test(lost);
    if (lost !== '' && !isSequenceField && this.stage === 'program') {
      const lostEnd = start + rest.length;
      const span = { start: lostEnd - lost.length, end: lostEnd };
      this.problems.push(problem('columnsCut', span, columns));
    }
    return start;
  }

  /** Returns how many characters it took. */
  private readAt(offset: number, end: number): number {
    const { text } = this.source;
    const character = text.charAt(offset);
    const next = offset + 1 < end ? text.charAt(offset + 1) : '';
    if (!this.quote && character === '(' && next === '*') return this.openComment(offset);
    if (this.comment) {
      if (character === '*' && next === ')') return this.closeComment(this.comment, offset);
      this.comment.offsets?.push(offset);
    } else if (!this.quote && BLANK.test(character)) this.blank(offset);
    else if (this.stage === 'after') this.stopAt({ start: offset, end });
    else if (isPrintableAscii(character)) this.printable(character, offset);
    else return this.illegal(offset, end);
    return 1;
  }

  private openComment(start: number): number {
    if (this.comment) this.runaway(this.comment);
    const holdsOptions = this.source.text.charAt(start + 2) === '$';
    this.comment = { start, offsets: holdsOptions ? [] : undefined };
    return 2;
  }

  private closeComment(comment: OpenComment, offset: number): number {
    this.comment = undefined;
    this.optionCharacters += comment.offsets?.length ?? 0;
    if (this.optionCharacters > LIMITS.optionCharacters) {
      this.refuseSize(comment.start, LIMITS.optionCharacters, 'CHARACTERS OF OPTIONS');
    }
    this.blank(offset);
    const offsets = comment.offsets?.slice(1);
    if (offsets && this.stage === 'program') {
      const list = offsets.map((at) => this.source.text.charAt(at)).join('');
      const locate = (index: number, length: number): Span => {
        const start = offsets[index] ?? comment.start;
        return { start, end: start + length };
      };
      for (const found of this.options.apply(list, locate)) this.problems.push(found);
    }
    return 2;
  }

  private runaway({ start }: OpenComment): void {
    this.report(problem('runawayComment', { start, end: start + 2 }));
  }

  private printable(character: string, offset: number): void {
    if (character === "'") this.quote = this.quote ? undefined : 'plain';
    this.keep(this.quote ? character : character.toUpperCase(), offset);
    if (character === '.' && !this.quote && offset >= this.earliestEnd) {
      if (END_OF_PROGRAM.test(this.characters.slice(-6).join(''))) this.stage = 'after';
    }
  }

  /** Reports a character, and reads what was meant by it, so that no other error follows. */
  private illegal(start: number, lineEnd: number): number {
    const character = String.fromCodePoint(this.source.text.codePointAt(start) ?? 0);
    const span = { start, end: start + character.length };
    const meant = lookAlike(character)?.meant ?? '';
    const closes = meant === "'" && this.quote && !this.closesPlainly(span.end, lineEnd);
    const continuesRun = this.problems.at(-1)?.span.end === start;
    if (!continuesRun && !(closes && this.quote === 'typographic')) {
      this.report(illegalCharacter(character, span, this.quote !== undefined && !closes));
    } else if (continuesRun) this.extendLastProblem(span.end);

    if (this.quote && !closes) this.keep('?', start);
    else for (const plain of meant) this.keep(plain, start);
    if (closes) this.quote = undefined;
    else if (meant === "'") this.quote ??= 'typographic';
    return character.length;
  }

  private closesPlainly(from: number, lineEnd: number): boolean {
    return this.quote === 'plain' && this.source.text.slice(from, lineEnd).includes("'");
  }

  private extendLastProblem(end: number): void {
    const last = this.problems.pop();
    if (last) this.problems.push({ ...last, span: { start: last.span.start, end } });
  }

  private report(error: Problem): void {
    if (++this.errors <= LIMITS.problems) this.problems.push(error);
    else this.refuse(problem('parseTerminated', error.span));
  }

  private refuseSize(start: number, limit: number, unit: string): void {
    this.refuse(problem('tooLarge', { start, end: start + 1 }, limit, unit));
  }

  private refuse(reason: Problem): void {
    if (this.isReading) this.problems.push(reason);
    this.stage = 'refused';
  }

  private stopAt(trailing: Span): void {
    if (this.source.text[trailing.start] !== END_OF_FILE_MARK) this.trailing = trailing;
    this.stage = 'done';
  }

  private blank(offset: number): void {
    if (this.stage === 'program') this.keep(' ', offset);
  }

  private keep(character: string, offset: number): void {
    const redundant = character === ' ' && (this.characters.at(-1) ?? ' ') === ' ';
    if (redundant && !this.quote) return;
    this.characters.push(character);
    this.offsets.push(offset);
    if (this.characters.length > LIMITS.programCharacters) {
      this.refuseSize(offset, LIMITS.programCharacters, 'CHARACTERS OF PROGRAM');
    }
  }
}

export function read(source: Source, options: Options): Reading {
  const start = { start: 0, end: 0 };
  const refusal = (reason: Problem): Reading => ({
    source,
    text: '',
    offsets: [],
    problems: [reason],
    isRefused: true,
  });
  const isOversized = source.text.length > LIMITS.characters;
  const reading = isOversized
    ? refusal(problem('tooLarge', start, LIMITS.characters, 'CHARACTERS'))
    : new Reader(source, options, 0).read();

  const isSuspect = reading.text === '' || reading.problems.some(isIllegalCharacter);
  if (isSuspect && looksBinary(source.text)) return refusal(problem('notText', start));

  const { trailing } = reading;
  const lastEnd = trailing && LAST_END.exec(source.text)?.[0].length;
  if (!lastEnd || lastEnd <= trailing.start) return reading;
  const readOn = () => new Reader(source, new Options(options.at(0)), lastEnd - 1).read();
  return { ...reading, readOn };
}

const isIllegalCharacter = (found: Problem) => isMessage(found, 'illegalCharacter');

/** Where a stretch of the reading lies in the source, less the blanks around it. */
export function locate({ text, offsets }: Reading, from: number, to: number): Span {
  const first = text[from] === ' ' && from < to ? from + 1 : from;
  const last = text[to - 1] === ' ' ? to - 2 : to - 1;
  const start = offsets[first] ?? offsets.at(-1) ?? 0;
  return { start, end: last < first ? start : (offsets[last] ?? start) + 1 };
}
