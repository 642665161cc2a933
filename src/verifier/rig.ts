// One emulated chip, with a record of its traffic, that values and effects can also act on directly.
import { BYTE_VALUES } from '../../semantics/base/chip.js';
import { memoised } from '../../semantics/base/support.js';
import { Emulator } from '../emulator/emulator.js';
import { Evaluator } from '../machine/effects.js';
import { isLocation, type LocationSet } from '../machine/locations.js';
import type { Assignable, CellLeaf, Pin, PinLeaf, State, Value } from '../machine/machine.js';
import { stateWithRole } from '../machine/probe.js';
import type { Known } from '../machine/symbolic.js';
import type { Target } from '../machine/target.js';
import { showNumber } from './cases.js';
import { EXTERNAL_READ, EXTERNAL_WRITE, quietened } from './quiet.js';

/** A state, a cell of memory or a pin. */
export interface Holder {
  readonly size: number;
  get(): number;
  set(value: number): void;
}

/** In the traffic, the value that stands for a read of a pin. */
const READ = -1;
const MOST_EVENTS_SHOWN = 8;

export class Rig extends Evaluator {
  readonly chip: Emulator;
  /** Pairs of a pin and a value. */
  readonly traffic: number[] = [];
  readonly counter: Holder;
  private readonly located: { location: LocationSet; holder: Holder }[];

  readonly holder = memoised((part: Assignable): Holder => {
    if (part.kind === 'cell')
      return holderIn(
        this.chip.memories[part.memory] as Uint8Array,
        this.address(part),
        BYTE_VALUES,
      );
    return holderIn(
      this.chip.states,
      () => part.state,
      2 ** (this.target.machine.states[part.state] as State).bits,
    );
  });

  constructor(readonly target: Target) {
    super(target.chip.ramBytes);
    const { machine, locations } = target;
    this.chip = new Emulator(quietened(target));
    this.chip.world = {
      read: (pin) => this.input(pin),
      write: (pin, value) => void this.traffic.push(pin, value),
    };
    this.counter = this.holder({ kind: 'state', state: stateWithRole(machine, 'counter') });
    const states = machine.states.flatMap((one, state): Assignable[] =>
      isLocation(one) ? [{ kind: 'state', state }] : [],
    );
    this.located = [...states, ...machine.registers.map(({ cell }) => cell)].map((leaf) => ({
      location: locations.of(leaf),
      holder: this.holder(leaf),
    }));
  }

  holders(wanted: LocationSet): Holder[] {
    return this.located.filter(({ location }) => location & wanted).map(({ holder }) => holder);
  }

  pinHolder(pin: number): Holder {
    return holderIn(this.chip.levels, () => pin, 2 ** (this.target.machine.pins[pin] as Pin).bits);
  }

  address({ memory, index }: CellLeaf): () => number {
    const last = (this.chip.memories[memory] as Uint8Array).length - 1;
    return () => this.number(index) & last;
  }

  /** All of this chip is known, so each value is a number. */
  number(value: Value): number {
    return this.evaluate(value) as number;
  }

  showTraffic(): string {
    const events: string[] = [];
    const shown = this.traffic.slice(0, 2 * MOST_EVENTS_SHOWN);
    for (let index = 0; index < shown.length; index += 2) {
      const [pin, value] = shown.slice(index) as [number, number];
      const name = this.target.machine.pins[pin]?.name;
      if (pin === EXTERNAL_READ) events.push(`read external ${showNumber(value)}`);
      else if (pin === EXTERNAL_WRITE) events.push(`write external ${showNumber(value)}`);
      else events.push(value === READ ? `read ${name}` : `write ${showNumber(value)} to ${name}`);
    }
    if (shown.length < this.traffic.length) events.push('...');
    return `[${events.join(', ')}]`;
  }

  private input(pin: number): number {
    this.traffic.push(pin, READ);
    return this.chip.levels[pin] as number;
  }

  protected read(leaf: Assignable | PinLeaf): number {
    if (leaf.kind === 'state') return this.chip.states[leaf.state] as number;
    if (leaf.kind === 'cell') return this.holder(leaf).get();
    const pin = this.number(leaf.pin);
    return leaf.kind === 'input' ? this.input(pin) : (this.chip.levels[pin] as number);
  }

  protected write(leaf: Assignable | PinLeaf, value: Known): void {
    if ('pin' in leaf) this.traffic.push(this.number(leaf.pin), value as number);
    else this.holder(leaf).set(value as number);
  }
}

function holderIn(cells: Int32Array | Uint8Array, index: () => number, size: number): Holder {
  return {
    size,
    get: () => cells[index()] as number,
    set: (value) => void (cells[index()] = value & (size - 1)),
  };
}
