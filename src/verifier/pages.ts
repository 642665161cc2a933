// The claims of the page rules: from far away, the replacement does what the instruction does from
// near by.
import { PAGE_BYTES } from '../../semantics/attributes/storage.js';
import { groupBy, present } from '../../semantics/base/support.js';
import type { Form } from '../machine/machine.js';
import { TARGET, type PageRule, type PageStep } from '../machine/rules.js';
import type { Tables, Target } from '../machine/target.js';
import type { Bench } from './bench.js';
import { conduct, type Attempt } from './cases.js';
import { judgeAll, Objection, untried, type Claim, type Verdict } from './claims.js';
import { Code, type Line } from './code.js';
import { assignedBy, readBy } from './footprints.js';
import { tableMeaning } from './meaning.js';
import type { Rig } from './rig.js';
import { benchFor, distinctChips, placeKey } from './targets.js';
import { forEachSetting } from './values.js';

/** Offsets in a bank. The instruction shares a page with its target, and its replacement does not. */
const REPLACEMENT = 0;
const ORIGINAL = PAGE_BYTES;
const DESTINATION = ORIGINAL + PAGE_BYTES / 2;

function formsOf({ text, steps, reader = [] }: PageRule, { forms }: Target): Form[] | undefined {
  const texts = [
    text,
    ...[...steps, ...reader].flatMap((step) => (step.kind === 'label' ? [] : [step.text])),
  ];
  return texts.every((one) => forms.has(one))
    ? texts.flatMap((one) => forms.get(one) ?? [])
    : undefined;
}

class PageTrial {
  private readonly form: Form;
  private readonly original: Code;
  private readonly replacement: Code;
  private readonly destination: number;

  constructor(
    private readonly rule: PageRule,
    private readonly bench: Bench,
  ) {
    const { from = 0, to = 0 } = rule.banks ?? {};
    const { bankBytes } = bench.target.machine;
    this.form = present(bench.target.forms.get(rule.text), 'form');
    this.destination = to * bankBytes + DESTINATION;
    const itself: PageStep = { kind: 'instruction', text: rule.text, target: TARGET };
    this.original = this.assemble([itself], from * bankBytes + ORIGINAL);
    this.replacement = this.assemble(rule.steps, from * bankBytes + REPLACEMENT);
    this.assemble(rule.reader ?? [], this.destination);
  }

  judge(limit: number): Verdict {
    const { bench, form, rule } = this;
    const isInput = (part: ReturnType<typeof readBy>[number]) =>
      part.kind !== 'state' || !bench.bankStates.has(part.state);
    const settings = bench.settings(readBy(form.effect).filter(isInput));
    const varying = settings.map(({ input }) => input);
    const selections = this.bankSelections();
    const where = rule.banks ? [`bank ${rule.banks.from} to bank ${rule.banks.to}`] : [];
    const attempt: Attempt = () => {
      bench.scramble();
      bench.begin(this.original.start, this.replacement.start);
      for (const setting of settings) setting.apply();
      const fault = this.run(selections);
      return fault
        ? `${[`for ${rule.text.replace('{}', 'label')}`, ...where, ...varying].join(', ')}: ${fault}`
        : true;
    };
    return conduct({ fixed: [], varying, noise: bench.noise, prepare: () => attempt }, limit);
  }

  private assemble(steps: readonly PageStep[], start: number): Code {
    const { target, jump, model, subject } = this.bench;
    const lines = steps.map((step): Line =>
      step.kind === 'label'
        ? step
        : { ...step, form: present(target.forms.get(step.text), 'form') },
    );
    return new Code(lines, start, new Map([[TARGET, this.destination]]), jump, [
      model.chip.rom,
      subject.chip.rom,
    ]);
  }

  /** For each bank, what makes a chip's jumps go there. */
  private bankSelections(): ((rig: Rig) => void)[] {
    const { bench } = this;
    const { model, jump, bankStates, target } = bench;
    const modes = [...bankStates].filter((state) => target.machine.states[state]?.role === 'mode');
    const selections: ((rig: Rig) => void)[] = [];
    const perform = model.effect(jump.effect);
    bench.scramble();
    forEachSetting(bench, modes, () => {
      const values = modes.map((state) => model.chip.states[state] ?? 0);
      model.operand = 0;
      perform();
      selections[Math.floor(model.counter.get() / target.machine.bankBytes)] ??= ({ chip }) =>
        modes.forEach((state, index) => (chip.states[state] = values[index] ?? 0));
    });
    return selections;
  }

  private run(selections: readonly ((rig: Rig) => void)[]): string | undefined {
    const { bench, rule } = this;
    const { model, subject } = bench;
    const [selectFrom, selectTo] = [
      selections[rule.banks?.from ?? 0],
      selections[rule.banks?.to ?? 0],
    ];
    if (!selectFrom || !selectTo) throw new Objection('no mode makes a jump reach that bank');
    const forgetFrame =
      rule.reader || this.form.flow === 'call' ? this.frameForgetter() : undefined;
    selectTo(model);
    selectFrom(subject);
    const arrival = this.runBoth(forgetFrame, true);
    if (arrival || this.form.flow !== 'call') return arrival;

    // The procedure may come back with any bank selected.
    selectFrom(model);
    bench.noise.pick(selections.filter(Boolean))(subject);
    const { effect } = tableMeaning(bench.target.machine, 'return');
    const fault = this.runBoth(forgetFrame, false, () =>
      [model, subject].forEach((rig) => rig.effect(effect)()),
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
      addresses.forEach((address) => (model.chip.ram[address] = subject.chip.ram[address] ?? 0));
  }
}

function judgeRow(rules: readonly PageRule[], tables: Tables, limit: number): Verdict {
  const trials = rules.flatMap((rule) =>
    distinctChips(tables, (target) => formsOf(rule, target)).map(({ target }) => ({
      rule,
      target,
    })),
  );
  if (trials.length === 0) return untried('no chip has all of its instructions');
  return judgeAll(trials, ({ rule, target }) => new PageTrial(rule, benchFor(target)).judge(limit));
}

export function pageClaims(tables: Tables): Claim[] {
  return [...groupBy(tables.pageRules, placeKey).values()].map((rules) => {
    const { place, row } = rules[0] as PageRule;
    return { place, text: row, judge: (limit) => judgeRow(rules, tables, limit) };
  });
}
