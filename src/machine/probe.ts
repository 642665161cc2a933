// A chip to try effects on, in order to learn from the tables what they do not spell out.
import { product, range } from '../../semantics/base/support.js';
import { Evaluator } from './effects.js';
import type {
  Assignable,
  CellLeaf,
  Machine,
  MachineMemory,
  PinLeaf,
  State,
  StateRole,
} from './machine.js';
import { binary, unknown, type Known } from './symbolic.js';

export class Probe extends Evaluator {
  /** The RAM addresses that have been written, and the ROM addresses that have been read. */
  readonly stores: number[] = [];
  readonly fetches: number[] = [];
  private readonly states: Known[];
  private readonly cells = new Map<string, Known>();

  /** It begins at reset with its memories clear, or else with nothing known. */
  constructor(
    private readonly target: { machine: Machine; chip: { ramBytes: number } },
    private readonly start: 'reset' | 'unknown' = 'reset',
  ) {
    super(target.chip.ramBytes);
    this.states = target.machine.states.map(({ initial }) =>
      start === 'reset' ? initial : unknown(),
    );
  }

  /** Absent if it is not known. */
  get(holder: Assignable | number): number | undefined {
    const value = typeof holder === 'number' ? this.states[holder] : this.read(holder);
    return typeof value === 'number' ? value : undefined;
  }

  /** A number stands for that state. */
  set(holder: Assignable | number, value: Known): this {
    this.write(typeof holder === 'number' ? { kind: 'state', state: holder } : holder, value, 1);
    return this;
  }

  setAll(states: readonly number[], values: readonly number[]): this {
    states.forEach((state, index) => this.set(state, values[index] as number));
    return this;
  }

  /** Absent if it is not known. */
  addressOf({ memory, index }: CellLeaf): number | undefined {
    const { size = this.target.chip.ramBytes } = this.memory(memory);
    const address = this.evaluate(index);
    return typeof address === 'number' ? address & (size - 1) : undefined;
  }

  protected read(leaf: Assignable | PinLeaf): Known {
    if (leaf.kind === 'state') return this.states[leaf.state] as Known;
    const address = leaf.kind === 'cell' ? this.addressOf(leaf) : undefined;
    if (leaf.kind !== 'cell' || address === undefined) return unknown();
    if (this.memory(leaf.memory).role === 'program') this.fetches.push(address);
    return this.cells.get(`${leaf.memory} ${address}`) ?? (this.start === 'reset' ? 0 : unknown());
  }

  protected write(leaf: Assignable | PinLeaf, value: Known, guard: Known): void {
    const stored = (bits: number) => (guard === 1 ? binary('&', value, 2 ** bits - 1) : unknown());
    if (leaf.kind === 'state') {
      this.states[leaf.state] = stored((this.target.machine.states[leaf.state] as State).bits);
    } else if (leaf.kind === 'cell') {
      const address = this.addressOf(leaf);
      if (address === undefined) return this.cells.clear();
      this.cells.set(`${leaf.memory} ${address}`, stored(8));
      if (this.memory(leaf.memory).size === undefined) this.stores.push(address);
    }
  }

  private memory(index: number): MachineMemory {
    return this.target.machine.memories[index] as MachineMemory;
  }
}

/** Every way to give values to these states. The first is that of reset. */
export function settingsOf(states: readonly number[], { states: all }: Machine): number[][] {
  return product(
    states.map((state) => {
      const { bits, initial } = all[state] as State;
      return [...new Set([initial, ...range(0, 2 ** bits)])];
    }),
  );
}

export const stateWithRole = ({ states }: Machine, wanted: StateRole) =>
  states.findIndex(({ role }) => role === wanted);
