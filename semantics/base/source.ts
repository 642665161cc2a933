import { LIMITS } from './limits.js';
import { lastAtMost } from './support.js';

/** Offsets into the user's text; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Lines and columns count from 1, and a tab is one column. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export class Source {
  /** Each line, without its line end. */
  readonly lines: readonly Span[];

  constructor(readonly text: string) {
    const lines: Span[] = [];
    let start = 0;
    for (const lineEnd of text.matchAll(/\r\n?|\n/g)) {
      // The reader refuses such a text, so the rest need not take memory as lines.
      if (start > LIMITS.characters) break;
      lines.push({ start, end: lineEnd.index });
      start = lineEnd.index + lineEnd[0].length;
    }
    if (start < text.length || lines.length === 0) lines.push({ start, end: text.length });
    this.lines = lines;
  }

  position(offset: number): Position {
    const index = lastAtMost(this.lines, offset, (line) => line.start);
    const { start, end } = this.lines[index] ?? { start: 0, end: 0 };
    return { line: index + 1, column: Math.min(offset, end) - start + 1 };
  }

  lineText(line: number): string {
    const span = this.lines[line - 1];
    return span ? this.slice(span) : '';
  }

  slice(span: Span): string {
    return this.text.slice(span.start, span.end);
  }
}
