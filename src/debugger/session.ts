// A program on a chip, under a debugger's eye: it can be run, stepped, driven and looked into.
import { Emulator } from '../emulator/emulator.js';
import type { Monitor } from '../emulator/probes.js';
import { stateWithRole } from '../machine/probe.js';
import { Breakpoints, type Breakpoint } from './breakpoints.js';
import { HazardFinder, type Hazard } from './hazards.js';
import { lineAt, type Program } from './program.js';
import { Variables } from './variables.js';

/** A pin is its index in the machine table. */
export interface Observer {
  /** The program wrote to a port, even if the same value. `cycle` is the end of the instruction. */
  write?(pin: number, value: number, cycle: number): void;
  /** The outside drove a pin. */
  input?(pin: number, value: number, cycle: number): void;
  /** What `Session.level` gives has changed. */
  level?(pin: number, value: number, cycle: number): void;
  hazard?(hazard: Hazard): void;
  called?(at: number, cycle: number): void;
  returned?(at: number, cycle: number): void;
  /** `interrupt` is an index into the target's, and `cycle` is the end of its entry. */
  interrupted?(interrupt: number, cycle: number): void;
  /** After each instruction and the entry to any interrupt then due. It slows the run. */
  stepped?(at: number, startCycle: number): void;
}

export type Stop = 'limit' | 'halted' | 'breakpoint';

const LONGEST_LINE_CYCLES = 1_000_000;

export class Session {
  readonly chip: Emulator;
  readonly variables: Variables;
  readonly hazards: Hazard[] = [];
  /** It has reached a jump to itself with no interrupt enabled. */
  halted = false;
  private readonly finder: HazardFinder;
  private readonly observers: Observer[] = [];
  /** What the program last wrote to each port. */
  private readonly outputs: Uint8Array;
  private readonly marks: Uint8Array;
  private readonly counter: number;
  private breakpoints: Breakpoints;
  /** A run that starts where it last paused or stepped to must not pause there at once. */
  private resumeCycle = -1;

  constructor(readonly program: Program) {
    const { image, target } = program;
    this.chip = new Emulator(target, image);
    this.counter = stateWithRole(target.machine, 'counter');
    this.outputs = this.chip.levels.slice();
    this.finder = new HazardFinder(
      this.chip,
      image,
      (cell) => this.variables.namesAt(this.chip.ram, cell, this.line).join(' or '),
      (hazard) => this.found(hazard),
    );
    this.variables = new Variables(this.chip, this.finder.unwritten, program);
    this.breakpoints = new Breakpoints(program);
    this.marks = this.chip.rom.map((_, at) => this.markFor(at));
    this.chip.world.write = (pin, value, cycle) => this.written(pin, value, cycle);
    this.chip.attach(this.monitor());
  }

  get cycles(): number {
    return this.chip.cycles;
  }

  /** Of the next instruction. */
  get address(): number {
    return this.chip.states[this.counter] ?? 0;
  }

  /** Of the next instruction. */
  get line(): number | undefined {
    return lineAt(this.program, this.address);
  }

  observe(observer: Observer): void {
    this.observers.push(observer);
  }

  /** Replaces those that were set before. */
  setBreakpoints(places: readonly Breakpoint[]): void {
    this.breakpoints = new Breakpoints(this.program, places);
    this.marks.set(this.marks.map((_, at) => this.markFor(at)));
  }

  /** What a probe sees: a line is low if the program or the outside pulls it low. */
  level(pin: number): number {
    return (this.outputs[pin] ?? 0) & (this.chip.levels[pin] ?? 0);
  }

  /** From now on the outside drives a port or pin with this value. */
  drive(pin: number, value: number): void {
    const before = this.level(pin);
    this.chip.levels[pin] = value;
    for (const observer of this.observers) observer.input?.(pin, value, this.cycles);
    this.announceLevel(pin, before, this.cycles);
  }

  /** Runs to the first instruction boundary at or after a cycle, unless it stops sooner. */
  runTo(cycle: number): Stop {
    const steppers = this.observers.filter((observer) => observer.stepped);
    if (steppers.length === 0 || this.cycles >= cycle) return this.advance(cycle);
    for (;;) {
      const { address, cycles } = this;
      const stop = this.advance(cycles + 1);
      if (this.cycles > cycles)
        for (const observer of steppers) observer.stepped?.(address, cycles);
      if (stop !== 'limit' || this.cycles >= cycle) return stop;
    }
  }

  stepInstruction(): Stop {
    this.resumeCycle = this.cycles;
    const stop = this.runTo(this.cycles + 1);
    this.resumeCycle = this.cycles;
    return stop;
  }

  /** Runs until another line is next, or this one anew. It enters procedures and handlers. */
  stepLine(): Stop {
    const { line, cycles, program } = this;
    const start = program.debug?.map.byLine.get(line ?? 0)?.[0]?.address;
    const isNewLine = () =>
      this.line === undefined ? !program.debug : this.line !== line || this.address === start;
    for (;;) {
      const stop = this.stepInstruction();
      if (stop !== 'limit' || isNewLine() || this.cycles - cycles > LONGEST_LINE_CYCLES)
        return stop;
    }
  }

  private advance(cycle: number): Stop {
    this.halted = this.chip.runTo(cycle);
    if (this.halted) return 'halted';
    return this.cycles < cycle ? 'breakpoint' : 'limit';
  }

  private markFor(at: number): number {
    const { finder, variables, breakpoints } = this;
    return Number(finder.isSuspect(at) || variables.awaits(at) || breakpoints.covers(at));
  }

  private arrive(at: number, from: number, cycle: number): boolean {
    if (cycle !== this.resumeCycle && this.breakpoints.pauses(at, from)) {
      this.resumeCycle = cycle;
      return true;
    }
    this.finder.arrive(at, from, cycle);
    if (this.variables.awaits(at)) {
      this.variables.arrive(at);
      this.marks[at] = this.markFor(at);
    }
    return false;
  }

  private monitor(): Monitor {
    const { finder, observers } = this;
    return {
      marks: this.marks,
      unwritten: finder.unwritten,
      arrive: (at, from, cycle) => this.arrive(at, from, cycle),
      readUnwritten: (cell, at, cycle) => finder.readUnwritten(cell, at, cycle),
      stackMoved: () => finder.stackMoved(),
      called(at, cycle) {
        finder.push(at, cycle, 'a call');
        for (const observer of observers) observer.called?.(at, cycle);
      },
      returned(at, cycle) {
        finder.pop(at, cycle);
        for (const observer of observers) observer.returned?.(at, cycle);
      },
      interrupted(interrupt, at, cycle) {
        finder.push(at, cycle, 'an interrupt');
        for (const observer of observers) observer.interrupted?.(interrupt, cycle);
      },
    };
  }

  private written(pin: number, value: number, cycle: number): void {
    const before = this.level(pin);
    this.outputs[pin] = value;
    for (const observer of this.observers) observer.write?.(pin, value, cycle);
    this.announceLevel(pin, before, cycle);
  }

  private announceLevel(pin: number, before: number, cycle: number): void {
    const level = this.level(pin);
    if (level === before) return;
    for (const observer of this.observers) observer.level?.(pin, level, cycle);
  }

  private found(hazard: Hazard): void {
    this.hazards.push(hazard);
    for (const observer of this.observers) observer.hazard?.(hazard);
  }
}
