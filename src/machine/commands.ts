// What the operations that depend on the chip do, as the instructions of their rules show.
import { groupBy, memoised } from '../../semantics/base/support.js';
import type { Operation } from '../../semantics/ir/operations.js';
import { actionsIn, assignedBy, readByAction, statesAmong } from './effects.js';
import { isLocation } from './locations.js';
import type { Assignable, Form, Place, State } from './machine.js';
import type { Probe } from './probe.js';
import { isMeantFor, type Pattern, type Rule } from './rules.js';
import { unknown, type Known } from './symbolic.js';
import type { InstructionSet, Tables } from './instructionSet.js';
import { formsOf } from './templates.js';

/** The instructions that an operation always becomes. */
export interface Command {
  readonly forms: readonly { readonly form: Form; readonly operands: readonly Known[] }[];
  /** Where its operand is put first, and where its result is left. */
  readonly input?: Assignable;
  readonly output?: Assignable;
  readonly rule?: Place;
}

function symbolIn(pattern: Pattern): string | undefined {
  if (pattern.kind === 'symbol') return pattern.name;
  return pattern.kind === 'operation' ? pattern.args.map(symbolIn).find(Boolean) : undefined;
}

function asCommand(
  { steps, leading, goal, conditions, without, place }: Rule,
  target: InstructionSet,
): Command | undefined {
  const holderOf = (index?: number) =>
    index === undefined ? undefined : target.machine.goals[index]?.holder;
  const [first] = steps.slice(0, leading);
  const forms = steps.slice(leading).map((step) => {
    if (step.kind !== 'instruction' || step.fields.length > 0) return undefined;
    const [form] = formsOf(step, target);
    const operands = step.operands.map((operand) =>
      operand.kind === 'number' ? operand.value : unknown(),
    );
    return form?.flow === 'next' || form?.flow === 'return' ? { form, operands } : undefined;
  });
  const applies = conditions.length === 0 && leading <= 1 && isMeantFor(without, target);
  if (!applies || !forms.every((one) => one !== undefined)) return undefined;
  return {
    forms,
    rule: place,
    input: holderOf(first?.kind === 'tree' ? first.goal : undefined),
    output: holderOf(goal),
  };
}

const rulesByKey = memoised(({ rules }: Tables) =>
  groupBy(
    rules,
    ({ pattern }) => `${pattern.kind === 'operation' && pattern.op} ${symbolIn(pattern)}`,
  ),
);

/** Absent unless the chip has a rule for it that is a plain row of instructions. */
export function commandFor(
  op: Operation,
  symbol: string | undefined,
  target: InstructionSet,
): Command | undefined {
  const rules = rulesByKey(target.tables).get(`${op} ${symbol}`) ?? [];
  return rules.map((rule) => asCommand(rule, target)).find(Boolean);
}

/** Gives the command's result, if it has one that is known. */
export function tryCommand(
  { forms, input, output }: Command,
  probe: Probe,
  operand: Known = unknown(),
): number | undefined {
  if (input) probe.set(input, operand);
  for (const { form, operands } of forms) probe.run(form.effect, operands);
  return output && probe.get(output);
}

/** Those of them that are locations. */
export const statesSetBy = ({ forms }: Command, { machine }: InstructionSet): number[] =>
  [...statesAmong(forms.flatMap(({ form }) => assignedBy(form.effect)))].filter((state) =>
    isLocation(machine.states[state] as State),
  );

/** The states that the rules for a flag touch. That is one, unless the tables are unusual. */
export function statesOfFlag(symbol: string, target: InstructionSet): number[] {
  const effect = ['jumpIf', 'setFlag']
    .flatMap((op) => rulesByKey(target.tables).get(`${op} ${symbol}`) ?? [])
    .flatMap(({ steps }) =>
      steps.flatMap((step) => (step.kind === 'instruction' ? formsOf(step, target) : [])),
    )
    .flatMap((form) => form.effect);
  const states = statesAmong([...actionsIn(effect).flatMap(readByAction), ...assignedBy(effect)]);
  return [...states].filter((state) => target.machine.states[state]?.role === 'flag');
}
