// The instructions that layout adds of its own accord.
import { present } from '../../../semantics/base/support.js';
import type { Site } from '../../../semantics/ir/trees.js';
import type { Form } from '../../machine/machine.js';
import type { PageRule } from '../../machine/rules.js';
import { perTarget, type Target } from '../../machine/target.js';
import type { Instruction } from '../code.js';

/** The shortest of their kinds. */
export const fillers = perTarget(({ forms }) => {
  const all = [...forms.values()].sort((a, b) => a.size - b.size);
  return {
    jump: all.find(({ flow, reach }) => flow === 'jump' && reach === 'bank'),
    idle: all.find(({ effect, size }) => effect.length === 0 && size === 1),
  };
});

export function jumpTo(label: string, site: Site, target: Target): Instruction {
  return { kind: 'instruction', form: present(fillers(target).jump, 'jump'), target: label, site };
}

/** The page rules for a form whose instructions the chip has. */
export function pageRulesFor(form: Form | undefined, { tables, forms }: Target): PageRule[] {
  return tables.pageRules.filter(
    ({ text, steps, reader = [] }) =>
      text === form?.text &&
      [...steps, ...reader].every((step) => step.kind === 'label' || forms.has(step.text)),
  );
}

/** The bytes that a jump may need in a program of this size. */
export function longestJump(target: Target, romBytes: number): number {
  const { jump } = fillers(target);
  const rules = romBytes > target.machine.bankBytes ? pageRulesFor(jump, target) : [];
  const sizes = rules.map(({ steps }) =>
    steps.reduce(
      (sum, step) => sum + (step.kind === 'label' ? 0 : (target.forms.get(step.text)?.size ?? 0)),
      0,
    ),
  );
  return Math.max(jump?.size ?? 0, ...sizes);
}
