// The reference interpreter: the rules of docs/language.md, run over the attributed tree. It shares nothing
// with the translation or the back end, so that each can be checked against the other.
import { meaning } from '../attributes/scopes.js';
import { synthesized } from '../base/evaluator.js';
import type * as ast from '../syntax/ast.js';
import { nodesOfKind } from '../syntax/tree.js';
import { Control, type Point } from './control.js';
import { Stop, type State } from './state.js';
import type { Surroundings } from './surroundings.js';

export type { Surroundings };

/** What each step takes on the nominal clock. A simple statement is two steps. */
const CYCLES_PER_STEP = 2;
const DEFAULT_CYCLES = 1_000_000;

export interface Interpretation {
  /** `unknowable` is what only the compiled program can tell, such as the effect of INLINE. */
  readonly outcome: 'ended' | 'limit' | 'undefined' | 'unknowable';
  /** Why and where it stopped, for the last two outcomes. */
  readonly reason?: string;
  readonly node?: ast.Node;
  readonly state: State;
  /** On a nominal clock, on which only DELAY takes its true time. */
  readonly cycles: number;
  readonly steps: number;
  /** Whether the program saw the running timer, or took an interrupt that the clock brought. */
  readonly dependsOnTime: boolean;
  /** The XRAM addresses whose accesses the language does not count. */
  readonly openAddresses: ReadonlySet<number>;
}

const namedBanks = synthesized('namedBanks', (unit: ast.Unit) =>
  nodesOfKind(unit, 'name').flatMap((name) =>
    meaning(name)?.kind === 'predeclaredWord'
      ? (unit.chip.geometry.bankOfWord.get(name.text) ?? [])
      : [],
  ),
);

/** Runs a program that has no errors. Like the chip, it ends only with its interrupts disabled. */
export function interpret(
  unit: ast.Unit,
  surroundings: Surroundings,
  { cycles = DEFAULT_CYCLES, steps: mostSteps = Infinity } = {},
): Interpretation {
  const control = new Control(unit, surroundings);
  const { state, devices, loops } = control;
  for (const bank of namedBanks(unit)) state.claimBank(bank);
  let point: Point = { at: 'start', node: unit.program.body.body };
  let steps = 0;
  const result = (how: Pick<Interpretation, 'outcome' | 'reason' | 'node'>): Interpretation => ({
    ...how,
    state,
    steps,
    cycles: devices.cycles,
    dependsOnTime: devices.dependsOnTime,
    openAddresses: loops.openAddresses,
  });
  try {
    while (point.at !== 'halt' || devices.canBeInterrupted) {
      if (devices.cycles >= cycles || steps >= mostSteps) return result({ outcome: 'limit' });
      steps++;
      devices.pass(CYCLES_PER_STEP);
      point = control.interrupted(control.step(point));
    }
    return result({ outcome: 'ended' });
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
    return result({ outcome: error.outcome, reason: error.reason, node: error.node ?? point.node });
  }
}
