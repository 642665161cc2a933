// Resolves the names in one rule over trees, and checks that each tree is of the sort that its
// place needs.
import {
  isOperation,
  OPERATIONS,
  type Operation,
  type Sort,
} from '../../semantics/ir/operations.js';
import { leaf, number, substitute } from '../machine/arithmetic.js';
import type { Form, Machine } from '../machine/machine.js';
import type {
  Condition,
  OperandClass,
  Pattern,
  RuleStep,
  TreeStep,
  TreeTemplate,
} from '../machine/rules.js';
import { FUNCTIONS, TARGET, type Formula } from '../machine/templates.js';
import { refuse } from './faults.js';
import { instructionTemplate, type HoleReader } from './templates.js';
import type * as written from './written.js';
import { bareName } from './written.js';

type Need = Sort | 'statement';

const SORTS_OF_CLASS: Record<OperandClass, readonly Need[]> = {
  constant: ['byte', 'number'],
  immediate: ['byte'],
  register: ['byte', 'place'],
  label: ['label'],
  table: ['table'],
  symbol: ['symbol'],
};

const at = (shape: written.Shape) => (shape.kind === 'computed' ? shape : shape.name);

function expect(sorts: readonly Need[], need: Need, shape: written.Shape): void {
  if (!sorts.includes(need)) refuse(`a ${need} is needed here, not a ${sorts[0]}`, at(shape));
}

export class RuleReader {
  readonly variables: { name: string; sorts: readonly Need[]; class?: OperandClass }[] = [];
  /** The steps that evaluate the goals named inside the pattern. */
  readonly leading: TreeStep[] = [];

  constructor(
    private readonly entry: Pick<written.RuleEntry, 'steps' | 'clauses'>,
    /** The register numbers that `i` and `j` stand for. */
    private readonly scratch: ReadonlyMap<string, number>,
    private readonly machine: Machine,
    private readonly forms: readonly Form[],
  ) {}

  private goalIndex({ text }: written.Word): number {
    const name = text.replace(/\{(.)\}/, (hole, letter) =>
      String(this.scratch.get(letter) ?? hole),
    );
    return this.machine.goals.findIndex((goal) => goal.name === name);
  }

  goal(name: written.Word | undefined): { goal?: number; need: Need } {
    if (!name) return { need: 'statement' };
    const goal = this.goalIndex(name);
    if (goal < 0) refuse(`no goal is named '${name.text}'`, name);
    return { goal, need: this.machine.goals[goal]?.means ? 'truth' : 'byte' };
  }

  private declare(name: written.Word, sorts: readonly Need[], operandClass?: OperandClass): number {
    if (this.slotOf(name) >= 0) refuse(`'${name.text}' is bound twice`, name);
    return this.variables.push({ name: name.text, sorts, class: operandClass }) - 1;
  }

  private slotOf({ text }: written.Word): number {
    return this.variables.findIndex(({ name }) => name === text);
  }

  private operation<T>(
    shape: written.Shape & { kind: 'operation' },
    need: Need,
    read: (shape: written.Shape, need: Need) => T,
  ) {
    const op = shape.name.text;
    if (!isOperation(op)) return refuse(`the IR has no operation '${op}'`, shape.name);
    const { yields, takes } = OPERATIONS[op];
    if (shape.args.length !== takes.length)
      refuse(`'${op}' takes ${takes.length} operands`, shape.name);
    expect(yields === 'byte' ? ['byte', 'place'] : [yields], need, shape);
    const args = shape.args.map((argument, index) => read(argument, takes[index] as Sort));
    return { kind: 'operation', op: op as Operation, args } as const;
  }

  pattern(shape: written.Shape, need: Need): Pattern {
    if (shape.kind === 'operation') {
      const operation = this.operation(shape, need, (inner, sort): Pattern =>
        this.pattern(inner, sort),
      );
      const isAccess = operation.op === 'ram' || operation.op === 'flag';
      return isAccess
        ? { ...operation, slot: this.variables.push({ name: '', sorts: [] }) - 1 }
        : operation;
    }
    if (shape.kind === 'computed') {
      expect(SORTS_OF_CLASS.constant, need, shape);
      return shape.value as Pattern;
    }
    if (shape.kind === 'operand') {
      expect(SORTS_OF_CLASS[shape.class], need, shape);
      const slot = this.declare(shape.name, SORTS_OF_CLASS[shape.class], shape.class);
      return { kind: 'variable', slot, class: shape.class };
    }
    const isUpperCase = /^[A-Z]/.test(shape.name.text);
    if (isUpperCase && need === 'symbol') return { kind: 'symbol', name: shape.name.text };
    expect(['byte', 'truth'], need, shape);
    const slot = this.declare(shape.name, [need]);
    if (isUpperCase) {
      const { goal, need: delivered } = this.goal(shape.name);
      expect([delivered], need, shape);
      this.leading.push({ kind: 'tree', goal, template: { kind: 'variable', slot } });
    }
    return { kind: 'variable', slot };
  }

