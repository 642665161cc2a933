// A compiled program as the page lists it.
import { dialectNamed } from '../../../assembler/dialects.js';
import { INTEL, labelAt, placedText, type Spelling } from '../../../assembler/instructions.js';
import { labelledAddresses } from '../../../assembler/writer.js';
import type { Compilation } from '../../../compiler/compile.js';
import type { Image } from '../../../machine/code.js';
import type { Machine, Place } from '../../../machine/machine.js';
import { placeKey } from '../../../machine/rules.js';
import { perTarget, rowsOf } from '../../../machine/target.js';
import { codeRows, type CodeRow } from '../../../outputs/codeRows.js';
import { sourceMap } from '../../../outputs/sourceMap.js';
import { bytesPerPage } from '../../../outputs/usage.js';
import type { AssemblyRow, RomPage, Span } from '../protocol.js';

const DATA_BYTES_IN_A_ROW = 4;

const showPlace = (place: Place) => `isa/${placeKey(place)}`;

const ruleTexts = perTarget(
  ({ tables }) => new Map(rowsOf(tables).map(({ place, text }) => [showPlace(place), text])),
);

function inShortRows(row: CodeRow): CodeRow[] {
  if (row.form || row.bytes.length === 0) return [row];
  return Array.from({ length: Math.ceil(row.bytes.length / DATA_BYTES_IN_A_ROW) }, (_, index) => {
    const offset = index * DATA_BYTES_IN_A_ROW;
    const bytes = row.bytes.slice(offset, offset + DATA_BYTES_IN_A_ROW);
    return { ...(index === 0 ? row : { line: row.line }), address: row.address + offset, bytes };
  });
}

export function assemblyRows(compilation: Compilation, image: Image): AssemblyRow[] {
  const { target } = compilation;
  const map = sourceMap(compilation);
  const rows = codeRows(compilation, image).flatMap(inShortRows);
  const labelled = labelledAddresses(rows, target);
  const spelling: Spelling = {
    ...INTEL,
    address: (address) => (labelled.has(address) ? labelAt(address) : INTEL.address(address)),
  };
  const directive = dialectNamed().data;
  const data = (bytes: readonly number[]) =>
    bytes.length > 0 ? `${directive} ${bytes.map(spelling.value).join(',')}` : '';

  return rows.map(({ address, bytes, form, heading, line }) => {
    const content = map.at(address)?.content;
    const place = content?.kind === 'instruction' && content.rule && showPlace(content.rule);
    return {
      address,
      bytes,
      heading,
      label: labelled.has(address) ? labelAt(address) : undefined,
      text: form ? placedText({ address, bytes, form }, target, spelling) : data(bytes),
      cycles: form?.cycles,
      rule: place ? { place, text: ruleTexts(target).get(place) ?? '' } : undefined,
      line,
      span: line === undefined ? undefined : content?.site.span,
    };
  });
}

function runsIn(image: Image, page: number, pageBytes: number): Span[] {
  const runs: { start: number; end: number }[] = [];
  for (let offset = 0; offset < pageBytes; offset++) {
    if (!image.has(page * pageBytes + offset)) continue;
    const last = runs.at(-1);
    if (last?.end === offset) last.end++;
    else runs.push({ start: offset, end: offset + 1 });
  }
  return runs;
}

export function romPages(image: Image, romBytes: number, machine: Machine): RomPage[] {
  return bytesPerPage(image, romBytes, machine).map((used, page) => ({
    used,
    size: machine.pageBytes,
    runs: runsIn(image, page, machine.pageBytes),
  }));
}
