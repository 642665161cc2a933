// A superoptimiser for one instruction: finds one, or none, that does the work of up to four, given
// what is known.
//
// With R0 known to be 40, the window `MOV R0,#41` must leave 41 in R0. Each shorter instruction
// that writes R0 is run on the same symbolic state, and `INC R0` arrives at the same value. A
// candidate is taken only if it makes the same accesses and leaves equal expressions in all that is
// live, so the filters on the way can only lose a chance.
import { union, without } from '../../../semantics/base/bitSets.js';
import { flatMap } from '../../../semantics/base/support.js';
import { constant, type Immediate } from '../../../semantics/ir/trees.js';
import { stackCells } from '../../analysis/statementModel.js';
import {
  footprintOfForm,
  hasFlow,
  instruction,
  mergeSafety,
  type Code,
  type Instruction,
  type Operated,
  type Provenance,
} from '../../machine/code.js';
import type { Footprint } from '../../machine/footprints.js';
import type { LocationSet } from '../../machine/locations.js';
import { isInSpace, type Form } from '../../machine/machine.js';
import { BYTE, numberIn, same, type Known } from '../../machine/symbolic.js';
import { perTarget, type Target } from '../../machine/target.js';
import { codeBytes } from '../size.js';
import { executorFor, type Access, type Executor } from './execution.js';
import { valueAt, type Contents } from './states.js';

export const LONGEST_WINDOW = 4;
const MOST_ACCESSES = 2;
const DEEPEST_VALUE = 3;

export interface Replacement {
  /** How many steps it stands for. */
  readonly count: number;
  readonly code: readonly Instruction[];
}

/** What a window of instructions must be matched in. */
interface Window extends Provenance {
  readonly before: Contents;
  readonly after: Contents;
  readonly accesses: readonly Access[];
  /** The live locations that it changes, with `memory` if it stores. */
  readonly changed: LocationSet;
  /** All that it writes. */
  readonly written: LocationSet;
  readonly live: LocationSet;
  /** A replacement must be shorter than this. */
  readonly bytes: number;
}

interface Candidate extends Footprint {
  readonly form: Form;
}

/** The instructions that only compute, shortest first. */
const candidatesFor = perTarget((target) => {
  const { data, memory } = target.locations;
  const all = [...target.forms.values()]
    .filter(
      ({ flow, readsPage, operands }) =>
        flow === 'next' && !readsPage && operands.length <= 1 && !operands[0]?.reach,
    )
    .map((form): Candidate => ({ form, ...footprintOfForm(form, target) }))
    .filter(({ reads, writes }) => !((reads | writes) & ~(data | memory)))
    .sort((a, b) => a.form.size - b.form.size);
  const followed = data | memory;
  const width = BigInt(followed.toString(2).length);
  const byQuestion = new Map<bigint, Candidate[]>();
  /** Those that write all of `changed`, and keep to what they may read and write. */
  function fitting(changed: LocationSet, readable = followed, writable = followed): Candidate[] {
    const key = (((changed << width) | readable) << width) | writable;
    let found = byQuestion.get(key);
    const fits = ({ reads, writes }: Candidate) =>
      (writes & changed) === changed && !(reads & ~readable) && !(writes & ~writable);
    if (!found) byQuestion.set(key, (found = all.filter(fits)));
    return found;
  }
  return { computing: new Set(all.map(({ form }) => form)), followed, fitting };
});

/** A value without the numbers that have been added to it or flipped in it. */
function baseOf(value: Known): Known {
  const isOffset = numberIn(value, '^') ?? numberIn(value, 'plus');
  return isOffset === undefined || typeof value === 'number' ? value : baseOf(value.left);
}

/**
 * What an instruction has to read to arrive at a value: one location of each set that is added to
 * `needs`. False if the value is further from the state than one instruction goes.
 */
function addNeeds(
  value: Known,
  window: Window,
  executor: Executor,
  needs: LocationSet[],
  depth = DEEPEST_VALUE,
): boolean {
  const base = baseOf(value);
  if (typeof base === 'number') return true;
  const { slots, cells } = window.before;
  const isLoaded = base.op === 'load' || cells.some((cell) => same(baseOf(cell.value), base));
  let holders = isLoaded ? executor.target.locations.memory | window.safety.volatile : 0n;
  for (let slot = 0; slot < slots.length; slot++) {
    if (same(baseOf(slots[slot] as Known), base)) holders |= executor.locationOf(slot);
  }
  if (holders) {
    needs.push(holders);
    return true;
  }
  return (
    depth > 0 &&
    base.op !== 'unknown' &&
    addNeeds(base.left, window, executor, needs, depth - 1) &&
    addNeeds(base.right, window, executor, needs, depth - 1)
  );
}

function holdersOfNumbers({ slots }: Contents, executor: Executor): LocationSet {
  return union(executor.slotsIn(executor.target.locations.data), (slot) =>
    typeof slots[slot] === 'number' ? executor.locationOf(slot) : 0n,
  );
}

/** The operands that could take `current` to `wanted`. */
function operandsFor({ operands: [field] }: Form, wanted: Known, current: Known): Immediate[][] {
  if (!field) return [[]];
  const [own = 0, other = 0] = [numberIn(wanted), numberIn(current)];
  const numbers =
    typeof wanted === 'number' ? [wanted] : [...new Set([own, own ^ other, own - other])];
  return numbers
    .map((number) => number & BYTE)
    .filter(
      (number) => number < 2 ** field.bits && (!field.space || isInSpace(number, field.space)),
    )
    .map((number) => [constant(number)]);
}

