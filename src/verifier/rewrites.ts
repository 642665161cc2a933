// The claims of the rewrite rules: both sides leave by the same exit, show the same to the outside,
// and agree in all that the rule does not spoil. As in the optimiser, no pointer leads to a register.
import { union } from '../../semantics/base/bitSets.js';
import { BYTE_VALUES } from '../../semantics/base/chip.js';
import { present, product, range } from '../../semantics/base/support.js';
import { mark } from '../../semantics/ir/blocks.js';
import { footprintOfInstruction, type Operated } from '../machine/code.js';
import { assignedBy, leavesOf, readBy } from '../machine/effects.js';
import type { LocationSet } from '../machine/locations.js';
import type { CellLeaf, ValueLeaf } from '../machine/machine.js';
import type { Rewrite } from '../machine/rules.js';
import type { Tables } from '../machine/instructionSet.js';
import type { Target } from '../machine/target.js';
import {
  boundTo,
  formsOf,
  formulaValue,
  instantiate,
  slotOf,
  valueFields,
  type InstructionTemplate,
} from '../machine/templates.js';
import type { Bench, Setting } from './bench.js';
import { conduct, Input, type Attempt } from './cases.js';
import { claimsFor, judgeAll, untried, type Verdict } from './claims.js';
import { Fragment, type Line } from './fragment.js';
import { benchFor, distinctChips } from './targets.js';

const EXIT_BYTES = 4;

const templatesOf = (rule: Rewrite) => [...rule.pattern, ...rule.replacement];

/** Absent if the chip lacks one of them. */
function instances(
  steps: readonly InstructionTemplate[],
  numbers: readonly number[],
  target: Target,
): Operated[] | undefined {
  const made = steps.map((step) => instantiate(step, boundTo(numbers), target));
  return made.every((one) => one !== undefined) ? made : undefined;
}

/**
 * Every choice of the numbers that decide which places the rule touches, for which the chip has
 * its instructions. Those are the fields, and the addresses in a space. The other numbers are 0.
 */
function placeChoices(rule: Rewrite, target: Target): { numbers: number[]; chosen: boolean[] }[] {
  const valuesOf = (slot: number) =>
    rule.pattern.flatMap((step) => {
      const field = step.fields.findIndex((one) => slotOf(one) === slot);
      const operand = step.operands.findIndex((one) => slotOf(one) === slot);
      const ranges = formsOf(step, target).flatMap(
        (form) => valueFields(form)[operand]?.space?.ranges ?? [],
      );
      return [
        ...step.choices.flatMap(({ fields }) => fields[field] ?? []),
        ...ranges.flatMap(({ low, high }) => range(low, high - low + 1)),
      ];
    });
  const values = rule.variables.map((_, slot) => [...new Set(valuesOf(slot))]);
  const chosen = values.map(({ length }) => length > 0);
  return product(values.map((some) => (some.length > 0 ? some : [0])))
    .filter((numbers) => instances(templatesOf(rule), numbers, target))
    .map((numbers) => ({ numbers, chosen }));
}

function readFirst(side: readonly Operated[], target: Target): LocationSet {
  return side.reduceRight((later, one) => {
    const { reads, kills } = footprintOfInstruction(one, target);
    return reads | (one.form.flow === 'next' ? later & ~kills : later);
  }, 0n);
}

class RewriteTrial {
  private readonly settings: Setting[];
  /** The cells that the rule reaches by address, and the registers that hold the addresses. */
  private readonly cells: CellLeaf[];
  private readonly pointers: LocationSet;
  /** The labels that lie outside the rule, with their addresses. All share the page of both sides. */
  private readonly exits: ReadonlyMap<string, number>;

  constructor(
    private readonly rule: Rewrite,
    private readonly choice: ReturnType<typeof placeChoices>[number],
    private readonly bench: Bench,
  ) {
    const { target } = bench;
    const { locations, machine } = target;
    const { memories, pageBytes } = machine;
    const labels = new Set(templatesOf(rule).flatMap((step) => step.target ?? []));
    this.exits = new Map(
      [...labels].map((name, index) => [name, pageBytes + pageBytes / 2 + index * EXIT_BYTES]),
    );
    const sides = [rule.pattern, rule.replacement].map((steps) =>
      present(instances(steps, choice.numbers, target), 'instructions'),
    );
    const effect = sides.flat().flatMap(({ form }) => form.effect);
    const isAddressed = (part: ValueLeaf): part is CellLeaf =>
      part.kind === 'cell' &&
      part.register === undefined &&
      !memories[part.memory]?.role &&
      leavesOf(part.index).every(({ kind }) => kind !== 'operand');
    const distinct = (parts: readonly ValueLeaf[]) => [
      ...new Map(parts.filter(isAddressed).map((cell) => [JSON.stringify(cell), cell])).values(),
    ];
    this.cells = distinct([...readBy(effect), ...assignedBy(effect)]);
    const located = (part: ValueLeaf) =>
      locations.of(part) & ~(locations.memory | locations.outside | locations.mode);
    this.pointers = union(
      this.cells.flatMap(({ index }) => leavesOf(index)),
      located,
    );
    const inputs = union(sides, (side) => readFirst(side, target)) & ~this.pointers;
    this.settings = [
      ...bench.settings(readBy(effect).filter((part) => 'pin' in part || located(part) & inputs)),
      ...distinct(readBy(effect)).map((cell, order) => this.cellSetting(cell, order)),
    ];
  }

