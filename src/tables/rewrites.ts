// Reads the optimiser's rewrite rules.
import { leaf, substitute, type Arithmetic } from '../machine/arithmetic.js';
import { OPERAND, type Form, type Machine, type Mask } from '../machine/machine.js';
import type { Rewrite, RewriteStep, RewriteVariable } from '../machine/rewrites.js';
import { refuse, type Faults } from './faults.js';
import type { Parsed } from './files.js';
import { candidates } from './forms.js';
import type { Clause, Expression, RewriteEntry, Step, Word } from './written.js';

const bareName = (hole: Expression) =>
  hole.kind === 'leaf' && hole.leaf.kind === 'name' ? hole.leaf.name : undefined;

class RewriteReader {
  readonly variables: RewriteVariable[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly forms: readonly Form[],
  ) {}

  private find({ text }: Word): number {
    return this.variables.findIndex(({ name }) => name === text);
  }

  slot(name: Word, isLabel: boolean): number {
    const slot = this.find(name);
    if (slot < 0) refuse(`'${name.text}' is not defined`, name);
    if ((this.variables[slot]?.sort === 'label') !== isLabel) {
      refuse(`'${name.text}' is ${isLabel ? 'not a label' : 'a label'}`, name);
    }
    return slot;
  }

  formula(expression: Expression): Arithmetic<number> {
    return substitute(expression, ({ kind, name }) =>
      kind === 'name' ? leaf(this.slot(name, false)) : refuse('a number is needed here', name),
    );
  }

  /** In the pattern, a name that stands alone in its braces for the first time is bound there. */
  step(step: Step, binds: boolean): RewriteStep {
    if (step.kind !== 'instruction') {
      return refuse('a rewrite holds only instructions, and one label at the end of its pattern');
    }
    const possible = candidates(step, this.forms);
    const { stack, mode } = this.machine.locations;
    const isLocal = ({ flow, reach, writes }: Form) =>
      ['next', 'branch', 'jump'].includes(flow) && reach !== 'table' && !(writes & (stack | mode));
    if (!possible.every(({ form }) => isLocal(form))) {
      refuse('a rewrite cannot call, return, select a bank or read a table', step.source);
    }
    const operand = possible[0]?.fillings.indexOf(OPERAND) ?? -1;
    const operandSort = possible[0]?.form.flow === 'next' ? 'byte' : 'label';
    const holes = step.holes.map((hole, index) => {
      const name = bareName(hole);
      const sort = index === operand ? operandSort : 'field';
      if (binds && name && this.find(name) < 0) this.variables.push({ name: name.text, sort });
      if (sort !== 'label') return this.formula(hole);
      return leaf(this.slot(name ?? refuse('this instruction takes a label', step.source), true));
    });
    return { parts: step.parts, holes, operand };
  }

  spoiled(clause: Clause): Mask {
    if (clause.kind === 'guard') return 0;
    if (clause.kind !== 'spoils') return refuse("a rewrite takes guards and 'spoils' alone");
    const named = new Map(Object.entries(this.machine.locations.named));
    return clause.names.reduce(
      (mask, word) =>
        mask | (named.get(word.text) ?? refuse(`no location is named '${word.text}'`, word)),
      0,
    );
  }
}

function readRewrite({ entry, text, place }: Parsed<RewriteEntry>, reader: RewriteReader): Rewrite {
  const last = entry.pattern.at(-1);
  const label = last?.kind === 'label' ? last.name : undefined;
  const pattern = entry.pattern.slice(0, label && -1).map((step) => reader.step(step, true));
  if (pattern.length === 0) refuse('a pattern needs an instruction');
  return {
    text: text.replace(/\s+/g, ' '),
    place,
    variables: reader.variables,
    pattern,
    follows: label && reader.slot(label, true),
    replacement: entry.steps.map((step) => reader.step(step, false)),
    guards: entry.clauses.flatMap((clause) =>
      clause.kind === 'guard' ? [reader.formula(clause.value)] : [],
    ),
    spoils: entry.clauses.reduce((mask, clause) => mask | reader.spoiled(clause), 0),
  };
}

export function readRewrites(
  entries: readonly Parsed<RewriteEntry>[],
  machine: Machine,
  forms: readonly Form[],
  faults: Faults,
): Rewrite[] {
  return faults.each(entries, (parsed) => [readRewrite(parsed, new RewriteReader(machine, forms))]);
}
