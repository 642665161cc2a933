// The things that layout gives addresses to.
import { PAGE_BYTES } from '../../../semantics/attributes/storage.js';
import type { Inline, Mark, RomTable, Site } from '../../../semantics/ir/trees.js';
import { fallsThrough, type Instruction, type JumpTable } from '../code.js';

export interface RomData {
  readonly kind: 'romTable';
  readonly table: RomTable;
  readonly site: Site;
}

/** The space of an EXTERNAL procedure. */
export interface Reserved {
  readonly kind: 'reserved';
  readonly size: number;
  readonly site: Site;
}

export type Content = Instruction | Inline | JumpTable | RomData | Reserved;
export type Atom = Content | Mark;

export interface Placement {
  readonly address: number;
  readonly size: number;
  readonly content: Content;
  /** The label of the routine that it belongs to. Absent for vectors and global tables. */
  readonly routine?: string;
}

export const pageOf = (address: number) => Math.floor(address / PAGE_BYTES);

export function sizeOf(atom: Atom): number {
  switch (atom.kind) {
    case 'label':
      return 0;
    case 'instruction':
      return atom.form.size;
    case 'inline':
      return atom.bytes.length;
    case 'jumpTable':
      return atom.targets.length;
    case 'romTable':
      return atom.table.size;
    case 'reserved':
      return atom.size;
  }
}

export const totalSize = (atoms: readonly Atom[]) =>
  atoms.reduce((sum, atom) => sum + sizeOf(atom), 0);

/** The label that an atom gives to its own address. */
export function labelOf(atom: Atom): string | undefined {
  if (atom.kind === 'romTable') return atom.table.label;
  return atom.kind === 'label' || atom.kind === 'jumpTable' ? atom.name : undefined;
}

/** Whether control can leave these atoms at their end. */
export function runsOn(atoms: readonly Atom[]): boolean {
  const last = atoms.at(-1);
  if (last?.kind === 'instruction') return fallsThrough(last.form);
  return last?.kind === 'label' || last?.kind === 'inline';
}
