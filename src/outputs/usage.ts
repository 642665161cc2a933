// Where the bytes of program memory have gone.
import { groupBy } from '../../semantics/base/support.js';
import type { Routine } from '../../semantics/ir/blocks.js';
import type { Image } from '../machine/code.js';
import type { Machine } from '../machine/machine.js';
import { pageOf } from '../machine/reach.js';
import type { Piece } from './sourceMap.js';

/** The number of bytes placed in each page of the ROM, and in any that the image has beyond it. */
export function bytesPerPage(image: Image, romBytes: number, machine: Machine): number[] {
  const pages = groupBy(image.keys(), (address) => pageOf(address, machine));
  const length = Math.max(Math.ceil(romBytes / machine.pageBytes), Math.max(...pages.keys()) + 1);
  return Array.from({ length }, (_, page) => pages.get(page)?.length ?? 0);
}

/** The addresses at which a piece has bytes: for an EXTERNAL space, those that were linked. */
export function addressesOf({ address, size, bytes, content }: Piece, image: Image): number[] {
  const length = content.kind === 'reserved' ? size : bytes.length;
  return Array.from({ length }, (_, offset) => address + offset).filter((at) => image.has(at));
}

/** Each routine's code and ROM variables. Vectors and global tables count under `undefined`. */
export function bytesPerRoutine(
  pieces: readonly Piece[],
  image: Image,
): Map<Routine | undefined, number> {
  const groups = [...groupBy(pieces, ({ routine }) => routine)];
  return new Map(
    groups.map(([routine, own]) => [
      routine,
      own.flatMap((piece) => addressesOf(piece, image)).length,
    ]),
  );
}
