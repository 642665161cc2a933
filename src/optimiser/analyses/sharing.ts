// What may change, or be looked at, behind the back of the code: through a handler, or through a
// variable that lies on a register or on the stack.
import { SECOND_BANK, STACK } from '../../../semantics/attributes/storage.js';
import type { IrStatement, Site } from '../../../semantics/ir/trees.js';
import type { Locations, Mask } from '../../machine/machine.js';
import { exposure, type Exposure } from './exposure.js';
import { BANKS, interference, registersIn, type Interference, type Scene } from './handlers.js';

export interface Sharing {
  /** Registers and flags whose every access must stay, and whose value is never known. */
  readonly volatile: Mask;
  /** The same for RAM addresses. */
  readonly volatileCells: ReadonlySet<number>;
  /** The volatile registers that an address can lead to. */
  readonly overlaid: Mask;
  /** The registers that handlers name, under any bank. */
  readonly usedByHandlers: Mask;
  isInHandler(site: Site): boolean;
  /** What an interrupt may change around the code of this site. No pass puts it to a new use. */
  unsteadyAt(site: Site): Mask;
  /** What a handler may read there. */
  watchedAt(site: Site): Mask;
}

/** So many selectors are tried as the state variable of the program. */
const MOST_FOLLOWED = 2;

const union = (masks: readonly Mask[]) => masks.reduce((all, mask) => all | mask, 0);

export const allRegisters = ({ registers }: Locations) => union(registers);

/** All that the optimiser follows the value and the liveness of. */
export function followed(locations: Locations): Mask {
  const { accumulator, carry, auxiliary, flags } = locations;
  return accumulator | carry | auxiliary | flags | allRegisters(locations);
}

function overlays({ ir, locations }: Scene, banks: readonly number[]) {
  const { registers, scratch } = locations;
  const cells = new Set<number>();
  let mask = 0;
  for (const { kind, addresses } of ir.ram) {
    for (const address of addresses) {
      const overlaid =
        kind === 'register'
          ? (registers[address] ?? 0) & scratch
          : union(banks.map((bank) => registers[address - bank * SECOND_BANK] ?? 0));
      mask |= overlaid;
      if (overlaid || (address >= STACK.first && address <= STACK.last)) cells.add(address);
    }
  }
  return { mask, cells };
}

function narrowestExposure(scene: Scene, handlers: Interference, overlaid: Mask): Exposure {
  const changed = overlaid | union(handlers.registers);
  const selectors = scene.explorer.statements.flatMap((statement) => {
    const selector = statement.kind === 'switch' ? statement.selector : undefined;
    if (selector?.op !== 'register') return [];
    return (scene.locations.registers[selector.value] ?? 0) & changed ? [] : [selector.value];
  });
  return [undefined, ...[...new Set(selectors)].slice(0, MOST_FOLLOWED)]
    .flatMap((register) => exposure(scene, handlers.enables, register) ?? [])
    .reduce((best, other) => (other.size < best.size ? other : best));
}

/** The accumulator means something to a handler only if the interrupted code can have set it. */
function setsAccumulator({ explorer, main }: Scene): boolean {
  let sets = false;
  const after = (statement: IrStatement) => {
    sets ||=
      'tree' in statement ? statement.tree.op === 'setAccumulator' : statement.kind === 'inline';
    return [0];
  };
  explorer.explore(main, 0, { after });
  return sets;
}

/** `isUnruly` means that the paths of the program cannot be followed. */
export function sharing(scene: Scene, isUnruly: boolean): Sharing {
  const { ir, locations, explorer } = scene;
  const ops = new Set(explorer.statements.map((one) => ('tree' in one ? one.tree.op : one.kind)));
  const maySelect = isUnruly || ops.has('select') || ops.has('inline');
  const overlaid = overlays(scene, maySelect ? BANKS : [0]);
  if (!scene.interrupts.some((name) => ir.handlers.has(name))) {
    const nothing = () => 0;
    const volatileCells = overlaid.cells;
    return {
      volatile: overlaid.mask,
      volatileCells,
      overlaid: overlaid.mask,
      usedByHandlers: 0,
      isInHandler: () => false,
      unsteadyAt: nothing,
      watchedAt: nothing,
    };
  }

  const anywhere = isUnruly ? undefined : interference(scene, maySelect ? BANKS : [0]);
  if (!anywhere || anywhere.isUnknown) {
    const everything = () => followed(locations);
    return {
      volatile: allRegisters(locations) | locations.flags,
      volatileCells: new Set(ir.ram.flatMap(({ addresses }) => addresses)),
      overlaid: allRegisters(locations),
      usedByHandlers: allRegisters(locations),
      isInHandler: () => true,
      unsteadyAt: everything,
      watchedAt: everything,
    };
  }

  const exposed = narrowestExposure(scene, anywhere, overlaid.mask);
  const banksIn = (bits: number) => BANKS.filter((bank) => (bits >> bank) & 1);
  const handlers = interference(scene, banksIn(union([...exposed.values()])));
  const unsteady = new Map<Site, Mask>();
  const watched = new Map<Site, Mask>();
  const alwaysWatched = handlers.peeks | (setsAccumulator(scene) ? locations.accumulator : 0);
  let shared = 0;
  for (const [statement, bits] of exposed) {
    if (!('site' in statement)) continue;
    const { site } = statement;
    const inBanks = (masks: Mask[]) => union(banksIn(bits).map((bank) => masks[bank] ?? 0));
    const registers = inBanks(handlers.registers);
    const changed = registers | inBanks(handlers.scratch) | handlers.others;
    shared |= registers & registersIn(statement, locations);
    unsteady.set(site, (unsteady.get(site) ?? 0) | changed);
    watched.set(site, (watched.get(site) ?? 0) | registers | alwaysWatched);
  }
  return {
    volatile: overlaid.mask | shared | (handlers.others & locations.flags),
    volatileCells: new Set([...overlaid.cells, ...handlers.cells]),
    overlaid: overlaid.mask,
    usedByHandlers: union(handlers.registers),
    isInHandler: (site) => anywhere.sites.has(site),
    unsteadyAt: (site) => unsteady.get(site) ?? 0,
    watchedAt: (site) => watched.get(site) ?? 0,
  };
}
