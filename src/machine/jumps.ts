// The jumps that layout makes of its own accord, and the page rules that lengthen others.
import { present, sum } from '../../semantics/base/support.js';
import type { Mark } from '../../semantics/ir/blocks.js';
import { instruction, type Instruction, type Operated, type Provenance } from './code.js';
import { readBy, statesAmong } from './effects.js';
import type { Form } from './machine.js';
import { Probe, settingsOf, stateWithRole } from './probe.js';
import { encodeTarget, isBanked, isShort, programBytes, romBankOf } from './reach.js';
import type { CodeStep, PageRule } from './rules.js';
import { perTarget, type Target } from './target.js';
import { boundTo, instantiate, matchInstruction } from './templates.js';

/** The shortest jump that reaches from anywhere, and an instruction that does nothing. */
export const fillers = perTarget(({ forms }) => {
  const all = [...forms.values()].sort((a, b) => a.size - b.size);
  return {
    jump: all.find((form) => form.flow === 'jump' && form.operands.length === 1 && !isShort(form)),
    idle: all.find(
      ({ effect, size, operands }) => effect.length === 0 && size === 1 && operands.length === 0,
    ),
  };
});

export function jumpTo(label: string, provenance: Provenance, target: Target): Instruction {
  const form = present(fillers(target).jump, 'jump');
  return instruction({ form, operands: [], target: label }, provenance, target);
}

/** For each bank that a banked jump reaches the whole of, the states that select it. */
export function bankSelections(form: Form, target: Target): Map<number, Map<number, number>> {
  const { machine } = target;
  const modes = [...statesAmong(readBy(form.effect))].filter(
    (state) => machine.states[state]?.role === 'mode',
  );
  const last = machine.bankBytes - 1;
  const selections = new Map<number, Map<number, number>>();
  if (encodeTarget(form, last, 0, machine) === undefined) return selections;
  for (const values of settingsOf(modes, machine)) {
    const setting = new Map(modes.map((state, index) => [state, values[index] as number]));
    const probe = new Probe(target);
    for (const [state, value] of setting) probe.set(state, value);
    const reached = probe
      .run(
        form.effect,
        form.operands.map(() => last),
      )
      .get(stateWithRole(machine, 'counter'));
    const bank =
      reached !== undefined && reached % machine.bankBytes === last && romBankOf(reached, machine);
    if (bank !== false && !selections.has(bank)) selections.set(bank, setting);
  }
  return selections;
}

/** The banks of an instruction and of its target. */
export interface Banks {
  readonly from: number;
  readonly to: number;
}

/** A page rule, applied. Its instructions name the rule's own labels, and TARGET. */
export interface Expansion {
  readonly rule: PageRule;
  readonly steps: readonly (Mark | Operated)[];
  readonly reader?: readonly (Mark | Operated)[];
}

/** Absent if the rule is not for this instruction, or the chip lacks what it needs. */
export function expandBy(
  rule: PageRule,
  original: Operated,
  { from, to }: Banks,
  target: Target,
): Expansion | undefined {
  const numbers = [from, to];
  if (!matchInstruction(rule.pattern, original, numbers, target)) return undefined;
  const expand = (steps: readonly CodeStep[]) => {
    const made = steps.map((step) =>
      step.kind === 'label' ? step : instantiate(step, boundTo(numbers), target),
    );
    return made.every((step) => step !== undefined) ? made : undefined;
  };
  const [steps, reader] = [expand(rule.steps), expand(rule.reader ?? [])];
  return steps && reader && { rule, steps, reader: rule.reader && reader };
}

/** By the first rule that applies. */
export function expansionOf(
  original: Operated,
  target: Target,
  banks: Banks = { from: 0, to: 0 },
): Expansion | undefined {
  for (const rule of target.tables.pageRules) {
    const expansion = expandBy(rule, original, banks, target);
    if (expansion) return expansion;
  }
  return undefined;
}

export const expandedBytes = ({ steps, reader = [] }: Expansion) =>
  sum([...steps, ...reader], (step) => ('form' in step ? step.form.size : 0));

/** The bytes that a jump may need in a program of this size. */
export function longestJump(target: Target, romBytes: number): number {
  const { jump } = fillers(target);
  if (!jump) return 0;
  const crosses = isBanked(jump) && romBytes > target.machine.bankBytes;
  const far = crosses
    ? expansionOf({ form: jump, operands: [] }, target, { from: 0, to: 1 })
    : undefined;
  return far ? expandedBytes(far) : jump.size;
}

/** The bytes of program memory that jumps can lead into, whatever the size of the chip's own ROM. */
export const reachableBytes = perTarget((target) => {
  const { machine } = target;
  const { jump } = fillers(target);
  if (!jump) return machine.bankBytes;
  const leadsInto = (bank: number) =>
    isBanked(jump)
      ? expansionOf({ form: jump, operands: [] }, target, { from: 0, to: bank })
      : encodeTarget(jump, bank * machine.bankBytes, 0, machine) !== undefined;
  let banks = 1;
  while (banks * machine.bankBytes < programBytes(machine) && leadsInto(banks)) banks++;
  return banks * machine.bankBytes;
});
