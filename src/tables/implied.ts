// What a folder of tables gets without saying it: what format 1 took for granted, and the
// simplifications, which hold on every chip.
import { lazy } from '../../semantics/base/support.js';
import { impliedJson } from '../generated/implied.js';
import { Faults } from './faults.js';
import { parseFiles, type Parsed, type ParsedTables } from './files.js';
import type { ChipEntry, MachineEntry } from './written.js';

const implied = lazy(() => parseFiles(JSON.parse(impliedJson), new Faults()));

const isFormer = (entries: readonly Parsed<unknown>[]) =>
  entries.length > 0 && entries.every(({ format }) => format === 1);

/** In format 1, a port named PORTn was wired to the pin Pn. */
function wired(parsed: Parsed<ChipEntry>): Parsed<ChipEntry> {
  const { entry, format } = parsed;
  if (format > 1 || entry.kind !== 'port' || !/^PORT\d$/.test(entry.name.text)) return parsed;
  return {
    ...parsed,
    entry: { ...entry, on: { ...entry.name, text: entry.name.text.replace('ORT', '') } },
  };
}

export function withImplied(written: ParsedTables): ParsedTables {
  const { machine, chips, simplifications } = written;
  const keyOf = ({ entry }: Parsed<MachineEntry>) =>
    `${entry.kind} ${'name' in entry && entry.name.text}`;
  const defined = new Set(machine.map(keyOf));
  return {
    ...written,
    machine: [
      ...machine,
      ...(isFormer(machine) ? implied().machine.filter((one) => !defined.has(keyOf(one))) : []),
    ],
    chips: [...(isFormer(chips) ? implied().chips : []), ...chips.map(wired)],
    simplifications: simplifications.length > 0 ? simplifications : implied().simplifications,
  };
}
