// The claims of the page rules: from far away, the replacement does what the instruction does from
// near by.
import { product, range } from '../../semantics/base/support.js';
import type { Mark } from '../../semantics/ir/blocks.js';
import { constant } from '../../semantics/ir/trees.js';
import { showInstruction, type Operated } from '../machine/code.js';
import { assignedBy, readBy } from '../machine/effects.js';
import { bankSelections, expandBy, type Banks, type Expansion } from '../machine/jumps.js';
import { isInSpace, type Form, type ValueLeaf } from '../machine/machine.js';
import { isBanked, programBytes, reachOf } from '../machine/reach.js';
import type { PageRule } from '../machine/rules.js';
import type { Tables } from '../machine/instructionSet.js';
import type { Target } from '../machine/target.js';
import { formsOf, TARGET, valueFields } from '../machine/templates.js';
import type { Bench } from './bench.js';
import { conduct, type Attempt } from './cases.js';
import { claimsFor, judgeAll, Objection, untried, type Verdict } from './claims.js';
import { Fragment, type Line } from './fragment.js';
import type { Rig } from './rig.js';
import { tableMeaning } from './specification.js';
import { benchFor, distinctChips, formsOfSteps } from './targets.js';

/** A page rule for one instruction, between two banks. */
interface Case {
  readonly original: Operated;
  readonly banks: Banks;
  readonly expansion: Expansion;
}

/** A short jump stays in its bank, and a banked one needs a rule only to leave it. */
function casesOf(rule: PageRule, target: Target): Case[] {
  const banks = range(0, programBytes(target.machine) / target.machine.bankBytes);
  const crossings = product([banks, banks]).flatMap(([from, to]) =>
    from === to ? [] : [{ from, to } as Banks],
  );
  return formsOf(rule.pattern, target).flatMap((form) =>
    product(valueFields(form).map(({ bits }) => range(0, 2 ** bits))).flatMap((values) => {
      const original = {
        form,
        operands: values.map(constant),
        target: reachOf(form) ? TARGET : undefined,
      };
      const isDefined = valueFields(form).every(
        ({ space }, index) => !space || isInSpace(values[index] as number, space),
      );
      return (isBanked(form) ? crossings : [{ from: 0, to: 0 }]).flatMap((between) => {
        const expansion = isDefined && expandBy(rule, original, between, target);
        return expansion ? [{ original, banks: between, expansion }] : [];
      });
    }),
  );
}

class PageTrial {
  private readonly form: Form;
  private readonly original: Fragment;
  private readonly replacement: Fragment;
  private readonly destination: number;

  constructor(
    private readonly tried: Case,
    private readonly bench: Bench,
  ) {
    const { original, banks, expansion } = tried;
    const { bankBytes, pageBytes } = bench.target.machine;
    // The instruction lies near its target, and its replacement a page away.
    const near = pageBytes + pageBytes / 4;
    this.form = original.form;
    this.destination = banks.to * bankBytes + near + pageBytes / 4;
    this.original = this.assemble([original], banks.from * bankBytes + near);
    this.replacement = this.assemble(expansion.steps, banks.from * bankBytes);
    this.assemble(expansion.reader ?? [], this.destination);
  }

  judge(limit: number): Verdict {
    const { bench, form } = this;
    const { original, banks } = this.tried;
    const isInput = (part: ValueLeaf) => part.kind !== 'state' || !bench.bankStates.has(part.state);
    const settings = bench.settings(readBy(form.effect).filter(isInput));
    const varying = settings.map(({ input }) => input);
    const selections = this.bankSelections();
    const where = isBanked(form) ? [`bank ${banks.from} to bank ${banks.to}`] : [];
    const attempt: Attempt = () => {
      bench.scramble();
      bench.begin(this.original.start, this.replacement.start);
      for (const setting of settings) setting.apply();
      const fault = this.run(selections);
      return fault
        ? `${[`for ${showInstruction({ ...original, target: 'label' })}`, ...where, ...varying].join(', ')}: ${fault}`
        : true;
    };
    return conduct({ fixed: [], varying, noise: bench.noise, prepare: () => attempt }, limit);
  }

