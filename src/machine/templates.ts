// Instructions as rules name them. Their text was looked up once, when the tables were read. A
// rule's variables are numbered, and each number is a slot of its bindings.
import { memoised, present, sum } from '../../semantics/base/support.js';
import { constant, constantOf, type Immediate } from '../../semantics/ir/trees.js';
import { evaluate, type Arithmetic } from './arithmetic.js';
import type { Operated } from './code.js';
import { isInSpace, type Form, type OperandField } from './machine.js';

/** The forms that a chip has, by id. */
interface Repertoire {
  readonly forms: ReadonlyMap<number, Form>;
}

export type FormulaLeaf =
  | { readonly kind: 'variable'; readonly slot: number }
  | {
      readonly kind: 'function';
      readonly name: keyof typeof FUNCTIONS;
      readonly args: readonly Formula[];
    }
  | { readonly kind: 'cycles'; readonly of: readonly InstructionTemplate[] };

export type Formula = Arithmetic<FormulaLeaf>;

export const FUNCTIONS = {
  min: Math.min,
  max: Math.max,
  log2: (number: number) => 31 - Math.clz32(number),
};

export interface InstructionTemplate {
  readonly kind: 'instruction';
  /** The forms that it can stand for, each with the values that `fields` must have. */
  readonly choices: readonly { readonly form: number; readonly fields: readonly number[] }[];
  /** Such as a register's number. */
  readonly fields: readonly Formula[];
  readonly operands: readonly Formula[];
  /** The name of a label. */
  readonly target?: string;
}

/** In place of a local label: the one that the rule's pattern was given. */
export const TARGET = '$target';

/** What each slot holds. A register is its number. */
export type Bindings = (slot: number) => Immediate;

export const boundTo =
  (numbers: readonly number[]): Bindings =>
  (slot) =>
    constant(numbers[slot] as number);

export const slotOf = (formula: Formula) =>
  formula.kind === 'leaf' && formula.leaf.kind === 'variable' ? formula.leaf.slot : undefined;

export function formulaValue(formula: Formula, bindings: Bindings, target: Repertoire): number {
  return evaluate(formula, (leaf) => {
    switch (leaf.kind) {
      case 'variable':
        return present(constantOf(bindings(leaf.slot)), 'number');
      case 'function':
        return FUNCTIONS[leaf.name](
          ...(leaf.args.map((one) => formulaValue(one, bindings, target)) as [number]),
        );
      case 'cycles':
        // A rule whose instruction the chip lacks is dropped later.
        return sum(leaf.of, (one) => formFor(one, bindings, target)?.cycles ?? 0);
    }
  });
}

/** Those that the chip has. */
export const formsOf = ({ choices }: InstructionTemplate, { forms }: Repertoire): Form[] =>
  choices.flatMap(({ form }) => forms.get(form) ?? []);

function formFor(
  { choices, fields }: InstructionTemplate,
  bindings: Bindings,
  target: Repertoire,
): Form | undefined {
  const wanted = fields.map((field) => formulaValue(field, bindings, target));
  const choice = choices.find(
    (one) =>
      target.forms.has(one.form) && one.fields.every((value, index) => value === wanted[index]),
  );
  return choice && target.forms.get(choice.form);
}

export const valueFields = memoised(({ operands }: Form) => operands.filter(({ reach }) => !reach));

/** Absent if the chip lacks the instruction, or an operand lies outside its address space. */
export function instantiate(
  template: InstructionTemplate,
  bindings: Bindings,
  target: Repertoire,
): Operated | undefined {
  const form = formFor(template, bindings, target);
  if (!form) return undefined;
  const operands: Immediate[] = [];
  for (const [index, formula] of template.operands.entries()) {
    const field = valueFields(form)[index] as OperandField;
    const slot = slotOf(formula);
    const operand =
      slot === undefined ? constant(formulaValue(formula, bindings, target)) : bindings(slot);
    if (field.space && (operand.op === 'address' || !isInSpace(operand.value, field.space)))
      return undefined;
    if (operand.op === 'address' && field.bits < 8) return undefined;
    const value = fitted(operand, field);
    if (!value) return undefined;
    operands.push(value);
  }
  return { form, operands, target: template.target };
}

/** Formulas count modulo a byte. A narrower field holds only some bytes. */
function fitted(operand: Immediate, { bits }: OperandField): Immediate | undefined {
  if (operand.op === 'address') return operand;
  const value = operand.value & (2 ** Math.max(bits, 8) - 1);
  return value < 2 ** bits ? constant(value) : undefined;
}

/** Whether an instruction fits a template. A slot that stands alone and is still free gets bound. */
export function matchInstruction(
  template: InstructionTemplate,
  { form, operands }: Operated,
  numbers: number[],
  target: Repertoire,
): boolean {
  const fields = template.choices.find((choice) => choice.form === form.id)?.fields;
  const pairs: [Formula, number | undefined, OperandField?][] = [
    ...template.fields.map((formula, index): [Formula, number | undefined] => [
      formula,
      fields?.[index],
    ]),
    ...template.operands.map((formula, index): [Formula, number | undefined, OperandField?] => [
      formula,
      constantOf(operands[index]),
      valueFields(form)[index],
    ]),
  ];
  if (!fields) return false;
  for (const [formula, actual] of pairs) {
    const slot = slotOf(formula);
    if (actual === undefined) return false;
    if (slot !== undefined) numbers[slot] ??= actual;
  }
  return pairs.every(([formula, actual, field]) => {
    const wanted = constant(formulaValue(formula, boundTo(numbers), target));
    return constantOf(field ? fitted(wanted, field) : wanted) === actual;
  });
}
