// What the handlers can do to the code that they interrupt.
import { HANDLERS } from '../../../semantics/attributes/predeclared.js';
import { SECOND_BANK } from '../../../semantics/attributes/storage.js';
import type { IrProgram, IrStatement, Site, Tree } from '../../../semantics/ir/trees.js';
import type { Locations, Mask } from '../../machine/machine.js';
import type { Explorer } from './explorer.js';
import { constantOf, destinationOf, namedIn, operandsOf, treesIn } from './trees.js';

/** What the searches through the IR have in hand. */
export interface Scene {
  readonly ir: IrProgram;
  readonly explorer: Explorer;
  /** The label of the main program. */
  readonly main: string;
  readonly locations: Locations;
  /** The names of the interrupts that can be taken. */
  readonly interrupts: readonly string[];
  /** What the end of a handler restores by itself. */
  readonly restored: Mask;
  /** What the plain code of each statement reads before it has set it, and what it writes. */
  readonly usage: ReadonlyMap<Site, { readonly reads: Mask; readonly writes: Mask }>;
}

export interface Interference {
  /** By bank: the variables' registers that handlers use. */
  readonly registers: Mask[];
  /** By bank: the scratch registers that they change. */
  readonly scratch: Mask[];
  /** Those of the statements that they can run. */
  readonly sites: Set<Site>;
  /** The RAM addresses that they use. */
  readonly cells: Set<number>;
  /** The flags that they use, and the accumulator and carries if one does not restore them. */
  others: Mask;
  /** The carries of the interrupted code that they read. */
  peeks: Mask;
  /** The interrupts that they enable, one bit each. */
  enables: number;
  /** A handler runs the user's own machine code, or leaves by a plain return. */
  isUnknown: boolean;
}

export const BANKS = [0, 1];

export function bankAfter(statement: IrStatement, bank: number): number {
  const selects = statement.kind === 'do' && statement.tree.op === 'select';
  return selects ? Number(namedIn(statement).at(-1)) : bank;
}

/** The bit of the interrupt that a statement enables or disables. */
export function switched(statement: IrStatement, op: 'enable' | 'disable', scene: Scene): number {
  if (statement.kind !== 'do' || statement.tree.op !== op) return 0;
  const index = scene.interrupts.indexOf(HANDLERS.get(namedIn(statement)) ?? '');
  return index < 0 ? 0 : 1 << index;
}

export function registersIn(statement: IrStatement, { registers }: Locations): Mask {
  return treesIn(statement).reduce(
    (mask, tree) => (tree.op === 'register' ? mask | (registers[tree.value] ?? 0) : mask),
    0,
  );
}

/** The addresses that a tree may stand for, if it is a place in RAM. */
export function cellsOf(tree: Tree, { ram }: IrProgram): number[] {
  if (tree.op !== 'ram') return [];
  const address = constantOf(tree.args[0]);
  if (address !== undefined) return [address];
  return ram.flatMap(({ kind, addresses }) => (kind === 'array' ? addresses : []));
}

function addressOf(place: Tree | undefined, bank: number): number | undefined {
  if (place?.op === 'register') return bank * SECOND_BANK + place.value;
  return place?.op === 'ram' ? constantOf(place.args[0]) : undefined;
}

/** What has become of the interrupted code's accumulator and carry, as a handler runs. */
interface Keeping {
  readonly bank: number;
  readonly isInPlace: boolean;
  readonly savedAt?: number;
  /** Whether the handler has set the carry itself. */
  readonly ownsCarry?: boolean;
}

const pack = ({ bank, isInPlace, ownsCarry = false, savedAt = -1 }: Keeping) =>
  bank | (Number(isInPlace) << 1) | (Number(ownsCarry) << 2) | ((savedAt + 1) << 3);
const unpack = (state: number): Keeping => ({
  bank: state & 1,
  isInPlace: (state & 2) !== 0,
  ownsCarry: (state & 4) !== 0,
  savedAt: state >> 3 ? (state >> 3) - 1 : undefined,
});

function keepingAfter(statement: IrStatement, before: Keeping, scene: Scene): Keeping {
  const { bank, savedAt } = before;
  const writes = ('site' in statement && scene.usage.get(statement.site)?.writes) || 0;
  const isInPlace = before.isInPlace && !(writes & scene.locations.accumulator);
  if (statement.kind !== 'do') return { bank, isInPlace, savedAt };
  const { op } = statement.tree;
  const [first, second] = operandsOf(statement.tree);
  if (op === 'set' && second?.op === 'accumulator' && isInPlace) {
    return { bank, isInPlace, savedAt: addressOf(first, bank) ?? savedAt };
  }
  if (op === 'setAccumulator' && savedAt !== undefined && addressOf(first, bank) === savedAt) {
    return { bank, isInPlace: true, savedAt };
  }
  const place = destinationOf(statement);
  const stored = place ? [addressOf(place, bank), ...cellsOf(place, scene.ir)] : [];
  const scratch = scene.locations.registers.flatMap((register, number) =>
    register & writes & scene.locations.scratch ? [bank * SECOND_BANK + number] : [],
  );
  const isLost = [...stored, ...scratch].includes(savedAt);
  return { bank: bankAfter(statement, bank), isInPlace, savedAt: isLost ? undefined : savedAt };
}

/** What the handlers do when they interrupt code that runs under one of these banks. */
export function interference(scene: Scene, banks: readonly number[]): Interference {
  const { ir, locations, explorer } = scene;
  const found: Interference = {
    registers: [0, 0],
    scratch: [0, 0],
    sites: new Set(),
    cells: new Set(),
    others: 0,
    peeks: 0,
    enables: 0,
    isUnknown: false,
  };

  function after(statement: IrStatement, state: number): number[] {
    const keeping = unpack(state);
    const { bank } = keeping;
    const { reads = 0, writes = 0 } =
      ('site' in statement && scene.usage.get(statement.site)) || {};
    found.registers[bank] = (found.registers[bank] ?? 0) | registersIn(statement, locations);
    found.scratch[bank] = (found.scratch[bank] ?? 0) | (writes & locations.scratch);
    const carries = locations.carry | locations.auxiliary;
    found.others |= ((reads | writes) & locations.flags) | (writes & carries & ~scene.restored);
    if ('site' in statement) found.sites.add(statement.site);
    found.enables |= switched(statement, 'enable', scene);
    found.isUnknown ||= statement.kind === 'inline';
    for (const tree of treesIn(statement)) {
      for (const cell of cellsOf(tree, ir)) found.cells.add(cell);
    }
    if (!keeping.ownsCarry) found.peeks |= reads & carries;
    const ownsCarry = keeping.ownsCarry || (writes & carries) === carries;
    return [pack({ ...keepingAfter(statement, keeping, scene), ownsCarry })];
  }

  function leave(statement: IrStatement, state: number): void {
    if (!unpack(state).isInPlace) found.others |= locations.accumulator;
    found.isUnknown ||= statement.kind === 'do' && statement.tree.op !== 'resume';
  }

  for (const entry of scene.interrupts.flatMap((name) => ir.handlers.get(name) ?? [])) {
    for (const bank of banks) {
      explorer.explore(entry, pack({ bank, isInPlace: true }), { after, leave });
    }
  }
  return found;
}
