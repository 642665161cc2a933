// Machine code, as the analyses see it.
import { isSingleton } from '../../semantics/base/bitSets.js';
import { memoised } from '../../semantics/base/support.js';
import { UNEXPOSED } from '../../semantics/ir/statements.js';
import {
  controlOfCode,
  hasFlow,
  operandValues,
  type Code,
  type Instruction,
  type TimedCode,
} from '../machine/code.js';
import type { Locations } from '../machine/locations.js';
import { perTarget, type Target } from '../machine/target.js';
import { switchesMode } from './settings.js';
import { withStack } from './statementModel.js';
import {
  effectOfUserCode,
  isUserCode,
  switchOfUserCode,
  type StepEffect,
  type StepModel,
  type Switching,
} from './steps.js';

/** Whether an instruction does more than set locations whose liveness is followed. */
export function isSeen(
  { reads, writes, safety }: Instruction,
  { memory, outside, mode, stack }: Locations,
): boolean {
  const cells = (reads & memory ? safety.loads : 0n) | (writes & memory ? safety.stores : 0n);
  return Boolean(
    writes & (outside | mode | stack) ||
    reads & outside ||
    (reads | writes | cells) & safety.volatile,
  );
}

/** Whether a branch does nothing but choose its way. */
export const onlyBranches = (branch: Instruction, locations: Locations) =>
  !branch.writes && !isSeen(branch, locations);

function effectOfInstruction(code: Instruction, target: Target): StepEffect {
  const { locations } = target;
  const { memory, mode, stack, allRegisters, data, ram } = locations;
  const { form, safety } = code;
  const { clobbered, observed } = safety;
  // What a call pushes matters only to a return that pops it into the flags.
  if (form.flow === 'call' || form.flow === 'return') {
    const writes = code.writes & (data | mode);
    return { clobbered, observed, reads: 0n, writes, kills: code.kills & data, isRemovable: false };
  }

  const stores = code.writes & memory ? withStack(safety.stores, target) : 0n;
  const writes = (code.writes & ~memory) | stores;
  const loads = code.reads & memory ? withStack(safety.loads, target) : 0n;
  // The registers of the bank that is left keep their values for later.
  const banked = writes & mode ? allRegisters : 0n;
  const isExact = code.storesSurely && isSingleton(stores) && stores & ram;
  return {
    clobbered,
    observed,
    reads: (code.reads & ~memory) | loads | banked | (writes & safety.volatile),
    writes: writes | banked,
    kills: (code.kills | (isExact ? stores : 0n)) & ~stack,
    isRemovable: form.flow === 'next' && !isSeen(code, locations),
  };
}

/** What a wait overwrites before its first label or jump, it does not need. */
function effectOfTimed({ body }: TimedCode, target: Target): StepEffect {
  const all = { ...UNEXPOSED, reads: 0n, writes: 0n, kills: 0n, isRemovable: false };
  let isStraight = true;
  for (const part of body) {
    if (part.kind !== 'instruction') continue;
    const { reads, writes, kills, clobbered, observed } = effectOfInstruction(part, target);
    isStraight &&= part.form.flow === 'next';
    all.reads |= reads & ~all.kills;
    all.writes |= writes;
    all.kills |= isStraight ? kills : 0n;
    all.clobbered |= clobbered;
    all.observed |= observed;
  }
  return all;
}

const switchingBy = memoised(
  (code: Instruction): Switching =>
    (probe) =>
      void probe.run(code.form.effect, operandValues(code)),
);

export const codeModel = perTarget((target): StepModel<Code> => ({
  controlOf: controlOfCode,
  effectOf: memoised((code: Code) => {
    if (isUserCode(code)) return effectOfUserCode(code, target);
    return code.kind === 'timed' ? effectOfTimed(code, target) : effectOfInstruction(code, target);
  }),
  switchOf(code) {
    if (isUserCode(code)) return switchOfUserCode(code, target);
    if (!hasFlow(code, 'next') || !switchesMode(code.form, target)) return undefined;
    return switchingBy(code);
  },
}));
