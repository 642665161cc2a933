// Puts a rule's steps into ROM and runs them. A jump to itself stops the emulator, which is how
// control comes back at an exit, and at a step that is no instruction.
import { present } from '../../semantics/base/support.js';
import type { Mark } from '../../semantics/ir/blocks.js';
import { constantOf } from '../../semantics/ir/trees.js';
import type { Operated } from '../machine/code.js';
import { encodeAt } from '../machine/encoding.js';
import { encodeTarget } from '../machine/reach.js';
import type { Bench } from './bench.js';
import { Objection } from './claims.js';
import type { Rig } from './rig.js';

export type Line =
  | Mark
  | (Operated & { readonly kind: 'instruction' })
  /** `act` finds the counter past the trap, and returns true if the run ends there. */
  | { readonly kind: 'trap'; readonly act: () => boolean };

const MOST_TRAPS = 100_000;
/** From one trap to the next. */
const MOST_CYCLES = 100_000;

export class Fragment {
  /** The address after the last line. */
  readonly end: number;
  /** By offset from the start. */
  private readonly traps: ((() => boolean) | undefined)[] = [];

  /** `labels` holds those outside the code, and gains its own. */
  constructor(
    lines: readonly Line[],
    readonly start: number,
    labels: Map<string, number>,
    private readonly bench: Bench,
  ) {
    const { jump } = bench;
    const sizeOf = (line: Line) =>
      line.kind === 'label' ? 0 : line.kind === 'trap' ? jump.size : line.form.size;
    let address = start;
    const placed = lines.map((line) => ({ line, at: (address += sizeOf(line)) - sizeOf(line) }));
    this.end = address;
    for (const { line, at } of placed) if (line.kind === 'label') labels.set(line.name, at);
    for (const { line, at } of placed) {
      if (line.kind === 'instruction')
        this.put(line, line.target === undefined ? undefined : labels.get(line.target), at);
      if (line.kind !== 'trap') continue;
      this.stopAt(at);
      this.traps[at - start] = line.act;
    }
    this.stopAt(this.end);
  }

  stopAt(address: number): void {
    this.put({ form: this.bench.jump, operands: [] }, address, address);
  }

  /** From where the counter stands to an exit. False if it reaches none. */
  run({ chip, counter }: Rig): boolean {
    for (let turn = 0; turn < MOST_TRAPS; turn++) {
      const at = counter.get();
      const act = this.trapAt(at);
      if (act) {
        counter.set(at + this.bench.jump.size);
        if (act()) return true;
      } else {
        if (!chip.runTo(chip.cycles + MOST_CYCLES)) return false;
        if (!this.trapAt(counter.get())) return true;
      }
    }
    return false;
  }

  private trapAt(address: number): (() => boolean) | undefined {
    const offset = address - this.start;
    return offset >= 0 && offset < this.traps.length ? this.traps[offset] : undefined;
  }

  private put(
    { form, operands }: Operated,
    destination: number | undefined,
    address: number,
  ): void {
    const { model, subject, target } = this.bench;
    if (
      destination !== undefined &&
      encodeTarget(form, destination, address, target.machine) === undefined
    ) {
      throw new Objection(`'${form.family}' does not reach its target`);
    }
    const values = operands.map((operand) => present(constantOf(operand), 'number'));
    const bytes = encodeAt(address, form, values, destination, target.machine);
    for (const { chip } of [model, subject]) chip.rom.set(bytes, address);
  }
}
