// A BEGIN or END too few shows only much later, but the indentation tells where it belongs.
// These are guesses: like any repair, one is taken only if the grammar then goes further.
import { withNote } from '../../base/problems.js';
import type { Draft } from './draft.js';
import { deletion, insertion, type Repair } from './edits.js';

const CLOSERS = new Map([
  ['BEGIN', 'END'],
  ['CASE', 'END'],
  ['REPEAT', 'UNTIL'],
]);
const OPENERS = new Map([
  ['END', 'BEGIN'],
  ['UNTIL', 'REPEAT'],
]);
const MOST_SUSPECTS = 12;
const COST = 1;

interface Line {
  readonly first: number;
  readonly indent: number;
}

interface Opener {
  readonly index: number;
  readonly line: Line;
  readonly column: number;
  /** Of the first line inside it. */
  bodyIndent?: number;
  isSuspect?: boolean;
}

function unclosed(draft: Draft, opener: Opener, before: number): Repair[] {
  const word = draft.textAt(opener.index);
  const at = draft.textAt(before - 1) === ';' ? before - 1 : before;
  const closing = insertion(draft, at, 'END');
  const note = `by the indentation, this ${word} ends there`;
  const report = () => withNote(closing.report(), note, draft.span(opener.index));
  const isStray = word !== 'CASE' && !draft.beginsLine(opener.index + 1);
  const repairs = [{ ...closing, report }, deletion(draft, opener.index)];
  return isStray ? repairs.reverse() : repairs;
}

/** The opener may be indented like the statements that it holds, or like the one that holds it. */
function unopened(draft: Draft, closer: number, earlier: readonly Line[], own: Line): Repair[] {
  const word = draft.textAt(closer);
  const level = (earlier.at(-1)?.indent ?? 0) > own.indent ? own.indent : own.indent - 1;
  const first =
    earlier[earlier.findLastIndex(({ indent }) => indent <= level) + 1]?.first ?? closer;
  const opening = insertion(draft, first, OPENERS.get(word) ?? '');
  const note = `by the indentation, this ${word} belongs to it`;
  const report = () => withNote(opening.report(), note, draft.span(closer));
  const repairs = [{ ...opening, report }, deletion(draft, closer)];
  return draft.beginsLine(closer) ? repairs : repairs.reverse();
}

/** Repairs at the places, up to a failure, where the indentation and the nesting disagree. */
export function repairsByIndentation(draft: Draft, failure: number): Repair[] {
  const suspects: (() => Repair[])[] = [];
  const open: Opener[] = [];
  const lines: Line[] = [];
  let lineNumber = 0;
  for (const [index, { text }] of draft.tokens.slice(0, failure + 1).entries()) {
    const place = draft.reading.source.position(draft.span(index).start);
    const beginsLine = place.line > lineNumber;
    lineNumber = place.line;
    if (beginsLine) lines.push({ first: index, indent: place.column });
    const line = lines.at(-1) as Line;
    const inner = open.at(-1);

    // Labels are often pulled out to the margin, so they tell nothing.
    if (beginsLine && inner && !inner.isSuspect && !/^\d/.test(text)) {
      if (index === inner.index + 1) inner.bodyIndent = line.indent;
      const least = (!OPENERS.has(text) && inner.bodyIndent) || inner.line.indent;
      inner.isSuspect = line.indent < least;
      if (inner.isSuspect) suspects.push(() => unclosed(draft, inner, index));
    }
    if (CLOSERS.has(text)) open.push({ index, line, column: place.column });
    else if (OPENERS.has(text)) {
      const matches = inner && CLOSERS.get(draft.textAt(inner.index)) === text;
      if (matches) open.pop();
      const count = lines.length - 1;
      const isTooDeep = inner && line.indent > inner.line.indent && line.indent !== inner.column;
      if (!matches || (beginsLine && isTooDeep)) {
        suspects.push(() => unopened(draft, index, lines.slice(0, count), line));
      }
    }
  }
  // One fault makes every level around it disagree too, so the earliest is the likeliest.
  return suspects
    .slice(-MOST_SUSPECTS)
    .flatMap((repairs) => repairs())
    .map((repair) => ({ ...repair, cost: COST }));
}
