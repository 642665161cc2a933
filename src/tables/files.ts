// Cuts the files into entries: a line and the indented lines after it.
import type { Row } from '../machine/rules.js';
import type { Faults, Located } from './faults.js';
import { ENTRY_RULES, parseEntry } from './notation.js';
import type { Entries } from './written.js';

/** The newest. Each file has a format of its own, and every earlier one is read too. */
const FORMAT = 2;

export interface TableFile {
  readonly name: string;
  readonly text: string;
}

export interface Parsed<Entry> extends Located {
  readonly entry: Entry;
  readonly format: number;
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

function headingOf(file: string, [first, second]: Located[], faults: Faults) {
  const start = { file, line: 1, column: 1 };
  const version = /^format\s+(\d+)$/.exec(first?.text ?? '')?.[1];
  const format = Number(version);
  if (!(format >= 1 && format <= FORMAT)) {
    const message = version
      ? `this release reads formats 1 to ${FORMAT}, not format ${version}`
      : `a table begins with the line 'format ${FORMAT}'`;
    faults.add(first?.place ?? start, message);
    return undefined;
  }
  const kinds = Object.keys(ENTRY_RULES) as (keyof Entries)[];
  const kind = kinds.find((known) => known === /^table\s+(\w+)$/.exec(second?.text ?? '')?.[1]);
  if (!kind) faults.add(second?.place ?? start, `expected 'table' and one of: ${kinds.join(', ')}`);
  return kind && { kind, format };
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
    simplifications: [],
  };
  const add = <Kind extends keyof Entries>(kind: Kind, format: number, entries: Located[]) =>
    tables[kind].push(
      ...faults.each(entries, (one) => [
        { ...one, format, entry: parseEntry(kind, one.text, format) },
      ]),
    );
  for (const file of files.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
    const entries = cut(file);
    const heading = headingOf(file.name, entries, faults);
    if (heading) add(heading.kind, heading.format, entries.slice(2));
  }
  return tables;
}

/** An entry as one line, for messages. */
export const rowOf = ({ text, place }: Located): Row => ({
  text: text.replace(/\s+/g, ' '),
  place,
});
