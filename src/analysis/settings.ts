// The states that select a register bank or enable an interrupt, and how code changes them.
import { lazy, memoised, present, product, range } from '../../semantics/base/support.js';
import { assignedBy, leavesOf, statesAmong } from '../machine/effects.js';
import { bankIn, bankStates } from '../machine/geometry.js';
import type { Form, Interrupt, State } from '../machine/machine.js';
import { Probe } from '../machine/probe.js';
import { perTarget, type Target } from '../machine/target.js';
import type { Switching } from './steps.js';

/** Values for all those states. Equal ones are the same object. */
export interface Setting {
  readonly id: number;
  readonly values: readonly number[];
  readonly bank: number;
  readonly enabled: readonly Interrupt[];
}

interface Outcome {
  readonly evident: Setting;
  readonly others: readonly Setting[];
}

const controlStates = perTarget(({ machine, interrupts }) => [
  ...new Set([
    ...bankStates(machine),
    ...statesAmong(interrupts.flatMap(({ enabled }) => leavesOf(enabled))),
  ]),
]);

const switchers = perTarget((target) =>
  memoised(({ effect }: Form) =>
    assignedBy(effect).some(
      (leaf) => leaf.kind === 'state' && controlStates(target).includes(leaf.state),
    ),
  ),
);

export const switchesMode = (form: Form, target: Target) => switchers(target)(form);

class Settings {
  private readonly known = new Map<string, Setting>();
  private readonly states: readonly number[];
  readonly atReset: Setting;

  constructor(private readonly target: Target) {
    this.states = controlStates(target);
    this.atReset = this.with(
      this.states.map((state) => (target.machine.states[state] as State).initial),
    );
  }

  /** Every bank, with each other state all clear or all set. */
  readonly all = lazy(() => this.completions(this.states.map(() => undefined)));

  /** What a switch leads to if all that it leaves open stays as it is, and what else it may lead to. */
  after(setting: Setting, switching: Switching): Outcome {
    if (switching === 'unknown') return { evident: setting, others: this.all() };
    return (this.outcomes(switching)[setting.id] ??= this.tried(setting, switching));
  }

  private readonly outcomes = memoised((_: object): Outcome[] => []);

  private tried(setting: Setting, switching: (probe: Probe) => void): Outcome {
    const probe = this.probeOf(setting.values);
    switching(probe);
    const values = this.states.map((state) => probe.get(state));
    const evident = this.with(
      values.map((value, index) => value ?? (setting.values[index] as number)),
    );
    return { evident, others: values.includes(undefined) ? this.completions(values) : [] };
  }

  inBank(bank: number): Setting {
    return present(
      this.all().find((setting) => setting.bank === bank),
      'bank',
    );
  }

  /** The first, in the bank of the second. */
  inBankOf(setting: Setting, other: Setting): Setting {
    const { length } = bankStates(this.target.machine);
    return setting.bank === other.bank
      ? setting
      : this.with([...other.values.slice(0, length), ...setting.values.slice(length)]);
  }

  private completions(values: readonly (number | undefined)[]): Setting[] {
    const { machine } = this.target;
    const choices = values.map((value, index) => {
      const size = 2 ** (machine.states[this.states[index] as number] as State).bits;
      if (value !== undefined) return [value];
      return index < bankStates(machine).length ? range(0, size) : [0, size - 1];
    });
    return product(choices)
      .map((choice) => this.with(choice))
      .filter(({ bank }) => bank >= 0);
  }

  private probeOf(values: readonly number[]): Probe {
    const probe = new Probe(this.target, 'unknown');
    this.states.forEach((state, index) => probe.set(state, values[index] as number));
    return probe;
  }

  private with(values: readonly number[]): Setting {
    const known = this.known.get(values.join());
    if (known) return known;
    const probe = this.probeOf(values);
    const enabled = this.target.interrupts.filter(
      (interrupt) => probe.evaluate(interrupt.enabled) !== 0,
    );
    const setting = { id: this.known.size, values, bank: bankIn(probe, this.target), enabled };
    this.known.set(values.join(), setting);
    return setting;
  }
}

export const settingsFor = perTarget((target) => new Settings(target));
