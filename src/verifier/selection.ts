// The claims of the selection rules.
import { groupBy } from '../../semantics/base/support.js';
import type { Form } from '../machine/machine.js';
import type { InstructionStep, Rule } from '../machine/rules.js';
import type { Tables, Target } from '../machine/target.js';
import type { Bench } from './bench.js';
import { conduct } from './cases.js';
import { judgeAll, untried, type Claim, type Verdict } from './claims.js';
import { RuleExperiment } from './experiment.js';
import { partsOf, symbolChoices } from './inputs.js';
import { benchFor, distinctChips, placeKey } from './targets.js';

function formsFor({ text }: InstructionStep, { forms }: Target): Form[] {
  const parts = text.map((part) =>
    typeof part === 'string' ? part.replace(/[^\w ]/g, '\\$&') : '\\d+',
  );
  const shape = new RegExp(`^${parts.join('')}$`);
  return [...forms.values()].filter((form) => shape.test(form.text));
}

/** All that its instructions can stand for. Absent if the chip lacks one. */
function formsOf({ steps }: Rule, target: Target): Form[] | undefined {
  const forms = steps.flatMap((step) =>
    step.kind === 'instruction' ? [formsFor(step, target)] : [],
  );
  return forms.every(({ length }) => length > 0) ? forms.flat() : undefined;
}

function judgeOn(
  bench: Bench,
  variants: readonly Rule[],
  forms: readonly Form[],
  limit: number,
): Verdict {
  const { machine } = bench.target;
  const choices = variants[0] ? symbolChoices(partsOf(variants[0], machine), machine) : [];
  return judgeAll(choices, (symbols) =>
    conduct(new RuleExperiment(variants, symbols, forms, bench), limit),
  );
}

function judgeRow(variants: readonly Rule[], tables: Tables, limit: number): Verdict {
  // Variants that differ only in the order of their operands run the same instructions.
  const sequences = groupBy(variants, ({ goal, steps, leading }) =>
    JSON.stringify([
      goal,
      steps
        .slice(0, leading)
        .map((step) => 'goal' in step && step.goal)
        .sort(),
      steps.slice(leading),
    ]),
  );
  const trials = [...sequences.values()].flatMap((alike) => {
    const rule = alike[0] as Rule;
    const isMeantFor = ({ chip }: Target) =>
      !rule.without.some((group) => chip.groups.includes(group));
    const meant = distinctChips(tables, (target) =>
      isMeantFor(target) ? formsOf(rule, target) : undefined,
    );
    const chips =
      meant.length > 0 ? meant : distinctChips(tables, (target) => formsOf(rule, target));
    return chips.map((chip) => ({ ...chip, alike }));
  });
  if (trials.length === 0) return untried('no chip has all of its instructions');
  return judgeAll(trials, ({ target, alike, forms }) =>
    judgeOn(benchFor(target), alike, forms, limit),
  );
}

export function selectionClaims(tables: Tables): Claim[] {
  return [...groupBy(tables.rules, placeKey).values()].map((variants) => {
    const { place, text } = variants[0] as Rule;
    return { place, text, judge: (limit) => judgeRow(variants, tables, limit) };
  });
}
