// The first part of the listing: the source, with each message under its line.
import { groupBy, hex } from '../../../semantics/base/support.js';
import type { Compilation } from '../../compiler/compile.js';
import { diagnose, type Diagnostic } from '../../compiler/diagnostics.js';
import { locationCounters } from './locations.js';
import type { Printer } from './printer.js';

const FLAG = '*****';
const MARGIN = 11;
const LAST_MARKED_COLUMN = 200;

/** The four classes of Appendix D. */
function classOf({ severity, code }: Diagnostic): string {
  if (severity === 'warning') return 'WARNING';
  if (code.startsWith('E2')) return 'SYNTAX ERROR';
  return code.startsWith('E3') ? 'COMPILER ERROR' : 'SEMANTIC ERROR';
}

const flagged = (text: string) => FLAG.padEnd(MARGIN) + text;

function messageLines(diagnostic: Diagnostic): string[] {
  const { code, message, notes = [], line, column } = diagnostic;
  const isMarked = line > 0 && column <= LAST_MARKED_COLUMN;
  const place = line > 0 ? `AT LINE ${line}` : 'IN THE OPTIONS';
  return [
    ...(isMarked ? [`${' '.repeat(column - 1)}^`] : []),
    `${classOf(diagnostic)} ${place} [${code}]: ${message}`,
    ...notes.map((note) => `  ${note}`),
  ].map(flagged);
}

function tally(diagnostics: readonly Diagnostic[]): string {
  const counts = [...groupBy(diagnostics, ({ severity }) => severity.toUpperCase())];
  return counts.map(([kind, { length }]) => `${length} ${kind}${length > 1 ? 'S' : ''}`).join(', ');
}

export function printSource(compilation: Compilation, printer: Printer): void {
  const { source, options, problems } = compilation;
  const diagnostics = problems.map((problem) => diagnose(problem, source));
  const messages = groupBy(diagnostics, ({ line }) => line);
  const ejects = new Set(options.ejects.map((offset) => source.position(offset).line));
  const counters = locationCounters(compilation);

  printer.print((messages.get(0) ?? []).flatMap(messageLines), options.at(0));
  for (const [index, span] of source.lines.entries()) {
    const line = index + 1;
    const settings = options.at(span.end);
    const own = messages.get(line) ?? [];
    if (ejects.has(line)) printer.eject();
    // The lines that switch the listing off and on again are both shown.
    if (!settings.sourceListing && !options.at(span.start).sourceListing && own.length === 0)
      continue;
    const counter = counters[index];
    const margin = `${counter === undefined ? '---' : hex(counter, 3)} ${String(line).padStart(5)}`;
    const text = source.slice(span).replace(/\cZ+$/, '');
    printer.print([margin.padEnd(MARGIN) + text, ...own.flatMap(messageLines)], settings);
  }
  if (diagnostics.length > 0) printer.print(['', flagged(tally(diagnostics))], options.latest);
}
