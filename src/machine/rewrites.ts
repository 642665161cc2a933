// Rewrite rules, as the generator derives them. A rule's variables are numbered, and each number is
// a slot of its bindings.
import { evaluate, type Arithmetic } from './arithmetic.js';
import { OPERAND, type Form, type Mask, type Place } from './machine.js';
import type { Target } from './target.js';

export interface RewriteStep {
  /** The text around the holes. */
  readonly parts: readonly string[];
  /** Formulas over the slots. */
  readonly holes: readonly Arithmetic<number>[];
  /** The hole that is the operand, or -1. */
  readonly operand: number;
}

export interface RewriteVariable {
  readonly name: string;
  /** A field selects a form, as a register number does. */
  readonly sort: 'field' | 'byte' | 'label';
}

export interface Rewrite {
  readonly text: string;
  readonly place: Place;
  readonly variables: readonly RewriteVariable[];
  readonly pattern: readonly RewriteStep[];
  /** The slot of a label that must stand right after the pattern. */
  readonly follows?: number;
  readonly replacement: readonly RewriteStep[];
  readonly guards: readonly Arithmetic<number>[];
  /** What the two sides may leave different, so that it must be dead wherever they lead. */
  readonly spoils: Mask;
}

/** A number for each slot. That of a label is an index or an address, as the caller likes. */
export type Bindings = readonly number[];

export const valueIn = (formula: Arithmetic<number>, bindings: Bindings) =>
  evaluate(formula, (slot) => bindings[slot] ?? 0);

export const meetsGuards = ({ guards }: Rewrite, bindings: Bindings) =>
  guards.every((guard) => valueIn(guard, bindings) !== 0);

/** What each hole holds where the step stands for this form: a number, or OPERAND. */
export function fillingsOf({ parts }: RewriteStep, { text }: Form): string[] | undefined {
  const fillings: string[] = [];
  let rest = text;
  for (const [index, part] of parts.entries()) {
    if (!rest.startsWith(part)) return undefined;
    rest = rest.slice(part.length);
    if (index === parts.length - 1) break;
    const filling = /^(\d+|\{\})/.exec(rest)?.[0];
    if (filling === undefined) return undefined;
    fillings.push(filling);
    rest = rest.slice(filling.length);
  }
  return rest === '' ? fillings : undefined;
}

/** Absent if the chip lacks the instruction. The operand is not cut to a byte. */
export function instantiate(
  { parts, holes, operand }: RewriteStep,
  bindings: Bindings,
  { forms }: Target,
): { form: Form; operand?: number } | undefined {
  const values = holes.map((hole) => valueIn(hole, bindings));
  const filling = (index: number) => (index === operand ? OPERAND : (values[index] ?? ''));
  const form = forms.get(parts.map((part, index) => part + filling(index)).join(''));
  return form && { form, operand: values[operand] };
}
