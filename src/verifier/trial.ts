// Holds one selection rule to the meaning of its pattern. Its instructions run on the emulator. A
// step that is a tree does what the tree means, and destroys all that the selector would let it, so
// no rule leans on another.
import { PAGE_BYTES } from '../../semantics/attributes/storage.js';
import { present } from '../../semantics/base/support.js';
import { isOperation } from '../../semantics/ir/operations.js';
import { Application } from '../backend/selection/matching.js';
import { liveAfterSteps } from '../backend/selection/safety.js';
import type { Term, Terms } from '../backend/selection/terms.js';
import type { Mask } from '../machine/machine.js';
import { TARGET, type Pattern, type Rule, type TreeStep } from '../machine/rules.js';
import { tracked, writesOf } from '../machine/traits.js';
import { mismatch, type Bench } from './bench.js';
import { Objection } from './claims.js';
import { Code, type Line } from './code.js';
import { rangeOf, type Interpreter } from './meaning.js';
import type { Holder } from './rig.js';

/** What the trials of one row share. */
export interface Court {
  readonly bench: Bench;
  readonly terms: Terms;
  readonly model: Interpreter;
  readonly subject: Interpreter;
  /** Where the code starts. */
  readonly start: number;
  /** Gives a goal its byte, or some value that stands for its truth. */
  deliverer(goal: number): (value: number) => void;
}

/** A delay may take this many cycles more than its passes. */
const DELAY_LEEWAY = 12;

function instance(pattern: Pattern, bindings: readonly Term[], terms: Terms): Term {
  switch (pattern.kind) {
    case 'operation':
      return terms.operation(
        pattern.op,
        pattern.args.map((part) => instance(part, bindings, terms)),
      );
    case 'number':
      return terms.constant(pattern.value);
    case 'symbol':
      return terms.leaf({ op: 'symbol', name: pattern.name });
    case 'variable':
      return present(bindings[pattern.slot], 'binding');
  }
}

/** False if it asks for less than no time, which no rule covers. */
function isCoverable({ op, args }: Term): boolean {
  return args.every((operand, position) => {
    if (operand.op !== 'constant' || !isOperation(op)) return isCoverable(operand);
    const [value, range] = [operand.value ?? 0, rangeOf(op, position)];
    if (range > 256) return value >= 0;
    if (value >= 0 && value < range) return true;
    throw new Objection(`a step gives '${op}' the operand ${value}, outside 0..${range - 1}`);
  });
}

/** The bits of a result that its meaning defines. */
function definedBits({ op, args }: Term): number {
  return op === 'unknown' ? 0 : op === 'loose' ? 1 << (args[1]?.value ?? 0) : 0xff;
}

export class Trial {
  private readonly term: Term;
  private readonly goalLocation: Mask;
  /** The most that the selector may count on afterwards. */
  private readonly live: Mask;
  /** What holds noise, at the step that is being assembled, and what instructions read of that. */
  private destroyed: Mask = 0;
  private misread: Mask = 0;
  private readonly labels = new Map<string, number>();
  private readonly application: Application;

  constructor(
    private readonly rule: Rule,
    bindings: Term[],
    private readonly court: Court,
  ) {
    const { bench, terms } = court;
    this.term = instance(rule.pattern, bindings, terms);
    this.application = new Application(rule, bindings, terms, bench.target);
    this.goalLocation = this.locationOf(rule);
    const delivered = rule.steps.reduce(
      (mask, step) => mask | (step.kind === 'tree' ? this.locationOf(step) : 0),
      0,
    );
    const lost = rule.clobbers | (delivered & ~rule.keeps & ~this.term.defines);
    this.live =
      tracked(bench.target.machine.locations) & ~(lost | this.term.spoils | this.goalLocation);
    this.labels.set(TARGET, court.start + PAGE_BYTES / 2);
  }

