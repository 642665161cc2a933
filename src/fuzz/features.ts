import { hasErrors } from '../../semantics/base/problems.js';
import { problems } from '../../semantics/checks/index.js';
import { translateUnit } from '../compiler/backEnd.js';
import { perTarget } from '../machine/target.js';
import { tameInstructions } from './machineCode.js';
import { unitOfDraft } from './programs/drafts.js';
import { findFeatures } from './programs/features.js';

export const featuresOf = perTarget((target) =>
  findFeatures(
    target.chip,
    (draft) => {
      const unit = unitOfDraft(draft, target.chip);
      return !hasErrors(problems(unit)) && translateUnit(unit, { target }).image !== undefined;
    },
    tameInstructions(target),
  ),
);
