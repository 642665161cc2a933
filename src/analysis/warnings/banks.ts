// Variables that another register bank splits in two, or overwrites.
import { union } from '../../../semantics/base/bitSets.js';
import {
  firstClearAddress,
  scratchAddresses,
  showAddresses,
} from '../../../semantics/base/chip.js';
import { problem, withHelp, withNote, type Problem } from '../../../semantics/base/problems.js';
import { groupBy } from '../../../semantics/base/support.js';
import type { Variable } from '../../../semantics/ir/trees.js';
import type { Target } from '../../machine/target.js';
import { inBankCells } from '../banks.js';
import type { Handlers } from '../handlers.js';
import { allExecutions, usesIn, type Use } from './uses.js';

function splitInTwo(
  { name, address }: Variable,
  uses: readonly Use[],
  { machine, chip }: Target,
): Problem[] {
  const [first, second] = [uses.find(({ bank }) => bank === 0), uses.find(({ bank }) => bank > 0)];
  if (!first || !second || machine.scratch.some((number) => number === address)) return [];
  const clear = firstClearAddress(chip.geometry, chip.ramBytes);
  const help =
    clear === undefined
      ? 'Use it under one bank only.'
      : `To share it between the banks, move it to address ${clear} or above.`;
  const found = withHelp(problem('twoBanks', second.access, name), help);
  if (first.access.span === second.access.span)
    return [withNote(found, 'this can run under either bank')];
  return [
    withNote(
      found,
      `this use is under bank 0, and the marked one under bank ${second.bank}`,
      first.access,
    ),
  ];
}

export function bankProblems(handlers: Handlers): Problem[] {
  const { target } = handlers.analysis;
  const { locations, chip } = target;
  const executions = allExecutions(handlers.analysis);
  const elsewhere = executions.filter(({ fact }) => fact.setting.bank > 0);
  if (elsewhere.length === 0) return [];
  const overwriters = elsewhere.filter(({ step }) => handlers.changesOf(step) & locations.scratch);

  function overwritten(variable: Variable, uses: readonly Use[]): Problem[] {
    const cells = union(uses, (use) => use.cells);
    const culprit = overwriters.find(
      ({ fact }) => cells & inBankCells(locations.scratch, fact.setting.bank, target),
    );
    if (!culprit) return [];
    const { bank } = culprit.fact.setting;
    const help = `Generated code overwrites addresses ${showAddresses(scratchAddresses(chip.geometry, bank))} under bank ${bank}. Move the variable.`;
    const note = `this statement uses ${locations.namesIn(locations.scratch).join(' or ')} under bank ${bank}`;
    return [
      withHelp(
        withNote(problem('inSecondTemporaries', variable, variable.name), note, culprit.step.site),
        help,
      ),
    ];
  }

  const uses = groupBy(
    executions.flatMap((one) => usesIn(one, target)),
    ({ variable }) => variable,
  );
  return [...uses].flatMap(([variable, own]) =>
    variable.isRegister ? splitInTwo(variable, own, target) : overwritten(variable, own),
  );
}
