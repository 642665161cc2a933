// Finds what a real chip would do in silence.
import { hex, lazy } from '../../semantics/base/support.js';
import type { Emulator } from '../emulator/emulator.js';
import type { Image } from '../machine/code.js';
import { stackLevels } from '../machine/geometry.js';
import { stateWithRole } from '../machine/probe.js';
import { countedOn } from '../machine/reach.js';
import { formAt } from './program.js';
import { CellTrial } from './trial.js';

export const HAZARD_HELP = {
  'stack-overflow':
    'Nest fewer calls. An interrupt takes a level too, and a GOTO out of a procedure leaves one behind.',
  'stack-underflow':
    'Its return address was overwritten or never pushed. Look for deep nesting, or a GOTO into a procedure.',
  'unwritten-ram':
    'Assign it first. A real chip powers up with any value in RAM, where the emulator has 0.',
  'unplaced-rom':
    'Look for a CASE value outside its labels, or an EXTERNAL procedure whose code --link did not supply.',
  'undefined-opcode':
    'It runs here as a one-cycle no-operation. Look at INLINE code, at a jump into data, and at --chip.',
};

export interface Hazard {
  readonly kind: keyof typeof HAZARD_HELP;
  readonly message: string;
  /** The instruction that is to blame. */
  readonly address: number;
  readonly cycle: number;
}

const VOUCHED_CYCLES = 20;

const romAddress = (address: number) => `0x${hex(address, 3)}`;

/** Reports each kind of hazard once for each instruction, so a long run makes a short list. */
export class HazardFinder {
  /** By RAM address. */
  readonly unwritten: Uint8Array;
  private readonly reported = new Set<string>();
  /** Reads of unwritten cells whose value made no difference, by instruction and cell. */
  private readonly harmless = new Set<number>();
  /** A trial vouches for the reads just after it too: one of them may cancel what the first took. */
  private readonly vouchedUntil = new Map<number, number>();
  private readonly trial = lazy(() => new CellTrial(this.chip));
  private readonly stackState: number;
  private readonly frames: number;
  private depth = 0;

  constructor(
    private readonly chip: Emulator,
    private readonly image: Image,
    private readonly nameCell: (address: number) => string | undefined,
    private readonly onHazard: (hazard: Hazard) => void,
  ) {
    this.unwritten = new Uint8Array(chip.ram.length).fill(1);
    this.stackState = stateWithRole(chip.target.machine, 'stack');
    this.frames = chip.target.chip.geometry.frames.length;
  }

  /** Whether an instruction that starts here is a hazard. */
  isSuspect(at: number): boolean {
    return this.unplacedByte(at) !== undefined || !formAt(this.chip, at);
  }

  arrive(at: number, from: number, cycle: number): void {
    if (from >= 0 && !this.image.has(from)) return;
    const unplaced = this.unplacedByte(at);
    if (unplaced !== undefined) {
      const blamed = unplaced === at && from >= 0 ? from : at;
      this.report(
        'unplaced-rom',
        blamed,
        cycle,
        `runs into unplaced ROM at ${romAddress(unplaced)}`,
      );
    } else if (!formAt(this.chip, at)) {
      const opcode = `0x${hex(this.chip.rom[at] ?? 0)}`;
      const message = `undefined opcode ${opcode} at ${romAddress(at)}`;
      this.report('undefined-opcode', at, cycle, message);
    }
  }

  readUnwritten(cell: number, at: number, cycle: number): void {
    const read = at * this.unwritten.length + cell;
    if (this.harmless.has(read) || cycle <= (this.vouchedUntil.get(cell) ?? -1)) return;
    if (!this.trial().dependsOn(cell)) {
      this.vouchedUntil.set(cell, cycle + VOUCHED_CYCLES);
      return void this.harmless.add(read);
    }
    this.unwritten[cell] = 0;
    const name = this.nameCell(cell);
    const what = name ? `${name} (RAM ${cell})` : `RAM ${cell}`;
    this.report('unwritten-ram', at, cycle, `reads ${what}, which was never written`);
  }

  push(at: number, cycle: number, cause: string): void {
    if (this.depth < this.frames) return void this.depth++;
    const message = `the stack wraps: ${cause} with all ${this.frames} levels in use`;
    this.report('stack-overflow', at, cycle, message);
  }

  pop(at: number, cycle: number): void {
    if (this.depth > 0) this.depth--;
    else
      this.report('stack-underflow', at, cycle, 'the stack wraps: a return with no level in use');
  }

  /** The pointer is the same for a full stack and an empty one, so a value it had changes nothing. */
  stackMoved(): void {
    const level = stackLevels(this.chip.target).findIndex(
      ({ pointer }) => pointer === this.chip.states[this.stackState],
    );
    if (level !== this.depth % this.frames) this.depth = level;
  }

  private unplacedByte(at: number): number | undefined {
    for (let offset = 0; offset < (formAt(this.chip, at)?.size ?? 1); offset++) {
      const address = countedOn(at, offset, this.chip.target.machine);
      if (!this.image.has(address)) return address;
    }
    return undefined;
  }

  private report(kind: Hazard['kind'], address: number, cycle: number, message: string): void {
    const key = `${kind} ${address}`;
    if (this.reported.has(key)) return;
    this.reported.add(key);
    this.onHazard({ kind, message, address, cycle });
  }
}
