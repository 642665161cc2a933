// What the command line prints.
import type { Problem } from '../../../semantics/base/problems.js';
import type { Source } from '../../../semantics/base/source.js';
import { diagnose, type Diagnostic } from '../../compiler/diagnostics.js';
import { printable } from '../../outputs/printable.js';

const STYLES = { error: '1;31', warning: '1;33', strong: '1', faint: '2' };
const EXCERPT_WIDTH = 120;
const ELLIPSIS = '...';
const DOUBLE_WIDTH = /[\u2e80-\ud7a3\uff01-\uff60\u{1f300}-\u{1faff}]/gu;

export { printable };

export function styled(style: keyof typeof STYLES, text: string, stream = process.stderr): string {
  const hasColour = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return hasColour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

export const say = (text: string) => void process.stdout.write(`${text}\n`);
export const sayJson = (value: unknown) => say(JSON.stringify(value));

export function complain(message: string): void {
  process.stderr.write(`pas48: ${styled('error', 'error')}: ${printable(message)}\n`);
}

export function advise(message: string): void {
  process.stderr.write(`pas48: note: ${printable(message)}\n`);
}

/** The cells that a terminal gives to text: none for an accent, two for an ideograph or emoji. */
function cells(text: string): number {
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
  return count(/\P{M}/gu) + count(DOUBLE_WIDTH);
}

/** The source line with the marked text underlined. Of a long line, only the part around it. */
function excerpt({ line, column, endLine, endColumn, severity }: Diagnostic, source: Source) {
  const text = source.lineText(line);
  const from = text.length > EXCERPT_WIDTH ? Math.max(0, column - 1 - EXCERPT_WIDTH / 2) : 0;
  const to = Math.min(from + EXCERPT_WIDTH, text.length);
  const end = endLine === line ? Math.min(endColumn - 1, to) : to;
  const before = (from > 0 ? ELLIPSIS : '') + printable(text.slice(from, column - 1));
  const rest = printable(text.slice(column - 1, to)) + (to < text.length ? ELLIPSIS : '');
  const marks = '^'.repeat(Math.max(1, cells(text.slice(column - 1, end))));
  return [
    ` ${line} | ${before}${rest}`,
    ` ${' '.repeat(String(line).length)} | ${' '.repeat(cells(before))}${styled(severity, marks)}`,
  ];
}

function rendered(file: string, source: Source, diagnostic: Diagnostic): string[] {
  const { severity, code, message, help, notes = [], line, column } = diagnostic;
  const place = line > 0 ? `${printable(file)}:${line}:${column}` : 'pas48: --options';
  const margin = ' '.repeat(String(line).length);
  return [
    `${place}: ${styled(severity, `${severity}[${code}]`)}: ${styled('strong', printable(message))}`,
    ...(line > 0 ? excerpt(diagnostic, source) : []),
    ...notes.map((note) => ` ${margin} = note: ${printable(note)}`),
    ` ${margin} = help: ${printable(help)}`,
  ];
}

/** Every file of a command has the same starting options, and one complaint about them is enough. */
const shownOfCommandLine = new Set<string>();

export function showProblems(file: string, source: Source, problems: readonly Problem[]): void {
  for (const problem of problems) {
    if (problem.isOutsideSource) {
      if (shownOfCommandLine.has(problem.message)) continue;
      shownOfCommandLine.add(problem.message);
    }
    process.stderr.write(`${rendered(file, source, diagnose(problem, source)).join('\n')}\n`);
  }
}
