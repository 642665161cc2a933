// The assembler. Its first pass gives each statement an address, and its second makes the bytes.
import { hasErrors, type Problem } from '../../semantics/base/problems.js';
import { Source, type Span } from '../../semantics/base/source.js';
import { present } from '../../semantics/base/support.js';
import { footprintOfForm, type Image } from '../machine/code.js';
import { encode } from '../machine/encoding.js';
import type { OperandField } from '../machine/machine.js';
import { isBanked, romBankOf } from '../machine/reach.js';
import type { Target } from '../machine/target.js';
import { formsLike, isMnemonic, matchForm, operandWords, type Match } from './forms.js';
import { straddlesBanks } from './instructions.js';
import { assemblyProblem, FILE_START, refuse } from './messages.js';
import { addressText, checkAddress, checkOperand, checkWidth } from './operands.js';
import { Problems, Reader, type Item } from './reader.js';
import { spanAt, SymbolTable } from './symbolTable.js';
import { outsideStrings, parseExpression, type Expression, type Word } from './syntax.js';

export interface AssemblyOptions {
  /** The target's chip holds, whichever processor the source names. */
  readonly keepsChip?: boolean;
  /** The address of code that comes before any ORG. The default is 0. */
  readonly origin?: number;
  /** The values of names that the source does not define. */
  readonly outerValue?: (name: string) => number | undefined;
  /** The address to which a label takes the code after it, unless ORG has just given one. */
  readonly entry?: (label: string) => number | undefined;
}

/** Code that follows on from one ORG, from one entry, or from the start of the source. */
export interface Stretch {
  readonly address: number;
  size: number;
  /** Its first statement. */
  readonly span: Span;
  /** The label that made it an entry. */
  readonly label?: string;
  /** False if nothing has said where it lies. */
  readonly isPlaced: boolean;
}

export interface Assembly {
  readonly source: Source;
  readonly target: Target;
  readonly problems: readonly Problem[];
  /** Present exactly when there is no error. */
  readonly image?: Image;
  readonly stretches: readonly Stretch[];
}

const LONGEST_SOURCE = 2_000_000;
const WORD_DATA = /^\.?(DW|DEFW|WORD)$/;

class Assembler {
  readonly image = new Map<number, number>();
  readonly stretches: Stretch[] = [];
  private readonly spans = new Map<number, Span>();
  private readonly matches = new Map<Item, Match>();
  private counter: number;
  /** What has set the counter since the last statement with a size. */
  private opening?: {
    readonly byOrigin?: boolean;
    readonly label?: string;
    readonly isPlaced: boolean;
  };

  constructor(
    private readonly source: Source,
    private readonly target: Target,
    private readonly symbols: SymbolTable,
    private readonly problems: Problems,
    private readonly options: AssemblyOptions,
  ) {
    this.counter = options.origin ?? 0;
    this.opening = { isPlaced: options.origin !== undefined };
  }

  locate(item: Item): void {
    const { labels, statement } = item;
    for (const { text } of labels) this.enter(text);
    item.address = this.counter;
    switch (statement?.kind) {
      case 'origin': {
        const value = this.symbols.evaluate(statement.value, item);
        item.address = this.counter = checkAddress(value, this.target, item.span);
        this.opening = { byOrigin: true, isPlaced: true };
        return;
      }
      case 'space': {
        const size = this.symbols.evaluate(statement.value, item);
        if (size !== 0)
          checkAddress(size < 0 ? size : this.counter + size - 1, this.target, item.span);
        return this.advance(size, item);
      }
      case 'data':
        return this.advance(statement.values.length, item);
      case 'instruction': {
        const found = this.match(statement.mnemonic, statement.operands, item);
        this.matches.set(item, found);
        return this.advance(found.form.size, item);
      }
    }
  }

  private enter(label: string): void {
    const entry = this.options.entry?.(label);
    if (entry === undefined) return;
    if (!this.opening?.byOrigin) this.counter = entry;
    this.opening = { label, isPlaced: true };
  }

  private advance(size: number, { span }: Item): void {
    const last = this.stretches.at(-1);
    if (this.opening) this.stretches.push({ ...this.opening, address: this.counter, size, span });
    else if (last) last.size += size;
    this.counter += size;
    this.opening = undefined;
  }

