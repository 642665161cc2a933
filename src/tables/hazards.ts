// Compares the order in which a rule's pattern and its steps do things. Whatever differs becomes a
// hazard, which the selector checks against the subtrees that it has in hand.
import { OPERATIONS } from '../../semantics/ir/operations.js';
import type { Machine, Mask } from '../machine/machine.js';
import type { Hazard, Pattern, Rule, Step, Template, Traits } from '../machine/rules.js';
import { NO_TRAITS, operationTraits, sequence, tracked, writesOf } from '../machine/traits.js';

/** The slot of a variable that is evaluated, or what an operation does. */
type Event = number | Traits;

type Draft = Pick<Rule, 'goal' | 'pattern' | 'steps' | 'keeps'>;
type Findings = Pick<Rule, 'steps' | 'traits' | 'clobbers' | 'hazards'>;

function eventsOf(tree: Pattern | Template, machine: Machine): Event[] {
  if (tree.kind === 'variable') return [tree.slot];
  if (tree.kind !== 'operation') return [];
  const count = tree.args[1];
  const hasCount = count?.kind === 'number' && count.value !== 0;
  const operands = tree.args.map((argument) => eventsOf(argument, machine));
  // The address of a place comes first, but the place is touched only when the operation acts.
  const hasPlace = OPERATIONS[tree.op].takes[0] === 'place' && tree.args[0]?.kind === 'operation';
  const access = hasPlace ? (operands[0]?.splice(-1) ?? []) : [];
  return [...operands.flat(), ...access, operationTraits(tree.op, machine.locations, hasCount)];
}

/** The slots that take whole trees. */
function treeSlots(pattern: Pattern): number[] {
  if (pattern.kind === 'operation') return pattern.args.flatMap(treeSlots);
  return pattern.kind === 'variable' && !pattern.class ? [pattern.slot] : [];
}

function overtakings(written: Event[], evaluated: number[], slots: number[]): Hazard[] {
  return slots.flatMap((later) =>
    written
      .slice(0, written.indexOf(later))
      .filter((earlier) =>
        typeof earlier === 'number'
          ? slots.includes(earlier) &&
            evaluated.includes(later) &&
            evaluated.lastIndexOf(earlier) > evaluated.indexOf(later)
          : (earlier.reads | writesOf(earlier)) !== 0,
      )
      .map((earlier) => ({ kind: 'overtakes', earlier, later })),
  );
}

export function analyseRule({ goal, pattern, steps, keeps }: Draft, machine: Machine): Findings {
  const locationOf = (index?: number): Mask =>
    index === undefined ? 0 : (machine.goals[index]?.location ?? 0);
  const slots = treeSlots(pattern);
  const written = eventsOf(pattern, machine);
  const traits = written.filter((event) => typeof event !== 'number').reduce(sequence, NO_TRAITS);

  const hazards: Hazard[] = [];
  const evaluated: number[] = [];
  let [reads, writes, delivered] = [0, 0, 0];
  let [maySkip, mayRepeat] = [false, false];

  function evaluate(slot: number): void {
    if (reads | writes | delivered)
      hazards.push({ kind: 'follows', slot, reads, writes: writes | delivered });
    if (maySkip) hazards.push({ kind: 'skips', slot });
    if (mayRepeat || evaluated.includes(slot)) hazards.push({ kind: 'repeats', slot });
    evaluated.push(slot);
  }

  const narrowed = steps.map((step): Step => {
    if (step.kind === 'label') {
      mayRepeat = true;
      return step;
    }
    if (step.kind === 'tree') {
      for (const event of eventsOf(step.template, machine)) {
        if (typeof event !== 'number')
          [reads, writes] = [reads | event.reads, writes | writesOf(event)];
        else if (slots.includes(event)) evaluate(event);
      }
      delivered |= locationOf(step.goal);
      maySkip ||= step.target !== undefined;
      return step;
    }
    // What nothing has set for it, an instruction reads to no purpose. The verifier confirms that.
    const needed = step.reads & (writes | delivered | keeps | traits.reads);
    reads |= needed;
    writes |= step.writes;
    maySkip ||= step.target !== undefined;
    return { ...step, reads: needed };
  });

  const skipped = slots.filter((slot) => !evaluated.includes(slot));
  return {
    steps: narrowed,
    traits,
    clobbers: writes & tracked(machine.locations) & ~(locationOf(goal) | writesOf(traits) | keeps),
    hazards: [
      ...hazards,
      ...skipped.map((slot): Hazard => ({ kind: 'skips', slot })),
      ...overtakings(written, evaluated, slots),
    ],
  };
}
