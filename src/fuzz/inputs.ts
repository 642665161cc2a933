// All that the outside does to a program. It follows the program's own accesses and not the clock,
// so that it is the same for the interpreter and for code of any speed.
import type { Target } from '../machine/target.js';
import { Dice } from './programs/dice.js';

export interface Inputs {
  /** By pin: what its successive reads find. After the last value they start again. */
  readonly pins: Readonly<Record<string, readonly number[]>>;
  /** Each is raised by the write to a port with that number, or at reset for 0. */
  readonly requests: readonly { readonly interrupt: string; readonly afterWrite: number }[];
  /** The seed of what memory holds at power-up. */
  readonly memory: number;
}

const VALUES_PER_PIN = 7;
const MOST_REQUESTS = 8;

export function generateInputs(dice: Dice, target: Target, interrupts: readonly string[]): Inputs {
  const valuesFor = (bits: number) => {
    const highest = 2 ** bits - 1;
    const value = () => (dice.chance(0.2) ? dice.one([0, highest]) : dice.between(0, highest));
    const values = Array.from({ length: VALUES_PER_PIN }, value);
    // A program may wait for either level of a pin.
    return bits === 1
      ? values.with(dice.between(1, VALUES_PER_PIN - 1), 1 - (values[0] ?? 0))
      : values;
  };
  let writes = 0;
  const request = () => ({
    interrupt: dice.one(interrupts),
    afterWrite: (writes += dice.between(0, 2)),
  });
  return {
    pins: Object.fromEntries(target.pins.map(({ name, bits }) => [name, valuesFor(bits)])),
    requests: interrupts.length > 0 ? dice.several(1, MOST_REQUESTS, request) : [],
    memory: dice.word(),
  };
}

/** Plays the inputs for one run. */
export class Feed {
  /** The interrupts that have been raised and not yet taken. */
  readonly raised = new Set<string>();
  private readonly reads = new Map<string, number>();
  private writes = 0;

  constructor(private readonly inputs: Inputs) {
    this.raise();
  }

  /** Absent for a pin that is left high. */
  read(pin: string): number | undefined {
    const values = this.inputs.pins[pin] ?? [];
    const count = this.reads.get(pin) ?? 0;
    this.reads.set(pin, count + 1);
    return values[count % values.length];
  }

  noteWrite(): void {
    this.writes++;
    this.raise();
  }

  private raise(): void {
    for (const { interrupt, afterWrite } of this.inputs.requests) {
      if (afterWrite === this.writes) this.raised.add(interrupt);
    }
  }
}

export function powerUpBytes({ memory }: Inputs, length: number): Uint8Array {
  const dice = new Dice(memory);
  return new Uint8Array(length).map(() => dice.word());
}