  private match(mnemonic: Word, operands: Word, item: Item): Match {
    const { target } = this;
    const name = mnemonic.text;
    const span = spanAt(item, mnemonic.span);
    if (!isMnemonic(name, target)) {
      if (WORD_DATA.test(name)) refuse('wordData', span, name);
      refuse('unknownMnemonic', span, target.chip.name, name);
    }
    const text = outsideStrings(operands.text, (part) =>
      part.replace(/[\w?]+/g, (word) => this.registerFor(word) ?? word),
    );
    const found = matchForm(name, text, target);
    if (found) return found;
    const whole = { start: span.start, end: item.span.end };
    const written = `${name} ${text}`.trim();
    refuse('badOperands', whole, target.chip.name, written, formsLike(name, text, target));
  }

  private registerFor(name: string): string | undefined {
    const word = this.symbols.aliasOf(name);
    return operandWords(this.target).has(word) ? word : undefined;
  }

  emit(item: Item): void {
    const { statement } = item;
    const found = this.matches.get(item);
    const value = (expression: Expression) => this.symbols.evaluate(expression, item);
    const byte = (datum: Expression) =>
      checkWidth(value(datum), 8, spanAt(item, datum.span)) & 0xff;
    if (found) this.place(this.instructionBytes(found, item), item);
    else if (statement?.kind === 'data') this.place(statement.values.map(byte), item);
    else if (statement?.kind === 'end' && statement.start) value(statement.start);
    else if (statement?.kind === 'equate' && !this.registerFor(statement.name.text))
      value({ kind: 'symbol', ...statement.name });
  }

  private instructionBytes({ form, operands }: Match, item: Item): number[] {
    const { target } = this;
    const address = present(item.address, 'address');
    checkAddress(address + form.size - 1, target, item.span);
    if (straddlesBanks(form, address, target)) refuse('straddlesBanks', item.span);

    const fields = operands.map(({ text, fromEnd }, index) => {
      const offset = item.span.end - fromEnd;
      const expression = this.problems.attempt(() => parseExpression(text), offset);
      if (!expression) return undefined;
      const span = spanAt({ offset }, expression.span);
      const value = this.symbols.evaluate(expression, { offset, address });
      const operand = form.operands[index] as OperandField;
      const field = checkOperand({ form, address }, operand, value, target, span);
      const leavesBank = romBankOf(value, target.machine) !== romBankOf(address, target.machine);
      if (operand.reach?.isBanked && leavesBank && !this.selectsBanks()) {
        this.problems.add(assemblyProblem('otherBank', span, addressText(value)));
      }
      return field;
    });
    return fields.every((field) => field !== undefined) ? encode(form, fields) : [];
  }

  /** Whether any instruction of the source sets the mode that every long jump depends on. */
  private selectsBanks(): boolean {
    const { target } = this;
    const selector = [...target.forms.values()]
      .filter(isBanked)
      .reduce((all, form) => all & footprintOfForm(form, target).reads, target.locations.mode);
    return [...this.matches.values()].some(
      ({ form }) => footprintOfForm(form, target).writes & selector,
    );
  }

  private place(bytes: readonly number[], { address = 0, span }: Item): void {
    for (const [offset, byte] of bytes.entries()) {
      const at = checkAddress(address + offset, this.target, span);
      const earlier = this.spans.get(at);
      if (earlier)
        refuse('overlap', span, addressText(at), this.source.position(earlier.start).line);
      this.image.set(at, byte);
      this.spans.set(at, span);
    }
  }
}

export function assemble(text: string, chosen: Target, options: AssemblyOptions = {}): Assembly {
  if (text.length > LONGEST_SOURCE) {
    const problems = [assemblyProblem('limit', FILE_START, `${LONGEST_SOURCE} characters`)];
    return { source: new Source(''), target: chosen, problems, stretches: [] };
  }
  const source = new Source(text.replace(/^\uFEFF/, ''));
  const problems = new Problems();
  const symbols = new SymbolTable(source, options.outerValue);
  const reader = new Reader(chosen, options.keepsChip ?? false, symbols, problems);
  reader.read(source);

  const { items, target } = reader;
  const assembler = new Assembler(source, target, symbols, problems, options);
  for (const item of items) problems.attempt(() => assembler.locate(item));
  for (const item of items) problems.attempt(() => assembler.emit(item));

  const { image, stretches } = assembler;
  const { all } = problems;
  for (const { labels, isLoneWord, span } of hasErrors(all) ? [] : items) {
    const name = labels[0]?.text ?? '';
    const isUsed = symbols.used.has(name) || options.entry?.(name) !== undefined;
    if (isLoneWord && !isUsed) all.push(assemblyProblem('loneLabel', span, name));
  }
  if (image.size === 0 && !hasErrors(all)) all.push(assemblyProblem('noCode', FILE_START));
  all.sort((a, b) => a.span.start - b.span.start);
  return { source, target, problems: all, image: hasErrors(all) ? undefined : image, stretches };
}
