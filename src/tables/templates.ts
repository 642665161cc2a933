// Looks up the instructions that rules name. This is the one place where their text is matched.
import { leaf, substitute } from '../machine/arithmetic.js';
import { OPERAND, type Form, type OperandField } from '../machine/machine.js';
import type { CodeVariable } from '../machine/rules.js';
import type { Formula, InstructionTemplate } from '../machine/templates.js';
import { refuse } from './faults.js';
import { bareName, type Expression, type Word, type WrittenInstruction } from './written.js';

/** What a kind of rule makes of the braces in an instruction. */
export interface HoleReader {
  field(hole: Expression): Formula;
  operand(hole: Expression): Formula;
  /** Absent if the name is no label. */
  label(name: Word): string | undefined;
}

/** For each form with that text, what fills each hole: a number, or else one of its operands. */
function fillingsOf({ parts }: WrittenInstruction, forms: readonly Form[]) {
  const escaped = parts.map((part) => part.replace(/[^\w ]/g, '\\$&'));
  const shape = new RegExp(`^${escaped.join('(\\d+|\\{\\})')}$`);
  return forms.flatMap((form) => {
    let next = 0;
    const fillings = shape.exec(form.text)?.slice(1);
    const filled = (text: string) =>
      text === OPERAND ? (form.operands[next++] as OperandField) : Number(text);
    return fillings ? [{ form, fillings: fillings.map(filled) }] : [];
  });
}

const roleOf = (filling: number | OperandField | undefined) =>
  typeof filling === 'number' ? 'field' : filling?.reach ? 'target' : 'operand';

export function instructionTemplate(
  written: WrittenInstruction,
  forms: readonly Form[],
  reader: HoleReader,
): InstructionTemplate {
  const { source, holes } = written;
  const unknownInstruction = () => refuse(`unknown instruction '${source.text}'`, source);
  const found = fillingsOf(written, forms);
  const roles = (found[0] ?? unknownInstruction()).fillings.map(roleOf);
  let choices = found.filter(({ fillings }) =>
    fillings.every((one, index) => roleOf(one) === roles[index]),
  );

  const fields = new Map<number, Formula>();
  const operands: Formula[] = [];
  let target: string | undefined;
  holes.forEach((hole, index) => {
    if (roles[index] === 'operand') operands.push(reader.operand(hole));
    else if (roles[index] === 'target') {
      const name = bareName(hole);
      target = (name && reader.label(name)) ?? refuse('this instruction takes a label', source);
    } else {
      const field = reader.field(hole);
      if (field.kind === 'number')
        choices = choices.filter(({ fillings }) => fillings[index] === field.value);
      else fields.set(index, field);
    }
  });
  if (choices.length === 0) unknownInstruction();

  return {
    kind: 'instruction',
    choices: choices.map(({ form, fillings }) => ({
      form: form.id,
      fields: [...fields.keys()].map((index) => fillings[index] as number),
    })),
    fields: [...fields.values()],
    operands,
    target,
  };
}

/** Reads the instructions of a rule over code: those that bind its names, and those that use them. */
export class CodeRuleReader {
  readonly variables: CodeVariable[] = [];
  /** By the name that the rule gives it. */
  readonly labels = new Map<string, string>();

  constructor(private readonly forms: readonly Form[]) {}

  formsOf({ choices }: InstructionTemplate): Form[] {
    return choices.map(({ form }) => this.forms[form] as Form);
  }

  formula(expression: Expression): Formula {
    return substitute(expression, ({ kind, name }): Formula => {
      if (kind !== 'name') refuse('a number is needed here', name);
      if (this.labels.has(name.text)) refuse(`'${name.text}' is a label`, name);
      const slot = this.variables.findIndex((known) => known.name === name.text);
      return slot < 0
        ? refuse(`'${name.text}' is not defined`, name)
        : leaf({ kind: 'variable', slot });
    });
  }

  /** A name that stands alone in its braces for the first time is bound there. */
  pattern(written: WrittenInstruction, renamed?: string): InstructionTemplate {
    const isNew = ({ text }: Word) =>
      !this.labels.has(text) && this.variables.every(({ name }) => name !== text);
    const binding = (sort: CodeVariable['sort']) => (hole: Expression) => {
      const name = bareName(hole);
      if (name && isNew(name)) this.variables.push({ name: name.text, sort });
      return this.formula(hole);
    };
    return instructionTemplate(written, this.forms, {
      field: binding('field'),
      operand: binding('value'),
      label: (name) => {
        if (isNew(name)) this.labels.set(name.text, renamed ?? name.text);
        return this.label(name);
      },
    });
  }

  replacement(written: WrittenInstruction): InstructionTemplate {
    const formula = (hole: Expression) => this.formula(hole);
    return instructionTemplate(written, this.forms, {
      field: formula,
      operand: formula,
      label: (name) => this.label(name),
    });
  }

  label(name: Word): string {
    const isVariable = this.variables.some((known) => known.name === name.text);
    return (
      this.labels.get(name.text) ??
      refuse(`'${name.text}' is ${isVariable ? 'not a label' : 'not defined'}`, name)
    );
  }
}
