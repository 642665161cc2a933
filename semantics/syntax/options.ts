// The options of section 10: what each letter means, and what holds at each place in the source.
import { match, P } from 'ts-pattern';
import { recipe } from '../../grammar/generated/options.js';
import { problem, withHelp, type Problem } from '../base/problems.js';
import type { Span } from '../base/source.js';
import { lastAtMost, lazy } from '../base/support.js';
import type { Origin } from '../ir/blocks.js';
import { readNumeral } from './numbers.js';
import { loadGrammar } from './recipes.js';

export interface Settings {
  readonly assemblyListing: boolean;
  readonly mendsPages: boolean;
  readonly columns: number;
  /** Absent while the chip's own size holds. */
  readonly ramBytes?: number;
  readonly headings: 'full' | 'ejects' | 'none';
  readonly imageListing: boolean;
  readonly sourceListing: boolean;
  readonly title: string;
  readonly crystalHertz: number;
  readonly pageLines: number;
  /** Absent while the chip's own size holds. */
  readonly romBytes?: number;
  readonly warnings: boolean;
  readonly crossReference: boolean;
}

export const DEFAULT_SETTINGS: Settings = {
  assemblyListing: true,
  mendsPages: true,
  columns: 72,
  headings: 'full',
  imageListing: false,
  sourceListing: true,
  title: '',
  crystalHertz: 5_990_400,
  pageLines: 40,
  warnings: true,
  crossReference: true,
};

type Argument =
  | { kind: 'switch'; sign: string }
  | { kind: 'integer' | 'decimal'; value: number }
  | { kind: 'title'; text: string }
  | { kind: 'bare' };

type Change = Partial<Settings>;
type OptionEffect = Change | 'restore' | 'eject' | { origin: Origin['address'] };

const ON = { kind: 'switch', sign: '+' } as const;
const OFF = { kind: 'switch', sign: '-' } as const;
const RESTORE = { kind: 'switch', sign: '=' } as const;
const integer = (low: number, high: number) =>
  ({ kind: 'integer', value: P.number.between(low, high).select() }) as const;

const TERMINAL: Change = {
  assemblyListing: false,
  headings: 'none',
  sourceListing: true,
  crossReference: false,
};

const SWITCHES: Record<string, readonly [on: Change, off: Change]> = {
  A: [{ assemblyListing: true }, { assemblyListing: false }],
  B: [{ mendsPages: true }, { mendsPages: false }],
  C: [{ columns: 80 }, { columns: 72 }],
  H: [{ headings: 'full' }, { headings: 'none' }],
  I: [{ imageListing: true }, { imageListing: false }],
  L: [{ sourceListing: true }, { sourceListing: false }],
  P: [{ pageLines: 52 }, { pageLines: 40 }],
  R: [{ romBytes: 2048 }, { romBytes: 1024 }],
  W: [{ warnings: true }, { warnings: false }],
  X: [{ crossReference: true }, { crossReference: false }],
};

/** The forms of each option, for help. */
const FORMS: Record<string, string> = {
  A: 'A+, A- or A=',
  B: 'B+, B- or B=',
  C: 'C+ (80 columns), C- (72), C= or C10 to C120',
  D: 'D1 to D4, in blocks of 64 bytes',
  H: 'H+, H-, H or H=',
  I: 'I+, I- or I=',
  L: "L+, L-, L*, L= or L'title'",
  M: 'hertz, as in M6000000, or megahertz with a point, as in M6.0, from 0.1 to 100 MHz',
  O: 'O+ or an address, as in O256 or O16_100',
  P: 'P+ (52 lines), P- (40), P= or P11 to P1000',
  R: 'R+ (2048 bytes), R- (1024) or R=',
  T: 'T+, T- or T=',
  W: 'W+, W- or W=',
  X: 'X+, X- or X=',
};

function unknownOption(text: string, span: Span): Problem {
  const letter = text.charAt(0).toUpperCase();
  const help = FORMS[letter] && `It is ignored. Option ${letter} is written as ${FORMS[letter]}.`;
  return withHelp(problem('unknownOption', span, text), help);
}

const SLOWEST_CRYSTAL = 100_000;
const FASTEST_CRYSTAL = 100_000_000;

function crystal(hertz: number): Change | undefined {
  const plausible = hertz >= SLOWEST_CRYSTAL && hertz <= FASTEST_CRYSTAL;
  return plausible ? { crystalHertz: Math.round(hertz) } : undefined;
}

