// The claims of the rewrite rules: both sides leave by the same exit, show the same to the outside,
// and agree in all that the rule does not spoil. As in the optimiser, no pointer leads to a register.
import { PAGE_BYTES } from '../../semantics/attributes/storage.js';
import { present } from '../../semantics/base/support.js';
import type { CellLeaf, Form, Mask, ValueLeaf } from '../machine/machine.js';
import {
  fillingsOf,
  instantiate,
  meetsGuards,
  type Bindings,
  type Rewrite,
  type RewriteStep,
} from '../machine/rewrites.js';
import type { Tables, Target } from '../machine/target.js';
import type { Bench, Setting } from './bench.js';
import { conduct, Input, type Attempt } from './cases.js';
import { judgeAll, untried, type Claim, type Verdict } from './claims.js';
import { Code, type Line } from './code.js';
import { assignedBy, leavesOf, readBy } from './footprints.js';
import { benchFor, distinctChips } from './targets.js';

/** Both sides and all their exits share a page. */
const PATTERN = PAGE_BYTES;
const REPLACEMENT = PATTERN + PAGE_BYTES / 4;
const EXITS = PATTERN + PAGE_BYTES / 2;
const EXIT_BYTES = 4;
const BYTE_VALUES = 256;

const stepsOf = (rule: Rewrite) => [...rule.pattern, ...rule.replacement];

/** Absent if the chip lacks one of them. */
function formsOf(steps: readonly RewriteStep[], bindings: Bindings, target: Target) {
  const forms = steps.flatMap((step) => instantiate(step, bindings, target)?.form ?? []);
  return forms.length === steps.length ? forms : undefined;
}

/** Every choice of the fields that gives instructions of this chip. */
function fieldChoices(rule: Rewrite, target: Target): number[][] {
  const valuesOf = (slot: number) =>
    rule.pattern.flatMap((step) => {
      const hole = step.holes.findIndex((one) => one.kind === 'leaf' && one.leaf === slot);
      const forms = hole < 0 ? [] : [...target.forms.values()];
      return forms.flatMap((form) => fillingsOf(step, form)?.[hole] ?? []).map(Number);
    });
  return rule.variables
    .map(({ sort }, slot) => (sort === 'field' ? [...new Set(valuesOf(slot))] : [0]))
    .reduce<number[][]>(
      (choices, values) => choices.flatMap((choice) => values.map((value) => [...choice, value])),
      [[]],
    )
    .filter((bindings) => formsOf(stepsOf(rule), bindings, target));
}

function readFirst(forms: readonly Form[]): Mask {
  return forms.reduceRight(
    (mask, { reads, kills, flow }) => reads | (flow === 'next' ? mask & ~kills : mask),
    0,
  );
}

class RewriteTrial {
  private readonly settings: Setting[];
  /** The cells that the rule reaches by address, and the registers that hold the addresses. */
  private readonly cells: CellLeaf[];
  private readonly pointers: Mask;

  constructor(
    private readonly rule: Rewrite,
    private readonly fields: Bindings,
    private readonly bench: Bench,
  ) {
    const { target } = bench;
    const { memories, locations } = target.machine;
    const sides = [rule.pattern, rule.replacement].map(
      (steps) => formsOf(steps, fields, target) ?? [],
    );
    const effect = sides.flat().flatMap((form) => form.effect);
    const isAddressed = (part: ValueLeaf): part is CellLeaf =>
      part.kind === 'cell' && part.register === undefined && !memories[part.memory]?.role;
    const distinct = (parts: readonly ValueLeaf[]) => [
      ...new Map(parts.filter(isAddressed).map((cell) => [JSON.stringify(cell), cell])).values(),
    ];
    this.cells = distinct([...readBy(effect), ...assignedBy(effect)]);
    this.pointers = this.cells
      .flatMap(({ index }) => leavesOf(index))
      .reduce((mask, part) => mask | (this.locationOf(part) & ~locations.mode), 0);

    const inputs =
      sides.reduce((mask, forms) => mask | readFirst(forms), 0) & ~this.pointers & ~locations.mode;
    this.settings = [
      ...bench.settings(
        readBy(effect).filter((part) => 'pin' in part || this.locationOf(part) & inputs),
      ),
      ...distinct(readBy(effect)).map((cell, order) => this.cellSetting(cell, order)),
    ];
  }

