// Intel HEX: written in the manual's form, read in any.
import { hex, sum } from '../../semantics/base/support.js';
import type { Image } from '../machine/code.js';

export const ROW_BYTES = 16;
const [DATA, END, SEGMENT, LINEAR, LAST_TYPE] = [0, 1, 2, 4, 5];

function record(type: number, address: number, data: readonly number[]): string {
  const bytes = [data.length, address >> 8, address & 0xff, type, ...data];
  return `:${[...bytes, -sum(bytes, Number) & 0xff].map((byte) => hex(byte)).join('')}\n`;
}

/** Whole rows of 16 bytes. A row with nothing placed is left out, unless a fill is asked for. */
export function objectRows(image: Image, fill?: number): { address: number; bytes: number[] }[] {
  const last = Math.max(-1, ...image.keys());
  const rows = [];
  for (let address = 0; address <= last; address += ROW_BYTES) {
    const row = Array.from({ length: ROW_BYTES }, (_, offset) => image.get(address + offset));
    if (fill === undefined && row.every((byte) => byte === undefined)) continue;
    rows.push({ address, bytes: row.map((byte) => byte ?? fill ?? 0) });
  }
  return rows;
}

/** The object file. Unplaced bytes in a row are 0, and a `fill` also covers the rows between. */
export function toHex(image: Image, fill?: number): string {
  const records = objectRows(image, fill).map(({ address, bytes }) => record(DATA, address, bytes));
  return records.join('') + record(END, 0, []);
}

export class HexError extends Error {
  override name = 'HexError';

  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
  }
}

function readRecord(text: string, line: number) {
  if (!/^:([0-9a-f]{2}){5,260}$/i.test(text))
    throw new HexError('this is no Intel HEX record', line);
  const bytes = (text.slice(1).match(/../g) ?? []).map((pair) => parseInt(pair, 16));
  const [length, high = 0, low = 0, type = 0] = bytes;
  const data = bytes.slice(4, -1);
  if (data.length !== length) throw new HexError('the record is not as long as it says', line);
  if (sum(bytes, Number) & 0xff) throw new HexError('the checksum is wrong', line);
  if (type > LAST_TYPE) throw new HexError(`unknown record type ${hex(type)}`, line);
  return { type, address: (high << 8) | low, data };
}

/** The image, and the line that gives each of its bytes. */
export function readHex(
  text: string,
  limit: number,
): { image: Image; lines: ReadonlyMap<number, number> } {
  const image = new Map<number, number>();
  const lines = new Map<number, number>();
  const records = text.split(/\r\n?|\n/);
  const lastRecord = Math.max(
    0,
    records.findLastIndex((written) => written.includes(':')),
  );
  let base = 0;
  let hasEnded = false;
  for (const [index, written] of records.entries()) {
    // Editors of the time end a file with Ctrl-Z, and paper tape has leaders of NUL.
    const line = written.replace(/[\cZ\0]/g, '').trim();
    if (line === '' || (hasEnded && !line.startsWith(':'))) continue;
    const { type, address, data } = readRecord(line, index + 1);
    if (hasEnded && type === DATA && data.length > 0)
      throw new HexError('data follows the end record, as when two files are joined', index + 1);
    // Before there were end records, a data record without data ended the file.
    hasEnded ||= type === END || (type === DATA && data.length === 0 && index === lastRecord);
    if (type === SEGMENT || type === LINEAR) {
      base =
        data.reduce((value, byte) => value * 256 + byte, 0) * (type === SEGMENT ? 16 : 0x10000);
    }
    if (type !== DATA) continue;
    for (const [offset, byte] of data.entries()) {
      const at = base + address + offset;
      if (at >= limit)
        throw new HexError(`address ${hex(at, 4)} is beyond program memory`, index + 1);
      if ((image.get(at) ?? byte) !== byte)
        throw new HexError(`address ${hex(at, 4)} is given two values`, index + 1);
      image.set(at, byte);
      lines.set(at, index + 1);
    }
  }
  if (hasEnded) return { image, lines };
  throw new HexError('the end record is missing, so the file may be cut short', lastRecord + 1);
}

/** `limit` is the size of the address space. */
export function fromHex(text: string, limit = 0x10000): Image {
  return readHex(text, limit).image;
}
