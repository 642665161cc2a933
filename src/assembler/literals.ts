// The numbers and strings of assembly source.
import type { Span } from '../../semantics/base/source.js';
import { refuse } from './messages.js';

export const LARGEST_VALUE = 2 ** 32 - 1;

const NUMERALS: readonly (readonly [shape: RegExp, base: number])[] = [
  [/^(\d+)D?$/, 10],
  [/^([\dA-F]+)H$/, 16],
  [/^(?:\$|0X)([\dA-F]+)$/, 16],
  [/^([01]+)B$/, 2],
  [/^(?:%|0B)([01]+)$/, 2],
  [/^([0-7]+)[OQ]$/, 8],
];

const ESCAPES: Readonly<Record<string, string>> = {
  '\\0': '\0',
  '\\t': '\t',
  '\\n': '\n',
  '\\r': '\r',
  '\\\\': '\\',
  '\\"': '"',
  "\\'": "'",
};

export function numberValue(text: string, span: Span): number {
  const [value] = NUMERALS.flatMap(([shape, base]) => {
    const digits = shape.exec(text)?.[1];
    return digits ? [parseInt(digits, base)] : [];
  });
  return value !== undefined && value <= LARGEST_VALUE ? value : refuse('badNumber', span, text);
}

/** `text` has its quotes. */
export function stringBytes(text: string, span: Span): number[] {
  const inner = text.slice(1, -1);
  const unescape = (escape: string) => ESCAPES[escape] ?? refuse('badString', span, escape);
  const meant = text.startsWith("'")
    ? inner.replaceAll("''", "'")
    : inner.replace(/\\(\d+|.)/gs, unescape);
  return [...meant].map((character) =>
    character <= '\x7f' ? character.charCodeAt(0) : refuse('badString', span, character),
  );
}
