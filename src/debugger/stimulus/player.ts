// Runs a session under a stimulus, and judges its expectations.
import { hex } from '../../../semantics/base/support.js';
import { BINARY } from '../../machine/arithmetic.js';
import type { Session, Stop } from '../session.js';
import { readSignal, type Signal } from '../signals.js';
import { showValue } from '../variables.js';
import { drivenBy, Schedule } from './schedule.js';
import { isExpectation, type Cue, type Expectation } from './stimulus.js';
import type { Relation } from './syntax.js';

export type Ending = Stop | 'stop';

export interface Miss {
  readonly expectation: Expectation;
  /** What was so instead. */
  readonly found: string;
  readonly cycle: number;
}

const RELATIONS: Record<Relation, (x: number, y: number) => number> = {
  '=': BINARY['=='],
  '<>': BINARY['!='],
  '<': BINARY['<'],
  '<=': BINARY['<='],
  '>': BINARY['>'],
  '>=': BINARY['>='],
};

function describe({ name, bits, type }: Signal, value: number | undefined): string {
  if (value === undefined) return `${name} was never written`;
  const inHex = bits > 1 && type !== 'CHAR' ? ` (0x${hex(value)})` : '';
  return `${name} is ${showValue(value, type)}${inHex}`;
}

export class Player {
  /** The first miss of each expectation. */
  readonly misses = new Map<Expectation, Miss>();
  readonly expectations: number;
  private readonly schedule: Schedule;

  constructor(
    private readonly session: Session,
    cues: readonly Cue[],
    private readonly limit: number,
  ) {
    this.schedule = new Schedule(cues);
    this.expectations = cues.flatMap(({ actions }) => actions).filter(isExpectation).length;
  }

  /** Plays on to about this cycle, and says why if the run is then over. */
  playTo(cycle: number): Ending | undefined {
    const { session, schedule, limit } = this;
    for (;;) {
      const stop = session.runTo(Math.min(schedule.nextCycle, cycle, limit));
      if (stop !== 'limit') return stop;
      if (this.performDue()) return 'stop';
      if (session.cycles >= limit) return 'limit';
      if (session.cycles >= cycle) return undefined;
    }
  }

  /** A halted chip stays as it is, so it can be judged for any later time. */
  finish(): void {
    const { cycles, halted } = this.session;
    for (const { cue, cycle, done } of this.schedule.remaining()) {
      for (const expectation of cue.actions.filter(isExpectation)) {
        if (halted || cycle === Infinity || cycle <= cycles) this.judge(expectation);
        else if (cue.count < Infinity || done === 0)
          this.miss(expectation, `the run ended before cycle ${cycle}`);
      }
    }
  }

  /** True if an action stops the run. An input at the very end is not seen, so it is left out. */
  private performDue(): boolean {
    const { session, schedule } = this;
    const { cycles, chip } = session;
    let stops = false;
    for (let cue = schedule.take(cycles); cue; cue = schedule.take(cycles)) {
      for (const action of cue.actions) {
        if (action.kind === 'stop') stops = true;
        else if (action.kind !== 'drive') this.judge(action);
        else if (cycles < this.limit) {
          const { pin } = action.signal;
          session.drive(pin, drivenBy(action, chip.levels[pin] ?? 0));
        }
      }
    }
    return stops;
  }

  private judge(expectation: Expectation): void {
    const { session } = this;
    if (expectation.kind === 'compare') {
      const { signal, relation, value } = expectation;
      const actual = readSignal(signal, session);
      if (actual === undefined || !RELATIONS[relation](actual, value))
        this.miss(expectation, describe(signal, actual));
    } else if (expectation.kind === 'halted') {
      if (!session.halted) this.miss(expectation, 'the program is still running');
    } else if (session.hazards[0]) {
      this.miss(expectation, `there was one: ${session.hazards[0].message}`);
    }
  }

  private miss(expectation: Expectation, found: string): void {
    if (!this.misses.has(expectation))
      this.misses.set(expectation, { expectation, found, cycle: this.session.cycles });
  }
}
