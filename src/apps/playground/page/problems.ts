// The list of problems under the editor, and the verdict on a build.
import { counted } from '../../../outputs/wording.js';
import type { Build, Diagnostic } from '../protocol.js';
import { element, fill, moveByArrows, part, setText, span } from './dom.js';

function verdictOn({ diagnostics, program }: Build): string {
  const counts = (['error', 'warning'] as const).flatMap((wanted) => {
    const { length } = diagnostics.filter(({ severity }) => severity === wanted);
    return length > 0 ? counted(length, wanted) : [];
  });
  const outcome = program
    ? `Built for the ${program.chip}: ${program.bytes} of ${program.romBytes} bytes`
    : 'Not built';
  return [outcome, ...counts].join(' · ');
}

export function showProblems(build: Build, goTo: (diagnostic: Diagnostic) => void): void {
  const entries = build.diagnostics.map((diagnostic) => {
    const { severity, code, message, help, notes = [], line, column } = diagnostic;
    const entry = element(
      'button',
      { type: 'button', class: severity },
      span('place', `${line}:${column}`),
      span('message', span('code', `${severity}[${code}]`), ` ${message}`),
      ...[...notes, help].map((text) => span('help', text)),
    );
    entry.addEventListener('click', () => goTo(diagnostic));
    return entry;
  });
  moveByArrows(entries, 'vertical');
  fill(
    part('#problems'),
    entries.map((entry) => element('li', {}, entry)),
  );
  const verdict = part('#verdict');
  verdict.className = !build.program ? 'error' : entries.length > 0 ? 'warning' : 'good';
  setText(verdict, verdictOn(build));
}