  private assemble(steps: readonly (Mark | Operated)[], start: number): Fragment {
    const lines = steps.map((step): Line =>
      'form' in step ? { ...step, kind: 'instruction' } : step,
    );
    return new Fragment(lines, start, new Map([[TARGET, this.destination]]), this.bench);
  }

  /** For each bank, what makes a chip's jumps go there. */
  private bankSelections(): ((rig: Rig) => void)[] {
    const selections: ((rig: Rig) => void)[] = [];
    for (const [bank, setting] of bankSelections(this.bench.jump, this.bench.target)) {
      selections[bank] = ({ chip }) =>
        setting.forEach((value, state) => (chip.states[state] = value));
    }
    return selections;
  }

  private run(selections: readonly ((rig: Rig) => void)[]): string | undefined {
    const { bench } = this;
    const { banks, expansion } = this.tried;
    const { model, subject } = bench;
    const [selectFrom, selectTo] = [selections[banks.from], selections[banks.to]];
    if (!selectFrom || !selectTo) throw new Objection('no mode makes a jump reach that bank');
    const forgetFrame =
      expansion.reader || this.form.flow === 'call' ? this.frameForgetter() : undefined;
    selectTo(model);
    selectFrom(subject);
    const arrival = this.runBoth(forgetFrame, true);
    if (arrival || this.form.flow !== 'call') return arrival;

    // The procedure may come back with any bank selected.
    selectFrom(model);
    bench.noise.pick(selections.filter(Boolean))(subject);
    const { effect } = tableMeaning(bench.target.machine, 'return');
    const fault = this.runBoth(forgetFrame, false, () =>
      [model, subject].forEach((rig) => rig.run(effect)),
    );
    return fault && `after the return, ${fault}`;
  }

  /** Each chip keeps its own return address, until the comparison is over. */
  private runBoth(
    forgetFrame: (() => void) | undefined,
    isFirst: boolean,
    before?: () => void,
  ): string | undefined {
    const { bench, original, replacement } = this;
    const { model, subject } = bench;
    before?.();
    original.run(model);
    if (!replacement.run(subject))
      return isFirst ? 'it never arrives' : 'it never goes on in its own bank';
    const [wanted, found] = [model.counter.get(), subject.counter.get()];
    if (wanted === this.destination && found !== wanted)
      return 'it does not reach its target, and should';
    if (wanted === original.end && found !== replacement.end)
      return 'it does not go on, and should';
    const ram = model.chip.ram.slice();
    model.counter.set(found);
    forgetFrame?.();
    const difference = bench.difference();
    model.chip.ram.set(ram);
    return difference;
  }

  /** The cells that a call from the present state fills are free to differ. */
  private frameForgetter(): () => void {
    const { model, subject, target } = this.bench;
    const cells = assignedBy(tableMeaning(target.machine, 'call').effect);
    const addresses = cells.flatMap((cell) =>
      cell.kind === 'cell' ? [model.address(cell)()] : [],
    );
    return () =>
      addresses.forEach(
        (address) => (model.chip.ram[address] = subject.chip.ram[address] as number),
      );
  }
}

function judgeRule(rule: PageRule, tables: Tables, limit: number): Verdict {
  const steps = [rule.pattern, ...rule.steps, ...(rule.reader ?? [])];
  const chips = distinctChips(tables, (target) => formsOfSteps(steps, target));
  if (chips.length === 0) return untried('no chip has all of its instructions');
  const trials = chips.flatMap(({ target }) =>
    casesOf(rule, target).map((tried) => ({ tried, target })),
  );
  return judgeAll(trials, ({ tried, target }) =>
    new PageTrial(tried, benchFor(target)).judge(limit),
  );
}

export const pageClaims = (tables: Tables) =>
  claimsFor(tables.pageRules, ([rule], limit) => judgeRule(rule as PageRule, tables, limit));
