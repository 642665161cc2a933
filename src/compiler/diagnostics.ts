// Problems as a user meets them: with lines and columns.
import type { Note, Problem } from '../../semantics/base/problems.js';
import type { Source } from '../../semantics/base/source.js';

/**
 * Lines and columns count from 1. The end is the first place after the marked text. All four are
 * 0 for a problem with the starting options, which has no place in the source.
 */
export interface Diagnostic {
  readonly code: string;
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly help: string;
  /** Further facts, such as a chain of calls or the line of an earlier declaration. */
  readonly notes?: readonly string[];
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

const NOWHERE = { line: 0, column: 0 };

export function diagnose(problem: Problem, source: Source): Diagnostic {
  const { code, severity, message, help, span, notes, isOutsideSource } = problem;
  const start = isOutsideSource ? NOWHERE : source.position(span.start);
  const end = isOutsideSource ? NOWHERE : source.position(span.end);
  const placed = (note: Note) => {
    const line = note.span && source.position(note.span.start).line;
    return line ? `line ${line}: ${note.text}` : note.text;
  };
  return {
    code,
    severity,
    message,
    help,
    ...(notes && { notes: notes.map(placed) }),
    ...start,
    endLine: end.line,
    endColumn: end.column,
  };
}
