// Machine code before layout: instructions whose addresses are still names.
import { memoised, sum } from '../../semantics/base/support.js';
import {
  GOES_ON,
  type Control,
  type Mark,
  type Program,
  type SetOrigin,
  type Site,
} from '../../semantics/ir/blocks.js';
import type { Flow } from '../../semantics/ir/operations.js';
import {
  controlOfStatement,
  UNEXPOSED,
  type Exposure,
  type Inline,
  type Reserved,
} from '../../semantics/ir/statements.js';
import { constantOf, showTree, type Immediate } from '../../semantics/ir/trees.js';
import { footprintOf, type EffectFootprint } from './footprints.js';
import type { Locations, LocationSet } from './locations.js';
import { OPERAND, type Form, type Place } from './machine.js';
import { unknown, type Known } from './symbolic.js';

/** What the statement that an instruction comes from touches in memory, and who can see that. */
export interface Safety extends Exposure {
  /** The cells that its reads and its writes of memory may be of. */
  readonly loads: LocationSet;
  readonly stores: LocationSet;
  /** Every access to these must stay, and what they hold is never known. */
  readonly volatile: LocationSet;
}

export const UNTOUCHED: Safety = { ...UNEXPOSED, loads: 0n, stores: 0n, volatile: 0n };

/** What holds for code that stands in for both. */
export function mergeSafety(a: Safety, b: Safety): Safety {
  if (a === b || b === UNTOUCHED) return a;
  return {
    clobbered: a.clobbered | b.clobbered,
    observed: a.observed | b.observed,
    loads: a.loads | b.loads,
    stores: a.stores | b.stores,
    volatile: a.volatile | b.volatile,
  };
}

/** A form with its operands. */
export interface Operated {
  readonly form: Form;
  /** Those that are values, in the order of the syntax. */
  readonly operands: readonly Immediate[];
  /** The label that it jumps to or calls. */
  readonly target?: string;
}

export interface Provenance {
  readonly site: Site;
  readonly safety: Safety;
  /** The selection, rewrite or page rule that it comes from. */
  readonly rule?: Place;
}

export interface Instruction extends Operated, EffectFootprint, Provenance {
  readonly kind: 'instruction';
  /** The table that it reads in its own page. */
  readonly table?: string;
  /** For an indirect jump, the label of each entry of its table. */
  readonly cases?: readonly string[];
  /** As in a Control. */
  readonly escapes?: boolean;
}

/** Code whose cycles are part of its meaning. No pass looks inside, and layout moves it whole. */
export interface TimedCode {
  readonly kind: 'timed';
  readonly body: readonly (Instruction | Mark | SetOrigin)[];
  readonly site: Site;
}

export type Code = Instruction | TimedCode | Inline | Reserved;

export interface MachineProgram extends Program<Code> {
  /** The addresses at which layout is to put a vector's jump, with 0 for reset. Absent for all. */
  readonly vectors?: readonly number[];
  /** Layout may mend all of it, whatever option B says. */
  readonly mendsAll?: boolean;
}

const NO_VALUES: readonly Known[] = [];

/** A value for each operand of the form, for running its effect. An address is not known yet. */
export function operandValues({ form, operands }: Operated): readonly Known[] {
  if (form.operands.length === 0) return NO_VALUES;
  let next = 0;
  return form.operands.map(({ reach, bits }) =>
    reach ? unknown() : (constantOf(operands[next++]) ?? unknown(2 ** bits - 1)),
  );
}

const formFootprints = memoised((locations: Locations) =>
  memoised((form: Form) => footprintOf(form.effect, locations)),
);

/** Whatever its operands. */
export const footprintOfForm = (form: Form, { locations }: { readonly locations: Locations }) =>
  formFootprints(locations)(form);

export function footprintOfInstruction(
  operated: Operated,
  target: { readonly locations: Locations },
): EffectFootprint {
  const { form } = operated;
  return form.operands.some(({ space }) => space)
    ? footprintOf(form.effect, target.locations, operandValues(operated))
    : footprintOfForm(form, target);
}

export function instruction(
  parts: Operated & Pick<Instruction, 'table' | 'cases' | 'escapes'>,
  { site, safety, rule }: Provenance,
  chip: { readonly locations: Locations },
): Instruction {
  const { form, operands, target, table, cases, escapes } = parts;
  const { reads, writes, kills, storesSurely } = footprintOfInstruction(parts, chip);
  return {
    kind: 'instruction',
    form,
    operands,
    target,
    table,
    cases,
    escapes,
    reads,
    writes,
    kills,
    storesSurely,
    site,
    safety,
    rule,
  };
}

export function hasFlow(
  code: { kind: string } | undefined,
  flow: Flow,
): code is Instruction & { readonly flow?: never } {
  return code?.kind === 'instruction' && (code as Instruction).form.flow === flow;
}

export function controlOfCode(code: Code): Control {
  if (code.kind === 'timed') return GOES_ON;
  if (code.kind !== 'instruction') return controlOfStatement(code);
  const { form, target, cases, escapes } = code;
  if (form.flow === 'next') return GOES_ON;
  return {
    flow: form.flow,
    targets: target !== undefined ? [target] : cases ? [...new Set(cases)] : GOES_ON.targets,
    escapes,
  };
}

export const flowOfCode = (code: Code): Flow =>
  code.kind === 'instruction' ? code.form.flow : controlOfCode(code).flow;

export function instructionsIn(code: Code): readonly Instruction[] {
  if (code.kind === 'timed') return code.body.filter((part) => part.kind === 'instruction');
  return code.kind === 'instruction' ? [code] : [];
}

/** With the table of an indirect jump, and without the space of an EXTERNAL procedure. */
export function bytesOfCode(code: Code): number {
  if (code.kind === 'instruction') return code.form.size + (code.cases?.length ?? 0);
  return code.kind === 'inline' ? code.bytes.length : sum(instructionsIn(code), bytesOfCode);
}

/** The form's text, with these in the place of its operands. */
export function textWith({ text }: Form, operands: readonly string[]): string {
  return text.split(OPERAND).reduce((all, part, index) => all + operands[index - 1] + part);
}

export function showInstruction({ form, operands, target }: Operated): string {
  let next = 0;
  return textWith(
    form,
    form.operands.map(({ reach }) =>
      reach ? `${target}` : showTree(operands[next++] as Immediate),
    ),
  );
}

/** The placed bytes of program memory, by address. */
export type Image = ReadonlyMap<number, number>;
