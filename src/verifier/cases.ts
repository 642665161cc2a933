// Goes through the values of a rule's inputs: all of them, or a sample.
import { hex } from '../../semantics/base/support.js';
import type { Verdict } from './claims.js';

/** Seeded, so that a verdict is the same on every run. */
export class Noise {
  private state = 0x1984_0048;

  bits(): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    return (this.state ^= this.state << 5);
  }

  below(size: number): number {
    return (this.bits() >>> 2) % size;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)] as T;
  }

  /** Half of the time near one end of the range, where faults gather. */
  favouringEnds(size: number): number {
    const near = this.below(size) >> this.below(Math.ceil(Math.log2(size)) + 1);
    return this.pick([near, size - 1 - near, this.below(size), this.below(size)]);
  }
}

/** Takes the values from 0 up to `size`. */
export class Input {
  value = 0;

  constructor(
    readonly name: string,
    readonly size: number,
  ) {}

  toString(): string {
    return `${this.name} = ${showNumber(this.value)}`;
  }
}

export const showNumber = (value: number) => (value < 10 ? String(value) : `0x${hex(value)}`);

/** Runs one case: true if it holds, false if it is not defined, and else what went wrong. */
export type Attempt = () => boolean | string;

export interface Experiment {
  /** Inputs that the code itself depends on, such as constants. */
  readonly fixed: readonly Input[];
  readonly varying: readonly Input[];
  readonly noise: Noise;
  /** How many cases make a sample. */
  readonly sample?: number;
  /**
   * Sets up a batch of cases for the present values of `fixed`, and chooses afresh all that is no
   * input. Absent if the rule does not apply to those values.
   */
  prepare(): Attempt | undefined;
  /** Present where it is cheap to ask this of every value of `fixed`. */
  applies?(): boolean;
}

const LARGEST_BATCH = 512;
const SAMPLED_BATCH = 16;
const SAMPLE = 2 ** 16;
/** A rule with few cases runs them again, so that all that is no input still gets to vary. */
const FEWEST_BATCHES = 64;
/** Gives up on guards that a sample hardly ever meets. */
const MOST_BATCHES_PER_CASE = 16;

/** Counts like an odometer. False once it has come round to all zeros. */
function advance(inputs: readonly Input[]): boolean {
  for (const input of inputs) {
    if (++input.value < input.size) return true;
    input.value = 0;
  }
  return false;
}

function exhaust(experiment: Experiment, batchSize: number): Verdict {
  const { fixed, varying } = experiment;
  let [cases, batches] = [0, 0];
  do {
    do {
      let attempt: Attempt | undefined;
      let count = 0;
      do {
        if (count++ % batchSize === 0) {
          attempt = experiment.prepare();
          batches++;
        }
        if (!attempt && count === 1) break;
        const outcome = attempt?.();
        if (typeof outcome === 'string')
          return { cases, isSampled: false, counterexample: outcome };
        if (outcome) cases++;
      } while (advance(varying));
    } while (advance(fixed));
  } while (batches < FEWEST_BATCHES);
  return { cases, isSampled: false };
}

function sample(experiment: Experiment, wanted: number): Verdict {
  const { fixed, varying, noise } = experiment;
  let cases = 0;
  for (let batch = 0; cases < wanted && batch < wanted * MOST_BATCHES_PER_CASE; batch++) {
    for (const input of fixed) input.value = noise.favouringEnds(input.size);
    const attempt = experiment.prepare();
    for (let count = 0; attempt && count < SAMPLED_BATCH; count++) {
      for (const input of varying) input.value = noise.favouringEnds(input.size);
      const outcome = attempt();
      if (typeof outcome === 'string') return { cases, isSampled: true, counterexample: outcome };
      if (outcome) cases++;
    }
  }
  return { cases, isSampled: true };
}

const combinations = (inputs: readonly Input[]) =>
  inputs.reduce((product, { size }) => product * size, 1);

/** Guards may leave few enough for all to be run. */
function batchCount({ fixed, applies }: Experiment, limit: number): number {
  if (!applies || combinations(fixed) > limit) return combinations(fixed);
  let count = 0;
  do count += Number(applies());
  while (advance(fixed));
  return Math.max(count, 1);
}

export function conduct(experiment: Experiment, limit: number): Verdict {
  const count = batchCount(experiment, limit) * combinations(experiment.varying);
  if (count <= limit)
    return exhaust(experiment, Math.min(LARGEST_BATCH, Math.ceil(count / FEWEST_BATCHES)));
  return sample(experiment, Math.min(limit, experiment.sample ?? SAMPLE));
}
