// Checks on the selection rules as a whole: each can fire, and each IR operation has one.
import { groupBy } from '../../semantics/base/support.js';
import { OPERATIONS } from '../../semantics/ir/operations.js';
import { evaluate, leaves } from '../machine/arithmetic.js';
import type { Place } from '../machine/machine.js';
import { partsIn } from '../machine/patterns.js';
import type { Pattern, Rule } from '../machine/rules.js';
import type { FormulaLeaf } from '../machine/templates.js';
import type { Faults } from './faults.js';

function operationsIn(pattern: Pattern): string[] {
  return partsIn(pattern).flatMap((part) => (part.kind === 'operation' ? [part.op] : []));
}

/** Tries every 16-bit value, where the guards speak of one variable at most. */
function guardsCanHold({ conditions }: Rule): boolean {
  const parts = conditions.flatMap(({ value }) => leaves(value));
  const slots = new Set(
    parts.map((part: FormulaLeaf) => (part.kind === 'variable' ? part.slot : -1)),
  );
  if (slots.size > 1 || slots.has(-1) || conditions.some(({ kind }) => kind === 'binding'))
    return true;
  for (let value = 0; value < 2 ** 16; value++)
    if (conditions.every((guard) => evaluate(guard.value, () => value))) return true;
  return false;
}

function reasonNeverToFire(
  rule: Rule,
  usedGoals: ReadonlySet<number | undefined>,
): string | undefined {
  if (rule.goal !== undefined && !usedGoals.has(rule.goal)) return 'no rule asks for its goal';
  return rule.conditions.length === 0 || guardsCanHold(rule) ? undefined : 'its guards never hold';
}

export function checkCoverage(rules: readonly Rule[], start: Place, faults: Faults): void {
  const usedGoals = new Set(
    rules.flatMap(({ steps }) =>
      steps.map((step) => (step.kind === 'tree' ? step.goal : undefined)),
    ),
  );
  const earlier = new Map<string, Place>();
  for (const [place, variants] of groupBy(rules, (rule) => rule.place)) {
    // Between rules of equal cost the earlier wins, so a copy never does.
    const keys = variants.map((rule) =>
      JSON.stringify({ ...rule, place: 0, text: 0, variables: 0 }),
    );
    const [twin, ...twins] = keys.map((key) => earlier.get(key));
    const reasons = variants.map((rule) => reasonNeverToFire(rule, usedGoals));
    const reason =
      twin && twins.every(Boolean)
        ? `it repeats ${twin.file}:${twin.line}`
        : reasons.every(Boolean) && reasons[0];
    if (reason) faults.add(place, `this rule can never fire: ${reason}`);
    for (const key of keys) earlier.set(key, place);
  }

  const covered = new Set(rules.flatMap(({ pattern }) => operationsIn(pattern)));
  for (const operation of Object.keys(OPERATIONS).filter((name) => !covered.has(name))) {
    faults.add(rules[0]?.place ?? start, `no rule covers the IR operation '${operation}'`);
  }
}
