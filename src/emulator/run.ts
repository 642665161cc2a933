// Runs an image from reset, with inputs that change at given cycles.
import { UsageError } from '../../semantics/base/support.js';
import type { Image } from '../machine/code.js';
import type { Target } from '../machine/target.js';
import { Emulator } from './emulator.js';

export const DEFAULT_CYCLES = 1_000_000;

/** From `cycle` on, the outside drives a port or pin with `value`. Until then it is high. */
export interface Input {
  readonly name: string;
  readonly value: number;
  readonly cycle?: number;
}

/** `cycle` is the end of the instruction that wrote. */
export interface Write {
  readonly port: string;
  readonly value: number;
  readonly cycle: number;
}

export interface RunResult {
  /** Whether it reached a jump to itself with no interrupt enabled. */
  readonly halted: boolean;
  readonly cycles: number;
  /** The values of the machine table's `report` lines, such as `pc`, `a` and `psw`. */
  readonly state: Readonly<Record<string, number>>;
  readonly ram: Uint8Array;
  readonly xram: Uint8Array;
  /** Those that were applied, each with the start of the instruction that first saw it. */
  readonly inputs: readonly Required<Input>[];
  readonly writes: readonly Write[];
}

export function checkInput({ name, value, cycle = 0 }: Input, { pins }: Target): Required<Input> {
  const pin = pins.find((known) => known.name === name.toUpperCase());
  if (!pin)
    throw new UsageError(
      `unknown input '${name}'; the inputs are ${pins.map((known) => known.name).join(', ')}`,
    );
  if (!Number.isInteger(value) || value < 0 || value >= 2 ** pin.bits) {
    throw new UsageError(`${pin.name} takes a value from 0 to ${2 ** pin.bits - 1}, not ${value}`);
  }
  if (!Number.isInteger(cycle) || cycle < 0) throw new UsageError(`${cycle} is no cycle number`);
  return { name: pin.name, value, cycle };
}

export function runImage(
  image: Image,
  target: Target,
  cycles: number,
  inputs: readonly Input[],
): RunResult {
  if (!(cycles >= 0)) throw new UsageError(`${cycles} is no number of cycles`);
  const changes = inputs
    .map((input) => checkInput(input, target))
    .sort((a, b) => a.cycle - b.cycle);
  const emulator = new Emulator(target, image);
  const writes: Write[] = [];
  const applied: Required<Input>[] = [];
  emulator.world.write = (pin, value, cycle) => {
    writes.push({ port: target.machine.pins[pin]?.name ?? '', value, cycle });
  };
  for (const change of changes) {
    if (emulator.runTo(Math.min(change.cycle, cycles)) || emulator.cycles >= cycles) break;
    emulator.levels[emulator.pin(change.name)] = change.value;
    applied.push({ ...change, cycle: emulator.cycles });
  }
  const halted = emulator.runTo(cycles);
  return {
    halted,
    cycles: emulator.cycles,
    state: emulator.report(),
    ram: emulator.ram,
    xram: emulator.externalRam,
    inputs: applied,
    writes,
  };
}
