// Expands each row of the instruction table into its forms.
import { leaf, number } from '../machine/arithmetic.js';
import { deposit, positions } from '../machine/encoding.js';
import { OPERAND, type Form, type Machine, type Reach, type Value } from '../machine/machine.js';
import { EffectResolver, type Definitions } from './effects.js';
import { refuse, type Faults } from './faults.js';
import type { Parsed } from './files.js';
import { flowOf, footprint } from './locations.js';
import type { Instruction, InstructionEntry, InstructionRow } from './written.js';

const LONGEST_INSTRUCTION = 3;
const FIELD = /\{([a-z])(?:\+(\d+))?\}/g;

interface Field {
  readonly letter: string;
  readonly mask: number;
}

function maskOf(encoding: string, character: string): number {
  return parseInt([...encoding].map((bit) => (bit === character ? 1 : 0)).join(''), 2);
}

/** A field within the first byte selects a form. Any other is the operand. */
function fieldsOf({ encoding, syntax }: InstructionRow): { selectors: Field[]; operand?: Field } {
  if (encoding.length > 8 * LONGEST_INSTRUCTION)
    refuse(`an instruction has at most ${LONGEST_INSTRUCTION} bytes`);
  const letters = [...new Set(encoding.match(/[a-z]/g))];
  const shown = [...syntax.text.matchAll(FIELD)].map(([, letter]) => letter);
  if (shown.toSorted().join() !== letters.toSorted().join()) {
    refuse('the syntax must show each field of the encoding once', syntax);
  }
  const fields = letters.map((letter) => ({ letter, mask: maskOf(encoding, letter) }));
  const operands = fields.filter(({ letter }) => encoding.includes(letter, 8));
  if (operands.length > 1) refuse('an instruction has at most one operand');
  return { selectors: fields.filter((field) => !operands.includes(field)), operand: operands[0] };
}

/** Every way to give each field a value. */
function choices([first, ...rest]: Field[]): (Field & { value: number })[][] {
  if (!first) return [[]];
  return Array.from({ length: 2 ** positions(first.mask).length }).flatMap((_, value) =>
    choices(rest).map((others) => [{ ...first, value }, ...others]),
  );
}

function expand(row: InstructionRow, machine: Machine, definitions: Definitions) {
  const { selectors, operand } = fieldsOf(row);
  const reach = (row.reach === '-' ? 'none' : row.reach) as Reach;
  const hasTarget = reach === 'page' || reach === 'bank';
  if (hasTarget && !operand) refuse(`the reach '${reach}' needs an operand`);
  if (row.cycles < 1 || row.cycles > 16) refuse('an instruction takes 1 to 16 cycles');
  return choices(selectors).map((chosen) => {
    const scope = new Map<string, Value>(
      chosen.map(({ letter, value }) => [letter, number(value)]),
    );
    if (operand) scope.set(operand.letter, leaf({ kind: 'operand' }));
    const effect = new EffectResolver(definitions).effect(row.body, scope);
    const flow = flowOf(effect, hasTarget, machine);
    if (flow === 'branch' && !hasTarget) refuse("a branch needs the reach 'page' or 'bank'");
    return {
      text: row.syntax.text.replace(FIELD, (_, letter, base = '0') => {
        const field = chosen.find((selector) => selector.letter === letter);
        return field ? String(field.value + Number(base)) : OPERAND;
      }),
      family: row.syntax.text,
      size: row.encoding.length / 8,
      bits: chosen.reduce(
        (bits, { mask, value }) => bits | deposit(value, mask),
        maskOf(row.encoding, '1'),
      ),
      operandMask: operand?.mask ?? 0,
      cycles: row.cycles,
      reach,
      flow,
      effect,
      ...footprint(effect, machine),
    };
  });
}

export function readForms(
  entries: readonly Parsed<InstructionEntry>[],
  machine: Machine,
  definitions: Definitions,
  faults: Faults,
): Form[] {
  let current: string | undefined;
  return faults.each(entries, ({ entry, place }) => {
    if (entry.kind === 'group') {
      current = entry.name.text;
      return [];
    }
    const group = current ?? refuse("a 'group' line must come before the first instruction");
    return expand(entry, machine, definitions).map((form) => ({ ...form, group, place }));
  });
}

export interface Candidate {
  readonly form: Form;
  /** For each hole, the number that selects this form, or OPERAND. */
  readonly fillings: readonly string[];
}

/** The forms that an instruction with holes can stand for. */
export function candidates({ parts, source }: Instruction, forms: readonly Form[]): Candidate[] {
  const escaped = parts.map((part) => part.replace(/[^\w ]/g, '\\$&'));
  const shape = new RegExp(`^${escaped.join('(\\d+|\\{\\})')}$`);
  const found = forms.flatMap((form) => {
    const fillings = shape.exec(form.text)?.slice(1);
    return fillings ? [{ form, fillings }] : [];
  });
  return found.length > 0 ? found : refuse(`unknown instruction '${source.text}'`, source);
}
