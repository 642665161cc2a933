// A compiled program as rows of assembly, for the assembly file and the assembly listing.
import { disassemble, vectorsOf } from '../assembler/disassembler.js';
import type { Row } from '../assembler/writer.js';
import type { Compilation } from '../compiler/compile.js';
import type { Image } from '../machine/code.js';
import { sourceMap, type Piece } from './sourceMap.js';
import { addressesOf } from './usage.js';

export interface CodeRow extends Row {
  readonly line?: number;
}

function headingOf({ routine, content }: Piece, before?: Piece): string | undefined {
  const owner = routine && `${routine.role === 'main' ? 'PROGRAM' : 'PROCEDURE'} ${routine.name}`;
  if (content.kind === 'reserved') return `${owner}: EXTERNAL[${content.size}]`;
  if (content.kind === 'romTable') return `ROM VARIABLE ${content.table.name}`;
  return routine !== before?.routine || before?.content.kind === 'romTable' ? owner : undefined;
}

/** An EXTERNAL space shows what has been linked into it, and else has one row without bytes. */
function rowsOf(piece: Piece, { target, layout }: Compilation, image: Image): Row[] {
  const { address, bytes, content } = piece;
  if (content.kind === 'instruction') {
    const destination = layout?.labels.get(content.target ?? '');
    return [{ address, bytes, form: content.form, destination }];
  }
  if (content.kind !== 'reserved') return [{ address, bytes }];
  const linked = new Map(addressesOf(piece, image).map((at) => [at, image.get(at) as number]));
  const rows = disassemble(linked, target, [address]);
  return rows[0]?.address === address ? rows : [{ address, bytes }, ...rows];
}

/** The labels that something other than a jump's own operand leads to. */
function entriesOf(pieces: readonly Piece[]): string[] {
  return pieces.flatMap(({ content, routine }) => [
    ...(routine ? [routine.label] : []),
    ...(content.kind === 'jumpTable' ? [content.name, ...content.targets] : []),
    ...(content.kind === 'romTable' ? [content.table.label] : []),
    ...(content.kind === 'instruction' ? content.operands : []).flatMap((operand) =>
      operand.op === 'address' ? [operand.label] : [],
    ),
  ]);
}

export function codeRows(compilation: Compilation, image: Image): CodeRow[] {
  const pieces = sourceMap(compilation).pieces.filter(
    ({ bytes, content }) => bytes.length > 0 || content.kind === 'reserved',
  );
  const vectors = vectorsOf(compilation.target).filter((vector) =>
    pieces.some(({ address, line }) => address === vector && line === undefined),
  );
  const named = entriesOf(pieces).map((label) => compilation.layout?.labels.get(label));
  const entries = new Set([...vectors, ...named]);
  return pieces.flatMap((piece, index) =>
    rowsOf(piece, compilation, image).map((row, place) => ({
      ...row,
      line: piece.line,
      isEntry: entries.has(row.address),
      heading: place === 0 ? headingOf(piece, pieces[index - 1]) : undefined,
    })),
  );
}
