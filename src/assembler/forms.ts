// Finds the form that a written instruction means, from the texts in the instruction table.
import { groupBy, present } from '../../semantics/base/support.js';
import { textWith } from '../machine/code.js';
import { OPERAND, type Form } from '../machine/machine.js';
import { perTarget, type Target } from '../machine/target.js';

export interface Match {
  readonly form: Form;
  /** The text of each operand, and how far before the end of them all it begins. */
  readonly operands: readonly { readonly text: string; readonly fromEnd: number }[];
}

interface Shape {
  readonly form: Form;
  readonly mnemonic: string;
  readonly operands: string;
  readonly pattern: RegExp;
}

const MOST_FORMS_SHOWN = 12;

/** Blanks may stand between any two symbols. */
function patternOf(operands: string): RegExp {
  const symbols = operands.match(/\{\}|\w+|\S/g) ?? [];
  const parts = symbols.map((symbol) =>
    symbol === OPERAND ? '(\\S.*?)' : symbol.replace(/\W/, '\\$&'),
  );
  return new RegExp(`^${parts.join(' *')}$`, 'ds');
}

const fixedLength = ({ form, operands }: Shape) =>
  form.operands.length > 0 ? operands.replaceAll(OPERAND, '').length : Number.MAX_SAFE_INTEGER;

/** By mnemonic. The forms that fix the most come first, since an operand could match anything. */
const shapes = perTarget(({ forms }) => {
  const all = [...forms.values()].map((form): Shape => {
    const [mnemonic = '', ...rest] = form.text.toUpperCase().split(' ');
    const operands = rest.join(' ');
    return { form, mnemonic, operands, pattern: patternOf(operands) };
  });
  all.sort((a, b) => fixedLength(b) - fixedLength(a));
  return groupBy(all, ({ mnemonic }) => mnemonic);
});

export const isMnemonic = (word: string, target: Target) => shapes(target).has(word);

/** The words that stand as operands in the table: registers, ports and flags. */
export const operandWords = perTarget((target) => {
  const all = [...shapes(target).values()].flat();
  return new Set(all.flatMap(({ operands }) => operands.match(/\w+/g) ?? []));
});

export function matchForm(mnemonic: string, operands: string, target: Target): Match | undefined {
  for (const { form, pattern } of shapes(target).get(mnemonic) ?? []) {
    const found = pattern.exec(operands);
    if (!found) continue;
    const starts = present(found.indices, 'indices')
      .slice(1)
      .map((span) => present(span, 'operand')[0]);
    return {
      form,
      operands: starts.map((start, index) => ({
        text: found[index + 1] as string,
        fromEnd: operands.length - start,
      })),
    };
  }
  return undefined;
}

/** A family as a reader would write it: `MOV A,R0-7`, `ADD A,#value`. */
function familyText(forms: readonly Form[]): string {
  const [first, last] = [forms[0], forms.at(-1)] as [Form, Form];
  const partsOf = (form: Form) =>
    textWith(
      form,
      form.operands.map(({ reach }) => (reach ? 'label' : 'value')),
    ).match(/\d+|\D+/g) ?? [];
  const ends = partsOf(last);
  return partsOf(first)
    .map((part, at) => (part === ends[at] ? part : `${part}-${ends[at]}`))
    .join('');
}

/** The forms of a mnemonic, or where there are many, those with the same first operand. */
export function formsLike(mnemonic: string, operands: string, target: Target): string {
  const firstOf = (text: string) => text.split(',')[0]?.replace(/[\d ]/g, '');
  const all = shapes(target).get(mnemonic) ?? [];
  const alike = all.filter((shape) => firstOf(shape.operands) === firstOf(operands));
  const forms = (all.length > MOST_FORMS_SHOWN && alike.length > 0 ? alike : all).map(
    ({ form }) => form,
  );
  return [...groupBy(forms, ({ family }) => family).values()].map(familyText).join('; ');
}