function sameAccess(a: Access, b: Access | undefined): boolean {
  if (!b || !same(a.place, b.place)) return false;
  return a.stored === undefined || b.stored === undefined
    ? a.stored === b.stored
    : same(a.stored, b.stored);
}

function reaches(
  window: Window,
  candidate: Operated,
  writes: LocationSet,
  executor: Executor,
): boolean {
  const outcome = executor.run(window.before, candidate, window.safety);
  return (
    outcome.accesses.length === window.accesses.length &&
    outcome.accesses.every((access, index) => sameAccess(access, window.accesses[index])) &&
    executor
      .slotsIn(without(writes & window.live, window.safety.volatile))
      .every((slot) => same(valueAt(outcome, slot), valueAt(window.after, slot)))
  );
}

function replacementFor(window: Window, executor: Executor): Instruction[] | undefined {
  const { before, after, accesses, changed, bytes, site, safety } = window;
  if (changed === 0n) return accesses.length === 0 ? [] : undefined;
  const { target } = executor;
  const { followed, fitting } = candidatesFor(target);
  if (bytes <= 1 || bytes <= (fitting(changed)[0]?.form.size ?? Infinity)) return undefined;

  const { memory, scratch, ram } = target.locations;
  const slots = executor.slotsIn(without(changed, safety.volatile));
  const wanted = [
    ...flatMap(accesses, ({ stored }) => stored ?? []),
    ...slots.map((slot) => valueAt(after, slot)),
  ];
  const needs: LocationSet[] = [];
  const isNear = (value: Known) => addNeeds(value, window, executor, needs);
  if (!wanted.every(isNear) || !accesses.every(({ place }) => isNear(place))) return undefined;

  let useful =
    holdersOfNumbers(before, executor) |
    (accesses.length > 0 ? safety.volatile : 0n) |
    union(needs, (set) => set);
  // A cell stands in for a number, but not for an operand: that would spoil the repeats for outlining.
  if (before.cells.length > 0 && wanted.every((value) => typeof value === 'number'))
    useful |= memory;
  if (useful & memory) useful |= scratch;
  const steady = without(followed, without(safety.clobbered, safety.volatile));
  const writable = without(steady, without(window.live | memory, window.written));

  // A window that only reads something volatile has no result, and any operand will do.
  const [result = 0] = wanted;
  const current = slots[0] === undefined ? 0 : valueAt(before, slots[0]);

  for (const { form, reads, writes } of fitting(changed, useful & steady, writable)) {
    if (form.size >= bytes) break;
    if (!needs.every((holders) => reads & holders)) continue;
    const found = operandsFor(form, result, current)
      .map((operands) => ({ form, operands }))
      .find((candidate) => reaches(window, candidate, writes, executor));
    if (!found) continue;
    // It may have found its value in a cell that the window never read.
    const knowable = without(ram, safety.volatile | stackCells(target));
    const loads = reads & memory ? safety.loads | knowable : safety.loads;
    return [instruction(found, { site, safety: { ...safety, loads } }, target)];
  }
  return undefined;
}

/** The replacement that saves most for the steps from `start` on. `liveAfter` says what counts. */
export function shorterAt(
  steps: readonly Code[],
  start: number,
  before: Contents,
  liveAfter: (step: Code) => LocationSet,
  target: Target,
): Replacement | undefined {
  const first = steps[start];
  if (!hasFlow(first, 'next')) return undefined;
  const executor = executorFor(target);
  const { computing } = candidatesFor(target);
  const { memory, allRegisters } = target.locations;

  const accesses: Access[] = [];
  let [after, written, bytes, mostSaved] = [before, 0n, 0, 0];
  let { safety } = first;
  let best: Replacement | undefined;
  for (let count = 1; count <= LONGEST_WINDOW; count++) {
    const step = steps[start + count - 1];
    if (
      !hasFlow(step, 'next') ||
      !computing.has(step.form) ||
      step.safety.clobbered !== safety.clobbered
    )
      break;
    // The work of two can be that of one only if the second uses or undoes what the first wrote.
    if (count > 1 && !((step.reads | step.kills) & written)) break;
    safety = mergeSafety(safety, step.safety);
    const touched = step.reads | step.writes;
    const meetsRegister = touched & memory && (safety.loads | safety.stores) & allRegisters;
    if (meetsRegister || (safety.clobbered && without(touched & safety.clobbered, safety.volatile)))
      break;

    const outcome = executor.run(after, step, step.safety);
    accesses.push(...outcome.accesses);
    if (accesses.length > MOST_ACCESSES) break;
    [after, written, bytes] = [outcome, written | step.writes, bytes + step.form.size];

    const live = liveAfter(step);
    let changed = written & (memory | safety.volatile);
    for (const slot of executor.slotsIn(without(written & live, changed))) {
      if (!same(valueAt(before, slot), valueAt(after, slot))) changed |= executor.locationOf(slot);
    }
    const window = {
      before,
      after,
      accesses,
      changed,
      written,
      live,
      bytes: bytes - mostSaved,
      site: first.site,
      safety,
    };
    const code = replacementFor(window, executor);
    if (!code) continue;
    mostSaved = bytes - codeBytes(code);
    best = { count, code };
  }
  return best;
}
