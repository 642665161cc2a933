// What a folder of tables gets without saying it: what format 1 took for granted, and the
// simplifications, which hold on every chip.
import { lazy } from '../../semantics/base/support.js';
import { impliedJson } from '../generated/implied.js';
import { Faults } from './faults.js';
import { parseFiles, type Parsed, type ParsedTables } from './files.js';
import type { ChipEntry, MachineEntry } from './written.js';

const implied = lazy(() => parseFiles(JSON.parse(impliedJson), new Faults()));

const keyOf = ({ entry }: Parsed<MachineEntry | ChipEntry>) =>
  `${entry.kind} ${'name' in entry && entry.name.text}`;

/** What a table lacks of the implied entries, if any of its files is of format 1. */
function lacking<Entry extends MachineEntry | ChipEntry>(
  entries: readonly Parsed<Entry>[],
  all: () => readonly Parsed<Entry>[],
): Parsed<Entry>[] {
  if (!entries.some(({ format }) => format === 1)) return [];
  // In format 1 a chip table's names come on top of the implied ones, often for one group alone.
  const replaces = ({ entry, format }: Parsed<Entry>) => format > 1 || !('group' in entry);
  const defined = new Set(entries.filter(replaces).map(keyOf));
  return all().filter((one) => !defined.has(keyOf(one)));
}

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
  return {
    ...written,
    machine: [...machine, ...lacking(machine, () => implied().machine)],
    chips: [...lacking(chips, () => implied().chips), ...chips.map(wired)],
    simplifications: simplifications.length > 0 ? simplifications : implied().simplifications,
  };
}
