// Whether a rule keeps the meaning of the subtrees that it is given, and what is live in it.
import type { Machine, Mask } from '../../machine/machine.js';
import { TARGET, type Hazard, type Rule, type Traits } from '../../machine/rules.js';
import { writesOf } from '../../machine/traits.js';
import type { Term } from './terms.js';

function isHarmless(
  hazard: Hazard,
  rule: Rule,
  bindings: readonly Term[],
  live: Mask,
  outside: Mask,
): boolean {
  const term = bindings[hazard.kind === 'overtakes' ? hazard.later : hazard.slot] as Term;
  const observed = outside | rule.traits.reads | (live & ~writesOf(rule.traits));
  switch (hazard.kind) {
    case 'follows':
      return !((term.reads | writesOf(term)) & hazard.writes) && !(writesOf(term) & hazard.reads);
    case 'overtakes': {
      const earlier =
        typeof hazard.earlier === 'number' ? (bindings[hazard.earlier] as Traits) : hazard.earlier;
      const alsoObserved = typeof hazard.earlier === 'number' ? 0 : live;
      const clash = writesOf(earlier) & term.defines & (observed | alsoObserved);
      return !((earlier.defines & term.reads) | (earlier.reads & writesOf(term)) | clash);
    }
    case 'skips':
    case 'repeats': {
      const readByAny = bindings.reduce((mask, { reads }) => mask | reads, 0);
      const feedsItself = hazard.kind === 'repeats' && writesOf(term) & term.reads;
      return !(term.defines & (observed | readByAny)) && !feedsItself;
    }
  }
}

export function isSafe(
  rule: Rule,
  bindings: readonly Term[],
  live: Mask,
  { locations }: Machine,
): boolean {
  return rule.hazards.every((hazard) =>
    isHarmless(hazard, rule, bindings, live, locations.outside),
  );
}

/** What is live after each step. `terms` holds the tree of each step that has one. */
export function liveAfterSteps(
  { steps }: Rule,
  terms: readonly (Term | undefined)[],
  liveAtEnd: Mask,
  { goals }: Machine,
): Mask[] {
  const after = steps.map(() => 0);
  let atLabel: Map<string, Mask> | undefined;
  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    let live = liveAtEnd;
    for (let index = steps.length - 1; index >= 0; index--) {
      const step = steps[index] as (typeof steps)[number];
      if (step.kind === 'label') {
        atLabel ??= new Map();
        isSettled &&= atLabel.get(step.name) === live;
        atLabel.set(step.name, live);
        continue;
      }
      if (step.kind === 'instruction' && !step.fallsThrough) live = step.target ? 0 : liveAtEnd;
      if (step.target)
        live |= step.target === TARGET ? liveAtEnd : (atLabel?.get(step.target) ?? 0);
      after[index] = live;
      if (step.kind === 'instruction') {
        live = (live & ~step.kills) | step.reads;
      } else {
        const term = terms[index] as Term;
        const delivered = step.goal === undefined ? 0 : (goals[step.goal]?.location ?? 0);
        live = (live & ~(delivered | writesOf(term))) | term.reads;
      }
    }
  }
  return after;
}
