// Runs the effects of the instruction table on values that may be unknown.
import { membersOf } from '../../../semantics/base/bitSets.js';
import { codeModel } from '../../analysis/codeModel.js';
import {
  hasFlow,
  operandValues,
  type Code,
  type Operated,
  type Safety,
} from '../../machine/code.js';
import { Evaluator } from '../../machine/effects.js';
import type { LocationSet } from '../../machine/locations.js';
import type { Assignable, CellLeaf, PinLeaf, ValueLeaf } from '../../machine/machine.js';
import { stateWithRole } from '../../machine/probe.js';
import { binary, BYTE, same, symbolic, unknown, type Known } from '../../machine/symbolic.js';
import { perTarget, type Target } from '../../machine/target.js';
import type { Contents, KnownCell } from './states.js';

/** A store to RAM, or any use of something volatile. */
export interface Access {
  /** An address, or for a location its slot as a negative number. */
  readonly place: Known;
  /** Absent for a read. */
  readonly stored?: Known;
  readonly isVolatile: boolean;
}

export interface Outcome extends Contents {
  readonly accesses: readonly Access[];
  /** Of a branch: true when it is taken. */
  readonly test: Known;
}

const MOST_CELLS = 6;

/** One instruction under way. */
class Execution extends Evaluator implements Outcome {
  readonly slots: Known[];
  cells: readonly KnownCell[];
  epoch: number;
  readonly accesses: Access[] = [];
  test: Known = 0;
  private readonly hasVolatile: boolean;

  constructor(
    private readonly executor: Executor,
    before: Contents,
    private readonly safety: Safety,
  ) {
    super(executor.target.chip.ramBytes);
    this.hasVolatile = safety.volatile !== 0n;
    this.slots = before.slots.slice();
    this.cells = before.cells;
    this.epoch = before.epoch;
  }

  protected read(leaf: Assignable | PinLeaf): Known {
    const { executor } = this;
    const slot = executor.slotFor(leaf);
    if (slot >= 0) {
      return this.isVolatile(executor.locationOf(slot))
        ? this.volatileRead(-slot, executor.widths[slot] as number)
        : (this.slots[slot] as Known);
    }
    if (!executor.isInRam(leaf)) return unknown();

    const address = this.evaluate(leaf.index);
    if (this.mayBeVolatile(address, this.safety.loads)) return this.volatileRead(address, BYTE);
    const known = this.cells.find((cell) => same(cell.address, address));
    if (known) return known.value;
    const value = symbolic('load', address, this.epoch, BYTE);
    this.cells = [...this.cells.slice(1 - MOST_CELLS), { address, value }];
    return value;
  }

  protected write(leaf: Assignable | PinLeaf, given: Known, guard: Known): void {
    const { executor } = this;
    const value = guard === 1 ? given : unknown();
    const slot = executor.slotFor(leaf);
    if (slot >= 0) {
      const bits = executor.widths[slot] as number;
      const stored = binary('&', value, bits);
      const isVolatile = this.isVolatile(executor.locationOf(slot));
      if (isVolatile) this.accesses.push({ place: -slot, stored, isVolatile });
      this.slots[slot] = isVolatile ? unknown(bits) : stored;
    } else if (executor.isInRam(leaf)) {
      this.store(this.evaluate(leaf.index), binary('&', value, BYTE));
    } else if (leaf.kind === 'state' && leaf.state === executor.counter) {
      this.test = this.test === 0 ? guard : unknown();
    }
  }

  private store(address: Known, stored: Known): void {
    const { stores } = this.safety;
    const isVolatile = this.mayBeVolatile(address, stores);
    const isElsewhere = ({ address: other }: KnownCell) =>
      typeof other === 'number' &&
      (typeof address === 'number' ? other !== address : !this.executor.holds(stores, other));
    const others = this.cells.filter(isElsewhere).slice(1 - MOST_CELLS);
    this.cells = isVolatile ? others : [...others, { address, value: stored }];
    this.accesses.push({ place: address, stored, isVolatile });
    this.epoch++;
  }

  private isVolatile(locations: LocationSet): boolean {
    return this.hasVolatile && (this.safety.volatile & locations) !== 0n;
  }

  /** `cells` are those that the statement may mean by the address. */
  private mayBeVolatile(address: Known, cells: LocationSet): boolean {
    return (
      this.isVolatile(cells) &&
      (typeof address !== 'number' || this.executor.holds(this.safety.volatile, address))
    );
  }

