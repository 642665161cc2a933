// What may be true at a place in a run. A set of facts is a number, with one bit for each.

export type Facts = number;

export const CARRY_UNDEFINED = 1 << 0;
export const AUXILIARY_UNDEFINED = 1 << 1;
export const ACCUMULATOR_UNDEFINED = 1 << 2;
/** A no longer holds what it held when the handler was entered. */
export const ACCUMULATOR_CHANGED = 1 << 3;
export const BANKS = [1 << 4, 1 << 5] as const;

export const CARRIES_UNDEFINED = CARRY_UNDEFINED | AUXILIARY_UNDEFINED;
export const ANY_UNDEFINED = CARRIES_UNDEFINED | ACCUMULATOR_UNDEFINED;
export const ANY_BANK = BANKS[0] | BANKS[1];

export interface InterruptFacts {
  /** Nothing rules out that it is enabled. This bounds the stack. */
  readonly possible: Facts;
  /** The program's text shows it to be enabled. This is ground for a warning. */
  readonly evident: Facts;
}

export const INTERRUPTS: ReadonlyMap<string, InterruptFacts> = new Map([
  ['timer', { possible: 1 << 6, evident: 1 << 7 }],
  ['external', { possible: 1 << 8, evident: 1 << 9 }],
]);

export const ANY_POSSIBLE = [...INTERRUPTS.values()].reduce(
  (all, { possible }) => all | possible,
  0,
);

/**
 * What a stretch of code does to the facts. Such changes compose and merge into others of their
 * kind, so one of them sums up a procedure exactly for all its callers.
 */
export interface Change {
  readonly keeps: Facts;
  readonly sets: Facts;
}

export const NO_CHANGE: Change = { keeps: ~0, sets: 0 };

export const change = (clears: Facts, sets: Facts = 0): Change => ({ keeps: ~clears, sets });

export const applied = ({ keeps, sets }: Change, facts: Facts): Facts => (facts & keeps) | sets;

export function sequence(first: Change, second: Change): Change {
  return { keeps: first.keeps & second.keeps, sets: applied(second, first.sets) };
}

export function either(one: Change, other: Change): Change {
  return { keeps: one.keeps | other.keeps, sets: one.sets | other.sets };
}
