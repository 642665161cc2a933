import { hasErrors } from '../../semantics/base/problems.js';
import { problems } from '../../semantics/checks/index.js';
import { translateUnit } from '../compiler/backEnd.js';
import { longestJump, reachableBytes } from '../machine/jumps.js';
import { perTarget, type Target } from '../machine/target.js';
import { tameInstructions } from './machineCode.js';
import { unitOfDraft } from './programs/drafts.js';
import { findFeatures, type RomSpan } from './programs/features.js';

function romSpan(target: Target): RomSpan {
  const lastVector = Math.max(0, ...target.interrupts.map(({ vector }) => vector));
  const end = Math.min(target.chip.romBytes, reachableBytes(target));
  return { start: lastVector + longestJump(target, end), end };
}

export const featuresOf = perTarget((target) =>
  findFeatures(
    target.chip,
    romSpan(target),
    (draft) => {
      const unit = unitOfDraft(draft, target.chip);
      return !hasErrors(problems(unit)) && translateUnit(unit, { target }).image !== undefined;
    },
    tameInstructions(target),
  ),
);
