// Cuts the files into entries: a line and the indented lines after it.
import type { Faults, Located } from './faults.js';
import { ENTRY_RULES, parseEntry } from './notation.js';
import type { Entries } from './written.js';

const FORMAT_VERSION = 1;

export interface TableFile {
  readonly name: string;
  readonly text: string;
}

export interface Parsed<Entry> extends Located {
  readonly entry: Entry;
}

export type ParsedTables = { [Kind in keyof Entries]: Parsed<Entries[Kind]>[] };

const COMMENT = /#(?!\{).*/;

function cut({ name, text }: TableFile): Located[] {
  const entries: { text: string; place: Located['place'] }[] = [];
  const lines = text.replace(/^\uFEFF/, '').split(/\r\n?|\n/);
  lines.forEach((written, index) => {
    const line = written.replace(COMMENT, '').trimEnd();
    const current = entries.at(-1);
    if (current && !/^\S/.test(line)) current.text += `\n${line}`;
    else if (line) entries.push({ text: line, place: { file: name, line: index + 1, column: 1 } });
  });
  return entries.map((entry) => ({ ...entry, text: entry.text.trimEnd() }));
}

function kindOf(
  file: string,
  [format, table]: Located[],
  faults: Faults,
): keyof Entries | undefined {
  const start = { file, line: 1, column: 1 };
  const version = /^format\s+(\d+)$/.exec(format?.text ?? '')?.[1];
  if (Number(version) !== FORMAT_VERSION) {
    const message = version
      ? `this release reads format ${FORMAT_VERSION}, not format ${version}`
      : `a table begins with the line 'format ${FORMAT_VERSION}'`;
    faults.add(format?.place ?? start, message);
    return undefined;
  }
  const kinds = Object.keys(ENTRY_RULES) as (keyof Entries)[];
  const kind = kinds.find((known) => known === /^table\s+(\w+)$/.exec(table?.text ?? '')?.[1]);
  if (!kind) faults.add(table?.place ?? start, `expected 'table' and one of: ${kinds.join(', ')}`);
  return kind;
}

/** Files count in the order of their names, whatever order a file system lists them in. */
export function parseFiles(files: readonly TableFile[], faults: Faults): ParsedTables {
  const tables: ParsedTables = {
    machine: [],
    instructions: [],
    chips: [],
    rules: [],
    pages: [],
    rewrites: [],
  };
  const add = <Kind extends keyof Entries>(kind: Kind, entries: Located[]) =>
    tables[kind].push(
      ...faults.each(entries, (one) => [{ ...one, entry: parseEntry(kind, one.text) }]),
    );
  for (const file of files.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
    const entries = cut(file);
    const kind = kindOf(file.name, entries, faults);
    if (kind) add(kind, entries.slice(2));
  }
  return tables;
}
