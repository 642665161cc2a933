// The things that layout gives addresses to.
import {
  fallsThrough,
  type Block,
  type Mark,
  type RomTable,
  type Site,
} from '../../../semantics/ir/blocks.js';
import type { Inline, Reserved } from '../../../semantics/ir/statements.js';
import type { Code, Instruction } from '../../machine/code.js';

export interface RomData {
  readonly kind: 'romTable';
  readonly table: RomTable;
  readonly site: Site;
}

/** The table of an indirect jump: for each value, the place of a label in its page. */
export interface JumpTable {
  readonly kind: 'jumpTable';
  readonly name: string;
  readonly targets: readonly string[];
  readonly site: Site;
}

export type Content = Instruction | Inline | JumpTable | RomData | Reserved;
export type Atom = Content | Mark;

export interface Placement {
  readonly address: number;
  readonly size: number;
  readonly content: Content;
  /** The block that it was placed with. Absent for vectors and global tables. */
  readonly block?: Block<Code>;
}

/** Absent unless it is an indirect jump. */
export function jumpTableOf({ table, cases, site }: Instruction): JumpTable | undefined {
  return table !== undefined && cases
    ? { kind: 'jumpTable', name: table, targets: cases, site }
    : undefined;
}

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
  if (last?.kind === 'instruction') return fallsThrough(last.form.flow);
  return last?.kind === 'label' || last?.kind === 'inline';
}
