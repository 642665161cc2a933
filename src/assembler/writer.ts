// Writes assembly source. Its body is the same for every dialect: decimal numbers, labels with a
// colon on lines of their own, and indented mnemonics.
import { hex } from '../../semantics/base/support.js';
import type { Image } from '../machine/code.js';
import { isBanked } from '../machine/reach.js';
import type { Target } from '../machine/target.js';
import { dialectNamed, processorName, type Dialect } from './dialects.js';
import { disassemble } from './disassembler.js';
import {
  jumpDestination,
  labelAt,
  placedText,
  type Placed,
  type Spelling,
} from './instructions.js';

export interface Row extends Placed {
  /** It has a label even if no jump names it. */
  readonly isEntry?: boolean;
  /** Where it jumps to, if that is known better than its bytes can say: in another bank. */
  readonly destination?: number;
  /** Says what begins here. */
  readonly heading?: string;
  readonly comments?: readonly string[];
}

const INDENT = ' '.repeat(8);
const MNEMONIC_WIDTH = 6;
const STATEMENT_WIDTH = 24;
const LONGEST_COMMENT = 160;

/** Printable ASCII alone, without the last backslash that would join the next line to it. */
function comment(text: string): string {
  const plain = text.replace(/\s/g, ' ').replace(/[^ -~]/gu, '?');
  return `; ${plain.slice(0, LONGEST_COMMENT)}`.trimEnd().replace(/\\$/, '\\ ;');
}

/** Puts the operands in a column. */
export const aligned = (statement: string) =>
  statement.replace(/^(\S+) /, (_, mnemonic: string) => `${mnemonic.padEnd(MNEMONIC_WIDTH - 1)} `);

export const hexBytes = (bytes: readonly number[]) => bytes.map((byte) => hex(byte)).join(' ');

/** The addresses that get a label. A jump to where no row begins shows a number. */
export function labelledAddresses(rows: readonly Row[], target: Target): Set<number> {
  const named = new Set(rows.map((row) => row.destination ?? jumpDestination(row, target)));
  const labelled = rows.filter(({ address, isEntry }) => isEntry || named.has(address));
  return new Set(labelled.map(({ address }) => address));
}

function statement(text: string, remark?: string): string {
  if (remark === undefined) return INDENT + aligned(text);
  return `${INDENT}${aligned(text).padEnd(STATEMENT_WIDTH - 1)} ${comment(remark)}`;
}

/** A jump to another bank is written as if it stayed in its own, or AS would add a bank switch. */
function spellingFor({ destination }: Row, labelled: ReadonlySet<number>): Spelling {
  return {
    value: String,
    address(near) {
      const far = destination ?? near;
      if (!labelled.has(far)) return String(near);
      return labelAt(far) + (near === far ? '' : `${near > far ? '+' : ''}${near - far}`);
    },
  };
}

function statementsOf(row: Row, target: Target, dialect: Dialect, spelling: Spelling): string[] {
  const { address, bytes, form } = row;
  const data = (values: readonly number[]) => `${dialect.data} ${values.join(',')}`;
  const text = form && placedText({ address, bytes, form }, target, spelling);
  const isRefused = form && isBanked(form) && dialect.noLongJumpAt?.includes(address);
  if (text && !isRefused) return [statement(text, `${hex(address, 3)}  ${hexBytes(bytes)}`)];
  const lines: string[] = [];
  for (let offset = 0; offset < bytes.length; offset += dialect.bytesPerLine) {
    const values = bytes.slice(offset, offset + dialect.bytesPerLine);
    lines.push(statement(data(values), `${hex(address + offset, 3)}  ${text ?? hexBytes(values)}`));
  }
  return lines;
}

export function writeAssembly(
  rows: readonly Row[],
  target: Target,
  dialect: Dialect,
  preface: readonly string[],
): string {
  const labelled = labelledAddresses(rows, target);
  const lines = [...preface, `For the ${target.chip.name} and ${dialect.assembler}`].map(comment);
  const processor = dialect.processor?.replace('{}', () => processorName(dialect, target));
  if (processor) lines.push('', INDENT + processor);
  const unwritten = new Set(labelled);
  let counter: number | undefined;
  for (const row of rows) {
    const { address, heading, comments = [] } = row;
    if (heading !== undefined || address !== counter) lines.push('');
    if (heading !== undefined) lines.push(comment(heading));
    if (address !== counter) lines.push(statement(`${dialect.origin} ${address}`));
    for (const text of comments) lines.push(comment(text));
    if (unwritten.delete(address)) lines.push(`${labelAt(address)}:`);
    lines.push(...statementsOf(row, target, dialect, spellingFor(row, labelled)));
    counter = address + row.bytes.length;
  }
  if (dialect.end) lines.push('', INDENT + dialect.end);
  return `${lines.join('\n')}\n`;
}

/** Source that assembles to this very image. */
export function disassemblyText(image: Image, target: Target, dialect = dialectNamed()): string {
  return writeAssembly(disassemble(image, target), target, dialect, ['Disassembled by pas48']);
}
