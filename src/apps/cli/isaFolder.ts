// A folder of tables, as `--isa` and the `isa` commands read it.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../../../semantics/base/support.js';
import type { Tables } from '../../machine/instructionSet.js';
import { builtInTables } from '../../tables/builtIn.js';
import type { TableFile } from '../../tables/tables.js';
import { readText } from './files.js';
import { printable } from './terminal.js';

/** The tables that ship, named as their rules' places name them. They lie beside the bundle's folder. */
export const shippedFiles = () => tableFiles(join(__dirname, '..', 'isa'));

/** The name of a shipped file in a folder that holds one family, as a user's own does. */
export const withoutFamily = (name: string) => name.replace(/^mcs48[/\\]/, '');

/** Paths within the folder. Hidden files, such as an editor's, are no part of it. */
function filesIn(folder: string): string[] {
  const within = (path: string): string[] =>
    readdirSync(join(folder, path), { withFileTypes: true })
      .filter(({ name }) => !name.startsWith('.'))
      .flatMap((entry) =>
        entry.isDirectory() ? within(join(path, entry.name)) : [join(path, entry.name)],
      );
  try {
    return within('');
  } catch {
    throw new UsageError(`cannot read the folder ${folder}`);
  }
}

/** Named by their paths within the folder. */
export function tableFiles(folder: string): TableFile[] {
  return filesIn(folder)
    .filter((name) => name.endsWith('.isa'))
    .map((name) => ({ name, text: readText(join(folder, name)) }));
}

/** Absent if they have faults, which are then shown. */
export async function checkFolder(folder: string): Promise<Tables | undefined> {
  const files = tableFiles(folder).map(({ name, text }) => ({ name: join(folder, name), text }));
  if (files.length === 0) {
    throw new UsageError(`${folder} holds no .isa file; 'pas48 isa init FOLDER' makes a set`);
  }
  const { readTables, describeFault } = await import('../../tables/tables.js');
  const { tables, faults } = readTables(files, builtInTables().forms);
  for (const fault of faults) process.stderr.write(`${printable(describeFault(fault))}\n`);
  return tables;
}

/** Absent for no folder, which stands for the built-in tables. */
export async function tablesIn(folder: string | undefined): Promise<Tables | undefined> {
  if (folder === undefined) return undefined;
  const tables = await checkFolder(folder);
  if (!tables) throw new UsageError(`the tables in ${folder} have faults`);
  return tables;
}
