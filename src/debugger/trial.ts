// Whether the program depends on what a cell of RAM holds. Correct code reads cells that were never
// written, to store one bit or to exchange, so a read alone proves nothing. The next instructions
// are tried on a copy of the chip with each value in the cell.
import { BYTE_VALUES } from '../../semantics/base/chip.js';
import { Emulator } from '../emulator/emulator.js';
import type { StateRole } from '../machine/machine.js';

const TRIAL_CYCLES = 100;

const ALL_ONES = BYTE_VALUES - 1;
const WORKING_ROLES: readonly (StateRole | undefined)[] = ['accumulator', 'carry', 'auxiliary'];

interface Outcome {
  /** What the cell holds afterwards. */
  readonly cell: number;
  /** All else that matters: outputs, time, states and memories. */
  readonly rest: Int32Array;
  readonly memories: readonly Uint8Array[];
}

const areEqual = (a: Uint8Array | Int32Array, b: ArrayLike<number> = []) =>
  a.length === b.length && a.every((value, index) => value === b[index]);

export class CellTrial {
  private readonly copy: Emulator;

  constructor(private readonly chip: Emulator) {
    this.copy = new Emulator(chip.target);
    this.copy.rom.set(chip.rom);
  }

  /** The chip must stand at the start of the instruction that reads the cell. */
  dependsOn(address: number): boolean {
    const first = this.outcome(address, 0);
    // Each bit of the cell itself may stay as it was, or be given a fixed value.
    const kept = this.outcome(address, ALL_ONES).cell & ~first.cell;
    for (let value = ALL_ONES; value > 0; value--) {
      const { cell, rest, memories } = this.outcome(address, value);
      if (cell !== ((value & kept) | first.cell) || !areEqual(rest, first.rest)) return true;
      if (!memories.every((memory, index) => areEqual(memory, first.memories[index]))) return true;
    }
    return false;
  }

  private outcome(address: number, value: number): Outcome {
    const { copy } = this;
    const { states, registers, scratch } = copy.target.machine;
    const outputs: number[] = [];
    copy.copyFrom(this.chip);
    copy.cycles = 0;
    copy.ram[address] = value;
    copy.world.write = (...output) => void outputs.push(...output);
    const scratchCells = scratch.flatMap((number) => registers[number] ?? []);
    const workingCells = scratchCells.map(({ cell }) => copy.peek(cell.index));
    copy.runTo(TRIAL_CYCLES);

    const cell = copy.ram[address] as number;
    for (const ignored of [address, ...workingCells]) copy.ram[ignored] = 0;
    const lasting = copy.states.filter((_, index) => !WORKING_ROLES.includes(states[index]?.role));
    return {
      cell,
      rest: Int32Array.of(copy.cycles, ...lasting, ...outputs),
      memories: copy.memories.filter((memory) => memory !== copy.rom).map((ram) => ram.slice()),
    };
  }
}
