// Holds one selection rule to the meaning of its pattern. Its instructions run on the emulator. A
// step that is a tree does what the tree means, and destroys all that the selector would let it, so
// no rule leans on another.
import { union } from '../../semantics/base/bitSets.js';
import { present } from '../../semantics/base/support.js';
import { isOperation } from '../../semantics/ir/operations.js';
import { ruleEffects, type RuleEffects } from '../backend/selection/hazards.js';
import { liveAfterSteps } from '../backend/selection/safety.js';
import type { Term, Terms } from '../backend/selection/terms.js';
import { leaf } from '../machine/arithmetic.js';
import { footprintOfInstruction } from '../machine/code.js';
import { writesOf } from '../machine/footprints.js';
import type { LocationSet } from '../machine/locations.js';
import { Application } from '../machine/patterns.js';
import type { Rule, TreeStep } from '../machine/rules.js';
import { instantiate, TARGET } from '../machine/templates.js';
import { mismatch, type Bench } from './bench.js';
import { Objection } from './claims.js';
import { Fragment, type Line } from './fragment.js';
import type { Holder } from './rig.js';
import { rangeOf, type Specification } from './specification.js';

/** What the trials of one row share. */
export interface TrialContext {
  readonly bench: Bench;
  readonly terms: Terms;
  readonly model: Specification;
  readonly subject: Specification;
  /** Where the code starts. */
  readonly start: number;
  /** Gives a goal its byte, or some value that stands for its truth. */
  deliverer(goal: number): (value: number) => void;
}

/** A delay may take this many cycles more than its passes. */
const DELAY_LEEWAY = 12;

/** False if it asks for less than no time, which no rule covers. */
function isCoverable({ op, args }: Term): boolean {
  return args.every((operand, position) => {
    if (operand.op !== 'constant' || !isOperation(op)) return isCoverable(operand);
    const [value, range] = [operand.value as number, rangeOf(op, position)];
    if (range > 256) return value >= 0;
    if (value >= 0 && value < range) return true;
    throw new Objection(`a step gives '${op}' the operand ${value}, outside 0..${range - 1}`);
  });
}

/** The bits of a result that its meaning defines. */
function definedBits({ op, args }: Term): number {
  return op === 'unknown' ? 0 : op === 'loose' ? 1 << (args[1]?.value as number) : 0xff;
}

export class Trial {
  private readonly term: Term;
  private readonly goalLocation: LocationSet;
  /** The most that the selector may count on afterwards. */
  private readonly live: LocationSet;
  /** What holds noise, at the step that is being assembled, and what instructions read of that. */
  private destroyed: LocationSet = 0n;
  private misread: LocationSet = 0n;
  private readonly labels = new Map<string, number>();
  private readonly application: Application<Term>;
  private readonly effects: RuleEffects;

  constructor(
    private readonly rule: Rule,
    bindings: Term[],
    private readonly context: TrialContext,
  ) {
    const { bench, terms } = context;
    const { locations, machine } = bench.target;
    this.application = new Application(bindings, terms, bench.target);
    this.term = this.application.build(rule.pattern);
    this.effects = ruleEffects(bench.target)(rule);
    this.goalLocation = locations.ofGoal(rule.goal);
    const delivered = union(rule.steps, (step) =>
      step.kind === 'tree' ? locations.ofGoal(step.goal) : 0n,
    );
    const lost = this.effects.clobbers | (delivered & ~this.effects.keeps & ~this.term.defines);
    this.live = locations.working & ~(lost | this.term.spoils | this.goalLocation);
    this.labels.set(TARGET, context.start + machine.pageBytes / 2);
  }

  /**
   * What runs one case from the chips' present state, and says what went wrong. Absent if the rule
   * does not apply to these bindings.
   */
  assemble(): ((start: () => void) => string | undefined) | undefined {
    const lines = this.application.meets(this.rule.conditions) ? this.lines() : undefined;
    if (!lines) return undefined;
    const { bench, model, subject, start } = this.context;
    const code = new Fragment(lines, start, this.labels, bench);
    const target = present(this.labels.get(TARGET), 'target');
    code.stopAt(target);

    const meant = model.compile(this.term, () => target);
    const checkGoal = this.goalCheck();
    const { carry, auxiliary, working } = bench.target.locations;
    const mayDiffer =
      (working & ~this.live & ~this.term.spoils) | this.effects.clobbers | this.goalLocation;
    const [free, carries, auxiliaries] = [
      bench.twins(mayDiffer),
      bench.twins(carry),
      bench.twins(auxiliary),
    ];
    return (setInputs) => {
      bench.begin(code.end, start);
      setInputs();
      model.spoiled = 0n;
      subject.hasLeft = false;
      const wanted = meant();
      if (model.isUndefined) return undefined;
      if (!code.run(bench.subject)) return 'it never ends';
      const fault = this.checkExit(code.end, target) ?? checkGoal?.(wanted) ?? this.checkTime();
      forget(free);
      if (model.spoiled & carry) forget(carries);
      if (model.spoiled & auxiliary) forget(auxiliaries);
      const found = fault ?? bench.difference();
      return found && found + this.remark();
    };
  }

