// Variables that the second register bank splits in two, or overwrites.
import { storage, TEMPORARIES } from '../../attributes/storage.js';
import { problem, withNote, type Problem } from '../../base/problems.js';
import { groupBy } from '../../base/support.js';
import { accessesOf, registerBytes } from '../../flow/accesses.js';
import { BANKS } from '../../flow/facts.js';
import { usesScratch } from '../../flow/registers.js';
import { factsBefore } from '../../flow/threads.js';
import type * as ast from '../../syntax/ast.js';

const SECOND_SCRATCH = registerBytes(TEMPORARIES.first, TEMPORARIES.last + 1, BANKS[1]);

export function bankProblems(unit: ast.Unit): Problem[] {
  const steps = [...factsBefore(unit)];
  if (!steps.some(([, facts]) => facts & BANKS[1])) return [];
  const [overwriter] = steps.find(([step, facts]) => facts & BANKS[1] && usesScratch(step)) ?? [];
  const uses = steps.flatMap(([step, facts]) =>
    accessesOf(step, facts).map((access) => ({ ...access, facts })),
  );

  return [...groupBy(uses, ({ variable }) => variable)].flatMap(([variable, own]) => {
    const { name } = variable;
    const { isRegister, address = 0 } = storage(variable) ?? {};
    if (!isRegister) {
      const isHit = own.some(({ bytes }) => bytes & SECOND_SCRATCH);
      if (!isHit || !overwriter) return [];
      const note = 'this statement uses R0 or R1 under bank 1';
      return withNote(problem('inSecondTemporaries', name, name.text), note, overwriter.statement);
    }
    const [first, second] = BANKS.map((bank) => own.find(({ facts }) => facts & bank));
    if (!first || !second || address <= TEMPORARIES.last) return [];
    const found = problem('twoBanks', second.reference, name.text);
    return first === second
      ? withNote(found, 'this can run under either bank')
      : withNote(
          found,
          'this use is under bank 0, and the marked one under bank 1',
          first.reference,
        );
  });
}
