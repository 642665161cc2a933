// A chip on the bench: a debugging session, with a recording of each of its pins.
import { hex } from '../../../../semantics/base/support.js';
import type { Hazard } from '../../../debugger/hazards.js';
import { lineAt, type Program } from '../../../debugger/program.js';
import { Session, type Stop } from '../../../debugger/session.js';
import {
  bitName,
  type Drives,
  type Named,
  type Pin,
  type Snapshot,
  type Waves,
  type WaveWindow,
} from '../protocol.js';
import { Recording } from './recording.js';

/** One call runs for about this long at most, so the worker is soon free for the next. */
const SLICE_MS = 12;
const CYCLES_BETWEEN_LOOKS_AT_THE_CLOCK = 10_000;
const MOST_HAZARDS = 20;

interface Probe {
  readonly pin: Pin;
  readonly recording: Recording;
}

export class Board {
  private readonly session: Session;
  /** By the pin's index in the machine table. */
  private readonly probes = new Map<number, Probe>();
  /** The cycle that the clock has reached. The chip is up to an instruction ahead of it. */
  private due = 0;
  private stop: Stop = 'limit';

  constructor(program: Program, drives: Drives) {
    this.session = new Session(program);
    this.setInputs(drives);
    for (const pin of program.target.pins) {
      const index = this.session.chip.pin(pin.name);
      this.probes.set(index, {
        pin,
        recording: new Recording(pin.bits, this.session.level(index)),
      });
    }
    this.session.observe({
      level: (pin, level, cycle) => this.probes.get(pin)?.recording.add(cycle, level),
    });
  }

  setBreakpoints(lines: readonly number[]): void {
    this.session.setBreakpoints(lines.map((line) => ({ line })));
  }

  drive(drives: Drives): Snapshot {
    this.setInputs(drives);
    return this.snapshot();
  }

  /** `cycles` may be a fraction. Those that do not fit in one slice of time are dropped. */
  run(cycles: number): Snapshot {
    const { session } = this;
    const start = session.cycles;
    const deadline = performance.now() + SLICE_MS;
    if (this.stop === 'breakpoint') this.stop = 'limit';
    this.due += cycles;
    const goal = Math.floor(this.due);
    while (session.cycles < goal) {
      this.stop = session.runTo(Math.min(goal, session.cycles + CYCLES_BETWEEN_LOOKS_AT_THE_CLOCK));
      if (this.stop !== 'limit' || performance.now() > deadline) break;
    }
    this.due = Math.min(this.due, session.cycles + 1);
    return this.snapshot(start);
  }

  step(unit: 'line' | 'instruction'): Snapshot {
    this.stop = unit === 'line' ? this.session.stepLine() : this.session.stepInstruction();
    this.due = this.session.cycles;
    return this.snapshot();
  }

  /** An LED's brightness is its average since the cycle `from`. */
  snapshot(from = this.session.cycles): Snapshot {
    const { cycles, address, line, variables, hazards } = this.session;
    return {
      cycles,
      address,
      line,
      stop: this.stop === 'limit' ? undefined : this.stop,
      pins: [...this.probes.values()].map(({ recording }) => ({
        level: recording.level,
        brightness: recording.brightness(from, cycles),
      })),
      registers: this.registers(),
      variables: variables.all
        .filter(({ memory }) => memory !== 'ROM')
        .map((variable) => ({ name: variable.fullName, value: variables.show(variable) })),
      hazards: hazards.slice(0, MOST_HAZARDS).map((hazard) => this.describe(hazard)),
    };
  }

  waves({ cycles, columns, position }: WaveWindow): Waves {
    const now = this.session.cycles;
    const active = [...this.probes.values()].filter(({ recording }) => recording.changedBits !== 0);
    const latest = Math.max(0, now - cycles);
    const earliest = Math.min(
      latest,
      Math.max(0, ...active.map(({ recording }) => recording.since)),
    );
    const cyclesInColumn = cycles / columns;
    // On a fixed grid of columns, an edge does not shimmer as the picture scrolls.
    const wanted = earliest + position * (latest - earliest);
    const start = Math.ceil(wanted / cyclesInColumn) * cyclesInColumn;
    const lanes = active.flatMap(({ pin, recording }) =>
      recording
        .columns(start, cyclesInColumn, columns, now)
        .map((levels, bit) => ({ name: bitName(pin, bit), columns: levels }))
        .filter((_, bit) => recording.changedBits & (1 << bit))
        .reverse(),
    );
    return { start, lanes };
  }

  private setInputs(drives: Drives): void {
    for (const [name, value] of Object.entries(drives)) {
      const pin = this.session.chip.pin(name);
      if (pin >= 0) this.session.drive(pin, value);
    }
  }

  /** The states to which the machine table gives a role, and the registers of the present bank. */
  private registers(): Named[] {
    const { chip } = this.session;
    const { states, registers } = chip.target.machine;
    return [
      ...states
        .filter(({ role }) => role)
        .map(({ name, bits }) => ({ name, value: hex(chip.get(name), Math.ceil(bits / 4)) })),
      ...registers.map(({ name, cell }) => ({
        name,
        value: hex(chip.peek({ kind: 'leaf', leaf: cell })),
      })),
    ];
  }

  private describe({ message, address }: Hazard): string {
    const line = lineAt(this.session.program, address);
    return `${line === undefined ? `Address ${hex(address, 3)}` : `Line ${line}`}: ${message}`;
  }
}