  private lines(): Line[] | undefined {
    const { rule, application, effects } = this;
    const { bench } = this.context;
    const terms = rule.steps.map((step) =>
      step.kind === 'tree' ? application.build(step.template) : undefined,
    );
    if (!terms.every((term) => !term || isCoverable(term))) return undefined;
    const liveAfter = liveAfterSteps(
      rule,
      effects,
      terms,
      this.live | this.goalLocation,
      bench.target.locations,
    );
    const untouched = this.live & ~writesOf(this.term) & ~effects.keeps;
    const leave = () => (bench.subject.chip.execute(), true);

    const lines: Line[] = [];
    for (const [index, step] of rule.steps.entries()) {
      if (step.kind === 'label') lines.push(step);
      else if (step.kind === 'tree')
        lines.push(
          this.treeStep(
            step,
            present(terms[index], 'term'),
            (liveAfter[index] as LocationSet) | untouched,
          ),
        );
      else {
        const made = instantiate(step, application.bindings, bench.target);
        if (!made) return undefined;
        const { reads, kills } = footprintOfInstruction(made, bench.target);
        this.misread |= reads & this.destroyed;
        this.destroyed &= ~kills;
        if (['call', 'return', 'indirect'].includes(made.form.flow))
          lines.push({ kind: 'trap', act: leave });
        lines.push({ kind: 'instruction', ...made });
      }
    }
    return lines;
  }

  private treeStep({ goal, target }: TreeStep, term: Term, needed: LocationSet): Line {
    const { bench, subject } = this.context;
    const { locations } = bench.target;
    const perform = subject.compile(term, () =>
      present(this.labels.get(target as string), 'label'),
    );
    this.destroyed = locations.working & ~needed & ~locations.ofGoal(goal);
    const destroyed = bench.subject.holders(this.destroyed);
    const deliver = goal === undefined ? undefined : this.context.deliverer(goal);
    const act = () => {
      const value = perform();
      for (const holder of destroyed) holder.set(bench.noise.bits());
      deliver?.(value);
      return subject.hasLeft;
    };
    return { kind: 'trap', act };
  }

  /** The inputs alone do not explain a fault that comes from noise. */
  private remark(): string {
    const names = this.context.bench.target.locations.namesIn(this.misread);
    return names.length > 0
      ? ` (it reads ${names.join(' and ')}, which an earlier step may destroy)`
      : '';
  }

  private goalCheck(): ((wanted: number) => string | undefined) | undefined {
    const { subject, target } = this.context.bench;
    const goal = this.rule.goal === undefined ? undefined : target.machine.goals[this.rule.goal];
    if (!goal) return undefined;
    const value = goal.means ?? leaf(goal.holder);
    const [result, bits] = [() => subject.number(value), definedBits(this.term)];
    if (goal.means) {
      return (wanted) =>
        Number(result() !== 0) === wanted
          ? undefined
          : `${goal.name} is ${!wanted}, and should be ${Boolean(wanted)}`;
    }
    return (wanted) => {
      const found = result();
      return (found ^ wanted) & bits
        ? mismatch(goal.name, found, (wanted & bits) | (found & ~bits))
        : undefined;
    };
  }

  private checkExit(end: number, target: number): string | undefined {
    const { model, subject } = this.context.bench;
    const [wanted, found] = [model.counter.get(), subject.counter.get()];
    if (wanted === target && found === end) return 'it does not jump, and should';
    return wanted === end && found === target ? 'it jumps, and should not' : undefined;
  }

  private checkTime(): string | undefined {
    const { op } = this.term;
    if (op !== 'wait' && op !== 'delay') return undefined;
    const { model, subject } = this.context.bench;
    const [least, taken] = [model.chip.cycles, subject.chip.cycles];
    const most = least + (op === 'delay' ? DELAY_LEEWAY : 0);
    if (taken >= least && taken <= most) return undefined;
    return `it takes ${taken} cycles, and should take ${least}${most > least ? ` to ${most}` : ''}`;
  }
}

/** Lets the model follow the subject in what is free to differ. */
function forget(twins: readonly [Holder, Holder][]): void {
  for (const [mine, theirs] of twins) mine.set(theirs.get());
}
