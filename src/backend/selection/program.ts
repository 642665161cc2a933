// Selects instructions for a whole program, one statement at a time.
import { union } from '../../../semantics/base/bitSets.js';
import type { Problem } from '../../../semantics/base/problems.js';
import { count, groupBy } from '../../../semantics/base/support.js';
import {
  blocksOf,
  labelMaker,
  mark,
  type Block,
  type Directive,
  type Item,
} from '../../../semantics/ir/blocks.js';
import {
  treesIn,
  UNEXPOSED,
  type Do,
  type IrProgram,
  type Promises,
  type Statement,
} from '../../../semantics/ir/statements.js';
import { isOperationTree, mapTree, targetOf, type Tree } from '../../../semantics/ir/trees.js';
import { accessedBy, flagsOf, locationsOf } from '../../analysis/statementModel.js';
import { isUserCode } from '../../analysis/steps.js';
import {
  flowOfCode,
  type Code,
  type Instruction,
  type MachineProgram,
  type Provenance,
  type Safety,
} from '../../machine/code.js';
import type { Locations, LocationSet } from '../../machine/locations.js';
import type { Place } from '../../machine/machine.js';
import { perTarget, type Target } from '../../machine/target.js';
import { addressed } from './addressing.js';
import { emit, untimed, type Emitted } from './emit.js';
import { refusal } from './refusal.js';
import { Selector, type Cover } from './selector.js';
import { simplifier } from './simplify.js';
import { lowerSwitch, type Dispatch } from './switches.js';

export interface Selection {
  readonly code: MachineProgram;
  readonly problems: readonly Problem[];
  /** How often each rule was used. */
  readonly fired: ReadonlyMap<Place, number>;
}

export const selectorFor = perTarget((target) => new Selector(target));

const simplifiers = perTarget((target) => simplifier(target, ({ isAlways }) => isAlways));

/** A tree as the selection rules see it. */
function lowered(tree: Tree, target: Target): Tree {
  const simplify = simplifiers(target);
  return mapTree(tree, (part) => simplify(addressed(part)));
}

/** Without analysis, whatever the language promises to keep counts as live. */
function promised(
  { keepsAccumulator, spoilsCarry, sparesScratch, pointer }: Promises,
  locations: Locations,
): LocationSet {
  return (
    (keepsAccumulator ? locations.accumulator : 0n) |
    (spoilsCarry ? 0n : locations.carries) |
    (sparesScratch ? locations.scratch : 0n) |
    (pointer === undefined ? 0n : locations.register(pointer))
  );
}

/** Absent if the tables have no code for it. */
export function coverOf(statement: Do, target: Target): Cover | undefined {
  return selectorFor(target).cover(
    lowered(statement.tree, target),
    promised(statement, target.locations),
  );
}

/** The locations that the code of a statement writes. */
export function changesOf(statement: Statement, romBytes: number, target: Target): LocationSet {
  const parts: Item<Statement>[] =
    statement.kind === 'switch'
      ? lowerSwitch(statement, labelMaker(''), romBytes, target)
      : [statement];
  return union(parts, (part) => (part.kind === 'do' && coverOf(part, target)?.changes) || 0n);
}

/** The one instruction that performs a tree and keeps all else, if the tables have one. */
export function selectOne(
  tree: Tree,
  { site, safety }: Provenance,
  target: Target,
): Instruction | undefined {
  const cover = selectorFor(target).cover(tree, target.locations.working);
  const emission = { site, safety, target, newLabel: labelMaker('') };
  const [only, ...others] = cover ? emit(cover, targetOf(tree), emission) : [];
  return only?.kind === 'instruction' && others.length === 0 ? only : undefined;
}

