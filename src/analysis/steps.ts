// What the analyses need to know of a step. Given this, each works on the IR and on machine code.
import type { Control } from '../../semantics/ir/blocks.js';
import {
  UNEXPOSED,
  type Exposure,
  type Inline,
  type Reserved,
} from '../../semantics/ir/statements.js';
import { constantOf } from '../../semantics/ir/trees.js';
import { footprintOfForm } from '../machine/code.js';
import { tryCommand, type Command } from '../machine/commands.js';
import { fieldsIn } from '../machine/encoding.js';
import type { Footprint } from '../machine/footprints.js';
import type { Probe } from '../machine/probe.js';
import type { Target } from '../machine/target.js';

/** A footprint in which each cell of memory has its own bit. */
export interface StepEffect extends Footprint, Exposure {
  /** It does nothing but write, so it matters only if something that it writes is live. */
  readonly isRemovable: boolean;
}

export interface StepModel<Step> {
  controlOf(step: Step): Control;
  /** That of a call leaves out the callee. Only a step that tampers with the stack writes it. */
  effectOf(step: Step): StepEffect;
  /** Runs the step, if it can select a bank or switch an interrupt. */
  switchOf(step: Step): Switching | undefined;
}

/** `unknown` is code that can set the modes to anything. */
export type Switching = ((probe: Probe) => void) | 'unknown';

export const isUserCode = <Step extends { kind: string }>(
  step: Step,
): step is Step & (Inline | Reserved) => step.kind === 'inline' || step.kind === 'reserved';

/** Absent unless the bytes are whole instructions that run on and leave the stack pointer alone. */
function decodeInline({ bytes }: Inline, target: Target): Command | undefined {
  const forms: Command['forms'][number][] = [];
  for (let index = 0; index < bytes.length;) {
    const form = target.byOpcode[constantOf(bytes[index]) ?? -1];
    if (form?.flow !== 'next' || form.readsPage || index + form.size > bytes.length)
      return undefined;
    const { reads, writes } = footprintOfForm(form, target);
    if ((reads | writes) & target.locations.stack) return undefined;
    const numbers = bytes.slice(index, (index += form.size)).map(constantOf);
    forms.push({
      form,
      operands: numbers.every((byte) => byte !== undefined) ? fieldsIn(form, numbers) : [],
    });
  }
  return { forms };
}

/** User code that may jump, call or return. Of other user code, only the data is in doubt. */
export const mayTransferControl = (code: Inline | Reserved, target: Target) =>
  code.kind === 'reserved' || !decodeInline(code, target);

export function effectOfUserCode(code: Inline | Reserved, target: Target): StepEffect {
  const { everything, mode, stack, memory } = target.locations;
  const known = code.kind === 'inline' ? decodeInline(code, target) : undefined;
  // A store through a pointer can forge a return address.
  const tampers =
    !known || known.forms.some(({ form }) => footprintOfForm(form, target).writes & memory);
  return {
    ...(code.exposure ?? UNEXPOSED),
    reads: everything,
    writes: everything | mode | (tampers ? stack : 0n),
    kills: 0n,
    isRemovable: false,
  };
}

export function switchOfUserCode(code: Inline | Reserved, target: Target): Switching {
  const known = code.kind === 'inline' && decodeInline(code, target);
  return known ? (probe) => tryCommand(known, probe) : 'unknown';
}
