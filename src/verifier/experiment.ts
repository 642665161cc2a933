// The cases of a selection rule: its inputs, and how each case is set up.
import { union } from '../../semantics/base/bitSets.js';
import { scratchAddresses } from '../../semantics/base/chip.js';
import { present, range } from '../../semantics/base/support.js';
import { constant, label } from '../../semantics/ir/trees.js';
import { ruleEffects } from '../backend/selection/hazards.js';
import { Terms, type Term } from '../backend/selection/terms.js';
import { footprintOfForm } from '../machine/code.js';
import type { Form, Goal, State, StateLeaf, ValueLeaf } from '../machine/machine.js';
import { Probe } from '../machine/probe.js';
import type { Rule, TreeTemplate } from '../machine/rules.js';
import { perTarget } from '../machine/target.js';
import { TARGET } from '../machine/templates.js';
import type { Bench, Setting } from './bench.js';
import { Input, type Attempt, type Experiment, type Noise } from './cases.js';
import { Objection } from './claims.js';
import {
  isVariable,
  loads,
  opOf,
  partsOf,
  placeVariable,
  readByMeanings,
  type Part,
  type VariablePart,
} from './inputs.js';
import { Specification } from './specification.js';
import { Trial, type TrialContext } from './trial.js';

/** A timed case runs a hundred times as long as another. */
const TIMED_SAMPLE = 2 ** 13;

/** How often the working registers get fresh noise within a batch. */
const CASES_PER_STIR = 16;

const isVague = (template: TreeTemplate): boolean =>
  template.kind === 'operation' &&
  (template.op === 'loose' || template.op === 'unknown' || template.args.some(isVague));

/** By goal: the values of its holder that stand for false and for true. Absent if it holds a byte. */
const truthValues = perTarget((target) =>
  target.machine.goals.map(({ holder, means }) => {
    if (!means) return undefined;
    const bits = holder.kind === 'state' ? (target.machine.states[holder.state] as State).bits : 8;
    const holds = (value: number) => new Probe(target).set(holder, value).evaluate(means) !== 0;
    return [false, true].map((truth) =>
      range(0, 2 ** bits).filter((value) => holds(value) === truth),
    );
  }),
);

/** The variants must be of one row, and have the same instructions. Each batch takes one of them. */
export class RuleExperiment implements Experiment, TrialContext {
  readonly fixed: Input[];
  readonly varying: Input[];
  readonly noise: Noise;
  readonly sample?: number;
  readonly terms: Terms;
  readonly model: Specification;
  readonly subject: Specification;
  readonly start: number;

  private readonly variables: { part: VariablePart; input: Input; choices?: readonly number[] }[];
  private readonly place?: VariablePart;
  private readonly settings: Setting[];
  /** What the cells that the pattern reads hold, in the order of reading. */
  private readonly contents: Input[];
  /** The first value that a step is free to choose, such as the byte that stands for a truth. */
  private readonly freeChoice?: Input;
  private readonly isAtReset: boolean;
  private loaded: number[] = [];
  private hasChosen = false;

