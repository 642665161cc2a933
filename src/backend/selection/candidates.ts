// The rules that are worth trying on a tree, judged by its root and the roots of its operands.
import { flatMap, groupBy, memoised, sum } from '../../../semantics/base/support.js';
import type { Operation } from '../../../semantics/ir/operations.js';
import type { Form } from '../../machine/machine.js';
import { isOfClass } from '../../machine/patterns.js';
import { isMeantFor, type Pattern, type Rule, type RuleStep } from '../../machine/rules.js';
import type { Target } from '../../machine/target.js';
import { formsOf } from '../../machine/templates.js';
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

export interface Candidate {
  readonly rule: Rule;
  /** The least that its own instructions can cost. */
  readonly leastCost: number;
}

/** Fewer bytes are better, and then fewer cycles. */
export const costOf = ({ size, cycles }: Form) => size * 2 ** 16 + cycles;

/** What is known of the trees that begin with one root and some of its operands. */
interface Shape {
  readonly longer: Map<Term['op'], Shape>;
  /** The first entry is for statements, and the others are by goal. */
  readonly rules: (readonly Candidate[] | undefined)[];
}

const newShape = (): Shape => ({ longer: new Map(), rules: [] });

function extended({ longer }: Shape, { op }: Term): Shape {
  let shape = longer.get(op);
  if (!shape) longer.set(op, (shape = newShape()));
  return shape;
}

/** Absent if the chip lacks one of its instructions. */
function asCandidate(rule: Rule, target: Target): Candidate | undefined {
  const least = (step: RuleStep) =>
    step.kind === 'instruction' ? Math.min(...formsOf(step, target).map(costOf)) : 0;
  const leastCost = isMeantFor(rule.without, target) ? sum(rule.steps, least) : Infinity;
  return leastCost < Infinity ? { rule, leastCost } : undefined;
}

export class Candidates {
  private readonly shapes = newShape();
  /** Under no key are the rules whose whole pattern is no operation. */
  private readonly byRoot: ReadonlyMap<Operation | undefined, readonly Rule[]>;
  private readonly places: ReadonlyMap<Rule, number>;
  private readonly candidateOf = memoised((rule: Rule) => asCandidate(rule, this.target));

  constructor(private readonly target: Target) {
    const { rules } = target.tables;
    this.byRoot = groupBy(rules, ({ pattern }) =>
      pattern.kind === 'operation' ? pattern.op : undefined,
    );
    this.places = new Map(rules.map((rule, index) => [rule, index]));
  }

  /** In the order of the tables. */
  for(term: Term, goal: number | undefined): readonly Candidate[] {
    const { rules } = term.args.reduce(extended, extended(this.shapes, term));
    return (rules[(goal ?? -1) + 1] ??= this.find(term, goal));
  }

  private find(term: Term, goal: number | undefined): Candidate[] {
    const { byRoot, places } = this;
    const rules = [...(byRoot.get(term.op as Operation) ?? []), ...(byRoot.get(undefined) ?? [])]
      .filter((rule) => rule.goal === goal && mayMatch(rule.pattern, term, 2))
      .sort((a, b) => (places.get(a) as number) - (places.get(b) as number));
    return flatMap(rules, (rule) => this.candidateOf(rule) ?? []);
  }
}