  judge(limit: number): Verdict {
    const { rule, bench, settings } = this;
    const inputs = rule.variables.map(
      ({ name, sort }) => new Input(name, sort === 'byte' ? BYTE_VALUES : 1),
    );
    const fixed = inputs.filter(({ size }) => size > 1);
    const varying = settings.map(({ input }) => input);
    const spoiled = bench.twins(rule.spoils);
    const aim = this.aimer();

    const prepare = (): Attempt | undefined => {
      const bindings = inputs.map(({ size, value }, slot) =>
        size > 1 ? value : (this.fields[slot] ?? 0),
      );
      if (!meetsGuards(rule, bindings)) return undefined;
      const pattern = this.assemble(rule.pattern, bindings, PATTERN);
      const replacement = this.assemble(rule.replacement, bindings, REPLACEMENT);
      bench.scramble();
      return () => {
        bench.begin(PATTERN, REPLACEMENT);
        if (!aim()) return false;
        for (const setting of settings) setting.apply();
        const exits = this.run(pattern, replacement);
        for (const [mine, theirs] of spoiled) mine.set(theirs.get());
        const fault = exits ?? bench.difference();
        if (!fault) return true;
        const named = rule.variables.flatMap(({ name, sort }, slot) =>
          sort === 'label' ? [] : [`${name} = ${bindings[slot]}`],
        );
        return `for ${[...named, ...varying].join(', ') || 'some state'}: ${fault}`;
      };
    };
    return conduct({ fixed, varying, noise: bench.noise, prepare }, limit);
  }

  private locationOf(part: ValueLeaf): Mask {
    const { states, locations } = this.bench.target.machine;
    if (part.kind === 'state') return locations.named[states[part.state]?.name ?? ''] ?? 0;
    return part.kind === 'cell' ? (locations.registers[part.register ?? -1] ?? 0) : 0;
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
    const registers = target.machine.registers.map((cell) => model.address(cell));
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

  private assemble(steps: readonly RewriteStep[], bindings: Bindings, start: number): Code {
    const { rule, bench } = this;
    const lines = steps.map((step): Line => {
      const { form, operand } = present(instantiate(step, bindings, bench.target), 'form');
      const hole = step.holes[step.operand];
      if (form.flow === 'next' || hole?.kind !== 'leaf')
        return { kind: 'instruction', form, operand };
      return { kind: 'instruction', form, target: String(hole.leaf) };
    });
    if (rule.follows !== undefined) lines.push({ kind: 'label', name: String(rule.follows) });
    const exits = rule.variables.map((_, slot) => EXITS + slot * EXIT_BYTES);
    const labels = new Map(exits.map((address, slot) => [String(slot), address]));
    const code = new Code(lines, start, labels, bench.jump, [
      bench.model.chip.rom,
      bench.subject.chip.rom,
    ]);
    for (const address of exits) code.stopAt(address);
    return code;
  }

  /** Says so if the two sides leave differently. */
  private run(pattern: Code, replacement: Code): string | undefined {
    const { model, subject } = this.bench;
    pattern.run(model);
    replacement.run(subject);
    const exitOf = (address: number, { end }: Code) =>
      address === end ? 'on' : `to ${this.rule.variables[(address - EXITS) / EXIT_BYTES]?.name}`;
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
    const [fields] = fieldChoices(rule, target);
    return fields && formsOf(stepsOf(rule), fields, target);
  });
  if (chips.length === 0) return untried('no chip has all of its instructions');
  const trials = chips.flatMap(({ target }) =>
    fieldChoices(rule, target).map((fields) => ({ target, fields })),
  );
  return judgeAll(trials, ({ target, fields }) =>
    new RewriteTrial(rule, fields, benchFor(target)).judge(limit),
  );
}

export function rewriteClaims(tables: Tables): Claim[] {
  return tables.rewrites.map((rule) => ({
    place: rule.place,
    text: rule.text,
    judge: (limit) => judgeRewrite(rule, tables, limit),
  }));
}
