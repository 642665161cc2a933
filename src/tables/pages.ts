// Reads the page rules.
import { mark } from '../../semantics/ir/blocks.js';
import type { Form } from '../machine/machine.js';
import { isBanked, isShort } from '../machine/reach.js';
import type { CodeStep, PageRule } from '../machine/rules.js';
import { TARGET } from '../machine/templates.js';
import { refuse, type Faults } from './faults.js';
import { rowOf, type Parsed } from './files.js';
import { CodeRuleReader } from './templates.js';
import type { PageEntry, Step } from './written.js';

function readSteps(steps: readonly Step[], reader: CodeRuleReader): CodeStep[] {
  for (const step of steps)
    if (step.kind === 'label') reader.labels.set(step.name.text, step.name.text);
  return steps.map((step) => {
    if (step.kind === 'tree') refuse('a page rule holds only instructions and labels');
    return step.kind === 'label' ? mark(step.name.text) : reader.replacement(step);
  });
}

function readPageRule(parsed: Parsed<PageEntry>, reader: CodeRuleReader): PageRule {
  const { entry } = parsed;
  reader.variables.push({ name: 'from', sort: 'field' }, { name: 'to', sort: 'field' });
  const pattern = reader.pattern(entry.instruction, TARGET);
  for (const form of reader.formsOf(pattern)) {
    if (entry.reader ? form.readsPage : isShort(form) || isBanked(form)) continue;
    const lack = entry.reader
      ? 'reads no table in its own page'
      : 'has no target that can be out of reach';
    refuse(`this rule can never fire: '${form.family}' ${lack}`);
  }

  const shared = entry.reader && readSteps(entry.reader.steps, reader);
  if (entry.reader) reader.labels.set(entry.reader.name.text, TARGET);
  const steps = readSteps(entry.steps, reader);
  return { ...rowOf(parsed), variables: reader.variables, pattern, steps, reader: shared };
}

export function readPageRules(
  entries: readonly Parsed<PageEntry>[],
  forms: readonly Form[],
  faults: Faults,
): PageRule[] {
  return faults.each(entries, (parsed) => [readPageRule(parsed, new CodeRuleReader(forms))]);
}