  /**
   * What runs one case from the chips' present state, and says what went wrong. Absent if the rule
   * does not apply to these bindings.
   */
  assemble(): ((start: () => void) => string | undefined) | undefined {
    const lines = this.application.meetsConditions() ? this.lines() : undefined;
    if (!lines) return undefined;
    const { bench, model, subject, start } = this.court;
    const roms = [bench.model.chip.rom, bench.subject.chip.rom];
    const code = new Code(lines, start, this.labels, bench.jump, roms);
    const target = present(this.labels.get(TARGET), 'target');
    code.stopAt(target);

    const meant = model.compile(this.term, () => target);
    const checkGoal = this.goalCheck();
    const { carry, auxiliary } = bench.target.machine.locations;
    const mayDiffer =
      (tracked(bench.target.machine.locations) & ~this.live & ~this.term.spoils) |
      this.rule.clobbers |
      this.goalLocation;
    const [free, carries, auxiliaries] = [
      bench.twins(mayDiffer),
      bench.twins(carry),
      bench.twins(auxiliary),
    ];
    return (setInputs) => {
      bench.begin(code.end, start);
      setInputs();
      model.spoiled = 0;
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

  private locationOf({ goal }: { readonly goal?: number }): Mask {
    return goal === undefined ? 0 : (this.court.bench.target.machine.goals[goal]?.location ?? 0);
  }

  private lines(): Line[] | undefined {
    const { rule, application } = this;
    const { bench } = this.court;
    const terms = rule.steps.map((step) =>
      step.kind === 'tree' ? application.term(step.template) : undefined,
    );
    if (!terms.every((term) => !term || isCoverable(term))) return undefined;
    const liveAfter = liveAfterSteps(
      rule,
      terms,
      this.live | this.goalLocation,
      bench.target.machine,
    );
    const untouched = this.live & ~writesOf(this.term) & ~rule.keeps;
    const leave = () => (bench.subject.chip.execute(), true);

    const lines: Line[] = [];
    for (const [index, step] of rule.steps.entries()) {
      if (step.kind === 'label') lines.push(step);
      else if (step.kind === 'tree')
        lines.push(
          this.treeStep(step, present(terms[index], 'term'), (liveAfter[index] ?? 0) | untouched),
        );
      else {
        const [form, operand] = [application.form(step), application.operand(step)];
        if (!form) return undefined;
        this.misread |= form.reads & this.destroyed;
        this.destroyed &= ~form.kills;
        if (form.flow === 'call' || form.flow === 'return' || form.flow === 'indirect')
          lines.push({ kind: 'trap', act: leave });
        lines.push({
          kind: 'instruction',
          form,
          target: step.target,
          operand: operand?.op === 'constant' ? operand.value : undefined,
        });
      }
    }
    return lines;
  }

  private treeStep({ goal, target }: TreeStep, term: Term, needed: Mask): Line {
    const { bench, subject } = this.court;
    const perform = subject.compile(term, () => this.labels.get(target ?? '') ?? 0);
    this.destroyed = tracked(bench.target.machine.locations) & ~needed & ~this.locationOf({ goal });
    const destroyed = bench.subject.holders(this.destroyed);
    const deliver = goal === undefined ? undefined : this.court.deliverer(goal);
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
    const { named } = this.court.bench.target.machine.locations;
    const names = Object.keys(named).filter((name) => (named[name] ?? 0) & this.misread);
    return names.length > 0
      ? ` (it reads ${names.join(' and ')}, which an earlier step may destroy)`
      : '';
  }

  private goalCheck(): ((wanted: number) => string | undefined) | undefined {
    const { subject, target } = this.court.bench;
    const goal = this.rule.goal === undefined ? undefined : target.machine.goals[this.rule.goal];
    if (!goal) return undefined;
    const [result, bits] = [subject.value(goal.means ?? goal.holder), definedBits(this.term)];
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
    const { model, subject } = this.court.bench;
    const [wanted, found] = [model.counter.get(), subject.counter.get()];
    if (wanted === target && found === end) return 'it does not jump, and should';
    return wanted === end && found === target ? 'it jumps, and should not' : undefined;
  }

  private checkTime(): string | undefined {
    const { op } = this.term;
    if (op !== 'wait' && op !== 'delay') return undefined;
    const { model, subject } = this.court.bench;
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
