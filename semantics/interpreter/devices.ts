// Ports, the timer and the interrupt sources, as the language defines them. They are not derived from
// the tables' effects, since the fuzzer holds those to this.
import type { PredeclaredVariable } from '../attributes/predeclared.js';
import { undefinedBecause, unknowable, whole, WHOLE, type Bits } from './state.js';
import type { Surroundings } from './surroundings.js';

const CYCLES_PER_TICK = 32;
const NIBBLE = 0x0f;
/** The expander is reached over the low half of this one. */
export const EXPANDER_PORT = 'PORT2';

/** The language defines a port or a signal only by the pin that the chip table wires it to. */
const pinOf = ({ pin, device }: PredeclaredVariable) => pin ?? unknowable(`what ${device} does`);

/** The language gives statements no duration, so the timer counts on a nominal clock. */
class Timer {
  mode: 'stopped' | 'timer' | 'counter' = 'stopped';
  value: number | undefined;
  flag = 0;
  overflowed = false;
  /** Whether `value` and `flag` are the same on any clock. */
  isValueSure = true;
  isFlagSure = true;
  private assigned = 0;
  private prescaler = 0;
  private inputBefore = 0;

  assign(value: number): void {
    this.value = this.assigned = value;
    this.isValueSure = this.mode !== 'timer';
  }

  start(mode: 'timer' | 'counter', input: number): void {
    this.mode = mode;
    this.prescaler = 0;
    this.inputBefore = input;
  }

  /** `isExact` cycles are the same on the chip. */
  pass(cycles: number, isExact: boolean): void {
    this.prescaler += cycles;
    const ticks = Math.floor(this.prescaler / CYCLES_PER_TICK);
    this.prescaler %= CYCLES_PER_TICK;
    const wasSurelySet = this.flag === 1 && this.isFlagSure;
    const mustOverflow = isExact && this.value !== undefined && this.assigned + ticks > WHOLE + 2;
    this.count(ticks);
    this.isValueSure = false;
    this.isFlagSure = wasSurelySet || mustOverflow;
  }

  watch(input: number): void {
    if (this.inputBefore > input) {
      this.count(1);
      this.isValueSure = this.isFlagSure = false;
    }
    this.inputBefore = input;
  }

  private count(ticks: number): void {
    const sum = (this.value ?? 0) + ticks;
    if (sum > WHOLE) [this.flag, this.overflowed] = [1, true];
    if (this.value !== undefined) this.value = sum & WHOLE;
  }
}

export class Devices {
  /** Machine cycles on the nominal clock. */
  cycles = 0;
  /** Whether the program has seen something that a different clock could change. */
  dependsOnTime = false;
  private readonly latches = new Map<string, Bits>();
  private readonly timer = new Timer();
  private readonly enabled = new Set<string>();
  private isTimerPending = false;

  constructor(private readonly surroundings: Surroundings) {}

  pass(cycles: number, isExact = false): void {
    const { timer } = this;
    this.cycles += cycles;
    if (timer.mode === 'timer') timer.pass(cycles, isExact);
    if (timer.mode === 'counter') timer.watch(this.level('T1'));
    this.isTimerPending ||= timer.overflowed && this.enabled.has('timer');
    timer.overflowed = false;
  }

  readPort(port: PredeclaredVariable): number {
    const { device } = port;
    const isExpander = port.role === 'expanderPort';
    const pins = this.surroundings.read(pinOf(port), this.cycles);
    if (isExpander) this.touchExpander();
    if (device === 'BUS') this.touchBus();
    if (isExpander || device === 'BUS') return pins;
    const { value, known } = this.latch(device);
    if (known !== WHOLE) undefinedBecause(`the latch of ${device} is undefined`);
    return value & pins;
  }

  writePort(port: PredeclaredVariable, bits: Bits): void {
    const isExpander = port.role === 'expanderPort';
    const value = isExpander ? bits.value & NIBBLE : bits.value;
    if (isExpander) this.touchExpander();
    this.latches.set(port.device, { value, known: bits.known });
    this.surroundings.write(pinOf(port), value, bits.known, this.cycles);
  }

  latch(device: string): Bits {
    return this.latches.get(device) ?? whole(WHOLE);
  }

  /** Every XRAM access does this too. */
  touchBus(): void {
    this.latches.set('BUS', { ...this.latch('BUS'), known: 0 });
  }

  readInput(input: PredeclaredVariable): number {
    if (input.device !== 'TIMER_FLAG') return this.surroundings.read(pinOf(input), this.cycles);
    const { timer } = this;
    const { flag } = timer;
    this.dependsOnTime ||= !timer.isFlagSure;
    timer.flag = 0;
    timer.isFlagSure = timer.mode !== 'timer';
    return flag;
  }

  readTimer(): number {
    this.dependsOnTime ||= !this.timer.isValueSure;
    return this.timer.value ?? undefinedBecause('TIMER is undefined until it is assigned');
  }

  writeTimer(value: number): void {
    this.timer.assign(value);
  }

  start(word: string): void {
    this.timer.start(word === 'TIMER' ? 'timer' : 'counter', this.level('T1'));
  }

  stop(): void {
    this.timer.mode = 'stopped';
  }

  enable(interrupt: string): void {
    this.enabled.add(interrupt);
  }

  disable(interrupt: string): void {
    this.enabled.delete(interrupt);
    if (interrupt === 'timer') this.isTimerPending = false;
  }

  get canBeInterrupted(): boolean {
    return this.enabled.size > 0;
  }

  /** The interrupt that is to be served now. The external one goes first. */
  takeInterrupt(): string | undefined {
    return ['external', 'timer'].find((name) => this.enabled.has(name) && this.takes(name));
  }

  private takes(interrupt: string): boolean {
    if (this.surroundings.takes) return this.surroundings.takes(interrupt);
    const isDue = interrupt === 'timer' ? this.isTimerPending : this.level('INT') === 0;
    if (interrupt === 'timer') this.isTimerPending = false;
    this.dependsOnTime ||= isDue;
    return isDue;
  }

  private level(pin: string): number {
    return this.surroundings.level(pin, this.cycles);
  }

  private touchExpander(): void {
    const { value, known } = this.latch(EXPANDER_PORT);
    this.latches.set(EXPANDER_PORT, { value, known: known & ~NIBBLE });
  }
}
