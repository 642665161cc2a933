// Where each variable lies, and what a ROM variable holds.
import { match } from 'ts-pattern';
import { BYTE_VALUES } from '../base/chip.js';
import { synthesized } from '../base/evaluator.js';
import { groupBy } from '../base/support.js';
import { MEMORIES, type Memory } from '../ir/trees.js';
import type * as ast from '../syntax/ast.js';
import type { Settings } from '../syntax/options.js';
import { nodesOfKind, unitOf } from '../syntax/tree.js';
import { BYTE_MAX, constantValue, integerValue } from './constants.js';
import { meaning, routineOf } from './scopes.js';
import { typeSpecification } from './types.js';

export interface Storage {
  readonly memory: Memory;
  /** Absent for a variable that the allocator places, and a local ROM variable that layout does. */
  readonly address?: number;
  /** Present for an array. */
  readonly bounds?: { readonly low: number; readonly high: number };
  readonly size: number;
  readonly bit?: number;
  /** A scalar at the address of a register is that register of whichever bank is selected. */
  readonly isRegister: boolean;
}

export function settingsAt(node: ast.Node): Settings {
  return unitOf(node).options.at(node.span.start);
}

export const isArray = (variable: ast.Variable) => typeSpecification(variable).low !== undefined;
export const isGlobal = (variable: ast.Variable) => routineOf(variable).kind === 'program';

/** No program can write this, so a temporary's name hides none of the user's. */
export const TEMPORARY = 'TEMP#';

export const isTemporary = ({ text }: ast.Name | ast.Identifier) => text.startsWith(TEMPORARY);

export function memoryOf({ address }: ast.Variable): Memory | undefined {
  return MEMORIES.find((memory) => memory === (address?.memory?.text ?? 'RAM'));
}

/** Absent where the memory or the bounds are in error. */
export const storage = synthesized('storage', (variable: ast.Variable): Storage | undefined => {
  const specification = typeSpecification(variable);
  const memory = memoryOf(variable);
  const address = integerValue(variable.address?.offset);
  if (!memory) return undefined;
  if (!isArray(variable)) {
    const { registers } = unitOf(variable).chip.geometry;
    const isRegister = memory === 'RAM' && address !== undefined && address < registers;
    return { memory, address, size: 1, bit: integerValue(specification.bit), isRegister };
  }
  const low = integerValue(specification.low);
  const high = integerValue(specification.high);
  if (low === undefined || high === undefined || low > high || high > BYTE_MAX) return undefined;
  return { memory, address, bounds: { low, high }, size: high - low + 1, isRegister: false };
});

/** How many addresses a variable's memory offers at the place of its declaration. */
export function capacity(variable: ast.Node, memory: Memory): number {
  const { geometry, ramBytes } = unitOf(variable).chip;
  return match(memory)
    .with('RAM', () => settingsAt(variable).ramBytes ?? ramBytes)
    .with('ROM', () => geometry.pageBytes)
    .with('XRAM', () => BYTE_VALUES)
    .exhaustive();
}

/** The memory that a program asks for: the chip's own, unless options D and R say otherwise. */
export const memorySizes = synthesized('memorySizes', ({ options, chip }: ast.Unit) => ({
  romBytes: options.latest.romBytes ?? chip.romBytes,
  ramBytes: options.history.reduce(
    (most, { settings }) => Math.max(most, settings.ramBytes ?? 0),
    chip.ramBytes,
  ),
}));

const initialisationsByVariable = synthesized('initialisationsByVariable', (unit: ast.Unit) =>
  groupBy(nodesOfKind(unit, 'initialisation'), ({ variable }) => meaning(variable)),
);

export function initialisations(variable: ast.Variable): readonly ast.Initialisation[] {
  return initialisationsByVariable(unitOf(variable)).get(variable) ?? [];
}

function repetition({ count, value }: ast.ValueItem): { times: number; bytes: number[] } {
  const bytes =
    value.kind === 'string'
      ? [...value.text].map((character) => character.charCodeAt(0))
      : [constantValue(value)?.value ?? 0];
  return { times: integerValue(count) ?? 1, bytes };
}

/** Known without building the list, whose length only a check bounds. */
export function valueCount({ items }: ast.Initialisation): number {
  return items.map(repetition).reduce((sum, { times, bytes }) => sum + times * bytes.length, 0);
}

export const initialValues = synthesized('initialValues', (variable: ast.Variable) =>
  initialisations(variable)[0]
    ?.items.map(repetition)
    .flatMap(({ times, bytes }) => Array.from({ length: times }, () => bytes).flat()),
);
