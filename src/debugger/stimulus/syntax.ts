// Parses one line of a stimulus file. Spans count from the start of the line.
import type { Node } from 'ohm-js';
import { recipe } from '../../../grammar/generated/stimulus.js';
import type { Span } from '../../../semantics/base/source.js';
import { lazy } from '../../../semantics/base/support.js';
import { readNumeral } from '../../../semantics/syntax/numbers.js';
import { loadGrammar, spanOf } from '../../../semantics/syntax/recipes.js';
import type { SignalName } from '../signals.js';

export type Spanned<T> = T & { readonly span: Span };

/** `perSecond` is how many of its unit make a second, and absent for machine cycles. */
export type Time = Spanned<{ readonly amount: number; readonly perSecond?: number }>;
/** NaN for a number with a wrong base or digit. */
export type WrittenValue = Spanned<{ readonly value: number }>;
export type Relation = '=' | '<>' | '<' | '<=' | '>' | '>=';

export type When =
  | { readonly kind: 'end' }
  | { readonly kind: 'at' | 'after'; readonly time: Time }
  | {
      readonly kind: 'every';
      readonly period: Time;
      readonly from?: Time;
      readonly until?: Time;
      readonly times?: WrittenValue;
    };

export type WrittenAction = Spanned<
  | { readonly kind: 'halted' | 'safe' | 'stop' }
  | { readonly kind: 'toggle'; readonly signal: Spanned<SignalName> }
  | { readonly kind: 'drive'; readonly signal: Spanned<SignalName>; readonly value: WrittenValue }
  | {
      readonly kind: 'compare';
      readonly signal: Spanned<SignalName>;
      readonly relation: Relation;
      readonly value: WrittenValue;
    }
>;

export type Line =
  | { readonly kind: 'blank' }
  | { readonly kind: 'format'; readonly version: WrittenValue }
  | { readonly kind: 'entry'; readonly when: When; readonly actions: readonly WrittenAction[] }
  | { readonly kind: 'unreadable'; readonly span: Span; readonly expected: string };

const UNITS_PER_SECOND: Readonly<Record<string, number>> = { s: 1, ms: 1e3, us: 1e6, µs: 1e6 };

const optional = (node: Node) => node.children[0]?.tree();

function spanned<T>(node: Node, fields: T): Spanned<T> {
  return { ...fields, span: spanOf(node) };
}

const parser = lazy(() => {
  const grammar = loadGrammar(recipe);
  const semantics = grammar.createSemantics().addOperation<unknown>('tree', {
    Blank: (_end) => ({ kind: 'blank' }),
    Format: (_format, version) => ({ kind: 'format', version: version.tree() }),
    Entry: (when, actions) => ({
      kind: 'entry',
      when: when.tree(),
      actions: actions.asIteration().children.map((action) => spanned(action, action.tree())),
    }),
    When_end: (_at, _end) => ({ kind: 'end' }),
    When_at: (_at, time) => ({ kind: 'at', time: time.tree() }),
    When_after: (_after, time) => ({ kind: 'after', time: time.tree() }),
    When_every: (_every, period, _from, from, ending) => ({
      kind: 'every',
      period: period.tree(),
      from: optional(from),
      ...optional(ending),
    }),
    Ending_until: (_until, time) => ({ until: time.tree() }),
    Ending_times: (times, _times) => ({ times: times.tree() }),
    Action_compare: (_expect, signal, relation, value) => ({
      kind: 'compare',
      signal: signal.tree(),
      relation: relation.sourceString,
      value: value.tree(),
    }),
    Action_halted: (_expect, _halted) => ({ kind: 'halted' }),
    Action_safe: (_expect, _no, _hazards) => ({ kind: 'safe' }),
    Action_toggle: (_toggle, signal) => ({ kind: 'toggle', signal: signal.tree() }),
    Action_stop: (_stop) => ({ kind: 'stop' }),
    Action_drive: (signal, _equals, value) => ({
      kind: 'drive',
      signal: signal.tree(),
      value: value.tree(),
    }),
    signal(name, _open, index, _close, _dot, bit) {
      const fields = { index: optional(index)?.value, bit: optional(bit)?.value };
      return spanned(this, { name: name.sourceString, ...fields });
    },
    time(amount, _spaces, unit) {
      const perSecond = UNITS_PER_SECOND[unit.children[0]?.sourceString ?? ''];
      return spanned(this, { amount: Number(amount.sourceString), perSecond });
    },
    number({ ctorName, sourceString }) {
      const value = ctorName === 'based' ? readNumeral(sourceString).value : Number(sourceString);
      return spanned(this, { value: value ?? NaN });
    },
    character(_open, character, _close) {
      return spanned(this, { value: character.sourceString.charCodeAt(0) });
    },
    truth({ sourceString }) {
      return spanned(this, { value: Number(sourceString === 'true') });
    },
  });
  return { grammar, semantics };
});

/** Only A to Z are folded, so every character keeps its place. */
const folded = (text: string) =>
  text.replace(/'.'|[A-Z]/g, (part) => (part.length === 1 ? part.toLowerCase() : part));

export function parseLine(text: string): Line {
  const { grammar, semantics } = parser();
  const result = grammar.match(folded(text));
  if (!result.failed()) return semantics(result).tree();
  const start = result.getRightmostFailurePosition();
  const end = start + (/^\w+|^./.exec(text.slice(start))?.[0].length ?? 0);
  const expected = result.getExpectedText().replace('end of input', 'the end of the line');
  return { kind: 'unreadable', span: { start, end }, expected };
}

export function parseSignalName(text: string): SignalName | undefined {
  const { grammar, semantics } = parser();
  const result = grammar.match(folded(text), 'signal');
  return result.succeeded() ? semantics(result).tree() : undefined;
}
