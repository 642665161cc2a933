import { UsageError } from '../../semantics/base/support.js';
import type { Tables } from '../machine/instructionSet.js';
import { builtInTables } from './builtIn.js';

/** Derives a back end from the text of a folder of tables, given by file name. */
export async function loadIsa(files: Readonly<Record<string, string>>): Promise<Tables> {
  const { readTables, describeFault } = await import('./tables.js');
  const { tables, faults } = readTables(
    Object.entries(files)
      .filter(([name]) => name.endsWith('.isa'))
      .map(([name, text]) => ({ name, text })),
    builtInTables().forms,
  );
  if (!tables) throw new UsageError(faults.map(describeFault).join('\n'));
  return tables;
}
