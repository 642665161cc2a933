// One emulated chip, with a record of its traffic, that values and effects can also act on directly.
import { present } from '../../semantics/base/support.js';
import { Emulator } from '../emulator/emulator.js';
import { BINARY, UNARY } from '../machine/arithmetic.js';
import type {
  Action,
  CellLeaf,
  Effect,
  Mask,
  StateLeaf,
  Value,
  ValueLeaf,
} from '../machine/machine.js';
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
const BYTE_VALUES = 256;

export class Rig {
  readonly chip: Emulator;
  /** Pairs of a pin and a value. */
  readonly traffic: number[] = [];
  readonly counter: Holder;
  /** What the operand of an effect stands for. */
  operand = 0;
  private readonly locals: number[] = [];
  private readonly locations: { mask: Mask; holder: Holder }[];

  constructor(readonly target: Target) {
    const { states, registers, locations } = target.machine;
    this.chip = new Emulator(quietened(target));
    this.chip.world = {
      read: (pin) => this.read(pin),
      write: (pin, value) => void this.traffic.push(pin, value),
    };
    this.counter = this.holder({
      kind: 'state',
      state: states.findIndex(({ role }) => role === 'counter'),
    });
    this.locations = [
      ...states.map(({ name, role }, state) => ({
        mask: role ? (locations.named[name] ?? 0) : 0,
        holder: this.holder({ kind: 'state', state }),
      })),
      ...registers.map((cell, index) => ({
        mask: locations.registers[index] ?? 0,
        holder: this.holder(cell),
      })),
    ];
  }

  holders(wanted: Mask): Holder[] {
    return this.locations.filter(({ mask }) => mask & wanted).map(({ holder }) => holder);
  }

  holder(part: StateLeaf | CellLeaf): Holder {
    if (part.kind === 'state') {
      const { bits } = present(this.target.machine.states[part.state], 'state');
      return holderIn(this.chip.states, () => part.state, 2 ** bits);
    }
    return holderIn(
      present(this.chip.memories[part.memory], 'memory'),
      this.address(part),
      BYTE_VALUES,
    );
  }

  pinHolder(pin: number): Holder {
    return holderIn(this.chip.levels, () => pin, 2 ** (this.target.machine.pins[pin]?.bits ?? 0));
  }

  address({ memory, index }: CellLeaf): () => number {
    const [unwrapped, last] = [this.value(index), (this.chip.memories[memory]?.length ?? 0) - 1];
    return () => unwrapped() & last;
  }

  value(value: Value): () => number {
    switch (value.kind) {
      case 'number':
        return () => value.value;
      case 'leaf':
        return this.leaf(value.leaf);
      case 'unary': {
        const [operate, operand] = [UNARY[value.operator], this.value(value.operand)];
        return () => operate(operand());
      }
      case 'binary': {
        const [left, right] = [this.value(value.left), this.value(value.right)];
        const operate = BINARY[value.operator];
        return () => operate(left(), right());
      }
      case 'choice': {
        const [test, yes, no] = [
          this.value(value.test),
          this.value(value.yes),
          this.value(value.no),
        ];
        return () => (test() ? yes() : no());
      }
    }
  }

  effect(effect: Effect): () => void {
    const actions = effect.map((action) => this.action(action));
    return () => actions.forEach((act) => act());
  }

  showTraffic(): string {
    const events: string[] = [];
    const shown = this.traffic.slice(0, 2 * MOST_EVENTS_SHOWN);
    for (let index = 0; index < shown.length; index += 2) {
      const [pin = 0, value = 0] = shown.slice(index);
      const name = this.target.machine.pins[pin]?.name;
      if (pin === EXTERNAL_READ) events.push(`read external ${showNumber(value)}`);
      else if (pin === EXTERNAL_WRITE) events.push(`write external ${showNumber(value)}`);
      else events.push(value === READ ? `read ${name}` : `write ${showNumber(value)} to ${name}`);
    }
    if (shown.length < this.traffic.length) events.push('...');
    return `[${events.join(', ')}]`;
  }

  private read(pin: number): number {
    this.traffic.push(pin, READ);
    return this.chip.levels[pin] ?? 0;
  }

  private leaf(part: ValueLeaf): () => number {
    switch (part.kind) {
      case 'state':
      case 'cell':
        return this.holder(part).get;
      case 'input':
      case 'level': {
        const pin = this.value(part.pin);
        return part.kind === 'input' ? () => this.read(pin()) : () => this.chip.levels[pin()] ?? 0;
      }
      case 'local':
        return () => this.locals[part.local] ?? 0;
      case 'operand':
        return () => this.operand;
      case 'ramBytes':
        return () => this.chip.ram.length;
      case 'cycles':
        return () => 0;
    }
  }

  private action(action: Action): () => unknown {
    if (action.kind === 'if') {
      const [test, yes, no] = [
        this.value(action.test),
        this.effect(action.yes),
        this.effect(action.no),
      ];
      return () => (test() ? yes() : no());
    }
    const value = this.value(action.value);
    if (action.kind === 'let') return () => (this.locals[action.local] = value());
    if (action.kind === 'output') {
      const pin = this.value(action.pin);
      return () => this.traffic.push(pin(), value());
    }
    const holder = this.holder(action.target);
    return () => holder.set(value());
  }
}

function holderIn(cells: Int32Array | Uint8Array, index: () => number, size: number): Holder {
  return {
    size,
    get: () => cells[index()] ?? 0,
    set: (value) => void (cells[index()] = value & (size - 1)),
  };
}
