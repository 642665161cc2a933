// Checks that each chip's geometry is one that the engines can compile for. Each check tries the
// effects, so that an edit to one entry cannot leave another behind in silence.
import type { Tables } from '../../machine/instructionSet.js';
import { targetFor, type Target } from '../../machine/target.js';
import type { Faults } from '../faults.js';
import { checkCells, checkOpening, checkPointers, checkStatus } from './ram.js';
import { checkBanks, checkTableReads, checkVectors } from './rom.js';
import { checkFrames, checkResumption } from './stack.js';

/** Each gives the reasons why it fails, and may rely on those before it. */
const CHECKS: readonly ((target: Target) => Iterable<string>)[] = [
  checkCells,
  checkPointers,
  checkOpening,
  checkStatus,
  checkVectors,
  checkBanks,
  checkTableReads,
  checkFrames,
  checkResumption,
];

function firstFault(target: Target): string | undefined {
  for (const check of CHECKS) for (const reason of check(target)) return reason;
  return undefined;
}

/** A fault is given once, at the first chip that has it. */
export function checkGeometry(tables: Tables, faults: Faults): void {
  const given = new Set<string>();
  for (const { names, place } of tables.chips) {
    const reason = firstFault(targetFor(tables, names[0]));
    if (reason === undefined || given.has(reason)) continue;
    faults.add(place, `on the ${names[0]}, ${reason}`);
    given.add(reason);
  }
}
