// The generator and the shrinker as a fast-check arbitrary.
import { Arbitrary, Stream, Value, type Random } from 'fast-check';
import { UsageError } from '../../semantics/base/support.js';
import type * as ast from '../../semantics/syntax/ast.js';
import { generateCase } from './cases.js';
import { expect } from './expectation.js';
import type { Inputs } from './inputs.js';
import type { Case } from './oracles.js';
import { Dice } from './programs/dice.js';
import { PASSES } from './shrink.js';
import { subjectOf, textOf, type Setup } from './subject.js';
import type { Access } from './trace.js';

const MOST_ATTEMPTS = 50;

/** A program that passes the checks, and that is defined and ends on these inputs. */
export interface Sample {
  readonly source: string;
  /** The syntax tree, without places. A statement of an extension is an empty one that holds text. */
  readonly tree: ast.Program;
  readonly inputs: Inputs;
  /** What it reads and writes. Absent if that depends on the address of a label. */
  readonly accesses?: readonly Access[];
}

export class ProgramArbitrary extends Arbitrary<Sample> {
  constructor(private readonly setup: Setup) {
    super();
  }

  generate(random: Random): Value<Sample> {
    const seed = random.nextInt();
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      const sample = this.sampleOf(generateCase(new Dice(seed, attempt), this.setup));
      if (sample) return new Value(sample, undefined);
    }
    throw new UsageError(`${MOST_ATTEMPTS} programs in a row were invalid or undefined`);
  }

  canShrinkWithoutContext(value: unknown): value is Sample {
    return typeof value === 'object' && value !== null && 'tree' in value && 'inputs' in value;
  }

  shrink(sample: Sample): Stream<Value<Sample>> {
    return new Stream(this.smaller(sample));
  }

  private *smaller({ tree, inputs }: Sample): Generator<Value<Sample>> {
    for (const pass of PASSES) {
      for (const candidate of pass({ program: tree, inputs })) {
        const sample = this.sampleOf(candidate);
        if (sample) yield new Value(sample, undefined);
      }
    }
  }

  private sampleOf({ program, inputs }: Case): Sample | undefined {
    const { unit, error } = subjectOf(program, 'checked', this.setup);
    if (error || !unit || typeof program === 'string') return undefined;
    const { flaw, trace, needsLayout } = expect(unit, inputs, this.setup.target);
    if (flaw) return undefined;
    const source = textOf(program);
    const sample = { source, tree: program, inputs, accesses: needsLayout ? undefined : trace };
    // A counterexample is then shown as its source, and not as its tree.
    const show = () => `\n${source}${JSON.stringify(inputs)}`;
    return Object.defineProperty(sample, 'toString', { value: show });
  }
}
