// `pas48/fuzz`. All that is exported here is a promise to users; docs/fuzzing.md describes it.
import type { Arbitrary } from 'fast-check';
import { UsageError } from '../../semantics/base/support.js';
import { requestFrom, type CompileOptions } from '../compiler/request.js';
import { ProgramArbitrary, type Sample } from './arbitrary.js';
import type { Inputs } from './inputs.js';
import { judge } from './oracles.js';
import type { Setup } from './subject.js';
import type { Access } from './trace.js';

export { printProgram } from '../../semantics/syntax/printer.js';
export type { Access, Inputs, Sample };

export type FuzzOptions = Pick<CompileOptions, 'chip' | 'isa' | 'extensions'>;

function setupFor({ chip, isa, extensions }: FuzzOptions): Setup {
  const { target, language } = requestFrom({ chip, isa, extensions });
  return { target, language };
}

/** Well-typed programs with inputs on which they are defined and end. They shrink to others such. */
export function programs(options: FuzzOptions = {}): Arbitrary<Sample> {
  return new ProgramArbitrary(setupFor(options));
}

/**
 * How the compiled program, with or without `-O`, differs from the interpreter. Undefined if it does
 * not, or if the compiler rightly refuses it. Throws a UsageError for a run that is not defined.
 */
export function findDifference(
  { source, inputs }: Pick<Sample, 'source' | 'inputs'>,
  options: FuzzOptions = {},
): string | undefined {
  const trials = [{ oracle: 'plain' }, { oracle: 'optimised' }] as const;
  const { failure, flaw } = judge({ program: source, inputs }, trials, 'text', setupFor(options));
  if (flaw) throw new UsageError(`the program is no test: ${flaw}`);
  return failure && `${failure.trial.oracle}: ${failure.summary}`;
}
