// Reads an assembly source into statements, and enters the names that it defines.
import { match } from 'ts-pattern';
import type { Problem } from '../../semantics/base/problems.js';
import type { Source, Span } from '../../semantics/base/source.js';
import { targetFor, type Target } from '../machine/target.js';
import { isMnemonic } from './forms.js';
import { ASSEMBLY_MESSAGES, assemblyProblem, Refusal, refuse } from './messages.js';
import { spanAt, type Position, type SymbolTable } from './symbolTable.js';
import { parseLine, prepared, type Line, type Word } from './syntax.js';

export interface Item extends Line, Position {
  /** All of it but its indentation and comment. */
  readonly span: Span;
  /** It is one word in the first column, which may be a label or a misspelt instruction. */
  readonly isLoneWord?: boolean;
}

const MOST_ERRORS = 100;
const LONGEST_STATEMENT = 2000;
const MOST_CHARACTERS = 200_000;
/** Program memory full of instructions, each with a label, has about 30,000. */
const MOST_SYMBOLS = 40_000;
const SYMBOL = /\w+|\S/g;
const RUN_ON = [ASSEMBLY_MESSAGES.overlap.code, ASSEMBLY_MESSAGES.beyondMemory.code];
const FIRST_WORD = /^[A-Z_?][\w?]*/;

export class Problems {
  readonly all: Problem[] = [];
  private errors = 0;

  get isFull(): boolean {
    return this.errors >= MOST_ERRORS;
  }

  /** Does the work of one line. `offset` is what the spans of its refusal count from. */
  attempt<T>(work: () => T, offset = 0): T | undefined {
    try {
      return this.isFull ? undefined : work();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const { problem } = error;
      if (problem) this.add({ ...problem, span: spanAt({ offset }, problem.span) });
      return undefined;
    }
  }

  /** Code that is misplaced runs on for many lines, and the first of them speaks for all. */
  add(problem: Problem): void {
    const isRepeat = RUN_ON.includes(problem.code) && this.all.at(-1)?.code === problem.code;
    if (isRepeat) return;
    this.all.push(problem);
    if (problem.severity === 'error') this.errors++;
  }
}

export class Reader {
  readonly items: Item[] = [];
  private characters = 0;
  private symbolCount = 0;

  constructor(
    public target: Target,
    private readonly keepsChip: boolean,
    private readonly symbols: SymbolTable,
    private readonly problems: Problems,
  ) {}

  read(source: Source): void {
    for (const line of source.lines) {
      if (this.problems.isFull) return;
      const written = source.slice(line).slice(0, LONGEST_STATEMENT + 1);
      // Editors of the time end a file with Ctrl-Z.
      if (/^\s*\cZ/.test(written)) return;
      const uncut = prepared(written.replace(/\cZ+$/, ''));
      const text = uncut.trim();
      const start = line.start + Math.max(0, uncut.search(/\S/));
      const span = { start, end: start + text.length };
      const reason = this.reasonToStop(text, span, uncut.length);
      if (reason) return this.problems.add(reason);
      if (text) this.readLine(text, span, start === line.start);
    }
  }

  private reasonToStop(text: string, span: Span, width: number): Problem | undefined {
    const start = { start: span.start, end: span.start + 1 };
    const hasEnded = this.items.at(-1)?.statement?.kind === 'end';
    if (hasEnded && span.end > span.start) return assemblyProblem('afterEnd', span);
    if (width > LONGEST_STATEMENT)
      return assemblyProblem('limit', start, `${LONGEST_STATEMENT} characters in a statement`);
    this.symbolCount += text.match(SYMBOL)?.length ?? 0;
    if (this.symbolCount > MOST_SYMBOLS)
      return assemblyProblem('limit', start, `${MOST_SYMBOLS} symbols`);
    this.characters += text.length;
    if (this.characters <= MOST_CHARACTERS) return undefined;
    return assemblyProblem('limit', start, `${MOST_CHARACTERS} characters outside comments`);
  }

  private readLine(text: string, span: Span, isAtMargin: boolean): void {
    const line = this.problems.attempt(() => parseLine(text), span.start);
    if (!line) return this.symbols.excuse(FIRST_WORD.exec(text)?.[0] ?? '', span);
    const label = isAtMargin ? this.labelWithoutColon(line) : undefined;
    if (!label) return this.add({ ...line, span, offset: span.start });
    const rest = text.slice(label.text.length).trimStart();
    this.add({ labels: [label], span, offset: span.start, isLoneWord: rest === '' });
    if (rest) this.readLine(rest, { start: span.end - rest.length, end: span.end }, false);
  }

  /** A word in the first column that is no mnemonic, alone or before another word. */
  private labelWithoutColon({ labels, statement }: Line): Word | undefined {
    if (labels.length > 0 || statement?.kind !== 'instruction') return undefined;
    const { mnemonic, operands } = statement;
    const isName = FIRST_WORD.test(mnemonic.text) && !isMnemonic(mnemonic.text, this.target);
    const isBeforeStatement = /^(\.?[A-Z]\w+( |$)|$)/.test(operands.text);
    return isName && isBeforeStatement ? mnemonic : undefined;
  }

  private add(item: Item): void {
    this.items.push(item);
    for (const label of item.labels) this.problems.attempt(() => this.symbols.define(label, item));
    this.problems.attempt(() =>
      match(item.statement)
        .with({ kind: 'equate' }, ({ name, value }) => this.symbols.define(name, item, value))
        .with({ kind: 'processor' }, ({ name }) => this.chooseChip(name, item))
        .otherwise(() => undefined),
    );
  }

  private chooseChip({ text, span }: Word, item: Item): void {
    if (this.keepsChip) return;
    const { tables } = this.target;
    const names = tables.chips.flatMap((chip) => chip.names);
    // Other assemblers know variants of a chip by names of their own.
    const meant = [text, text.replace(/(?<=\d)[A-Z]+/g, '')];
    const name = meant.find((one) => names.some((known) => known.toUpperCase() === one));
    if (!name) refuse('unknownProcessor', spanAt(item, span), text, names.join(', '));
    this.target = targetFor(tables, name);
  }
}
