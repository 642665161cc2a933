// Which source each byte of program memory comes from, and which bytes each line has become.
import { groupBy, lastAtMost } from '../../semantics/base/support.js';
import type { Routine } from '../../semantics/ir/blocks.js';
import { bytesOf } from '../backend/image.js';
import type { Content, Placement } from '../backend/layout/atoms.js';
import type { Compilation } from '../compiler/compile.js';

/** One instruction, table or EXTERNAL space at its address. */
export interface Piece {
  readonly address: number;
  readonly size: number;
  /** Fewer than `size` where space is only set aside. */
  readonly bytes: readonly number[];
  /** 0 for all but an instruction. */
  readonly cycles: number;
  readonly content: Content;
  /** Absent for the jumps at the vectors, which no line asks for. */
  readonly line?: number;
  /** Absent for vectors and global tables. */
  readonly routine?: Routine;
}

export interface SourceMap {
  /** In order of address. Empty if the program was not laid out. */
  readonly pieces: readonly Piece[];
  /** The pieces of each line that has any, in order of address. */
  readonly byLine: ReadonlyMap<number, readonly Piece[]>;
  /** The piece that has placed a byte at this address, or else the one that sets it aside. */
  at(address: number): Piece | undefined;
}

function piecesOf(compilation: Compilation): Piece[] {
  const { layout, code, source } = compilation;
  if (!layout || !code) return [];
  const heading = code.main.site;

  function lineOf({ content, block }: Placement, before?: Placement): number | undefined {
    const { site } = content;
    if (block === undefined && site === heading) return undefined;
    // A jump table follows the last arm of its statement, unless layout has moved it to its jump.
    const followsArms = content.kind === 'jumpTable' && before?.content.site !== site;
    return source.position(followsArms ? site.span.end - 1 : site.span.start).line;
  }

  return layout.placements.map((placement, index) => {
    const { address, size, content, block } = placement;
    return {
      address,
      size,
      bytes: bytesOf(placement, layout),
      cycles: content.kind === 'instruction' ? content.form.cycles : 0,
      content,
      line: lineOf(placement, layout.placements[index - 1]),
      routine: block?.routine,
    };
  });
}

export function sourceMap(compilation: Compilation): SourceMap {
  const pieces = piecesOf(compilation);
  const placed = pieces.filter(({ bytes }) => bytes.length > 0);
  const fromLines = pieces.filter(({ line }) => line !== undefined);
  return {
    pieces,
    byLine: groupBy(fromLines, ({ line }) => line as number),
    at(address) {
      const nearest = placed[lastAtMost(placed, address, (piece) => piece.address)];
      if (nearest && address < nearest.address + nearest.bytes.length) return nearest;
      return pieces.find(
        (piece) => piece.address <= address && address < piece.address + piece.size,
      );
    },
  };
}
