// What the selector would make of some statements. The passes over the IR choose by this.
import { union } from '../../../semantics/base/bitSets.js';
import { sum } from '../../../semantics/base/support.js';
import { UNEXPOSED, type Do } from '../../../semantics/ir/statements.js';
import { coverOf } from '../../backend/selection/program.js';
import type { LocationSet } from '../../machine/locations.js';
import type { Target } from '../../machine/target.js';

/** The bytes are infinite if it has no code for them. */
export function costOf(
  statements: readonly Do[],
  target: Target,
): { bytes: number; changes: LocationSet } {
  const covers = statements.map((statement) => coverOf(statement, target));
  return {
    bytes: sum(covers, (cover) => cover?.bytes ?? Infinity),
    changes: union(covers, (cover) => cover?.changes ?? 0n),
  };
}

/** Whether statements use no register that a handler clobbers, or that the others spare and is not `free`. */
export function mayReplace(
  statements: readonly Do[],
  others: readonly Do[],
  target: Target,
  free: LocationSet = 0n,
): boolean {
  const { accumulator, scratch } = target.locations;
  const spared = ~(costOf(others, target).changes | free);
  const barred = spared | union(others, ({ exposure = UNEXPOSED }) => exposure.clobbered);
  return !(costOf(statements, target).changes & barred & (accumulator | scratch));
}

export function improves(
  statements: readonly Do[],
  others: readonly Do[],
  target: Target,
): boolean {
  return (
    costOf(statements, target).bytes < costOf(others, target).bytes &&
    mayReplace(statements, others, target)
  );
}
