// Two chips in step. The model does what is meant, the subject runs a rule, and they must agree.
import { hex, present } from '../../semantics/base/support.js';
import { assignedBy, readBy, statesAmong } from '../machine/effects.js';
import { fillers } from '../machine/jumps.js';
import type { LocationSet } from '../machine/locations.js';
import type { Form, State, ValueLeaf } from '../machine/machine.js';
import type { Target } from '../machine/target.js';
import { Input, Noise, showNumber } from './cases.js';
import { Objection } from './claims.js';
import { Rig, type Holder } from './rig.js';

/** An input that lies in the machine. `apply` gives its value to both chips. */
export interface Setting {
  readonly input: Input;
  apply(): void;
}

const wordsOf = (bytes: Uint8Array) => new Int32Array(bytes.buffer, 0, bytes.length >> 2);

function areEqual(a: Int32Array, b: Int32Array): boolean {
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

export class Bench {
  readonly model: Rig;
  readonly subject: Rig;
  readonly noise = new Noise();
  /** Stops the chip where it jumps to itself. */
  readonly jump: Form;
  /** The states that can be other than at reset on this chip. */
  private readonly changeable: ReadonlySet<number>;
  /** The states that decide which bank a jump reaches. */
  readonly bankStates: ReadonlySet<number>;
  /** States and memories of the model and of the subject, in words where that is exact. */
  private readonly pairs: [Int32Array, Int32Array][];
  private readonly tinyMemories: number[];

  constructor(readonly target: Target) {
    const { jump } = fillers(target);
    if (!jump) throw new Objection(`the ${target.chip.name} has no plain jump`);
    this.jump = jump;
    [this.model, this.subject] = [new Rig(target), new Rig(target)];
    const effects = [...target.forms.values(), ...target.interrupts].map(({ effect }) => effect);
    this.changeable = statesAmong([target.machine.tick, ...effects].flatMap(assignedBy));
    this.bankStates = statesAmong(readBy(jump.effect));

    const [mine, theirs] = [this.model.chip, this.subject.chip];
    this.pairs = mine.memories.flatMap((memory, index): [Int32Array, Int32Array][] =>
      memory === mine.rom
        ? []
        : [[wordsOf(memory), wordsOf(present(theirs.memories[index], 'memory'))]],
    );
    this.tinyMemories = mine.memories.flatMap(({ length }, index) => (length < 4 ? [index] : []));
    this.fill(wordsOf(mine.rom));
    theirs.rom.set(mine.rom);
  }

  /** The same noise in both chips: in memory, on the pins, and in each state that code can meet. */
  scramble(): void {
    const { chip } = this.model;
    const { states, pins } = this.target.machine;
    states.forEach(({ bits, initial }, state) => {
      const varies = this.changeable.has(state) && !this.bankStates.has(state);
      chip.states[state] = varies ? this.noise.below(1 << bits) : initial;
    });
    pins.forEach(({ bits }, pin) => (chip.levels[pin] = this.noise.below(1 << bits)));
    for (const [words] of this.pairs) this.fill(words);
    this.subject.chip.copyFrom(chip);
  }

  /** Starts a case. */
  begin(modelAddress: number, subjectAddress: number): void {
    const { model, subject } = this;
    model.counter.set(modelAddress);
    subject.counter.set(subjectAddress);
    model.chip.cycles = subject.chip.cycles = 0;
    if (model.traffic.length > 0) model.traffic.length = 0;
    if (subject.traffic.length > 0) subject.traffic.length = 0;
  }

  /** For each of these locations, its holder in the model and in the subject. */
  twins(locations: LocationSet): [Holder, Holder][] {
    const theirs = this.subject.holders(locations);
    return this.model.holders(locations).map((mine, index) => [mine, theirs[index] as Holder]);
  }

  /** One for each state, register, fixed cell and pin among the leaves. States come first. */
  settings(parts: readonly ValueLeaf[]): Setting[] {
    const found = new Map(
      parts.flatMap((part) => this.setting(part) ?? []).map((one) => [one.input.name, one]),
    );
    const isState = ({ input }: Setting) =>
      this.target.machine.states.some(({ name }) => name === input.name);
    const all = [...found.values()];
    return [...all.filter(isState), ...all.filter((one) => !isState(one))];
  }

  /** The first thing in which the subject departs from the model. */
  difference(): string | undefined {
    const [mine, theirs] = [this.model.traffic, this.subject.traffic];
    if (mine.length !== theirs.length || mine.some((event, index) => event !== theirs[index]))
      return `the outside sees ${this.subject.showTraffic()}, and should see ${this.model.showTraffic()}`;
    let agrees =
      this.tinyMemories.length === 0 && areEqual(this.model.chip.states, this.subject.chip.states);
    for (const [a, b] of this.pairs) agrees &&= areEqual(a, b);
    return agrees ? undefined : this.firstDifference();
  }

  private firstDifference(): string | undefined {
    const { states, memories } = this.target.machine;
    const [mine, theirs] = [this.model.chip, this.subject.chip];
    const differ = (
      a: ArrayLike<number>,
      b: ArrayLike<number>,
      name: (index: number) => string,
    ) => {
      const index = Array.from(a).findIndex((value, at) => value !== b[at]);
      return index < 0 ? undefined : mismatch(name(index), b[index] as number, a[index] as number);
    };
    const inMemories = memories.map(({ name, role }, index) => {
      const [a, b] = [mine.memories[index], theirs.memories[index]] as [Uint8Array, Uint8Array];
      return role === 'program' ? undefined : differ(a, b, (cell) => `${name}[0x${hex(cell)}]`);
    });
    return (
      differ(mine.states, theirs.states, (state) => (states[state] as State).name) ??
      inMemories.find(Boolean)
    );
  }

  private setting(part: ValueLeaf): Setting | undefined {
    const { states, memories, pins } = this.target.machine;
    const inBoth = (name: string | undefined, holderIn: (rig: Rig) => Holder): Setting => {
      const [mine, theirs] = [holderIn(this.model), holderIn(this.subject)];
      const input = new Input(name ?? '', mine.size);
      const apply = () => {
        mine.set(input.value);
        theirs.set(input.value);
      };
      return { input, apply };
    };
    if (part.kind === 'state') {
      const varies = this.changeable.has(part.state) && states[part.state]?.role !== 'counter';
      return varies ? inBoth(states[part.state]?.name, (rig) => rig.holder(part)) : undefined;
    }
    if (part.kind === 'cell' && part.register !== undefined)
      return inBoth(`register ${part.register}`, (rig) => rig.holder(part));
    if (part.kind === 'cell' && part.index.kind === 'number')
      return inBoth(`${memories[part.memory]?.name}[${part.index.value}]`, (rig) =>
        rig.holder(part),
      );
    if (!('pin' in part) || part.pin.kind !== 'number') return undefined;
    const pin = part.pin.value;
    return inBoth(`pin ${pins[pin]?.name}`, (rig) => rig.pinHolder(pin));
  }

  private fill(words: Int32Array): void {
    for (let index = 0; index < words.length; index++) words[index] = this.noise.bits();
  }
}

export const mismatch = (name: string, found: number, wanted: number) =>
  `${name} is ${showNumber(found)}, and should be ${showNumber(wanted)}`;
