// Compares the order in which a rule's pattern and its steps do things. Whatever differs becomes a
// hazard, which the selector checks against the subtrees that it has in hand.
//
// `gt(x, y) => A <- add(x, complement(y))` keeps the order, and has none. Its variant with the
// operands swapped evaluates y first, so y overtakes x: that is harmless unless both read a port.
import { union } from '../../../semantics/base/bitSets.js';
import { memoised } from '../../../semantics/base/support.js';
import { fallsThrough } from '../../../semantics/ir/blocks.js';
import { OPERATIONS } from '../../../semantics/ir/operations.js';
import { footprintOfForm } from '../../machine/code.js';
import {
  inSequence,
  NO_TRAITS,
  operationTraits,
  writesOf,
  type Footprint,
  type Traits,
} from '../../machine/footprints.js';
import type { Locations, LocationSet } from '../../machine/locations.js';
import { partsIn, treeSlots } from '../../machine/patterns.js';
import type { Pattern, Rule, RuleStep, TreeTemplate } from '../../machine/rules.js';
import { perTarget, type Target } from '../../machine/target.js';
import { formsOf, type InstructionTemplate } from '../../machine/templates.js';

/** What must hold of the subtrees that a rule is given, if its steps are to keep their meaning. */
export type Hazard =
  /** The steps evaluate `slot` ahead of `earlier`, a variable or an operation of the pattern. */
  | { readonly kind: 'overtakes'; readonly earlier: number | Traits; readonly slot: number }
  /** The steps may evaluate `slot` ahead of an access that the pattern itself makes. */
  | { readonly kind: 'races'; readonly access: number; readonly slot: number }
  /** The steps have read and written these before they evaluate the variable. */
  | {
      readonly kind: 'follows';
      readonly slot: number;
      readonly reads: LocationSet;
      readonly writes: LocationSet;
    }
  /** The steps may skip the variable, or evaluate it again. */
  | { readonly kind: 'skips' | 'repeats'; readonly slot: number };

export interface StepFootprint extends Footprint {
  readonly fallsThrough: boolean;
}

/** What a rule does on one chip. */
export interface RuleEffects {
  /** By step, for those that are instructions. */
  readonly footprints: readonly (StepFootprint | undefined)[];
  /** By step. Past the last step is the rule's end, and so is the label that it was given. */
  readonly successors: readonly (readonly number[])[];
  /** No step jumps back. */
  readonly isAcyclic: boolean;
  readonly treeSteps: readonly (Extract<RuleStep, { kind: 'tree' }> & { readonly index: number })[];
  /** Of the pattern's own operations. */
  readonly traits: Traits;
  /** What its steps change beyond its goal, its operations and the goals of its steps. */
  readonly clobbers: LocationSet;
  /** What its steps change and then restore. */
  readonly keeps: LocationSet;
  readonly hazards: readonly Hazard[];
}

/** The slot of a variable that is evaluated, or what an operation does. */
type Event = number | Traits;

/** The address of a place comes first, but the place is touched only when the operation acts. */
function inOrder<Shape extends Pattern | TreeTemplate>(shape: Shape): Shape[] {
  if (shape.kind !== 'operation') return [shape];
  const operands = (shape.args as Shape[]).map(inOrder);
  const access = OPERATIONS[shape.op].takes[0] === 'place' ? (operands[0]?.splice(-1) ?? []) : [];
  return [...operands.flat(), ...access, shape];
}

function eventsOf(shape: Pattern | TreeTemplate, locations: Locations): Event[] {
  return inOrder(shape).flatMap((part): Event[] => {
    if (part.kind !== 'operation') return part.kind === 'variable' ? [part.slot] : [];
    const count = part.args[1];
    return [
      operationTraits(part.op, locations, count?.kind === 'number' ? count.value : undefined),
    ];
  });
}

function overtakings(written: Event[], evaluated: number[], slots: number[]): Hazard[] {
  return slots.flatMap((slot) =>
    written
      .slice(0, written.indexOf(slot))
      .filter((earlier) =>
        typeof earlier === 'number'
          ? slots.includes(earlier) &&
            evaluated.includes(slot) &&
            evaluated.lastIndexOf(earlier) > evaluated.indexOf(slot)
          : (earlier.reads | writesOf(earlier)) !== 0n,
      )
      .map((earlier) => ({ kind: 'overtakes', earlier, slot })),
  );
}