  constructor(
    private readonly variants: readonly Rule[],
    private readonly symbols: ReadonlyMap<number, string>,
    forms: readonly Form[],
    readonly bench: Bench,
  ) {
    const rule = present(variants[0], 'rule');
    const { machine, locations, chip } = bench.target;
    const parts = partsOf(rule, machine);
    const has = (op: string) => parts.some((part) => opOf(part) === op);
    const { geometry, ramBytes } = chip;
    const taken = geometry.banks.flatMap((_, bank) => scratchAddresses(geometry, bank));
    const addresses = range(0, ramBytes).filter((address) => !taken.includes(address));
    this.noise = bench.noise;
    this.terms = new Terms(locations);
    this.sample = rule.timed ? TIMED_SAMPLE : undefined;
    this.isAtReset = has('start');

    this.place = placeVariable(parts, rule);
    this.variables = parts.filter(isVariable).map((part) => {
      const choices = this.choicesFor(part, addresses);
      const name = rule.variables[part.pattern.slot] ?? '';
      return { part, choices, input: new Input(name, choices?.length ?? part.range) };
    });
    this.contents = parts
      .filter(loads)
      .map((part) => new Input(`${opOf(part) ?? 'register'} contents`, 256));
    this.settings = bench.settings([
      ...this.statesRead(rule, forms),
      ...readByMeanings(parts, symbols, machine),
    ]);
    const isWide = (goal?: number) =>
      goal !== undefined && truthValues(bench.target)[goal]?.some(({ length }) => length > 1);
    if (
      rule.steps.some(
        (step) => step.kind === 'tree' && (isWide(step.goal) || isVague(step.template)),
      )
    )
      this.freeChoice = new Input('free bits', 256);

    const counted = this.variables.filter(
      ({ part }) => part !== this.place && this.isNumeric(part),
    );
    this.fixed = counted.filter(({ part }) => part.pattern.class).map(({ input }) => input);
    this.varying = [
      ...counted.filter(({ part }) => !part.pattern.class).map(({ input }) => input),
      ...this.contents,
      ...this.settings.map(({ input }) => input),
      ...(this.freeChoice ? [this.freeChoice] : []),
    ];

    // Layout puts an instruction that reads its own page into the page of the table.
    const readsOwnPage = forms.some(({ readsPage }) => readsPage);
    const tablePage = has('globalRom') && !readsOwnPage ? machine.globalTables : machine.pageBytes;
    this.start = readsOwnPage ? tablePage : 0;
    const subtrees = new Map(
      this.variables.map(({ part, input }) => [`$${part.pattern.slot}`, input]),
    );
    const isVariableAt = Array.from({ length: 256 }, (_, address) => addresses.includes(address));
    const around = { subtrees, tablePage, anyByte: () => this.choice() };
    this.subject = new Specification(bench.subject, around, isVariableAt);
    const beforeLoad = (memory: Uint8Array, address: number) => this.plant(memory, address);
    this.model = new Specification(
      bench.model,
      { ...around, anyByte: () => this.noise.below(256), beforeLoad },
      isVariableAt,
    );
  }

  prepare(): Attempt | undefined {
    const { bench, model, noise } = this;
    const run = this.explained(() => this.assemble());
    if (!run) return undefined;
    bench.scramble();

    const { locations } = bench.target;
    const working = bench.twins(locations.working);
    const atReset = bench.twins(this.isAtReset ? locations.stack : 0n).flat();
    let count = 0;
    const setInputs = () => {
      for (const [mine, theirs] of ++count % CASES_PER_STIR === 0 ? working : []) {
        mine.set(noise.bits());
        theirs.set(mine.get());
      }
      for (const holder of atReset) holder.set(0);
      for (const setting of this.settings) setting.apply();
    };
    return () => {
      this.loaded = [];
      this.hasChosen = model.isUndefined = false;
      const fault = run(setInputs);
      if (fault) return this.withInputs(fault);
      if (model.isUndefined) bench.subject.chip.copyFrom(bench.model.chip);
      return !model.isUndefined;
    };
  }

  deliverer(goal: number): (value: number) => void {
    const { subject, target } = this.bench;
    const holder = subject.holder((target.machine.goals[goal] as Goal).holder);
    const truths = truthValues(this.bench.target)[goal];
    if (!truths) return holder.set;
    return (truth) => {
      const values = truths[truth] as number[];
      holder.set(
        present(values[values.length > 1 ? this.choice() % values.length : 0], 'value for a truth'),
      );
    };
  }