  judge(limit: number): Verdict {
    const { rule, bench, settings } = this;
    const { target } = bench;
    const { pageBytes } = target.machine;
    const inputs = rule.variables.map(
      ({ name }, slot) => new Input(name, this.choice.chosen[slot] ? 1 : BYTE_VALUES),
    );
    const fixed = inputs.filter(({ size }) => size > 1);
    const varying = settings.map(({ input }) => input);
    const spoiled = bench.twins(target.locations.withNames(rule.spoils));
    const aim = this.aimer();

    const prepare = (): Attempt | undefined => {
      const numbers = inputs.map(({ size, value }, slot) =>
        size > 1 ? value : (this.choice.numbers[slot] as number),
      );
      if (!rule.guards.every((guard) => formulaValue(guard, boundTo(numbers), target)))
        return undefined;
      const pattern = this.assemble(rule.pattern, numbers, pageBytes);
      const replacement = this.assemble(rule.replacement, numbers, pageBytes + pageBytes / 4);
      if (!pattern || !replacement) return undefined;
      bench.scramble();
      return () => {
        bench.begin(pattern.start, replacement.start);
        if (!aim()) return false;
        for (const setting of settings) setting.apply();
        const exits = this.run(pattern, replacement);
        for (const [mine, theirs] of spoiled) mine.set(theirs.get());
        const fault = exits ?? bench.difference();
        if (!fault) return true;
        const named = rule.variables.map(({ name }, slot) => `${name} = ${numbers[slot]}`);
        return `for ${[...named, ...varying].join(', ') || 'some state'}: ${fault}`;
      };
    };
    return conduct({ fixed, varying, noise: bench.noise, prepare }, limit);
  }

  private cellSetting(cell: CellLeaf, order: number): Setting {
    const input = new Input(`cell ${order + 1}`, BYTE_VALUES);
    const holders = [this.bench.model, this.bench.subject].map((rig) => rig.holder(cell));
    return { input, apply: () => holders.forEach((holder) => holder.set(input.value)) };
  }

  /** Gives the pointers new values. False if none is found that keeps clear of the registers. */
  private aimer(): () => boolean {
    const { model, noise, target } = this.bench;
    const pointers = this.bench.twins(this.pointers);
    const cells = this.cells.map((cell) => model.address(cell));
    const registers = target.machine.registers.map(({ cell }) => model.address(cell));
    // A rule may step its pointer, so the neighbours count too.
    const isClear = (cell: () => number) =>
      registers.every((register) => {
        const distance = Math.abs(register() - cell());
        return distance > 1 && distance < target.chip.ramBytes - 1;
      });
    return () => {
      for (let turn = 0; turn < BYTE_VALUES; turn++) {
        for (const [mine, theirs] of pointers) {
          mine.set(noise.bits());
          theirs.set(mine.get());
        }
        if (cells.every(isClear)) return true;
      }
      return false;
    };
  }

  private assemble(
    steps: readonly InstructionTemplate[],
    numbers: readonly number[],
    start: number,
  ): Fragment | undefined {
    const { rule, bench, exits } = this;
    const lines = instances(steps, numbers, bench.target)?.map((one): Line => ({
      ...one,
      kind: 'instruction',
    }));
    if (!lines) return undefined;
    if (rule.follows !== undefined) lines.push(mark(rule.follows));
    const fragment = new Fragment(lines, start, new Map(exits), bench);
    for (const address of exits.values()) fragment.stopAt(address);
    return fragment;
  }

  /** Says so if the two sides leave differently. */
  private run(pattern: Fragment, replacement: Fragment): string | undefined {
    const { model, subject } = this.bench;
    pattern.run(model);
    replacement.run(subject);
    const exitOf = (address: number, { end }: Fragment) =>
      address === end ? 'on' : `to ${[...this.exits].find(([, exit]) => exit === address)?.[0]}`;
    const [wanted, found] = [
      exitOf(model.counter.get(), pattern),
      exitOf(subject.counter.get(), replacement),
    ];
    model.counter.set(subject.counter.get());
    return wanted === found ? undefined : `it goes ${found}, and should go ${wanted}`;
  }
}

function judgeRewrite(rule: Rewrite, tables: Tables, limit: number): Verdict {
  const chips = distinctChips(tables, (target) => {
    const [first] = placeChoices(rule, target);
    return first && instances(templatesOf(rule), first.numbers, target)?.map(({ form }) => form);
  });
  if (chips.length === 0) return untried('no chip has all of its instructions');
  const trials = chips.flatMap(({ target }) =>
    placeChoices(rule, target).map((choice) => ({ target, choice })),
  );
  return judgeAll(trials, ({ target, choice }) =>
    new RewriteTrial(rule, choice, benchFor(target)).judge(limit),
  );
}

export const rewriteClaims = (tables: Tables) =>
  claimsFor(tables.rewrites, ([rule], limit) => judgeRewrite(rule as Rewrite, tables, limit));
