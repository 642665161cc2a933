// Gives a bit to everything that can hold a value, so that sets of them are cheap.
import { bitRange, membersOf, union, type BitSet } from '../../semantics/base/bitSets.js';
import { BYTE_VALUES } from '../../semantics/base/chip.js';
import { present } from '../../semantics/base/support.js';
import type { StateClass } from '../../semantics/ir/operations.js';
import type { Machine, MachineMemory, State, StateRole, ValueLeaf } from './machine.js';

export type LocationSet = BitSet;

export const isLocation = ({ role }: State) => role !== undefined && role !== 'counter';

export class Locations {
  /** In the footprint of an instruction: a cell of RAM that is reached by its address. */
  readonly memory: LocationSet = 1n;
  /** Pins, external memory, and each state without a role. */
  readonly outside: LocationSet = 2n;
  /** Each state that has a role, and each register. */
  readonly named: ReadonlyMap<string, LocationSet>;
  readonly accumulator: LocationSet;
  readonly carry: LocationSet;
  readonly auxiliary: LocationSet;
  readonly carries: LocationSet;
  readonly flags: LocationSet;
  /** A change of mode may change what the registers stand for. */
  readonly mode: LocationSet;
  readonly stack: LocationSet;
  /** By number. Each is that register of whichever bank is selected. */
  readonly registers: readonly LocationSet[];
  readonly allRegisters: LocationSet;
  readonly scratch: LocationSet;
  /** What holds values between the steps of a selection rule. */
  readonly working: LocationSet;
  /** The named locations that hold a program's data. */
  readonly data: LocationSet;
  /** Every cell of RAM. */
  readonly ram: LocationSet;
  /** All that the chip can hold for a program. */
  readonly everything: LocationSet;
  /** The first bit that stands for nothing of the chip's. */
  readonly firstSpare: number;
  private readonly firstCell: number;
  private readonly singletons: LocationSet[] = [];
  private readonly byState: readonly LocationSet[];
  private readonly byGoal: readonly LocationSet[];

  constructor(private readonly machine: Machine) {
    const { states, registers, scratch } = machine;
    const located = states.filter(isLocation);
    const names = [...located, ...registers].map(({ name }) => name);
    const bitOf = ({ name }: { name: string }) => bitRange(2 + names.indexOf(name));
    const withRole = (wanted: StateRole) =>
      union(
        located.filter(({ role }) => role === wanted),
        bitOf,
      );

    this.named = new Map(names.map((name) => [name, bitOf({ name })]));
    this.byState = states.map((state) =>
      isLocation(state) ? bitOf(state) : state.role ? 0n : this.outside,
    );
    this.accumulator = withRole('accumulator');
    this.carry = withRole('carry');
    this.auxiliary = withRole('auxiliary');
    this.carries = this.carry | this.auxiliary;
    this.flags = withRole('flag');
    this.mode = withRole('mode');
    this.stack = withRole('stack');
    this.registers = registers.map(bitOf);
    this.allRegisters = union(registers, bitOf);
    this.scratch = union(scratch, (number) => this.register(number));
    this.working = this.accumulator | this.carries | this.scratch;
    this.data = this.working | this.flags | this.allRegisters;
    this.byGoal = machine.goals.map(({ holder }) => this.of(holder));
    this.firstCell = 2 + names.length;
    this.firstSpare = this.firstCell + 2 * BYTE_VALUES;
    this.ram = this.cells('RAM', 0, BYTE_VALUES);
    this.everything = this.data | this.ram | this.cells('XRAM', 0, BYTE_VALUES);
  }

  register(number: number): LocationSet {
    return present(this.registers[number], 'register');
  }

  cells(memory: 'RAM' | 'XRAM', address: number, count = 1): LocationSet {
    const bit = this.firstCell + address + (memory === 'RAM' ? 0 : BYTE_VALUES);
    return count === 1 ? (this.singletons[bit] ??= bitRange(bit)) : bitRange(bit, count);
  }

  ramCells(addresses: Iterable<number>): LocationSet {
    return union(addresses, (address) => this.cells('RAM', address));
  }

  /** The lowest cell of a set, as a program writes it. */
  showCell(set: LocationSet): string {
    const cell = present(membersOf(set >> BigInt(this.firstCell))[0], 'cell');
    return cell < BYTE_VALUES ? `address ${cell}` : `XRAM address ${cell - BYTE_VALUES}`;
  }

  namesIn(set: LocationSet): string[] {
    return [...this.named].flatMap(([name, location]) => (location & set ? [name] : []));
  }

  withNames(names: readonly string[]): LocationSet {
    return union(names, (name) => present(this.named.get(name), `location ${name}`));
  }

  /** Empty for the program counter, program memory, and what is no part of the chip. */
  of(leaf: ValueLeaf): LocationSet {
    if (leaf.kind === 'state') return this.byState[leaf.state] as LocationSet;
    if (leaf.kind !== 'cell') return 'pin' in leaf ? this.outside : 0n;
    if (leaf.register !== undefined) return this.register(leaf.register);
    const { role, size } = this.machine.memories[leaf.memory] as MachineMemory;
    if (role === 'program') return 0n;
    return size === undefined && role === undefined ? this.memory : this.outside;
  }

  ofClasses(classes: readonly StateClass[] = []): LocationSet {
    return union(classes, (name) => this[name]);
  }

  /** Empty for no goal, which is that of a statement. */
  ofGoal(goal: number | undefined): LocationSet {
    return goal === undefined ? 0n : (this.byGoal[goal] as LocationSet);
  }
}
