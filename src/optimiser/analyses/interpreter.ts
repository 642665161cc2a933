// Runs the effects of the instruction table on values that may be unknown.
import type { Instruction } from '../../backend/code.js';
import type { Effect, Mask, Value, ValueLeaf } from '../../machine/machine.js';
import { perTarget, type Target } from '../../machine/target.js';
import { instructionsIn, isExternal, type Item } from '../items.js';
import type { Facts } from './facts.js';
import { allRegisters, followed } from './sharing.js';
import { slotOf, slotsIn, type Cell, type State } from './states.js';
import { binary, BYTE, same, term, unary, unknown, type Known } from './values.js';

/** A store to RAM, or any use of something volatile. */
export interface Access {
  /** An address, or for a location its slot as a negative number. */
  readonly place: Known;
  /** Absent for a read. */
  readonly stored?: Known;
  readonly isVolatile: boolean;
}

export interface Outcome extends State {
  readonly accesses: readonly Access[];
  /** Of a branch: true when it is taken. */
  readonly test: Known;
}

const MOST_CELLS = 6;

const layoutFor = perTarget(({ machine: { states, locations } }) => {
  const mask = followed(locations);
  const stateSlots = states.map(({ name }) => slotOf((locations.named[name] ?? 0) & mask));
  const widths = Array.from({ length: slotOf(mask) + 1 }, (_, slot) => {
    const bits = states[stateSlots.indexOf(slot)]?.bits ?? 8;
    return (mask >> slot) & 1 ? 2 ** bits - 1 : 0;
  });
  return { stateSlots, widths, registerSlots: locations.registers.map(slotOf) };
});

/** One instruction under way. */
class Run implements Outcome {
  readonly slots: Known[];
  cells: readonly Cell[];
  epoch: number;
  readonly accesses: Access[] = [];
  test: Known = unknown();
  private readonly locals: Known[] = [];

  constructor(
    private readonly interpreter: Interpreter,
    before: State,
    private readonly operand: Known,
  ) {
    this.slots = before.slots.slice();
    this.cells = before.cells;
    this.epoch = before.epoch;
  }

  /** `isCertain` is false under a test that cannot be decided. */
  perform(effect: Effect, isCertain: boolean): void {
    for (const action of effect) {
      const value = this.evaluate(action.kind === 'if' ? action.test : action.value);
      if (action.kind === 'let') this.locals[action.local] = value;
      else if (action.kind === 'assign') this.assign(action.target, isCertain ? value : unknown());
      else if (action.kind === 'if') {
        if (typeof value === 'number') this.perform(value ? action.yes : action.no, isCertain);
        else this.perform([...action.yes, ...action.no], false);
        const jumps = (part: Effect) => part.some(this.interpreter.setsCounter);
        const isLast = action === effect.at(-1);
        this.test =
          isCertain && isLast && jumps(action.yes) && !action.no.length ? value : unknown();
      }
    }
  }

  private evaluate(value: Value): Known {
    switch (value.kind) {
      case 'number':
        return value.value;
      case 'leaf':
        return this.read(value.leaf);
      case 'unary':
        return unary(value.operator, this.evaluate(value.operand));
      case 'binary':
        return binary(value.operator, this.evaluate(value.left), this.evaluate(value.right));
      case 'choice': {
        const parts = [value.test, value.yes, value.no].map((part) => this.evaluate(part));
        return typeof parts[0] === 'number' ? (parts[parts[0] ? 1 : 2] as Known) : unknown();
      }
    }
  }

  private read(leaf: ValueLeaf): Known {
    const { interpreter } = this;
    if (leaf.kind === 'local') return this.locals[leaf.local] ?? unknown();
    if (leaf.kind === 'operand') return this.operand;
    if (leaf.kind === 'ramBytes') return interpreter.target.chip.ramBytes;
    const slot = interpreter.slotFor(leaf);
    if (slot >= 0) {
      if (!((interpreter.facts.volatile >> slot) & 1)) return this.slots[slot] as Known;
      return this.volatileRead(-slot, interpreter.widths[slot] as number);
    }
    if (leaf.kind !== 'cell' || !interpreter.isRam(leaf.memory)) return unknown();

    const address = this.evaluate(leaf.index);
    if (interpreter.isVolatile(address)) return this.volatileRead(address, BYTE);
    const known = this.cells.find((cell) => same(cell.address, address));
    if (known) return known.value;
    const value = term('load', address, this.epoch, BYTE);
    this.cells = [...this.cells.slice(1 - MOST_CELLS), { address, value }];
    return value;
  }

  private volatileRead(place: Known, bits: number): Known {
    this.accesses.push({ place, isVolatile: true });
    return term('load', place, this.epoch++, bits);
  }