  private volatileRead(place: Known, bits: number): Known {
    this.accesses.push({ place, isVolatile: true });
    return symbolic('load', place, this.epoch++, bits);
  }
}

export class Executor {
  /** By slot, which is the number of a location's bit: the bits that it has. */
  readonly widths: number[] = [];
  readonly counter: number;
  private readonly ram: number;
  private readonly bySlot: LocationSet[] = [];
  private readonly stateSlots: readonly number[];
  private readonly registerSlots: readonly number[];
  private readonly slotLists = new Map<LocationSet, readonly number[]>();

  constructor(readonly target: Target) {
    const { machine, locations } = target;
    const follow = (location: LocationSet, bits: number) => {
      const [slot = -1] = membersOf(location & locations.data);
      while (this.widths.length <= slot) this.widths.push(0);
      if (slot >= 0) [this.widths[slot], this.bySlot[slot]] = [2 ** bits - 1, location];
      return slot;
    };
    this.stateSlots = machine.states.map(({ bits }, state) =>
      follow(locations.of({ kind: 'state', state }), bits),
    );
    this.registerSlots = locations.registers.map((location) => follow(location, 8));
    this.ram = machine.memories.findIndex(({ size }) => size === undefined);
    this.counter = stateWithRole(machine, 'counter');
  }

  /** -1 for what is not followed. */
  slotFor(leaf: ValueLeaf): number {
    if (leaf.kind === 'state') return this.stateSlots[leaf.state] as number;
    return leaf.kind === 'cell' && leaf.register !== undefined
      ? (this.registerSlots[leaf.register] as number)
      : -1;
  }

  locationOf(slot: number): LocationSet {
    return this.bySlot[slot] as LocationSet;
  }

  /** Those of the locations that are followed. */
  slotsIn(set: LocationSet): readonly number[] {
    const followed = set & this.target.locations.data;
    let slots = this.slotLists.get(followed);
    if (!slots) this.slotLists.set(followed, (slots = membersOf(followed)));
    return slots;
  }

  isInRam(leaf: ValueLeaf): leaf is CellLeaf {
    return leaf.kind === 'cell' && leaf.register === undefined && leaf.memory === this.ram;
  }

  holds(cells: LocationSet, address: number): boolean {
    const { locations, chip } = this.target;
    return (cells & locations.cells('RAM', address & (chip.ramBytes - 1))) !== 0n;
  }

  blank(): Contents {
    return { slots: this.widths.map((bits) => bits && unknown(bits)), cells: [], epoch: 0 };
  }

  forget(contents: Contents, set: LocationSet): Contents {
    if (!set) return contents;
    const slots = contents.slots.slice();
    for (const slot of this.slotsIn(set)) slots[slot] = unknown(this.widths[slot]);
    if (!(set & this.target.locations.ram))
      return { slots, cells: contents.cells, epoch: contents.epoch };
    const cells = contents.cells.filter(
      ({ address }) => typeof address === 'number' && !this.holds(set, address),
    );
    return { slots, cells, epoch: contents.epoch + 1 };
  }

  /** The effect of the instruction alone, as if no interrupt came near it. */
  run(before: Contents, code: Operated, safety: Safety): Outcome {
    return new Execution(this, before, safety).run(code.form.effect, operandValues(code));
  }

  /** What a step may rely on. */
  entering(contents: Contents, code: Code): Contents {
    const { clobbered } =
      code.kind === 'instruction' ? code.safety : codeModel(this.target).effectOf(code);
    return this.forget(contents, clobbered);
  }

  /** What holds after a step other than a call, with the test if it is a branch. */
  step(before: Contents, code: Code): Contents {
    if (!hasFlow(code, 'next') && !hasFlow(code, 'branch')) {
      const { writes, clobbered } = codeModel(this.target).effectOf(code);
      return { ...this.forget(before, writes | clobbered), test: undefined };
    }
    const { mode, memory, allRegisters } = this.target.locations;
    const { safety, writes } = code;
    const outcome = this.run(before, code, safety);
    let lost = safety.clobbered;
    if (writes & mode) lost |= allRegisters;
    else if (outcome.accesses.length > 0 && writes & memory) lost |= safety.stores & allRegisters;
    const { slots, cells, epoch } = this.forget(outcome, lost);
    return { slots, cells, epoch, test: code.form.flow === 'branch' ? outcome.test : undefined };
  }
}

export const executorFor = perTarget((target) => new Executor(target));