  /** An instruction may exist for some registers only, so each gets its turn before the batch is lost. */
  private assemble(): ReturnType<Trial['assemble']> {
    const { noise } = this;
    const place = this.variables.find(({ part }) => part === this.place);
    const turns = place?.part.pattern.class === 'register' ? place.input.size : 1;
    const first = noise.below(place?.input.size ?? 1);
    for (let turn = 0; turn < turns; turn++) {
      if (place) {
        const { input, choices } = place;
        input.value = choices?.[(first + turn) % input.size] ?? first;
      }
      const bindings: Term[] = [];
      for (const variable of this.variables)
        bindings[variable.part.pattern.slot] = this.bind(variable);
      const run = new Trial(noise.pick(this.variants), bindings, this).assemble();
      if (run) return run;
    }
    return undefined;
  }

  private isNumeric({ pattern }: VariablePart): boolean {
    return pattern.class !== 'label' && pattern.class !== 'table' && pattern.class !== 'symbol';
  }

  /** No variable lies in a scratch register. */
  private choicesFor(
    part: VariablePart & Part,
    addresses: readonly number[],
  ): readonly number[] | undefined {
    const { registers, scratch } = this.bench.target.machine;
    if (part.pattern.class === 'register')
      return [...registers.keys()].filter((one) => !scratch.includes(one));
    return part === this.place && opOf(part.parent) === 'ram' ? addresses : undefined;
  }

  /** The carry always counts, and the other states where they are read. */
  private statesRead(rule: Rule, forms: readonly Form[]): ValueLeaf[] {
    const { target } = this.bench;
    const { accumulator, carry, auxiliary } = target.locations;
    const byForms = union(forms, (form) => footprintOfForm(form, target).reads);
    const read =
      carry |
      (ruleEffects(target)(rule).traits.reads & (accumulator | auxiliary)) |
      (byForms & auxiliary);
    return target.machine.states
      .map((_, state): StateLeaf => ({ kind: 'state', state }))
      .filter((leaf) => target.locations.of(leaf) & read);
  }

  private bind({ part, input, choices }: (typeof this.variables)[number]): Term {
    const { terms } = this;
    const { slot, class: operandClass } = part.pattern;
    switch (operandClass) {
      case 'register':
        return terms.leaf({ op: 'register', value: this.numberOf(part, input, choices) });
      case 'constant':
      case 'immediate':
        return terms.leaf(constant(input.value));
      case 'label':
        return terms.leaf(label(TARGET));
      case 'table':
        return terms.leaf({ op: 'table', name: 'table' });
      default:
        return terms.leaf({ op: 'symbol', name: this.symbols.get(slot) ?? `$${slot}` });
    }
  }

  private numberOf(part: VariablePart, { value }: Input, choices?: readonly number[]): number {
    return part === this.place ? value : (choices?.[value] ?? value);
  }

  private choice(): number {
    if (this.hasChosen || !this.freeChoice) return this.noise.below(256);
    this.hasChosen = true;
    return this.freeChoice.value;
  }

  /** The model runs first, so a cell can be given its contents as the model comes to read it. */
  private plant(memory: Uint8Array, address: number): void {
    const { chip } = this.bench.subject;
    const isInternal = memory === this.bench.model.chip.ram;
    const cell = isInternal ? address : ~address;
    const content = this.contents[this.loaded.length];
    if (content && !this.loaded.includes(cell))
      memory[address] = (isInternal ? chip.ram : chip.externalRam)[address] = content.value;
    this.loaded.push(cell);
  }

  private explained<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof Objection ? new Objection(this.withInputs(error.message, [])) : error;
    }
  }

  private withInputs(fault: string, varying = this.varying): string {
    const shown = this.variables.flatMap(({ part, input, choices }) => {
      const symbol = this.symbols.get(part.pattern.slot);
      if (symbol) return [`${input.name} = ${symbol}`];
      if (part.pattern.class === 'register')
        return [`${input.name} = ${this.numberOf(part, input, choices)}`];
      return part === this.place || this.fixed.includes(input) ? [String(input)] : [];
    });
    const all = [...shown, ...varying.map(String)];
    return all.length > 0 ? `with ${all.join(', ')}: ${fault}` : fault;
  }
}
