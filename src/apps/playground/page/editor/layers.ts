// Decorations that are set from outside the editor, and that follow its text as it changes.
import { StateEffect, StateField, type Range, type Text } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';
import type { Span } from '../../protocol.js';

type Ranges = readonly Range<Decoration>[];

export function layer() {
  const replace = StateEffect.define<Ranges>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update(decorations, { changes, effects }) {
      const replacement = effects.findLast((effect) => effect.is(replace));
      return replacement ? Decoration.set(replacement.value, true) : decorations.map(changes);
    },
    provide: (self) => EditorView.decorations.from(self),
  });
  return { extension: field, set: (ranges: Ranges) => replace.of(ranges) };
}

/** The text may have changed since a place in it was worked out, so these allow for any place. */
export function onLine(text: Text, line: number | undefined, className: string): Ranges {
  if (line === undefined || line > text.lines) return [];
  return [Decoration.line({ class: className }).range(text.line(line).from)];
}

export function onSpan(text: Text, span: Span | undefined, className: string): Ranges {
  if (!span || span.start >= span.end || span.end > text.length) return [];
  return [Decoration.mark({ class: className }).range(span.start, span.end)];
}

export function offsetOf(text: Text, line: number, column: number): number {
  const { from, to } = text.line(Math.max(1, Math.min(line, text.lines)));
  return Math.max(from, Math.min(from + column - 1, to));
}