function meaning(letter: string, argument: Argument): OptionEffect | undefined {
  const switches = SWITCHES[letter];
  return match([letter, argument])
    .returnType<OptionEffect | undefined>()
    .with(['C', integer(10, 120)], (columns) => ({ columns }))
    .with(['D', integer(1, 4)], (blocks) => ({ ramBytes: blocks * 64 }))
    .with(['H', { kind: 'bare' }], () => ({ headings: 'ejects' }))
    .with(['L', { kind: 'switch', sign: '*' }], () => 'eject')
    .with(['L', { kind: 'title', text: P.select() }], (title) => ({ title }))
    .with(['M', { kind: 'integer', value: P.select() }], crystal)
    .with(['M', { kind: 'decimal', value: P.select() }], (megahertz) => crystal(megahertz * 1e6))
    .with(['O', ON], () => ({ origin: 'nextPage' }))
    .with(['O', { kind: 'integer', value: P.select() }], (origin) => ({ origin }))
    .with(['P', integer(11, 1000)], (pageLines) => ({ pageLines }))
    .with(['T', ON], () => TERMINAL)
    .with(['T', P.union(OFF, RESTORE)], () => 'restore')
    .with([P._, ON], () => switches?.[0])
    .with([P._, OFF], () => switches?.[1])
    .with([P._, RESTORE], () => switches && 'restore')
    .otherwise(() => undefined);
}

interface Item {
  readonly start: number;
  readonly text: string;
  readonly argument?: Argument;
}

const parser = lazy(() => {
  const grammar = loadGrammar(recipe);
  const semantics = grammar.createSemantics();
  semantics.addOperation<Argument | undefined>('argument', {
    item_option: (_letter, setting, _next) => setting.argument(),
    item_unreadable: (_text) => undefined,
    setting_switch: (sign) => ({ kind: 'switch', sign: sign.sourceString }),
    setting_decimal(_whole, _point, _fraction) {
      return { kind: 'decimal', value: Number(this.sourceString) };
    },
    setting_based(_base, _mark, _digits) {
      const { value } = readNumeral(this.sourceString);
      return value === undefined ? undefined : { kind: 'integer', value };
    },
    setting_integer(_digits) {
      return { kind: 'integer', value: Number(this.sourceString) };
    },
    setting_bare: (_nothing) => ({ kind: 'bare' }),
    title(_open, _text, _close) {
      return { kind: 'title', text: this.sourceString.slice(1, -1).replaceAll("''", "'") };
    },
  });
  semantics.addOperation<Item[]>('items', {
    options: (list, strayComma, _remark) =>
      [...list.asIteration().children, ...strayComma.children].map((item) => ({
        start: item.source.startIdx,
        text: item.sourceString,
        argument: item.isTerminal() ? undefined : item.argument(),
      })),
  });
  return { grammar, semantics };
});

function parseItems(text: string): Item[] {
  const { grammar, semantics } = parser();
  const result = grammar.match(text);
  return result.succeeded() ? semantics(result).items() : [{ start: 0, text }];
}

/** The options of one source, in the order in which they were met. */
export class Options {
  readonly origins: Origin[] = [];
  /** Where `L*` asks for a new page of the listing. */
  readonly ejects: number[] = [];
  readonly history: { offset: number; settings: Settings }[];
  private readonly earlier = new Map<string, Change[]>();

  constructor(initial: Change = {}) {
    this.history = [{ offset: 0, settings: { ...DEFAULT_SETTINGS, ...initial } }];
  }

  get latest(): Settings {
    return this.at(Infinity);
  }

  at(offset: number): Settings {
    const index = lastAtMost(this.history, offset, (entry) => entry.offset);
    return this.history[index]?.settings ?? DEFAULT_SETTINGS;
  }

  /** Applies a list such as `A+,P48`. `locate` finds a part of the list in the source. */
  apply(list: string, locate: (start: number, length: number) => Span): Problem[] {
    return parseItems(list).flatMap(({ start, text, argument }) => {
      const span = locate(start, text.length);
      const letter = text.charAt(0).toUpperCase();
      const meant = argument && meaning(letter, argument);
      if (!meant) return [unknownOption(text, span)];
      if (meant === 'eject') this.ejects.push(span.start);
      else if (meant === 'restore') this.change(span, this.earlier.get(letter)?.pop() ?? {});
      else if ('origin' in meant) this.origins.push({ address: meant.origin, span });
      else this.set(letter, span, meant);
      return [];
    });
  }

  /** Applies the starting values. They have no remark, so a blank is as good as a comma. */
  start(list: string): Problem[] {
    const items = list.match(/('[^']*'|[^\s,])+/g);
    if (!items) return [];
    return this.apply(items.join(','), () => ({ start: 0, end: 0 })).map((found) => ({
      ...found,
      isOutsideSource: true,
    }));
  }

  private set(letter: string, span: Span, change: Change): void {
    if (!('title' in change)) {
      const replaced = Object.keys(change).map((key) => [key, this.latest[key as keyof Settings]]);
      const stack = this.earlier.get(letter) ?? [];
      stack.push(Object.fromEntries(replaced));
      this.earlier.set(letter, stack);
    }
    this.change(span, change);
  }

  private change(span: Span, change: Change): void {
    this.history.push({ offset: span.start, settings: { ...this.latest, ...change } });
  }
}
