// Reads a stimulus file: gives its times in cycles and its names their meaning, or says what is wrong.
import type { Problem } from '../../../semantics/base/problems.js';
import type { Source, Span } from '../../../semantics/base/source.js';
import { UsageError } from '../../../semantics/base/support.js';
import type { Program } from '../program.js';
import { maskOf, signalsNamed, type PinSignal, type Signal, type SignalName } from '../signals.js';
import { variablesOf, type Variable } from '../variables.js';
import * as written from './syntax.js';

const STIMULUS_FORMAT = 1;

/** Without a value it is a toggle. */
export interface Drive {
  readonly kind: 'drive';
  readonly signal: PinSignal;
  readonly value?: number;
}

export type Expectation = written.Spanned<
  | { readonly kind: 'halted' | 'safe' }
  | {
      readonly kind: 'compare';
      readonly signal: Signal;
      readonly relation: written.Relation;
      readonly value: number;
    }
>;

export type Action = Drive | Expectation | { readonly kind: 'stop' };

/** Times are in cycles, and may have fractions, so that a clock does not drift. */
export interface Cue {
  /** Infinity for the end of the run. */
  readonly first: number;
  readonly period: number;
  readonly count: number;
  readonly actions: readonly Action[];
}

export interface Stimulus {
  readonly cues: readonly Cue[];
  readonly problems: readonly Problem[];
}

export const isExpectation = (action: Action): action is Expectation => 'span' in action;

const HELP =
  'Lines look like `at 10ms P2.7 = 0`, `every 1ms toggle T1` and `at end expect P1 = 3`.';
/** Division leaves an end that is a whole number of periods away a little short of that. */
const ROUNDING_SLACK = 1e-9;

class Refusal extends Error {
  constructor(
    message: string,
    readonly span: Span,
  ) {
    super(message);
  }
}

class StimulusReader {
  readonly cues: Cue[] = [];
  readonly problems: Problem[] = [];
  /** The time of the last `at` or `after`. */
  private now = 0;
  private lineStart = 0;
  private readonly variables: readonly Variable[];

  constructor(private readonly program: Program) {
    this.variables = variablesOf(program);
  }

  read(source: Source): Stimulus {
    for (const lineSpan of source.lines) {
      const line = written.parseLine(source.slice(lineSpan));
      this.lineStart = lineSpan.start;
      try {
        this.readLine(line);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        const { message, span } = error;
        const problem = { code: 'stimulus', severity: 'error', message, help: HELP } as const;
        this.problems.push({ ...problem, span: this.inFile(span) });
        // The rest is in a notation that this version cannot judge.
        if (line.kind === 'format' && line.version.value !== STIMULUS_FORMAT) break;
      }
    }
    return { cues: this.cues, problems: this.problems };
  }

  private readLine(line: written.Line): void {
    if (line.kind === 'unreadable') throw new Refusal(`expected ${line.expected}`, line.span);
    if (line.kind === 'format') {
      const { value, span } = line.version;
      if (value !== STIMULUS_FORMAT)
        throw new Refusal(`this pas48 reads format ${STIMULUS_FORMAT}, not ${value}`, span);
      if (this.cues.length > 0) throw new Refusal('the format must come first', span);
    }
    if (line.kind !== 'entry') return;
    const timing = this.timing(line.when);
    const late = line.actions.find(({ kind }) => ['drive', 'toggle', 'stop'].includes(kind));
    if (late && line.when.kind === 'end')
      throw new Refusal('only an expectation can stand at the end', late.span);
    this.cues.push({ ...timing, actions: line.actions.map((action) => this.action(action)) });
  }

  private timing(when: written.When): Omit<Cue, 'actions'> {
    if (when.kind === 'end') return { first: Infinity, period: 0, count: 1 };
    if (when.kind !== 'every') {
      this.now = this.cycles(when.time) + (when.kind === 'after' ? this.now : 0);
      return { first: this.now, period: 0, count: 1 };
    }
    const period = this.cycles(when.period);
    if (period < 1) throw new Refusal('a period is at least one machine cycle', when.period.span);
    const first = when.from ? this.cycles(when.from) : period;
    const last = when.until ? this.cycles(when.until) : Infinity;
    const count = when.times?.value ?? Math.floor((last - first) / period + ROUNDING_SLACK) + 1;
    const ending = when.times ?? when.until;
    if (ending && !(count >= 1)) throw new Refusal('this would never happen', ending.span);
    return { first, period, count };
  }

  private cycles({ amount, perSecond, span }: written.Time): number {
    if (!perSecond && !Number.isInteger(amount))
      throw new Refusal('a time without s, ms or us is a whole number of machine cycles', span);
    const cycles = perSecond ? (amount / perSecond) * this.program.cyclesPerSecond : amount;
    if (cycles > Number.MAX_SAFE_INTEGER / 2) throw new Refusal('this time is too far off', span);
    return cycles;
  }

  private action(action: written.WrittenAction): Action {
    const span = this.inFile(action.span);
    switch (action.kind) {
      case 'stop':
        return { kind: 'stop' };
      case 'halted':
      case 'safe':
        return { kind: action.kind, span };
      case 'compare': {
        const signal = this.signal(action.signal);
        const value = this.value(action.value, signal);
        return { kind: 'compare', signal, relation: action.relation, value, span };
      }
      case 'toggle':
        return { kind: 'drive', signal: this.pin(action.signal) };
      case 'drive': {
        const signal = this.pin(action.signal);
        return { kind: 'drive', signal, value: this.value(action.value, signal) };
      }
    }
  }

  private signal(name: written.Spanned<SignalName>): Signal {
    try {
      const [signal, other] = signalsNamed(name, this.program.target, this.variables);
      if (signal && !other) return signal;
      throw new UsageError(`name one element of the array, such as ${signal?.name}`);
    } catch (error) {
      throw error instanceof UsageError ? new Refusal(error.message, name.span) : error;
    }
  }

  private pin(name: written.Spanned<SignalName>): PinSignal {
    const signal = this.signal(name);
    if (signal.kind === 'pin') return signal;
    throw new Refusal(`only a port or pin can be driven, and ${signal.name} is neither`, name.span);
  }

  private value({ value, span }: written.WrittenValue, signal: Signal): number {
    if (value <= maskOf(signal)) return value;
    if (Number.isNaN(value)) throw new Refusal('this number has a wrong base or digit', span);
    throw new Refusal(`${signal.name} takes a value from 0 to ${maskOf(signal)}`, span);
  }

  private inFile({ start, end }: Span): Span {
    return { start: this.lineStart + start, end: this.lineStart + end };
  }
}

export function readStimulus(source: Source, program: Program): Stimulus {
  return new StimulusReader(program).read(source);
}
