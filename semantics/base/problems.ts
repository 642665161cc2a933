import { MESSAGES, type Message, type MessageName } from './messages.js';
import type { Span } from './source.js';

/** A further fact about a problem, often at another place. */
export interface Note {
  readonly text: string;
  readonly span?: Span;
}

/** What people ask of the language, and only an extension has. */
export type Lack =
  'multiplication' | 'division' | 'ranges' | 'otherwise' | 'wideType' | 'placement';

/** A message at a place in the source. */
export interface Problem {
  readonly code: string;
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly help: string;
  readonly span: Span;
  readonly notes?: readonly Note[];
  /** It is about the starting options, so its span means nothing. */
  readonly isOutsideSource?: boolean;
  readonly lack?: Lack;
}

type Place = Span | { readonly span: Span };

const PLACEHOLDER = /\b(ch|id|sym|num|hex)\b/g;
const LONGEST_QUOTATION = 64;

const spanOf = (where: Place): Span => ('span' in where ? where.span : where);

/** The bare place, for a warning that matters even in code that an extension generated. */
export function asWritten(where: Place): Span {
  const { start, end } = spanOf(where);
  return { start, end };
}

/** Text of the user's, short enough for a message. */
export function clipped(text: string): string {
  return text.length > LONGEST_QUOTATION ? `${text.slice(0, LONGEST_QUOTATION)}...` : text;
}

/** The arguments fill the message's placeholders in order. */
export function problem(
  which: MessageName | Message,
  where: Place,
  ...args: (string | number)[]
): Problem {
  const { code, text, help } = typeof which === 'string' ? MESSAGES[which] : which;
  let next = 0;
  return {
    code,
    severity: code.startsWith('W') ? 'warning' : 'error',
    message: text.replace(PLACEHOLDER, () => clipped(String(args[next++]))),
    help,
    span: spanOf(where),
  };
}

/** Replaces the table's help, if the context gave better. */
export function withHelp(found: Problem, help: string | undefined): Problem {
  return help === undefined ? found : { ...found, help };
}

export function withNote(found: Problem, text: string, where?: Place): Problem {
  const note = where ? { text, span: spanOf(where) } : { text };
  return { ...found, notes: [...(found.notes ?? []), note] };
}

export const isMessage = (found: Problem, which: MessageName) =>
  found.code === MESSAGES[which].code;

export function hasErrors(problems: readonly Problem[]): boolean {
  return problems.some(({ severity }) => severity === 'error');
}
