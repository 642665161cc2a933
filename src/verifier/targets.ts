// Which chips a rule is judged on.
import { groupBy } from '../../semantics/base/support.js';
import type { Form } from '../machine/machine.js';
import { placeKey, type RuleStep } from '../machine/rules.js';
import type { Tables } from '../machine/instructionSet.js';
import { perTarget, targetFor, type Target } from '../machine/target.js';
import { formsOf } from '../machine/templates.js';
import { Bench } from './bench.js';

export const benchFor = perTarget((target) => new Bench(target));

/** The first chip for each set of rows that a rule's instructions come from. */
export function distinctChips(
  tables: Tables,
  formsFor: (target: Target) => readonly Form[] | undefined,
): { target: Target; forms: readonly Form[] }[] {
  const able = tables.chips.flatMap(({ names }) => {
    const target = targetFor(tables, names[0]);
    const forms = formsFor(target);
    return forms ? [{ target, forms }] : [];
  });
  return [
    ...groupBy(able, ({ forms }) => forms.map(({ place }) => placeKey(place)).join()).values(),
  ].flatMap((alike) => alike.slice(0, 1));
}

/** All that these instructions can stand for. Absent if the chip lacks one. */
export function formsOfSteps(steps: readonly RuleStep[], target: Target): Form[] | undefined {
  const forms = steps.flatMap((step) =>
    step.kind === 'instruction' ? [formsOf(step, target)] : [],
  );
  return forms.every(({ length }) => length > 0) ? forms.flat() : undefined;
}
