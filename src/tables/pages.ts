// Reads the page rules: one for each form that a row's left side stands for, and for each pair
// of banks if its reach is a bank.
import { OPERAND, type Form, type Machine } from '../machine/machine.js';
import { TARGET, type PageRule, type PageStep } from '../machine/rules.js';
import { refuse, type Faults } from './faults.js';
import type { Parsed } from './files.js';
import { candidates, type Candidate } from './forms.js';
import type { Instruction, PageEntry, Step } from './written.js';

const MOST_BANKS = 32;

function holeNames({ holes, source }: Instruction): string[] {
  return holes.map((hole) =>
    hole.kind === 'leaf' && hole.leaf.kind === 'name'
      ? hole.leaf.name.text
      : refuse('in a page rule, braces hold a single name', source),
  );
}

/** `given` holds what each name of the left side stands for: a number, or OPERAND for a label. */
function resolve(
  steps: readonly Step[],
  given: ReadonlyMap<string, string>,
  forms: readonly Form[],
): PageStep[] {
  const labels = steps.flatMap((step) => (step.kind === 'label' ? [step.name.text] : []));
  return steps.map((step) => {
    if (step.kind === 'label') return { kind: 'label', name: step.name.text };
    if (step.kind === 'tree') return refuse('a page rule holds only instructions and labels');
    const names = holeNames(step);
    const fillings = names.map((name) =>
      labels.includes(name)
        ? OPERAND
        : (given.get(name) ?? refuse(`'${name}' is not defined`, step.source)),
    );
    const found = candidates(step, forms).find(
      (candidate) => candidate.fillings.join() === fillings.join(),
    );
    if (!found) refuse(`unknown instruction '${step.source.text}'`, step.source);
    const name = names[fillings.indexOf(OPERAND)];
    return {
      kind: 'instruction',
      text: found.form.text,
      target: name && (labels.includes(name) ? name : TARGET),
    };
  });
}

function bankPairs({ memories, bankBytes }: Machine): PageRule['banks'][] {
  const romBytes = memories.find(({ role }) => role === 'program')?.size ?? 0;
  if (romBytes > MOST_BANKS * bankBytes) refuse(`a machine has at most ${MOST_BANKS} banks`);
  const banks = Array.from({ length: Math.ceil(romBytes / bankBytes) }, (_, bank) => bank);
  return banks.flatMap((from) => banks.map((to) => ({ from, to })));
}

function pageRule(
  { entry, place, text }: Parsed<PageEntry>,
  { form, fillings }: Candidate,
  banks: PageRule['banks'],
  forms: readonly Form[],
): PageRule {
  const { instruction, steps, reader } = entry;
  const needs = reader ? 'table' : 'page';
  if (form.reach !== needs && (reader || !banks))
    refuse(`this rule can never fire: '${form.family}' has not the reach '${needs}'`);
  const given = new Map([
    ...Object.entries(banks ?? {}).map(([name, bank]) => [name, String(bank)] as const),
    ...holeNames(instruction).map((name, index) => [name, fillings[index] ?? ''] as const),
  ]);
  const readerSteps = reader && resolve(reader.steps, given, forms);
  if (reader) given.set(reader.name.text, OPERAND);
  return {
    text: form.text,
    row: text.replace(/\s+/g, ' '),
    place,
    steps: resolve(steps, given, forms),
    reader: readerSteps,
    banks,
  };
}

export function readPageRules(
  entries: readonly Parsed<PageEntry>[],
  machine: Machine,
  forms: readonly Form[],
  faults: Faults,
): PageRule[] {
  return faults.each(entries, (parsed) =>
    candidates(parsed.entry.instruction, forms).flatMap((candidate) =>
      (candidate.form.reach === 'bank' ? bankPairs(machine) : [undefined]).map((banks) =>
        pageRule(parsed, candidate, banks, forms),
      ),
    ),
  );
}
