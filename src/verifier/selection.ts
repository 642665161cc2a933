// The claims of the selection rules.
import { groupBy } from '../../semantics/base/support.js';
import type { Form } from '../machine/machine.js';
import { isMeantFor, type Rule } from '../machine/rules.js';
import type { Tables } from '../machine/instructionSet.js';
import type { Bench } from './bench.js';
import { conduct } from './cases.js';
import { claimsFor, judgeAll, untried, type Verdict } from './claims.js';
import { RuleExperiment } from './experiment.js';
import { partsOf, symbolChoices } from './inputs.js';
import { benchFor, distinctChips, formsOfSteps } from './targets.js';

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
    const meant = distinctChips(tables, (target) =>
      isMeantFor(rule.without, target) ? formsOfSteps(rule.steps, target) : undefined,
    );
    const chips =
      meant.length > 0
        ? meant
        : distinctChips(tables, (target) => formsOfSteps(rule.steps, target));
    return chips.map((chip) => ({ ...chip, alike }));
  });
  if (trials.length === 0) return untried('no chip has all of its instructions');
  return judgeAll(trials, ({ target, alike, forms }) =>
    judgeOn(benchFor(target), alike, forms, limit),
  );
}

export const selectionClaims = (tables: Tables) =>
  claimsFor(tables.rules, (variants, limit) => judgeRow(variants, tables, limit));
