// What an effect reads and writes, and what an IR operation does in the same terms.
import { BYTE_VALUES } from '../../semantics/base/chip.js';
import { memoised } from '../../semantics/base/support.js';
import { OPERATIONS, type Operation } from '../../semantics/ir/operations.js';
import { Evaluator } from './effects.js';
import type { Locations, LocationSet } from './locations.js';
import type { Assignable, Effect, PinLeaf } from './machine.js';
import { unknown, type Known } from './symbolic.js';

export interface Footprint {
  readonly reads: LocationSet;
  readonly writes: LocationSet;
  /** Those of `writes` that are always overwritten. */
  readonly kills: LocationSet;
}

export interface EffectFootprint extends Footprint {
  /** It always overwrites one cell of RAM, whichever that is. */
  readonly storesSurely: boolean;
}

class FootprintFinder extends Evaluator {
  storesSurely = false;
  reads = 0n;
  writes = 0n;
  kills = 0n;

  constructor(private readonly locations: Locations) {
    super(BYTE_VALUES);
  }

  protected read(leaf: Assignable | PinLeaf): Known {
    const location = this.locate(leaf);
    this.reads |= location & ~this.kills;
    // A read of a pin or of external memory is seen outside, just as a write is.
    if (leaf.kind !== 'state') this.writes |= location & this.locations.outside;
    return unknown();
  }

  protected write(leaf: Assignable | PinLeaf, _value: Known, guard: Known): void {
    const { memory, outside } = this.locations;
    const location = this.locate(leaf);
    this.writes |= location;
    if (guard !== 1) return;
    this.kills |= location & ~(memory | outside);
    this.storesSurely ||= location === memory;
  }

  /** Also reads what the address is made of. */
  private locate(leaf: Assignable | PinLeaf): LocationSet {
    if ('pin' in leaf) this.evaluate(leaf.pin);
    else if (leaf.kind === 'cell' && leaf.register === undefined) this.evaluate(leaf.index);
    return this.locations.of(leaf);
  }
}

/** An operand that is known narrows the result, as one that names a cell of an address space does. */
export function footprintOf(
  effect: Effect,
  locations: Locations,
  operands: readonly Known[] = [],
): EffectFootprint {
  const { reads, writes, kills, storesSurely } = new FootprintFinder(locations).run(
    effect,
    operands,
  );
  return { reads, writes, kills, storesSurely };
}

/** What an operation or a tree does to the state. */
export interface Traits {
  readonly reads: LocationSet;
  readonly defines: LocationSet;
  readonly spoils: LocationSet;
}

export const NO_TRAITS: Traits = { reads: 0n, defines: 0n, spoils: 0n };

export const writesOf = ({ defines, spoils }: Traits): LocationSet => defines | spoils;

const traitsByOperation = memoised((_: Locations) => new Map<Operation, Traits>());

/** `count` is the second operand, if that is a constant. */
export function operationTraits(op: Operation, locations: Locations, count?: number): Traits {
  const { reads, defines, spoils, readsOnlyForZero } = OPERATIONS[op];
  const known = traitsByOperation(locations);
  const traits = known.get(op) ?? {
    reads: locations.ofClasses(reads),
    defines: locations.ofClasses(defines),
    spoils: locations.ofClasses(spoils),
  };
  known.set(op, traits);
  return readsOnlyForZero && count ? { ...traits, reads: 0n } : traits;
}

/** One thing and then another. */
export function inSequence(first: Traits, second: Traits): Traits {
  if (first === NO_TRAITS) return second;
  if (second === NO_TRAITS) return first;
  return {
    reads: first.reads | (second.reads & ~writesOf(first)),
    defines: (first.defines & ~second.spoils) | second.defines,
    spoils: (first.spoils & ~second.defines) | second.spoils,
  };
}
