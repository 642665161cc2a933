// What IR operations do to the state, in terms of the machine's locations.
import { OPERATIONS, type Operation, type State } from '../../semantics/ir/operations.js';
import type { Locations, Mask } from './machine.js';
import type { Traits } from './rules.js';

export const NO_TRAITS: Traits = { reads: 0, defines: 0, spoils: 0 };

export const writesOf = ({ defines, spoils }: Traits): Mask => defines | spoils;

export function operationTraits(op: Operation, locations: Locations, hasCount = false): Traits {
  const row = OPERATIONS[op];
  const mask = (states: readonly State[] = []) =>
    states.reduce((all, state) => all | locations[state], 0);
  return {
    reads: row.readsOnlyForZero && hasCount ? 0 : mask(row.reads),
    defines: mask(row.defines),
    spoils: mask(row.spoils),
  };
}

/** One thing and then another. */
export function sequence(first: Traits, second: Traits): Traits {
  return {
    reads: first.reads | (second.reads & ~writesOf(first)),
    defines: (first.defines & ~second.spoils) | second.defines,
    spoils: (first.spoils & ~second.defines) | second.spoils,
  };
}

/** The locations that hold values between the steps of a rule, and so can be live. */
export function tracked({ accumulator, carry, auxiliary, scratch }: Locations): Mask {
  return accumulator | carry | auxiliary | scratch;
}
