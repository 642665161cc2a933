// The names of an assembly source, and the values of its expressions.
import type { Source, Span } from '../../semantics/base/source.js';
import { LARGEST_VALUE } from './literals.js';
import { Refusal, refuse } from './messages.js';
import type { Expression, Word } from './syntax.js';

/** Where a statement stands. Its address is absent until the first pass has come to it. */
export interface Position {
  /** What its spans count from. */
  readonly offset: number;
  address?: number;
}

interface Definition {
  readonly span: Span;
  readonly position: Position;
  /** Absent for a label. */
  readonly expression?: Expression;
  value?: number | 'in progress' | 'in error';
}

const DEEPEST_EVALUATION = 500;

const low = (value: number) => value & 0xff;
const high = (value: number) => (value >> 8) & 0xff;
const complement = (value: number) => ~value;
const remainder = (a: number, b: number) => a % b;
const shiftLeft = (a: number, b: number) => (b < 0 ? NaN : a * 2 ** b);
const shiftRight = (a: number, b: number) => (b < 0 ? NaN : Math.floor(a / 2 ** b));
const and = (a: number, b: number) => a & b;
const or = (a: number, b: number) => a | b;
const xor = (a: number, b: number) => a ^ b;

const PREFIXES: Readonly<Record<string, (value: number) => number>> = {
  '+': (value) => value,
  '-': (value) => 0 - value,
  ...{ '~': complement, NOT: complement },
  ...{ '<': low, LOW: low, LO: low },
  ...{ '>': high, HIGH: high, HI: high },
};

const INFIXES: Readonly<Record<string, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => Math.trunc(a / b),
  ...{ '%': remainder, MOD: remainder },
  ...{ '<<': shiftLeft, SHL: shiftLeft, '>>': shiftRight, SHR: shiftRight },
  ...{ '&': and, AND: and, '|': or, OR: or, '^': xor, XOR: xor },
};

export function spanAt({ offset }: Position, { start, end }: Span): Span {
  return { start: offset + start, end: offset + end };
}

export class SymbolTable {
  readonly used = new Set<string>();
  private readonly definitions = new Map<string, Definition>();
  private depth = 0;

  constructor(
    private readonly source: Source,
    /** The values of names that the source does not define. */
    private readonly outer?: (name: string) => number | undefined,
  ) {}

  define(name: Word, position: Position, expression?: Expression): void {
    const span = spanAt(position, name.span);
    const earlier = this.definitions.get(name.text);
    if (earlier)
      refuse('redefined', span, name.text, this.source.position(earlier.span.start).line);
    this.definitions.set(name.text, { span, position, expression });
  }

  /** For the name on a line that could not be read, so that its uses raise no more errors. */
  excuse(name: string, span: Span): void {
    if (!this.definitions.has(name))
      this.definitions.set(name, { span, position: { offset: 0 }, value: 'in error' });
  }

  /** The undefined word, such as a register, that a name has been made to stand for. */
  aliasOf(name: string): string {
    let word = name;
    for (let steps = 0; steps < DEEPEST_EVALUATION; steps++) {
      const definition = this.definitions.get(word);
      if (!definition) return word;
      if (definition.expression?.kind !== 'symbol') break;
      word = definition.expression.text;
    }
    return name;
  }

  evaluate(expression: Expression, position: Position): number {
    const span = spanAt(position, expression.span);
    if (this.depth >= DEEPEST_EVALUATION)
      refuse('limit', span, `${DEEPEST_EVALUATION} definitions by way of one another`);
    this.depth++;
    try {
      return this.valueOf(expression, position, span);
    } finally {
      this.depth--;
    }
  }

  private valueOf(expression: Expression, position: Position, span: Span): number {
    switch (expression.kind) {
      case 'number':
        return expression.value;
      case 'counter':
        return position.address ?? refuse('notYetKnown', span, '$');
      case 'symbol':
        return this.lookUp(expression.text, span);
      case 'prefix':
        return expression.operators.reduceRight(
          (value, operator) => PREFIXES[operator]?.(value) ?? NaN,
          this.evaluate(expression.operand, position),
        );
      case 'chain':
        return expression.rest.reduce(
          (left, [operator, operand]) => {
            const right = this.evaluate(operand, position);
            const value = INFIXES[operator]?.(left, right) ?? NaN;
            const isValid = Math.abs(value) <= LARGEST_VALUE;
            return isValid ? value : refuse('badArithmetic', span, left, operator, right);
          },
          this.evaluate(expression.first, position),
        );
    }
  }

  private lookUp(name: string, span: Span): number {
    this.used.add(name);
    const definition = this.definitions.get(name);
    if (!definition) return this.outer?.(name) ?? refuse('undefinedName', span, name);
    const { expression, position, value } = definition;
    if (typeof value === 'number') return value;
    if (value === 'in error') throw new Refusal();
    if (value === 'in progress') refuse('circular', span, name);
    if (!expression) return position.address ?? refuse('notYetKnown', span, name);
    definition.value = 'in progress';
    try {
      return (definition.value = this.evaluate(expression, position));
    } catch (error) {
      definition.value = 'in error';
      throw error;
    }
  }
}
