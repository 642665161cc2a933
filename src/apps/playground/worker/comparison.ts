// The plain and the optimised code of one program, side by side for each line.
import { groupBy } from '../../../../semantics/base/support.js';
import type { Compilation } from '../../../compiler/compile.js';
import type { AssemblyRow, Comparison, Listed } from '../protocol.js';
import { assemblyRows } from './assembly.js';

/** Stands for the code that no line asks for. */
const NO_LINE = 0;

function rowsByLine(compilation: Compilation): Map<number, AssemblyRow[]> {
  const rows = compilation.image ? assemblyRows(compilation, compilation.image) : [];
  return groupBy(rows, ({ line = NO_LINE }) => line);
}

function listed(rows: readonly AssemblyRow[] = []): Listed {
  return {
    bytes: rows.reduce((sum, { bytes }) => sum + bytes.length, 0),
    instructions: rows.map(({ label, text }) => ({ label, text })),
  };
}

export function compare(plain: Compilation, optimised: Compilation): Comparison {
  const { source } = plain;
  const plainRows = rowsByLine(plain);
  const optimisedRows = rowsByLine(optimised);
  const lines = [...new Set([...plainRows.keys(), ...optimisedRows.keys()])].sort((a, b) => a - b);
  return {
    plainBytes: plain.image?.size,
    optimisedBytes: optimised.image?.size,
    rows: lines.map((line) => ({
      ...(line === NO_LINE
        ? { title: 'Reset and interrupt vectors' }
        : { title: source.lineText(line).trim(), line, span: source.lines[line - 1] }),
      plain: listed(plainRows.get(line)),
      optimised: listed(optimisedRows.get(line)),
    })),
  };
}
