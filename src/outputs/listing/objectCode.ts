// The ROM image and the assembly listing.
import { hex } from '../../../semantics/base/support.js';
import { INTEL, labelAt, placedText, type Spelling } from '../../assembler/instructions.js';
import { aligned, hexBytes, labelledAddresses } from '../../assembler/writer.js';
import type { Compilation } from '../../compiler/compile.js';
import type { Image } from '../../machine/code.js';
import { codeRows, type CodeRow } from '../codeRows.js';
import { objectRows, ROW_BYTES } from '../intelHex.js';
import type { Section } from './printer.js';

/** The rows of the object file. */
export function romImage(image: Image, fill?: number): Section {
  return {
    name: 'OBJECT CODE TABLE',
    legend: `     ${hexBytes([...Array(ROW_BYTES).keys()])}`,
    groups: objectRows(image, fill).map(({ address, bytes }) => [
      `${hex(address, 3)}  ${hexBytes(bytes)}`,
    ]),
  };
}

function columns(
  location: string,
  bytes: string,
  label: string,
  text: string,
  remark = '',
): string {
  return `${location.padEnd(5)}${bytes.padEnd(11)}${label.padEnd(7)}${aligned(text).padEnd(19)} ${remark}`;
}

/** Data is shown a byte to a line. */
function singly(row: CodeRow): CodeRow[] {
  if (row.form || row.bytes.length <= 1) return [row];
  return row.bytes.map((byte, offset) => ({
    ...(offset === 0 ? row : { line: row.line }),
    address: row.address + offset,
    bytes: [byte],
  }));
}

export function assemblyListing(compilation: Compilation, image: Image): Section {
  const { target } = compilation;
  const rows = codeRows(compilation, image).flatMap(singly);
  const labelled = labelledAddresses(rows, target);
  const nameOf = (address: number) =>
    labelled.has(address) ? labelAt(address) : INTEL.address(address);

  function statementOf({ address, bytes, form, destination }: CodeRow): string {
    const spelling: Spelling = { ...INTEL, address: (near) => nameOf(destination ?? near) };
    if (form) return placedText({ address, bytes, form }, target, spelling);
    return bytes.map((byte) => `DB ${INTEL.value(byte)}`).join('');
  }

  const groups = rows.map((row, index) => {
    const { address, bytes, heading, line } = row;
    const before = rows[index - 1];
    const counter = before ? before.address + before.bytes.length : 0;
    const label = labelled.has(address) ? `${labelAt(address)}:` : '';
    const remark = line === undefined ? '' : `; LINE ${line}`;
    return [
      ...(heading ? ['', columns('', '', `; ${heading}`, '')] : []),
      ...(address === counter ? [] : [columns('', '', '', `ORG ${INTEL.address(address)}`)]),
      columns(hex(address, 3), hexBytes(bytes), label, statementOf(row), remark),
    ];
  });
  return {
    name: 'ASSEMBLY LISTING',
    legend: columns('LOC', 'OBJ CODE', 'SOURCE STATEMENT', ''),
    groups,
  };
}
