// The rules that are worth trying on a tree, judged by its root and the roots of its operands.
import { isOfClass } from '../../machine/patterns.js';
import { isMeantFor, type Pattern, type Rule, type RuleStep } from '../../machine/rules.js';
import type { Target } from '../../machine/target.js';
import type { Term } from './terms.js';

function mayMatch(pattern: Pattern, { op, args }: Term, levels: number): boolean {
  switch (pattern.kind) {
    case 'operation':
      return (
        pattern.op === op &&
        (levels === 1 ||
          pattern.args.every((part, index) => mayMatch(part, args[index] as Term, levels - 1)))
      );
    case 'number':
      return op === 'constant';
    case 'symbol':
      return op === 'symbol';
    case 'variable':
      return isOfClass(op, pattern.class);
  }
}

/** What is known of the trees that begin with one root and some of its operands. */
interface Shape {
  readonly longer: Map<Term['op'], Shape>;
  /** The first entry is for statements, and the others are by goal. */
  readonly rules: (readonly Rule[] | undefined)[];
}

const newShape = (): Shape => ({ longer: new Map(), rules: [] });

function extended({ longer }: Shape, { op }: Term): Shape {
  let shape = longer.get(op);
  if (!shape) longer.set(op, (shape = newShape()));
  return shape;
}

export class Candidates {
  private readonly shapes = newShape();
  private readonly rules: readonly Rule[];

  constructor(target: Target) {
    const hasForms = (step: RuleStep) =>
      step.kind !== 'instruction' || step.choices.some(({ form }) => target.forms.has(form));
    this.rules = target.tables.rules.filter(
      ({ without, steps }) => isMeantFor(without, target) && steps.every(hasForms),
    );
  }

  /** In the order of the tables. */
  for(term: Term, goal: number | undefined): readonly Rule[] {
    const { rules } = term.args.reduce(extended, extended(this.shapes, term));
    return (rules[(goal ?? -1) + 1] ??= this.rules.filter(
      (rule) => rule.goal === goal && mayMatch(rule.pattern, term, 2),
    ));
  }
}
