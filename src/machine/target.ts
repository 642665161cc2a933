// One chip's view of the tables.
import type { ChipFacts } from '../../semantics/syntax/ast.js';
import { number } from './arithmetic.js';
import { opcodes } from './encoding.js';
import type { Action, Chip, ChipName, Form, Interrupt, Machine, Pin } from './machine.js';
import { predeclaredFrom } from './names.js';
import type { Rewrite } from './rewrites.js';
import type { PageRule, Rule } from './rules.js';

/** All that the generator derives from a folder of tables. It survives JSON. */
export interface Tables {
  readonly machine: Machine;
  readonly forms: readonly Form[];
  /** The first is the default. */
  readonly chips: readonly Chip[];
  readonly chipNames: readonly ChipName[];
  readonly rules: readonly Rule[];
  readonly pageRules: readonly PageRule[];
  readonly rewrites: readonly Rewrite[];
}

export interface Target {
  readonly tables: Tables;
  readonly machine: Machine;
  readonly chip: Chip & ChipFacts;
  /** By text. */
  readonly forms: ReadonlyMap<string, Form>;
  readonly byOpcode: readonly (Form | undefined)[];
  readonly interrupts: readonly Interrupt[];
  /** Those of the machine's pins that this chip has. */
  readonly pins: readonly Pin[];
}

/** A request that cannot be met as it is written: the caller's fault, not the source's or ours. */
export class UsageError extends Error {
  override name = 'UsageError';
}

const targets = new WeakMap<Tables, Map<string, Target>>();

function createTarget(tables: Tables, chip: Chip, name: string): Target {
  const isPresent = ({ group }: { group?: string }) => !group || chip.groups.includes(group);
  const { machine } = tables;
  // Each tick keeps a scope of its own for its locals.
  const ticks = machine.groupTicks
    .filter(isPresent)
    .map(({ effect }): Action => ({ kind: 'if', test: number(1), yes: effect, no: [] }));
  const forms = tables.forms.filter(isPresent);
  const byOpcode = new Array<Form | undefined>(256).fill(undefined);
  for (const form of forms) for (const opcode of opcodes(form)) byOpcode[opcode] = form;
  return {
    tables,
    machine: { ...machine, tick: [...machine.tick, ...ticks] },
    chip: { ...chip, name, predeclared: predeclaredFrom(tables.chipNames.filter(isPresent)) },
    forms: new Map(forms.map((form) => [form.text, form])),
    byOpcode,
    interrupts: machine.interrupts.filter(isPresent),
    pins: machine.pins.filter(isPresent),
  };
}

/** The same tables and name always give the same object, so engines can cache by it. */
export function targetFor(tables: Tables, chipName?: string): Target {
  const names = tables.chips.flatMap((chip) => chip.names);
  const name =
    chipName === undefined
      ? names[0]
      : names.find((known) => known.toUpperCase() === chipName.toUpperCase());
  const chip = tables.chips.find((row) => name !== undefined && row.names.includes(name));
  if (!chip || name === undefined) {
    throw new UsageError(`unknown chip '${chipName}'; the chips are ${names.join(', ')}`);
  }
  const known = targets.get(tables) ?? new Map<string, Target>();
  const target = known.get(name) ?? createTarget(tables, chip, name);
  targets.set(tables, known.set(name, target));
  return target;
}

/** Makes something once for each target. */
export function perTarget<T>(create: (target: Target) => T): (target: Target) => T {
  const made = new WeakMap<Target, T>();
  return (target) => {
    if (!made.has(target)) made.set(target, create(target));
    return made.get(target) as T;
  };
}

const resized = perTarget(() => new Map<number, Target>());

/** The same chip with the RAM that a program's options ask for. */
export function withRam(target: Target, ramBytes: number): Target {
  // The chip decodes addresses by their low bits, so its size is a power of two.
  const size = 2 ** Math.ceil(Math.log2(ramBytes));
  if (size <= target.chip.ramBytes) return target;
  const known = resized(target);
  const larger = known.get(size) ?? { ...target, chip: { ...target.chip, ramBytes: size } };
  known.set(size, larger);
  return larger;
}
