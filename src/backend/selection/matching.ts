// Fits one rule to one tree. Nothing here chooses between rules.
import type { Immediate } from '../../../semantics/ir/trees.js';
import { evaluate } from '../../machine/arithmetic.js';
import type { Form } from '../../machine/machine.js';
import type {
  Formula,
  FormulaLeaf,
  InstructionStep,
  OperandClass,
  Pattern,
  Rule,
  Template,
} from '../../machine/rules.js';
import type { Target } from '../../machine/target.js';
import type { Term, Terms } from './terms.js';

export function isOfClass(op: Term['op'], wanted: OperandClass | undefined): boolean {
  if (wanted === 'immediate') return op === 'constant' || op === 'address';
  return wanted === undefined || wanted === op;
}

export function matches(pattern: Pattern, term: Term, bindings: Term[]): boolean {
  switch (pattern.kind) {
    case 'operation':
      return (
        pattern.op === term.op &&
        pattern.args.every((part, index) => matches(part, term.args[index] as Term, bindings))
      );
    case 'number':
      return term.op === 'constant' && term.value === pattern.value;
    case 'symbol':
      return term.leaf?.op === 'symbol' && term.leaf.name === pattern.name;
    case 'variable':
      bindings[pattern.slot] = term;
      return isOfClass(term.op, pattern.class);
  }
}

/** A rule whose pattern has matched. */
export class Application {
  constructor(
    readonly rule: Rule,
    readonly bindings: Term[],
    private readonly terms: Terms,
    private readonly target: Target,
  ) {}

  /** Also binds the names that the conditions define. */
  meetsConditions(): boolean {
    return this.rule.conditions.every((condition) => {
      const value = this.number(condition.value);
      if (condition.kind === 'binding') this.bindings[condition.slot] = this.terms.constant(value);
      return condition.kind === 'binding' || value !== 0;
    });
  }

  /** Absent if the chip lacks it. */
  form({ text }: InstructionStep): Form | undefined {
    let written = '';
    for (const part of text) written += typeof part === 'string' ? part : this.number(part);
    return this.target.forms.get(written);
  }

  operand({ operand }: InstructionStep): Immediate | undefined {
    if (!operand) return undefined;
    const isVariable = operand.kind === 'leaf' && operand.leaf.kind === 'variable';
    const bound = isVariable ? this.bindings[operand.leaf.slot]?.leaf : undefined;
    return bound?.op === 'address' ? bound : { op: 'constant', value: this.number(operand) & 0xff };
  }

  /** The table that the rule's instructions read, if it was given one. */
  table(): string | undefined {
    const leaf = this.bindings.find((term) => term?.op === 'table')?.leaf;
    return leaf?.op === 'table' ? leaf.name : undefined;
  }

  term(template: Template): Term {
    switch (template.kind) {
      case 'operation':
        return this.terms.operation(
          template.op,
          template.args.map((part) => this.term(part)),
        );
      case 'computed':
        return this.terms.constant(this.number(template.value));
      case 'symbol':
        return this.terms.leaf({ op: 'symbol', name: template.name });
      case 'variable':
        return this.bindings[template.slot] as Term;
      case 'target':
        return this.terms.target;
    }
  }

  private number(formula: Formula): number {
    return evaluate(formula, (part) => this.leafValue(part));
  }

  private leafValue(part: FormulaLeaf): number {
    if (part.kind === 'variable') return this.bindings[part.slot]?.value ?? 0;
    if (part.kind !== 'cycles') return Math[part.kind](...part.args.map((one) => this.number(one)));
    return this.rule.steps
      .slice(part.from, part.to)
      .reduce(
        (sum, step) => sum + (step.kind === 'instruction' ? (this.form(step)?.cycles ?? 0) : 0),
        0,
      );
  }
}
