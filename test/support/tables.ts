// Changed copies of the tables.
import { readdirSync, readFileSync } from 'node:fs';
import { describeFault, readTables } from '../../src/tables/tables.js';

export function filesIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.isa'));
  return Object.fromEntries(names.map((name) => [name, readFileSync(`${folder}/${name}`, 'utf8')]));
}

export const SHIPPED = filesIn('isa/mcs48');

export const listed = (files) => Object.entries(files).map(([name, text]) => ({ name, text }));

/** A file whose first entry is on line 3. */
export const tableOf = (kind, ...entries) => ['format 1', `table ${kind}`, ...entries].join('\n');

export const faultsIn = (files) => readTables(listed(files)).faults.map(describeFault);

/** The shipped tables, with these files added or put in their place. */
export function tablesWith(files) {
  const { tables, faults } = readTables(listed({ ...SHIPPED, ...files }));
  if (!tables) throw new Error(faults.map(describeFault).join('\n'));
  return tables;
}

/** A shipped file with one change, which must apply. */
export function edited(name, pattern, replacement) {
  const text = SHIPPED[name].replace(pattern, replacement);
  if (text === SHIPPED[name]) throw new Error(`${name} has no ${pattern}`);
  return { [name]: text };
}
