// Looks for one instruction, or none, that does the work of a few, given what is known.
import type { Instruction } from '../backend/code.js';
import type { Form, Mask } from '../machine/machine.js';
import { perTarget } from '../machine/target.js';
import type { Access } from './analyses/interpreter.js';
import { followed } from './analyses/sharing.js';
import { slotsIn, valueAt, type State } from './analyses/states.js';
import { numberIn, same, type Known } from './analyses/values.js';
import type { Context } from './context.js';
import { hasFlow, instruction, type Items } from './items.js';

export const LONGEST_WINDOW = 4;
const MOST_ACCESSES = 2;
const DEEPEST_VALUE = 3;

export interface Replacement {
  /** How many items it stands for. */
  readonly count: number;
  readonly code: readonly Instruction[];
}

/** What a window of instructions must be matched in. */
interface Goal {
  readonly before: State;
  readonly after: State;
  readonly accesses: readonly Access[];
  /** The live locations that it changes, with `memory` if it stores. */
  readonly changed: Mask;
  /** All that it writes. */
  readonly written: Mask;
  readonly live: Mask;
  readonly bytes: number;
}

/** The instructions that only compute, shortest first, by what they must write. */
const formsFor = perTarget(({ forms, machine: { locations } }) => {
  const local = followed(locations) | locations.memory;
  const computes = ({ flow, reach, reads, writes }: Form) =>
    flow === 'next' && reach === 'none' && !((reads | writes) & ~local);
  const all = [...forms.values()].filter(computes).sort((a, b) => a.size - b.size);
  const byWrites = new Map<Mask, Form[]>();
  const writing = (mask: Mask) => {
    const found = byWrites.get(mask) ?? all.filter(({ writes }) => (writes & mask) === mask);
    byWrites.set(mask, found);
    return found;
  };
  return { computing: new Set(all), writing };
});

/** A value without the numbers that have been added to it or flipped in it. */
function baseOf(value: Known): Known {
  const isOffset = numberIn(value, '^') ?? numberIn(value, 'plus');
  return isOffset === undefined || typeof value === 'number' ? value : baseOf(value.left);
}

/**
 * What an instruction has to read to arrive at a value: one location of each mask that is added to
 * `needs`. False if the value is further from the state than one instruction goes.
 */
function addNeeds(
  value: Known,
  before: State,
  loads: Mask,
  needs: Mask[],
  depth = DEEPEST_VALUE,
): boolean {
  const base = baseOf(value);
  if (typeof base === 'number') return true;
  let holders = base.op === 'load' ? loads : 0;
  for (const cell of before.cells) if (same(baseOf(cell.value), base)) holders = loads;
  for (let slot = 0; slot < before.slots.length; slot++) {
    if (same(baseOf(valueAt(before, slot)), base)) holders |= 1 << slot;
  }
  if (holders) return needs.push(holders) > 0;
  return (
    depth > 0 &&
    base.op !== 'unknown' &&
    addNeeds(base.left, before, loads, needs, depth - 1) &&
    addNeeds(base.right, before, loads, needs, depth - 1)
  );
}

function holdersOfNumbers({ slots, cells }: State, memory: Mask): Mask {
  let holders = cells.length > 0 ? memory : 0;
  for (let slot = 0; slot < slots.length; slot++) {
    if (typeof slots[slot] === 'number') holders |= 1 << slot;
  }
  return holders;
}

function operandsFor(wanted: Known, current: Known): number[] {
  if (typeof wanted === 'number') return [wanted];
  const [own, other] = [numberIn(wanted) ?? 0, numberIn(current) ?? 0];
  return [...new Set([own, own ^ other, own - other])];
}

function sameAccess(a: Access, b: Access | undefined): boolean {
  if (!b || !same(a.place, b.place)) return false;
  return a.stored === undefined || b.stored === undefined
    ? a.stored === b.stored
    : same(a.stored, b.stored);
}

