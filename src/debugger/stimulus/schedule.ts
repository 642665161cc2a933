// Hands out cues in order of time, and of their lines where times are equal. A repeat is never
// written out, so a clock takes no memory however long it runs.
import { checkInput, type Input } from '../../emulator/run.js';
import type { Target } from '../../machine/target.js';
import { maskOf, pinSignals } from '../signals.js';
import type { Cue, Drive } from './stimulus.js';

export interface Turn {
  readonly cue: Cue;
  readonly rank: number;
  done: number;
  cycle: number;
}

const cycleOf = ({ first, period }: Cue, done: number) => Math.round(first + done * period);
const isLater = (a: Turn, b: Turn) => a.cycle > b.cycle || (a.cycle === b.cycle && a.rank > b.rank);

/** The last cycle that the cues name. A repeat without an end names its start. */
export function lastCycleOf(cues: readonly Cue[]): number {
  return cues
    .map((cue) => cycleOf(cue, cue.count === Infinity ? 0 : cue.count - 1))
    .reduce((latest, cycle) => (cycle < Infinity ? Math.max(latest, cycle) : latest), 0);
}

export function cuesFor(inputs: readonly Input[], target: Target): Cue[] {
  return inputs.map((input) => {
    const { name, value, cycle } = checkInput(input, target);
    const signals = pinSignals(target).filter((signal) => signal.name === name);
    const actions = signals.map((signal): Drive => ({ kind: 'drive', signal, value }));
    return { first: cycle, period: 0, count: 1, actions };
  });
}

/** What drives a whole port after an action, given what drove it before. */
export function drivenBy({ signal, value }: Drive, before: number): number {
  const mask = maskOf(signal) << signal.shift;
  return value === undefined ? before ^ mask : (before & ~mask) | (value << signal.shift);
}

export class Schedule {
  /** The next is the last. */
  private readonly turns: Turn[];

  constructor(cues: readonly Cue[]) {
    this.turns = cues
      .map((cue, rank) => ({ cue, rank, done: 0, cycle: cycleOf(cue, 0) }))
      .sort((a, b) => (isLater(a, b) ? -1 : 1));
  }

  /** Infinity when nothing is left but what waits for the end. */
  get nextCycle(): number {
    return this.turns.at(-1)?.cycle ?? Infinity;
  }

  /** The next cue, if it is due by that cycle. */
  take(cycle: number): Cue | undefined {
    const turn = this.nextCycle <= cycle ? this.turns.pop() : undefined;
    if (turn && ++turn.done < turn.cue.count) {
      turn.cycle = cycleOf(turn.cue, turn.done);
      const place = this.turns.findLastIndex((other) => isLater(other, turn)) + 1;
      if (place === this.turns.length) this.turns.push(turn);
      else this.turns.splice(place, 0, turn);
    }
    return turn?.cue;
  }

  /** The cues that have turns left, in order. */
  remaining(): readonly Readonly<Turn>[] {
    return this.turns.toReversed();
  }
}