/** The pattern's own accesses are made by instructions, in an order that is not known. */
function races(pattern: Pattern): Hazard[] {
  const slots = inOrder(pattern).flatMap((part) => {
    if (part.kind === 'operation')
      return part.slot === undefined ? [] : [{ slot: part.slot, isAccess: true, part }];
    const counts = part.kind === 'variable' && (!part.class || part.class === 'register');
    return counts
      ? [{ slot: part.slot, isAccess: part.class === 'register', part: part as Pattern }]
      : [];
  });
  return slots.flatMap(({ slot: access, isAccess, part }, index) =>
    slots
      .slice(index + 1)
      .filter((later) => isAccess && !partsIn(later.part).includes(part))
      .map(({ slot }): Hazard => ({ kind: 'races', access, slot })),
  );
}

/** A register that a variable of the rule selects is the program's own, and counts as memory. */
function footprintOfStep(step: InstructionTemplate, target: Target): StepFootprint {
  const { allRegisters, memory } = target.locations;
  const forms = formsOf(step, target);
  const footprints = forms.map((form) => footprintOfForm(form, target));
  const common = (setOf: (one: Footprint) => LocationSet) =>
    footprints.reduce((all, one) => all & setOf(one), ~0n);
  const merged = (setOf: (one: Footprint) => LocationSet) => {
    const some = union(footprints, setOf);
    const varying = some & allRegisters & ~common(setOf);
    return varying ? (some & ~varying) | memory : some;
  };
  return {
    reads: merged(({ reads }) => reads),
    writes: merged(({ writes }) => writes),
    kills: common(({ kills }) => kills),
    fallsThrough: forms.some(({ flow }) => fallsThrough(flow)),
  };
}

function analyseRule(rule: Rule, target: Target): RuleEffects {
  const { locations } = target;
  const keeps = locations.withNames(rule.keeps);
  const slots = treeSlots(rule.pattern);
  const written = eventsOf(rule.pattern, locations);
  const traits = written.filter((event) => typeof event !== 'number').reduce(inSequence, NO_TRAITS);

  const hazards: Hazard[] = [];
  const evaluated: number[] = [];
  let [reads, writes, delivered] = [0n, 0n, 0n];
  let [maySkip, mayRepeat] = [false, false];

  function evaluate(slot: number): void {
    if (reads | writes | delivered)
      hazards.push({ kind: 'follows', slot, reads, writes: writes | delivered });
    if (maySkip) hazards.push({ kind: 'skips', slot });
    if (mayRepeat || evaluated.includes(slot)) hazards.push({ kind: 'repeats', slot });
    evaluated.push(slot);
  }

  const footprints = rule.steps.map((step) => {
    if (step.kind === 'label') {
      mayRepeat = true;
      return undefined;
    }
    if (step.kind === 'tree') {
      for (const event of eventsOf(step.template, locations)) {
        if (typeof event !== 'number')
          [reads, writes] = [reads | event.reads, writes | writesOf(event)];
        else if (slots.includes(event)) evaluate(event);
      }
      delivered |= locations.ofGoal(step.goal);
      maySkip ||= step.target !== undefined;
      return undefined;
    }
    // What nothing has set for it, an instruction reads to no purpose. The verifier confirms that.
    const footprint = footprintOfStep(step, target);
    const needed = footprint.reads & (writes | delivered | keeps | traits.reads);
    reads |= needed;
    writes |= footprint.writes;
    maySkip ||= step.target !== undefined;
    return { ...footprint, reads: needed };
  });

  const successors = rule.steps.map((step, index, { length }) => {
    const jump = step.kind === 'label' ? undefined : step.target;
    const onward = footprints[index]?.fallsThrough === false ? (jump ? [] : [length]) : [index + 1];
    if (!jump) return onward;
    const place = rule.steps.findIndex((other) => other.kind === 'label' && other.name === jump);
    return [...onward, place < 0 ? length : place];
  });

  const accountedFor = locations.ofGoal(rule.goal) | writesOf(traits) | keeps;
  return {
    footprints,
    successors,
    isAcyclic: successors.every((next, index) => next.every((later) => later > index)),
    treeSteps: rule.steps.flatMap((step, index) =>
      step.kind === 'tree' ? { ...step, index } : [],
    ),
    traits,
    keeps,
    clobbers: (writes & locations.working & ~accountedFor) | locations.withNames(rule.spoils),
    hazards: [
      ...hazards,
      ...slots
        .filter((slot) => !evaluated.includes(slot))
        .map((slot): Hazard => ({ kind: 'skips', slot })),
      ...overtakings(written, evaluated, slots),
      ...races(rule.pattern),
    ],
  };
}

export const ruleEffects = perTarget((target) =>
  memoised((rule: Rule) => analyseRule(rule, target)),
);