function reaches(goal: Goal, candidate: Instruction, context: Context): boolean {
  const outcome = context.interpreter.run(goal.before, candidate);
  const compared = candidate.form.writes & goal.live & ~context.locations.memory;
  return (
    outcome.accesses.length === goal.accesses.length &&
    outcome.accesses.every((access, index) => sameAccess(access, goal.accesses[index])) &&
    slotsIn(compared).every((slot) => same(valueAt(outcome, slot), valueAt(goal.after, slot)))
  );
}

function solve(goal: Goal, { site }: Instruction, context: Context): Instruction[] | undefined {
  const { before, after, accesses, changed, bytes } = goal;
  if (changed === 0) return accesses.length === 0 ? [] : undefined;
  const forms = formsFor(context.target).writing(changed);
  if (bytes <= (forms[0]?.size ?? Infinity)) return undefined;

  const { memory } = context.locations;
  const { volatile } = context.facts;
  const slots = slotsIn(changed & ~memory & ~volatile);
  const wanted: Known[] = [];
  for (const { stored } of accesses) if (stored !== undefined) wanted.push(stored);
  for (const slot of slots) wanted.push(valueAt(after, slot));
  const needs: Mask[] = [];
  const isNear = (value: Known) => addNeeds(value, before, memory | volatile, needs);
  if (!wanted.every(isNear) || !accesses.every(({ place }) => isNear(place))) return undefined;

  let useful = holdersOfNumbers(before, memory) | (accesses.length > 0 ? volatile : 0);
  for (const holders of needs) useful |= holders;
  if (useful & memory) useful |= context.locations.scratch;
  const unsteady = context.facts.unsteadyAt(site) & ~volatile;
  for (const form of forms) {
    if (form.size >= bytes) break;
    const { reads, writes } = form;
    if (reads & ~useful || (reads | writes) & unsteady) continue;
    if (writes & (goal.live | memory) & ~goal.written || !needs.every((holders) => reads & holders))
      continue;
    const operands = form.operandMask
      ? operandsFor(wanted[0] ?? 0, valueAt(before, slots[0] ?? 0))
      : [undefined];
    const found = operands
      .map((operand) => instruction(form, site, operand))
      .find((candidate) => reaches(goal, candidate, context));
    if (found) return [found];
  }
  return undefined;
}

/** The replacement that saves most for the items from `start` on. `liveAfter` says what counts. */
export function shorterAt(
  items: Items,
  start: number,
  before: State,
  liveAfter: (index: number) => Mask,
  context: Context,
): Replacement | undefined {
  const { facts, interpreter, locations } = context;
  const { computing } = formsFor(context.target);
  const first = items[start];
  if (!hasFlow(first, 'next')) return undefined;
  const unsteady = facts.unsteadyAt(first.site);
  const accesses: Access[] = [];
  let [after, writes, bytes, mostSaved] = [before, 0, 0, 0];
  let best: Replacement | undefined;

  for (let count = 1; count <= LONGEST_WINDOW; count++) {
    const item = items[start + count - 1];
    if (!hasFlow(item, 'next') || !computing.has(item.form)) break;
    const { form, site } = item;
    if (
      facts.unsteadyAt(site) !== unsteady ||
      (form.reads | form.writes) & unsteady & ~facts.volatile
    )
      break;
    // The work of two can be that of one only if the second uses or undoes what the first wrote.
    if (count > 1 && !((form.reads | form.kills) & writes)) break;
    const outcome = interpreter.run(after, item);
    accesses.push(...outcome.accesses);
    if (accesses.length > MOST_ACCESSES) break;
    [after, writes, bytes] = [outcome, writes | form.writes, bytes + form.size];

    const live = liveAfter(start + count - 1);
    let changed = writes & (locations.memory | facts.volatile);
    for (const slot of slotsIn(writes & live & ~changed)) {
      if (!same(valueAt(before, slot), valueAt(after, slot))) changed |= 1 << slot;
    }
    const goal = {
      before,
      after,
      accesses,
      changed,
      written: writes,
      live,
      bytes: bytes - mostSaved,
    };
    const code = solve(goal, first, context);
    if (!code) continue;
    mostSaved = bytes - (code[0]?.form.size ?? 0);
    best = { count, code };
  }
  return best;
}