  private assign(leaf: ValueLeaf, value: Known): void {
    const { interpreter } = this;
    const slot = interpreter.slotFor(leaf);
    if (slot >= 0) {
      const stored = binary('&', value, interpreter.widths[slot] as number);
      if (!((interpreter.facts.volatile >> slot) & 1)) this.slots[slot] = stored;
      else this.accesses.push({ place: -slot, stored, isVolatile: true });
      return;
    }
    if (leaf.kind !== 'cell' || !interpreter.isRam(leaf.memory)) return;

    const address = this.evaluate(leaf.index);
    const stored = binary('&', value, BYTE);
    const isVolatile = interpreter.isVolatile(address);
    const isElsewhere = ({ address: other }: Cell) =>
      typeof other === 'number' && typeof address === 'number' && other !== address;
    const others = this.cells.filter(isElsewhere).slice(1 - MOST_CELLS);
    this.cells = isVolatile ? others : [...others, { address, value: stored }];
    this.accesses.push({ place: address, stored, isVolatile });
    this.epoch++;
  }
}

export class Interpreter {
  /** By slot, as a mask. */
  readonly widths: readonly number[];
  private readonly layout: ReturnType<typeof layoutFor>;
  private readonly everything: Mask;

  constructor(
    readonly target: Target,
    readonly facts: Facts,
  ) {
    const { locations } = target.machine;
    this.layout = layoutFor(target);
    this.widths = this.layout.widths;
    this.everything = followed(locations) | locations.memory;
  }

  /** -1 for what is not followed. */
  slotFor(leaf: ValueLeaf): number {
    if (leaf.kind === 'state') return this.layout.stateSlots[leaf.state] ?? -1;
    const register = leaf.kind === 'cell' ? leaf.register : undefined;
    return register === undefined ? -1 : (this.layout.registerSlots[register] ?? -1);
  }

  isRam(memory: number): boolean {
    return this.target.machine.memories[memory]?.role === undefined;
  }

  isVolatile(address: Known): boolean {
    const { volatileCells } = this.facts;
    return typeof address === 'number' ? volatileCells.has(address) : volatileCells.size > 0;
  }

  readonly setsCounter = (action: Effect[number]): boolean =>
    action.kind === 'assign' &&
    action.target.kind === 'state' &&
    this.target.machine.states[action.target.state]?.role === 'counter';

  blank(): State {
    return { slots: this.widths.map((bits) => bits && unknown(bits)), cells: [], epoch: 0 };
  }

  forget(state: State, mask: Mask): State {
    if (!(mask & this.everything)) return state;
    const slots = state.slots.slice();
    for (const slot of slotsIn(mask)) {
      const bits = this.widths[slot];
      if (bits) slots[slot] = unknown(bits);
    }
    const keepsCells = !(mask & this.target.machine.locations.memory);
    return { slots, cells: keepsCells ? state.cells : [], epoch: state.epoch + 1 };
  }

  /** All that may differ after an item, leaving aside what a call leads to. */
  changes(item: Item): Mask {
    if (item.kind === 'inline' || isExternal(item)) return this.everything;
    const { locations } = this.target.machine;
    let mask = 'site' in item ? this.facts.unsteadyAt(item.site) : 0;
    for (const { form, site } of instructionsIn(item)) {
      const writes = form.flow === 'call' ? 0 : form.writes;
      mask |= writes | this.facts.unsteadyAt(site);
      if (writes & locations.mode) mask |= allRegisters(locations);
    }
    return mask;
  }

  /** The effect of the instruction alone, as if no interrupt came near it. */
  run(before: State, { form, operand }: Instruction): Outcome {
    const run = new Run(this, before, operand?.op === 'constant' ? operand.value : unknown(BYTE));
    run.perform(form.effect, true);
    return run;
  }

  /** The state that an item may rely on. */
  entering(state: State, item: Item): State {
    return 'site' in item ? this.forget(state, this.facts.unsteadyAt(item.site)) : state;
  }

  /** The state after an item other than a call, and the test if it is a branch. */
  step(before: State, item: Item): { state: State; test?: Known } {
    if (item.kind === 'label') return { state: before };
    const flow = item.kind === 'instruction' ? item.form.flow : undefined;
    if (item.kind !== 'instruction' || (flow !== 'next' && flow !== 'branch')) {
      return { state: this.forget(before, this.changes(item)) };
    }
    const { locations } = this.target.machine;
    const outcome = this.run(before, item);
    const switched = item.form.writes & locations.mode ? allRegisters(locations) : 0;
    const state = this.forget(outcome, switched | this.facts.unsteadyAt(item.site));
    return { state, test: flow === 'branch' ? outcome.test : undefined };
  }
}
