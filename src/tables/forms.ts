// Expands each row of the instruction table into its forms.
import { product, range } from '../../semantics/base/support.js';
import type { Flow } from '../../semantics/ir/operations.js';
import { leaf, number } from '../machine/arithmetic.js';
import { actionsIn, readByAction } from '../machine/effects.js';
import { deposit, positions } from '../machine/encoding.js';
import {
  OPERAND,
  type Action,
  type Effect,
  type Form,
  type Machine,
  type OperandField,
  type StateRole,
  type Value,
} from '../machine/machine.js';
import { EffectResolver } from './effects.js';
import { refuse, type Faults } from './faults.js';
import type { Parsed } from './files.js';
import type { MachineScope } from './machine.js';
import type { InstructionEntry, InstructionRow } from './written.js';

const LONGEST_INSTRUCTION = 3;
const FIELD = /\{([a-z])(?:\+(\d+))?(?::(\w+))?\}/g;

interface Field {
  readonly letter: string;
  readonly mask: number;
  /** What the syntax adds to it. */
  readonly base: number;
  /** Absent for a field that selects a form. */
  readonly operand?: OperandField;
}

function maskOf(encoding: string, character: string): number {
  return parseInt([...encoding].map((bit) => (bit === character ? 1 : 0)).join(''), 2);
}

/** In the order of the syntax. One that has no kind and lies within the first byte selects a form. */
function fieldsOf(
  { encoding, syntax, reach }: InstructionRow,
  { operandKinds }: MachineScope,
): Field[] {
  if (encoding.length > 8 * LONGEST_INSTRUCTION)
    refuse(`an instruction has at most ${LONGEST_INSTRUCTION} bytes`);
  const shown = [...syntax.text.matchAll(FIELD)];
  const letters = [...new Set(encoding.match(/[a-z]/g))];
  if (
    shown
      .map(([, letter]) => letter)
      .sort()
      .join() !== letters.sort().join()
  ) {
    refuse('the syntax must show each field of the encoding once', syntax);
  }

  const fields = shown.map(([, letter = '', base = '0', written]): Field => {
    const mask = maskOf(encoding, letter);
    if (!written && !encoding.includes(letter, 8)) return { letter, mask, base: Number(base) };
    const name = written ?? reach;
    const kind = name
      ? (operandKinds.get(name) ?? refuse(`no kind of operand is named '${name}'`, syntax))
      : {};
    return { letter, mask, base: 0, operand: { mask, bits: positions(mask).length, ...kind } };
  });
  const targets = fields.filter(({ operand }) => operand?.reach);
  if (targets.length > 1) refuse('an instruction has at most one target', syntax);
  if (reach && targets.length === 0) refuse(`the reach '${reach}' needs an operand`);
  return fields;
}

function flowOf(effect: Effect, hasTarget: boolean, { states }: Machine): Flow {
  const sets = (role: StateRole, actions: readonly Action[]) =>
    actions.some(
      (action) =>
        action.kind === 'assign' &&
        action.target.kind === 'state' &&
        states[action.target.state]?.role === role,
    );
  if (!sets('counter', actionsIn(effect))) return 'next';
  if (!sets('counter', effect)) return 'branch';
  if (sets('stack', actionsIn(effect))) return hasTarget ? 'call' : 'return';
  return hasTarget ? 'jump' : 'indirect';
}

/** Whether it reads ROM, and the program counter, which then says where. */
function readsPage(effect: Effect, { states, memories }: Machine): boolean {
  const read = actionsIn(effect).flatMap(readByAction);
  return (
    read.some((part) => part.kind === 'cell' && memories[part.memory]?.role === 'program') &&
    read.some((part) => part.kind === 'state' && states[part.state]?.role === 'counter')
  );
}

function expand(row: InstructionRow, scope: MachineScope) {
  const fields = fieldsOf(row, scope);
  const selectors = fields.filter(({ operand }) => !operand);
  const operands = fields.flatMap(({ letter, operand }) => (operand ? [{ letter, operand }] : []));
  const hasTarget = operands.some(({ operand }) => operand.reach);
  if (row.cycles < 1 || row.cycles > 16) refuse('an instruction takes 1 to 16 cycles');

  const choices = selectors.map((field) =>
    range(0, 2 ** positions(field.mask).length).map((value) => ({ ...field, value })),
  );
  return product(choices).map((chosen) => {
    const names = new Map<string, Value>([
      ...chosen.map(({ letter, value }) => [letter, number(value)] as const),
      ...operands.map(
        ({ letter }, operand) => [letter, leaf({ kind: 'operand', operand })] as const,
      ),
    ]);
    const effect = new EffectResolver(scope.definitions).effect(row.body, names);
    const flow = flowOf(effect, hasTarget, scope.machine);
    if (flow === 'branch' && !hasTarget) refuse('a branch needs an operand that is a target');
    return {
      text: row.syntax.text.replace(FIELD, (_, letter) => {
        const field = chosen.find((selector) => selector.letter === letter);
        return field ? String(field.value + field.base) : OPERAND;
      }),
      family: row.syntax.text.replace(/:\w+\}/g, '}'),
      size: row.encoding.length / 8,
      bits: chosen.reduce(
        (bits, { mask, value }) => bits | deposit(value, mask),
        maskOf(row.encoding, '1'),
      ),
      operands: operands.map(({ operand }) => operand),
      cycles: row.cycles,
      flow,
      readsPage: readsPage(effect, scope.machine),
      effect,
    };
  });
}

export function readForms(
  entries: readonly Parsed<InstructionEntry>[],
  scope: MachineScope,
  faults: Faults,
): Form[] {
  let current: string | undefined;
  const forms = faults.each(entries, ({ entry, place }) => {
    if (entry.kind === 'group') {
      current = entry.name.text;
      return [];
    }
    const group = current ?? refuse("a 'group' line must come before the first instruction");
    return expand(entry, scope).map((form) => ({ ...form, group, place }));
  });
  return forms.map((form, id) => ({ id, ...form }));
}
