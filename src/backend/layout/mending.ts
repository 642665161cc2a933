// What stands in for each instruction that cannot reach. Entries are only ever added, so layout
// comes to a fixed point.
import { groupBy } from '../../../semantics/base/support.js';
import { labelMaker, mark, type Mark, type Site } from '../../../semantics/ir/blocks.js';
import { instruction, UNTOUCHED, type Instruction } from '../../machine/code.js';
import { expansionOf, jumpTo, type Banks, type Expansion } from '../../machine/jumps.js';
import type { Place } from '../../machine/machine.js';
import type { PageRule } from '../../machine/rules.js';
import type { Target } from '../../machine/target.js';
import { TARGET } from '../../machine/templates.js';
import { jumpTableOf, type Atom, type JumpTable, type Placement } from './atoms.js';

/** Only bank rules of unequal sizes could move a jump to and fro for ever. */
const MOST_CHANGES_OF_BANK = 32;

export const readerLabel = (table: string) => `${table}.reader`;

export class Mending {
  /** Code that each of these tables needs in its own page. */
  readonly readers = new Map<string, readonly Atom[]>();
  /** Jump tables that now lie next to their jump. */
  readonly moved = new Set<string>();
  /** The reads of a table that have become calls. */
  readonly distantReads = new Set<Instruction>();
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
    private readonly mendsAll = false,
  ) {}

  /** Whether the code from this place may be moved or rewritten. */
  allows(site: Site): boolean {
    return this.mendsAll || site.mendsPages;
  }

  atoms(code: Instruction | Mark): readonly Atom[] {
    const atoms = (code.kind === 'instruction' && this.replacements.get(code)) || [code];
    if (this.far.size === 0) return atoms;
    return atoms.flatMap(
      (atom) => (atom.kind === 'instruction' && this.far.get(atom)?.atoms) || atom,
    );
  }

  /** The jump from reset, which is the same instruction in every arrangement. */
  fromReset(label: string, site: Site): readonly Atom[] {
    return this.atoms((this.resetJump ??= jumpTo(label, { site, safety: UNTOUCHED }, this.target)));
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
    const mayChange = this.allows(instruction.site) && changes <= MOST_CHANGES_OF_BANK;
    const atoms = mayChange && this.acrossBanks(instruction, banks);
    if (atoms) this.far.set(instruction, { atoms, changes });
    return Boolean(atoms);
  }

  /** Absent if the chip has no rule for it. */
  acrossBanks(instruction: Instruction, selected: Banks): Atom[] | undefined {
    const expansion = expansionOf(instruction, this.target, selected);
    const atoms =
      expansion && this.atomsOf(expansion.steps, instruction.target, instruction, expansion.rule);
    for (const atom of atoms ?? []) {
      if (atom.kind === 'instruction' && atom.target === instruction.target)
        this.crossings.set(atom, { instruction, selected });
    }
    return atoms;
  }

  /** False if there is nothing more to try. */
  mend(instruction: Instruction): boolean {
    if (!this.allows(instruction.site) || this.replacements.has(instruction)) return false;
    const jumpTable = jumpTableOf(instruction);
    const atoms = jumpTable ? this.withTable(instruction, jumpTable) : this.rewritten(instruction);
    if (!atoms) return false;
    this.replacements.set(instruction, atoms);
    for (const atom of atoms) if (atom.kind === 'instruction') this.replacements.set(atom, [atom]);
    return true;
  }

  /** The jump, its table, and a far jump for each target, to lie together in one page. */
  private withTable(instruction: Instruction, table: JumpTable): Atom[] {
    this.moved.add(table.name);
    const near = new Map([...new Set(table.targets)].map((far) => [far, this.newLabel('near')]));
    const targets = table.targets.map((far) => near.get(far) as string);
    return [
      { ...instruction, cases: targets },
      { ...table, targets },
      ...[...near].flatMap(([far, name]): Atom[] => [
        { kind: 'label', name },
        jumpTo(far, { site: instruction.site, safety: UNTOUCHED }, this.target),
      ]),
    ];
  }

  private rewritten(original: Instruction): Atom[] | undefined {
    const expansion = expansionOf(original, this.target);
    if (!expansion) return undefined;
    const { rule, steps, reader } = expansion;
    const { table, target } = original;
    this.used.push(rule.place);
    if (!reader || !table) return this.atomsOf(steps, target, original, rule);
    this.distantReads.add(original);
    if (!this.readers.has(table))
      this.readers.set(table, this.atomsOf(reader, undefined, original, rule));
    return this.atomsOf(steps, readerLabel(table), original, rule);
  }

  private atomsOf(
    steps: Expansion['steps'],
    target: string | undefined,
    original: Instruction,
    rule: PageRule,
  ): Atom[] {
    const labels = new Map([[TARGET, target]]);
    for (const step of steps) if ('name' in step) labels.set(step.name, this.newLabel(step.name));
    return steps.map((step): Atom => {
      if ('name' in step) return mark(labels.get(step.name) as string);
      const table = step.form.readsPage ? original.table : undefined;
      const parts = { ...step, target: step.target && labels.get(step.target), table };
      return instruction(parts, { ...original, rule: rule.place }, this.target);
    });
  }
}