  private labelIndex(name: string): number {
    return this.entry.steps.findIndex((step) => step.kind === 'label' && step.name.text === name);
  }

  /** The label that a name stands for, if it is one. */
  private target(name: written.Word): string | undefined {
    if (this.labelIndex(name.text) >= 0) return name.text;
    return this.variables[this.slotOf(name)]?.class === 'label' ? TARGET : undefined;
  }

  private formula(expression: written.Expression, alsoTakes?: OperandClass): Formula {
    return substitute(expression, (reference): Formula => {
      const { name } = reference;
      if (reference.kind === 'call') return this.call(name, reference.args);
      const slot = this.slotOf(name);
      const scratch = this.scratch.get(name.text);
      if (slot < 0 && scratch !== undefined) return number(scratch);
      const known = this.variables[slot]?.class;
      const isNumber =
        known === 'constant' || known === 'register' || (known && known === alsoTakes);
      if (!isNumber || reference.kind === 'element')
        refuse(`'${name.text}' is not a known number`, name);
      return leaf({ kind: 'variable', slot });
    });
  }

  private call(name: written.Word, args: readonly written.Expression[]): Formula {
    if (Object.hasOwn(FUNCTIONS, name.text)) {
      const known = name.text as keyof typeof FUNCTIONS;
      return leaf({
        kind: 'function',
        name: known,
        args: args.map((argument) => this.formula(argument)),
      });
    }
    if (name.text !== 'cycles')
      refuse(`a rule can call ${Object.keys(FUNCTIONS).join(', ')} and cycles`, name);
    const [from = -1, to = -1] = args.map((argument) =>
      this.labelIndex(bareName(argument)?.text ?? ''),
    );
    const between = this.entry.steps.slice(from, to);
    if (args.length !== 2 || from < 0 || to < from || between.some(({ kind }) => kind === 'tree')) {
      refuse("'cycles' takes two labels with only instructions between them", name);
    }
    // Only the forms count, and an operand may name what these very cycles are to define.
    const forms = (step: written.WrittenInstruction) =>
      instructionTemplate(step, this.forms, { ...this.holes, operand: () => number(0) });
    return leaf({
      kind: 'cycles',
      of: between.filter((step) => step.kind === 'instruction').map(forms),
    });
  }

  conditions(): Condition[] {
    return this.entry.clauses.flatMap((clause): Condition[] => {
      if (clause.kind !== 'guard' && clause.kind !== 'binding') return [];
      const value = this.formula(clause.value);
      if (clause.kind === 'guard') return [{ kind: 'guard', value }];
      return [
        {
          kind: 'binding',
          value,
          slot: this.declare(clause.name, SORTS_OF_CLASS.constant, 'constant'),
        },
      ];
    });
  }

  private readonly holes: HoleReader = {
    field: (hole) => this.formula(hole),
    operand: (hole) => {
      const name = bareName(hole);
      if (name && this.target(name)) refuse('this instruction takes no label', name);
      return this.formula(hole, name && 'immediate');
    },
    label: (name) => this.target(name),
  };

  step(step: written.Step): RuleStep {
    if (step.kind === 'instruction') return instructionTemplate(step, this.forms, this.holes);
    if (step.kind === 'label') return { kind: 'label', name: step.name.text };
    const { goal, need } = this.goal(step.goal);
    const last = step.template.kind === 'operation' ? step.template.args.at(-1) : undefined;
    const target = last?.kind === 'name' ? this.target(last.name) : undefined;
    return { kind: 'tree', goal, template: this.template(step.template, need), target };
  }

  template(shape: written.Shape, need: Need): TreeTemplate {
    if (shape.kind === 'operation') {
      return this.operation(shape, need, (inner, sort): TreeTemplate => this.template(inner, sort));
    }
    if (shape.kind === 'computed') {
      expect(SORTS_OF_CLASS.constant, need, shape);
      return { kind: 'computed', value: this.formula(shape.value) };
    }
    if (need === 'label' && this.target(shape.name)) return { kind: 'target' };
    const slot = this.slotOf(shape.name);
    const variable = this.variables[slot];
    if (!variable && need === 'symbol') return { kind: 'symbol', name: shape.name.text };
    if (!variable) return refuse(`'${shape.name.text}' is not defined`, shape.name);
    expect(variable.sorts, need, shape);
    return { kind: 'variable', slot };
  }
}
