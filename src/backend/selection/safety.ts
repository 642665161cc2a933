// Whether a rule keeps the meaning of the subtrees that it is given, and what is live in it.
import { union, without } from '../../../semantics/base/bitSets.js';
import { solve } from '../../../semantics/ir/solver.js';
import { writesOf, type Traits } from '../../machine/footprints.js';
import type { Locations, LocationSet } from '../../machine/locations.js';
import type { Rule } from '../../machine/rules.js';
import type { Hazard, RuleEffects } from './hazards.js';
import type { Term } from './terms.js';

function isHarmless(
  hazard: Hazard,
  { traits }: RuleEffects,
  bound: readonly Term[],
  live: LocationSet,
  outside: LocationSet,
): boolean {
  const term = bound[hazard.slot] as Term;
  if (hazard.kind === 'races') return !(bound[hazard.access]?.isRacing && term.defines & outside);
  const observed = outside | traits.reads | (live & ~writesOf(traits));
  switch (hazard.kind) {
    case 'follows':
      return !((term.reads | writesOf(term)) & hazard.writes) && !(writesOf(term) & hazard.reads);
    case 'overtakes': {
      const earlier =
        typeof hazard.earlier === 'number' ? (bound[hazard.earlier] as Traits) : hazard.earlier;
      const alsoObserved = typeof hazard.earlier === 'number' ? 0n : live;
      const clash = writesOf(earlier) & term.defines & (observed | alsoObserved);
      return !((earlier.defines & term.reads) | (earlier.reads & writesOf(term)) | clash);
    }
    case 'skips':
    case 'repeats': {
      const readByAny = bound.reduce((all, { reads }) => all | reads, 0n);
      const feedsItself = hazard.kind === 'repeats' && writesOf(term) & term.reads;
      return !(term.defines & (observed | readByAny)) && !feedsItself;
    }
  }
}

export function isSafe(
  effects: RuleEffects,
  bound: readonly Term[],
  live: LocationSet,
  { outside }: Locations,
): boolean {
  return effects.hazards.every((hazard) => isHarmless(hazard, effects, bound, live, outside));
}

/** What is live after each step. `terms` holds the tree of each step that has one. */
export function liveAfterSteps(
  { steps }: Rule,
  { footprints, successors, isAcyclic }: RuleEffects,
  terms: readonly (Term | undefined)[],
  liveAtEnd: LocationSet,
  locations: Locations,
): LocationSet[] {
  function before(index: number, live: LocationSet): LocationSet {
    const [step, footprint, term] = [steps[index], footprints[index], terms[index]];
    if (footprint) return without(live, footprint.kills) | footprint.reads;
    return step?.kind === 'tree' && term
      ? without(live, locations.ofGoal(step.goal) | writesOf(term)) | term.reads
      : live;
  }

  // Few rules have a loop, and the selector asks this of each one that it tries.
  if (isAcyclic) {
    const after: LocationSet[] = [];
    const at = (index: number) =>
      index < steps.length ? before(index, after[index] as LocationSet) : liveAtEnd;
    for (let index = steps.length - 1; index >= 0; index--)
      after[index] = union(successors[index] as number[], at);
    return after;
  }

  const after = solve<number, LocationSet>({
    seeds: successors.map((next, index) => [index, next.includes(steps.length) ? liveAtEnd : 0n]),
    join: (known, incoming) => known | incoming,
    transfer(index, live, { send }) {
      successors.forEach(
        (next, earlier) => next.includes(index) && send(earlier, before(index, live)),
      );
    },
    rank: (index) => -index,
  });
  return steps.map((_, index) => after.get(index) as LocationSet);
}
