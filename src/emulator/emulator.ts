// One running chip.
import { present } from '../../semantics/base/support.js';
import { evaluate } from '../machine/arithmetic.js';
import type { Image } from '../machine/code.js';
import type { MachineMemory, Value } from '../machine/machine.js';
import { externalMemory, type Target } from '../machine/target.js';
import { coreMaker, monitoredCoreMaker, type Core, type Hardware, type World } from './core.js';
import type { Monitor } from './probes.js';

export class Emulator implements Hardware {
  readonly states: Int32Array;
  readonly memories: readonly Uint8Array[];
  readonly levels: Uint8Array;
  readonly ram: Uint8Array;
  readonly rom: Uint8Array;
  cycles = 0;
  /** At first the pins read as their `levels`, and writes go nowhere. */
  world: World = { read: (pin) => this.levels[pin] ?? 0, write: () => undefined };
  private core: Core | undefined;

  constructor(
    readonly target: Target,
    image: Image = new Map(),
  ) {
    const { states, memories, pins } = target.machine;
    this.states = Int32Array.from(states, ({ initial }) => initial);
    this.memories = memories.map(({ size, initial }) =>
      new Uint8Array(size ?? target.chip.ramBytes).fill(initial),
    );
    this.levels = Uint8Array.from(pins, ({ bits }) => 2 ** bits - 1);
    this.ram = this.memoryWhere(({ size }) => size === undefined);
    this.rom = this.memoryWhere(({ role }) => role === 'program');
    for (const [address, byte] of image) this.rom[address] = byte;
  }

  /** Empty if the machine has none. */
  get externalRam(): Uint8Array {
    return this.memories[externalMemory(this.target) ?? -1] ?? new Uint8Array();
  }

  /** Runs to the first instruction boundary at or after a cycle. True if it halts before that. */
  runTo(cycle: number): boolean {
    return (this.core ??= coreMaker(this.target)(this))(cycle, true);
  }

  /** One instruction, and the entry to an interrupt if one is then due. */
  step(): boolean {
    return this.runTo(this.cycles + 1);
  }

  /** Like `step`, but a jump to itself is an instruction like any other. */
  execute(): void {
    (this.core ??= coreMaker(this.target)(this))(this.cycles + 1, false);
  }

  /** From now on the monitor hears what the chip does, and the ROM must stay as it is. */
  attach(monitor: Monitor): void {
    this.core = monitoredCoreMaker(this.target, this.rom)(this, monitor);
  }

  /** Takes on the state of a chip of the same kind, all but its ROM. */
  copyFrom(other: Emulator): void {
    this.states.set(other.states);
    this.levels.set(other.levels);
    this.memories.forEach((memory, index) => {
      if (memory !== this.rom) memory.set(other.memories[index] ?? []);
    });
    this.cycles = other.cycles;
  }

  get(state: string): number {
    return this.states[this.stateIndex(state)] as number;
  }

  set(state: string, value: number): void {
    this.states[this.stateIndex(state)] = value;
  }

  memory(name: string): Uint8Array {
    return this.memoryWhere((memory) => memory.name === name);
  }

  /** -1 if there is none of that name. */
  pin(name: string): number {
    return this.target.machine.pins.findIndex((pin) => pin.name === name);
  }

  /** The values of the machine table's `report` lines. */
  report(): Record<string, number> {
    return Object.fromEntries(
      this.target.machine.reports.map(({ name, value }) => [name, this.peek(value)]),
    );
  }

  /** Evaluates without any effect on the chip or its pins. */
  peek(value: Value): number {
    return evaluate(value, (leaf): number => {
      switch (leaf.kind) {
        case 'state':
          return this.states[leaf.state] ?? 0;
        case 'cell': {
          const memory = present(this.memories[leaf.memory], 'memory');
          return memory[this.peek(leaf.index) & (memory.length - 1)] ?? 0;
        }
        case 'input':
        case 'level':
          return this.levels[this.peek(leaf.pin)] ?? 0;
        default:
          return leaf.kind === 'ramBytes' ? this.ram.length : 0;
      }
    });
  }

  private stateIndex(name: string): number {
    const index = this.target.machine.states.findIndex((state) => state.name === name);
    return present(index < 0 ? undefined : index, `state ${name}`);
  }

  private memoryWhere(isWanted: (memory: MachineMemory) => boolean): Uint8Array {
    return present(this.memories[this.target.machine.memories.findIndex(isWanted)], 'memory');
  }
}
