// Reads the optimiser's rewrite rules.
import { footprintOfForm } from '../machine/code.js';
import { Locations } from '../machine/locations.js';
import type { Form, Machine } from '../machine/machine.js';
import type { Rewrite } from '../machine/rules.js';
import { refuse, type Faults } from './faults.js';
import { rowOf, type Parsed } from './files.js';
import { locationsIn } from './rules.js';
import { CodeRuleReader } from './templates.js';
import type { RewriteEntry, Step } from './written.js';

function readRewrite(
  parsed: Parsed<RewriteEntry>,
  reader: CodeRuleReader,
  machine: Machine,
  locations: Locations,
): Rewrite {
  const { entry } = parsed;
  const isLocal = (form: Form) =>
    ['next', 'branch', 'jump'].includes(form.flow) &&
    !form.readsPage &&
    !(footprintOfForm(form, { locations }).writes & (locations.stack | locations.mode));

  const reading = (side: 'pattern' | 'replacement') => (step: Step) => {
    if (step.kind !== 'instruction')
      refuse('a rewrite holds only instructions, and one label at the end of its pattern');
    const template = reader[side](step);
    if (!reader.formsOf(template).every(isLocal))
      refuse('a rewrite cannot call, return, select a bank or read a table', step.source);
    return template;
  };

  const last = entry.pattern.at(-1);
  const follows = last?.kind === 'label' ? last.name : undefined;
  const pattern = entry.pattern.slice(0, follows && -1).map(reading('pattern'));
  if (pattern.length === 0) refuse('a pattern needs an instruction');
  if (entry.clauses.some(({ kind }) => kind !== 'guard' && kind !== 'spoils'))
    refuse("a rewrite takes guards and 'spoils' alone");
  return {
    ...rowOf(parsed),
    variables: reader.variables,
    pattern,
    follows: follows && reader.label(follows),
    replacement: entry.steps.map(reading('replacement')),
    guards: entry.clauses.flatMap((clause) =>
      clause.kind === 'guard' ? [reader.formula(clause.value)] : [],
    ),
    spoils: locationsIn(entry.clauses, 'spoils', machine),
  };
}

export function readRewrites(
  entries: readonly Parsed<RewriteEntry>[],
  machine: Machine,
  forms: readonly Form[],
  faults: Faults,
): Rewrite[] {
  const locations = new Locations(machine);
  return faults.each(entries, (parsed) => [
    readRewrite(parsed, new CodeRuleReader(forms), machine, locations),
  ]);
}
