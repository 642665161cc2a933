// What stands in for each instruction that cannot reach. Entries are only ever added, so layout
// comes to a fixed point.
import { groupBy, present } from '../../../semantics/base/support.js';
import type { Mark, Site } from '../../../semantics/ir/trees.js';
import type { Place } from '../../machine/machine.js';
import { TARGET, type PageRule, type PageStep } from '../../machine/rules.js';
import type { Target } from '../../machine/target.js';
import { labelMaker, type Instruction, type JumpTable } from '../code.js';
import type { Atom, Placement } from './atoms.js';
import { jumpTo, pageRulesFor } from './jumps.js';

export type Banks = NonNullable<PageRule['banks']>;

/** Only bank rules of unequal sizes could move a jump to and fro for ever. */
const MOST_CHANGES_OF_BANK = 32;

export const readerLabel = (table: string) => `${table}.reader`;

export class Mending {
  /** Code that each of these tables needs in its own page. */
  readonly readers = new Map<string, readonly Atom[]>();
  /** Jump tables that now lie next to their jump. */
  readonly moved = new Set<string>();
  private readonly used: Place[] = [];
  private readonly replacements = new Map<Instruction, readonly Atom[]>();
  /** What a jump or call has become so as to select banks, and how often that has changed. */
  private readonly far = new Map<Instruction, { atoms: readonly Atom[]; changes: number }>();
  /** By the instruction that bears the target in such a replacement. */
  private readonly crossings = new WeakMap<
    Instruction,
    { instruction: Instruction; selected: Banks }
  >();
  private resetJump: Instruction | undefined;
  private readonly newLabel = labelMaker('p');

  constructor(
    private readonly target: Target,
    private readonly jumpTables: ReadonlyMap<string, JumpTable>,
  ) {}

  atoms(code: Instruction | Mark): readonly Atom[] {
    const atoms = (code.kind === 'instruction' && this.replacements.get(code)) || [code];
    if (this.far.size === 0) return atoms;
    return atoms.flatMap(
      (atom) => (atom.kind === 'instruction' && this.far.get(atom)?.atoms) || atom,
    );
  }

  /** The jump from reset, which is the same instruction in every arrangement. */
  fromReset(label: string, site: Site): readonly Atom[] {
    return this.atoms((this.resetJump ??= jumpTo(label, site, this.target)));
  }

  /** How often each page rule is used among these placements. */
  fired(placements: readonly Placement[]): Map<Place, number> {
    const crossed = placements.flatMap(({ content }) =>
      content.kind === 'instruction' && content.rule && this.crossings.has(content)
        ? [content.rule]
        : [],
    );
    const uses = groupBy([...this.used, ...crossed], (place) => place);
    return new Map([...uses].map(([place, { length }]) => [place, length]));
  }

  /** The jump or call that a placed one stands for, and the banks that it selects, if any. */
  crossingOf(placed: Instruction): { instruction: Instruction; selected?: Banks } {
    return this.crossings.get(placed) ?? { instruction: placed };
  }

  /** From now on the instruction selects these banks. False if it cannot. */
  cross(instruction: Instruction, banks: Banks): boolean {
    const changes = (this.far.get(instruction)?.changes ?? 0) + 1;
    const mayChange = instruction.site.mendsPages && changes <= MOST_CHANGES_OF_BANK;
    const atoms = mayChange && this.acrossBanks(instruction, banks);
    if (atoms) this.far.set(instruction, { atoms, changes });
    return Boolean(atoms);
  }

  /** Absent if the chip has no rule for it. */
  acrossBanks(instruction: Instruction, selected: Banks): Atom[] | undefined {
    const rule = pageRulesFor(instruction.form, this.target).find(
      ({ banks }) => banks?.from === selected.from && banks.to === selected.to,
    );
    const atoms = rule && this.expand(rule.steps, instruction.target, instruction, rule);
    for (const atom of atoms ?? []) {
      if (atom.kind === 'instruction' && atom.target === instruction.target)
        this.crossings.set(atom, { instruction, selected });
    }
    return atoms;
  }

  /** False if there is nothing more to try. */
  mend(instruction: Instruction): boolean {
    if (!instruction.site.mendsPages || this.replacements.has(instruction)) return false;
    const jumpTable = this.jumpTables.get(instruction.table ?? '');
    const atoms = jumpTable ? this.withTable(instruction, jumpTable) : this.rewritten(instruction);
    if (!atoms) return false;
    this.replacements.set(instruction, atoms);
    for (const atom of atoms)
      if (atom.kind === 'instruction' && atom !== instruction) this.replacements.set(atom, [atom]);
    return true;
  }

  /** The jump, its table, and a far jump for each target, to lie together in one page. */
  private withTable(instruction: Instruction, table: JumpTable): Atom[] {
    this.moved.add(table.name);
    const near = new Map([...new Set(table.targets)].map((far) => [far, this.newLabel('near')]));
    return [
      instruction,
      { ...table, targets: table.targets.map((far) => near.get(far) as string) },
      ...[...near].flatMap(([far, name]): Atom[] => [
        { kind: 'label', name },
        jumpTo(far, instruction.site, this.target),
      ]),
    ];
  }

  private rewritten(instruction: Instruction): Atom[] | undefined {
    const [rule] = pageRulesFor(instruction.form, this.target);
    if (!rule) return undefined;
    this.used.push(rule.place);
    const { table, target } = instruction;
    if (!rule.reader || !table) return this.expand(rule.steps, target, instruction, rule);
    if (!this.readers.has(table))
      this.readers.set(table, this.expand(rule.reader, undefined, instruction, rule));
    return this.expand(rule.steps, readerLabel(table), instruction, rule);
  }

  private expand(
    steps: readonly PageStep[],
    target: string | undefined,
    original: Instruction,
    rule: PageRule,
  ): Atom[] {
    const labels = new Map([[TARGET, target]]);
    for (const step of steps)
      if (step.kind === 'label') labels.set(step.name, this.newLabel(step.name));
    return steps.map((step): Atom => {
      if (step.kind === 'label') return { kind: 'label', name: labels.get(step.name) as string };
      const form = present(this.target.forms.get(step.text), 'form');
      const table = form.reach === 'table' ? original.table : undefined;
      return {
        kind: 'instruction',
        form,
        target: step.target && labels.get(step.target),
        table,
        rule: rule.place,
        site: original.site,
      };
    });
  }
}
