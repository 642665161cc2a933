import { compileText } from '../../src/compiler/compile.js';
import { diagnose } from '../../src/compiler/diagnostics.js';
import { requestFrom } from '../../src/compiler/request.js';

export function diagnosticsOf(text, options = {}) {
  const { problems, source } = compileText(text, requestFrom({ columns: 'all', ...options }));
  return problems.map((problem) => diagnose(problem, source));
}

export const codesOf = (text, options = {}) => diagnosticsOf(text, options).map(({ code }) => code);

/** The one diagnostic that a source gets. */
export function onlyDiagnostic(text, options = {}) {
  const diagnostics = diagnosticsOf(text, options);
  expect(diagnostics.map(({ message }) => message)).toHaveLength(1);
  return diagnostics[0];
}

const VARIABLES =
  `VAR X[2], Y[3], I[4], SAVE[7], M[32], N[33] : INTEGER; B[5] : BOOLEAN; C[6] : CHAR;
  T[40] : ARRAY[1..8] OF INTEGER;`.replace('\n', '');

/** A program with variables of every kind, whose statements begin on line 2. */
export const program = (statements, procedures = '') =>
  `PROGRAM P; ${VARIABLES} ${procedures} BEGIN\n${statements}\nEND.`;
