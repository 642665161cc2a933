// One chip's view of the tables.
import type { ChipFacts } from '../../semantics/base/chip.js';
import { memoised, UsageError } from '../../semantics/base/support.js';
import { number } from './arithmetic.js';
import { cellsRead } from './effects.js';
import { opcodes } from './encoding.js';
import { geometryOf } from './geometry.js';
import type { InstructionSet, Tables } from './instructionSet.js';
import { Locations } from './locations.js';
import type { Action, Chip, Form, Interrupt, Pin } from './machine.js';
import type { Row } from './rules.js';

export interface Target extends InstructionSet {
  readonly chip: Chip & ChipFacts;
  readonly locations: Locations;
  readonly byOpcode: readonly (Form | undefined)[];
  readonly interrupts: readonly Interrupt[];
  /** Those of the machine's pins that this chip has. */
  readonly pins: readonly Pin[];
}

const targetsOf = memoised((_: Tables) => new Map<string, Target>());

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
  const declares = tables.chipNames.filter(isPresent);
  const instructions: InstructionSet = {
    tables,
    machine: { ...machine, tick: [...machine.tick, ...ticks] },
    chip,
    forms: new Map(forms.map((form) => [form.id, form])),
  };
  return {
    ...instructions,
    chip: { ...chip, name, declares, geometry: geometryOf(instructions, declares) },
    locations: new Locations(machine),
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
  const known = targetsOf(tables);
  const target = known.get(name) ?? createTarget(tables, chip, name);
  known.set(name, target);
  return target;
}

export const perTarget = <T>(create: (target: Target) => T) => memoised(create);

const resized = perTarget(() => new Map<number, Target>());

/** The same chip with the RAM that a program's options ask for. */
export function withRam(target: Target, ramBytes: number): Target {
  // The chip decodes addresses by their low bits, so its size is a power of two.
  const size = 2 ** Math.ceil(Math.log2(ramBytes));
  if (size <= target.chip.ramBytes) return target;
  const known = resized(target);
  const larger =
    known.get(size) ??
    createTarget(target.tables, { ...target.chip, ramBytes: size }, target.chip.name);
  known.set(size, larger);
  return larger;
}

/** The index of the memory outside the chip that a program can address. Latches are not that. */
export const externalMemory = perTarget(({ tables, machine }) => {
  const cells = tables.forms.flatMap(({ effect }) => cellsRead(effect));
  const addressed = cells.filter(({ index }) => index.kind !== 'number');
  return addressed.find(({ memory }) => machine.memories[memory]?.role === 'outside')?.memory;
});

/** Every rule of every kind. */
export const rowsOf = ({ rules, pageRules, rewrites, simplifications }: Tables): Row[] => [
  ...rules,
  ...pageRules,
  ...rewrites,
  ...simplifications,
];