function safetyOf(statement: Statement, target: Target): Safety {
  const { loads, stores } = accessedBy(statement, (access) =>
    access.variable.isRegister ? 0n : locationsOf(access, target) | (access.aliases ?? 0n),
  );
  const volatile = union(treesIn(statement), (tree) => {
    if (tree.op === 'variable') return tree.isVolatile ? locationsOf(tree, target) : 0n;
    return isOperationTree(tree) && tree.isVolatile ? flagsOf(tree, target) : 0n;
  });
  const { clobbered, observed } = statement.exposure ?? UNEXPOSED;
  return { clobbered, observed, loads, stores, volatile };
}

/** A rule may read back what it has stored, and that store is then not dead. */
function withReadsBack(code: Emitted[], { memory }: Locations): Emitted[] {
  const store = code.findIndex((one) => one.kind === 'instruction' && one.writes & memory);
  return code.map((one, index) => {
    if (store < 0 || index <= store || one.kind !== 'instruction' || !(one.reads & memory))
      return one;
    return { ...one, safety: { ...one.safety, loads: one.safety.loads | one.safety.stores } };
  });
}

class ProgramSelector {
  readonly problems: Problem[] = [];
  readonly fired = new Map<Place, number>();
  private readonly newLabel = labelMaker('s');
  /** For each switch, the jump tables that it has become. */
  private readonly jumpTables = new Map<string, string[]>();

  constructor(
    private readonly program: IrProgram,
    private readonly target: Target,
  ) {}

  /** The blocks of one busy wait become one step, and any other block becomes one or more. */
  select(blocks: readonly [Block<Statement>, ...Block<Statement>[]]): Block<Code>[] {
    const [{ ahead, label, routine, wait }] = blocks;
    const own = blocks.flatMap((block, index) => [
      ...(index > 0 ? [...block.ahead, mark(block.label)] : []),
      ...block.steps.flatMap((statement) => this.itemsOf(statement)),
    ]);
    const body: Item<Code>[] = wait
      ? [{ kind: 'timed', body: untimed(own as Emitted[]), site: wait }]
      : own;
    const directives = ahead.flatMap((one): Directive[] =>
      one.kind === 'jumpTable'
        ? (this.jumpTables.get(one.name) ?? []).map((name) => ({ ...one, name }))
        : [one],
    );
    const last = blocks.at(-1) as Block<Statement>;

    return blocksOf<Code>(
      [...directives, mark(label), ...body],
      { routine, next: last.next },
      flowOfCode,
      this.newLabel,
    );
  }

  private itemsOf(statement: Statement): Item<Code>[] {
    if (isUserCode(statement)) return [statement];
    const safety = safetyOf(statement, this.target);
    if (statement.kind === 'do') return this.perform(statement, safety);
    const parts = lowerSwitch(statement, this.newLabel, this.program.romBytes, this.target);
    this.jumpTables.set(
      statement.table,
      parts.flatMap((part) => ('cases' in part ? [part.table] : [])),
    );
    return parts.flatMap((part) => (part.kind === 'label' ? [part] : this.perform(part, safety)));
  }

  private perform(statement: Do | Dispatch, safety: Safety): Emitted[] {
    const { target, newLabel, fired } = this;
    const { tree, site, escapes } = statement;
    const cover = coverOf(statement, target);
    if (!cover) {
      this.problems.push(refusal(lowered(tree, target), site, selectorFor(target), target));
      return [];
    }
    const cases = 'cases' in statement ? statement.cases : undefined;
    const code = emit(cover, targetOf(tree), {
      site,
      safety,
      target,
      newLabel,
      cases,
      escapes,
      onRule: (place) => count(fired, place),
    });
    return withReadsBack(code, target.locations);
  }
}

export function selectProgram(program: IrProgram, target: Target): Selection {
  const selector = new ProgramSelector(program, target);
  const groups = groupBy(program.blocks, (block) => block.wait ?? block);
  const blocks = [...groups.values()].flatMap((group) =>
    selector.select(group as [Block<Statement>]),
  );
  const { main, handlers, taken, variables, globalTables, romBytes } = program;
  const { problems, fired } = selector;
  return {
    code: { blocks, main, handlers, taken, variables, globalTables, romBytes },
    problems,
    fired,
  };
}
