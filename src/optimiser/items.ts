// The optimiser's view of machine code: one list for the whole program, in which most routines are
// no more than a label, so that code can move and fall from one into another.
import type { Immediate, Mark, Site } from '../../semantics/ir/trees.js';
import {
  fallsThrough,
  type Code,
  type Instruction,
  type MachineProgram,
  type MachineRoutine,
} from '../backend/code.js';
import { sizeOf } from '../backend/layout/atoms.js';
import type { Flow, Form } from '../machine/machine.js';

/** The entry of a routine whose place matters. Its body follows in the list. */
export interface Heading {
  readonly kind: 'heading';
  readonly routine: MachineRoutine;
}

export type Item = Code | Heading;
export type Items = readonly Item[];

export const mark = (name: string): Mark => ({ kind: 'label', name });

export function instruction(form: Form, site: Site, operand?: number): Instruction {
  if (operand === undefined) return { kind: 'instruction', form, site };
  return { kind: 'instruction', form, operand: { op: 'constant', value: operand & 0xff }, site };
}

function hasPlace({ origins, entryOrigins, tables, reserved }: MachineRoutine): boolean {
  const hasFixedTable = tables.some(({ offset }) => offset !== undefined);
  return origins.length + entryOrigins.length > 0 || hasFixedTable || reserved !== undefined;
}

export function flatten({ routines }: MachineProgram): Item[] {
  return routines.flatMap((routine): Item[] => [
    hasPlace(routine)
      ? { kind: 'heading', routine: { ...routine, body: [] } }
      : mark(routine.label),
    ...routine.body,
  ]);
}

/** No code moves across a pin, and what follows one may be entered from anywhere. */
export const isPin = ({ kind }: Item) => kind === 'heading' || kind === 'origin';

export const isExternal = (item: Item | undefined) =>
  item?.kind === 'heading' && item.routine.reserved !== undefined;

export function nameOf(item: Item): string | undefined {
  if (item.kind === 'heading') return item.routine.label;
  return item.kind === 'label' || item.kind === 'jumpTable' ? item.name : undefined;
}

export function hasFlow<Kind extends Flow>(
  item: Item | undefined,
  flow: Kind,
): item is Instruction & { readonly form: { readonly flow: Kind } } {
  return item?.kind === 'instruction' && item.form.flow === flow;
}

export function runsOn(item: Item | undefined): boolean {
  if (item?.kind === 'instruction') return fallsThrough(item.form);
  return item !== undefined && item.kind !== 'jumpTable' && !isExternal(item);
}

export function bytesOf(item: Item): number {
  if (item.kind === 'timed') return totalBytes(item.body);
  if (item.kind === 'origin') return 0;
  if (item.kind !== 'heading') return sizeOf(item);
  return item.routine.tables.reduce((sum, { size }) => sum + size, 0);
}

export const totalBytes = (items: Items) => items.reduce((sum, item) => sum + bytesOf(item), 0);

/** The bytes ahead of each item, and of the end. */
export function offsetsOf(items: Items): number[] {
  let offset = 0;
  return [0, ...items.map((item) => (offset += bytesOf(item)))];
}

export function instructionsIn(item: Item): readonly Instruction[] {
  if (item.kind === 'timed') return item.body.filter((part) => part.kind === 'instruction');
  return item.kind === 'instruction' ? [item] : [];
}

function operandKey(operand: Immediate | undefined): string | number {
  if (operand?.op !== 'address') return operand?.value ?? '';
  return `${operand.part} ${operand.label} ${operand.addend & 0xff}`;
}

/** Equal for instructions that do the same. */
export function keyOf({ form, operand, target = '', table = '' }: Instruction): string {
  return `${form.text} ${operandKey(operand)} ${target} ${table}`;
}

/** Changes to a list, by the indexes that it had before any of them. */
export class Edits {
  private readonly replacements = new Map<number, Items>();
  private readonly insertions = new Map<number, Item[]>();

  constructor(private readonly items: Items) {}

  replace(index: number, replacement: Items, count = 1): void {
    for (let offset = 0; offset < count; offset++) {
      this.replacements.set(index + offset, offset === 0 ? replacement : []);
    }
  }

  insertBefore(index: number, ...inserted: Item[]): void {
    this.insertions.set(index, [...(this.insertions.get(index) ?? []), ...inserted]);
  }

  /** The very same list if nothing has changed. */
  result(): Items {
    if (this.replacements.size + this.insertions.size === 0) return this.items;
    const result: Item[] = [];
    for (let index = 0; index <= this.items.length; index++) {
      const [inserted, replacement] = [this.insertions.get(index), this.replacements.get(index)];
      if (inserted) result.push(...inserted);
      if (replacement) result.push(...replacement);
      else if (index < this.items.length) result.push(this.items[index] as Item);
    }
    return result;
  }
}
