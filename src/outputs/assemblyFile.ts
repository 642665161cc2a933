// The assembly file: source that assembles to the object file, with the Pascal in its comments.
import { present } from '../../semantics/base/support.js';
import { dialectNamed } from '../assembler/dialects.js';
import { writeAssembly } from '../assembler/writer.js';
import type { Compilation } from '../compiler/compile.js';
import { codeRows } from './codeRows.js';

/** For a compilation without errors. */
export function assemblyText(compilation: Compilation, dialect = dialectNamed()): string {
  const { source, options, unit, target } = compilation;
  const rows = codeRows(compilation, present(compilation.image, 'image'));
  const commented = rows.map((row, index) => {
    const { line } = row;
    if (line === undefined || line === rows[index - 1]?.line) return row;
    return { ...row, comments: [`LINE ${line}: ${source.lineText(line).trim()}`] };
  });
  const title = options.history.map(({ settings }) => settings.title).find(Boolean);
  const preface = [`${unit?.program.name.text}, compiled by pas48`, ...(title ? [title] : [])];
  return writeAssembly(commented, target, dialect, preface);
}
