// The one allocator: it gives an address to each variable that has none, temporaries included.
//
// It colours the interference graph greedily. Variables are taken in order of worth, and each gets
// the cheapest address that no variable it interferes with has. Two interfere if one is written
// while the other is in use. A temporary is in use where it is live, so the one of `A * B` and that
// of the next statement share a byte. A declared variable can be watched in a debugger, and so is in
// use for as long as any routine that names it is under way.
import { union } from '../../semantics/base/bitSets.js';
import { usableRam, type Geometry } from '../../semantics/base/chip.js';
import type { Message } from '../../semantics/base/messages.js';
import { problem, type Problem } from '../../semantics/base/problems.js';
import { groupBy, memoised, range } from '../../semantics/base/support.js';
import { FORWARDING_MESSAGES } from '../../semantics/extending/messages.js';
import { stepsOf, type Routine } from '../../semantics/ir/blocks.js';
import {
  accessesIn,
  mapAllTrees,
  performs,
  type IrProgram,
} from '../../semantics/ir/statements.js';
import { node, type Tree, type Variable, type VariableTree } from '../../semantics/ir/trees.js';
import { analyseIr, type IrAnalysis } from '../analysis/analyses.js';
import { Overlap } from '../analysis/overlap.js';
import { settingsFor } from '../analysis/settings.js';
import { isUserCode } from '../analysis/steps.js';
import type { LocationSet } from '../machine/locations.js';
import { perTarget, type Target } from '../machine/target.js';
import { addressed } from './selection/addressing.js';
import { selectorFor } from './selection/program.js';

export const ALLOCATION_MESSAGES = {
  noRoom: {
    code: 'E541',
    text: 'NO ROOM IN id FOR id',
    help: 'Make variables local, so that they can share, or move an array to XRAM with NAME[,XRAM].',
  },
} satisfies Record<string, Message>;

interface Allocation {
  readonly addresses: ReadonlyMap<Variable, number>;
  readonly problems: Problem[];
}

interface Lifetime {
  readonly variable: Variable;
  readonly accesses: readonly VariableTree[];
  /** The routines that declare or name it. */
  readonly homes: readonly Routine[];
  /** The routines that can run from their start while it is in use. */
  spans(overlap: Overlap): ReadonlySet<Routine>;
  /** For a temporary: its location, and all that is live where it is written. */
  readonly location?: LocationSet;
  readonly meets: LocationSet;
}

/** Temporaries come first, as a statement cannot do without them; then the most used scalars. */
function worth({ variable, accesses }: Lifetime): number {
  if (variable.scope === 'temporary') return Number.MAX_SAFE_INTEGER;
  return variable.isArray ? -1 : accesses.length;
}

const needsAddress = ({ address, memory }: Variable) => address === undefined && memory !== 'ROM';

/** Whether any bank may come to be selected. The user's machine code may use them all. */
function usesAllBanks({ graph, model, target }: IrAnalysis): boolean {
  return stepsOf(graph).some((step) => {
    if (isUserCode(step) || performs(step, 'setStatus')) return true;
    const switching = model.switchOf(step);
    const settings = settingsFor(target);
    const { evident, others } = switching
      ? settings.after(settings.atReset, switching)
      : { evident: settings.atReset, others: [] };
    return [evident, ...others].some(({ bank }) => bank > 0);
  });
}

/** The addresses that neither the compiler nor one of these variables has, in rising order. */
export function freeAddresses(
  { memory, capacity }: Pick<Variable, 'memory' | 'capacity'>,
  variables: readonly Pick<Variable, 'memory' | 'address' | 'size'>[],
  sparesBanks: boolean,
  geometry: Geometry,
): number[] {
  const declared = variables.flatMap((other) =>
    other.memory === memory && other.address !== undefined ? range(other.address, other.size) : [],
  );
  const taken = new Set([
    ...declared,
    ...(memory === 'RAM' && sparesBanks ? geometry.banks.flat() : []),
  ]);
  const usable = memory === 'RAM' ? usableRam(geometry, capacity, [0]) : range(0, capacity);
  return usable.filter((address) => !taken.has(address));
}

export class Allocator {
  readonly overlap: Overlap;
  /** Variables are kept apart for a callback that may never come, but no program is refused for it. */
  private readonly evidentOverlap: Overlap;
  readonly sparesBanks: boolean;
  private readonly analysis: IrAnalysis;

  constructor(
    private readonly program: IrProgram,
    private readonly target: Target,
  ) {
    this.analysis = analyseIr(program, target);
    this.overlap = new Overlap(this.analysis, true);
    this.evidentOverlap = new Overlap(this.analysis, false);
    this.sparesBanks = usesAllBanks(this.analysis);
  }

  place(variables: readonly Variable[]): Allocation {
    const lifetimes = this.lifetimesOf(variables).sort((a, b) => worth(b) - worth(a));
    const byWorth = this.colour(lifetimes);
    if (byWorth.problems.length === 0) return byWorth;
    // Small ones may have cut up the room that a large one needs, which first fit decreasing avoids.
    const bySize = this.colour(lifetimes.toSorted((a, b) => b.variable.size - a.variable.size));
    return bySize.problems.length === 0 ? bySize : byWorth;
  }

  private colour(lifetimes: readonly Lifetime[]): Allocation {
    const addresses = new Map<Variable, number>();
    const problems = lifetimes.flatMap((lifetime) => {
      const { variable } = lifetime;
      const rivals = lifetimes
        .filter((other) => addresses.has(other.variable) && this.interfere(lifetime, other))
        .map((other) => ({ ...other.variable, address: addresses.get(other.variable) }));
      const address = this.cheapest(variable, rivals);
      if (address !== undefined) addresses.set(variable, address);
      return this.problemsOf(lifetime, address !== undefined);
    });
    return { addresses, problems };
  }

  private lifetimesOf(variables: readonly Variable[]): Lifetime[] {
    const { graph, model, liveness } = this.analysis;
    const steps = graph.blocks.flatMap(({ steps: own, routine }) =>
      own.map((step) => ({ step, routine })),
    );
    const uses = groupBy(
      steps.flatMap((one) => accessesIn(one.step).map((access) => ({ ...one, access }))),
      ({ access }) => access.variable,
    );
    const leaving = steps.filter(({ step }) => this.overlap.enteredBy(step).length > 0);
    const gotoTargets = graph.blocks.filter((block) =>
      graph.predecessors(block).some((from) => graph.exitOf(from).escapes),
    );

    return variables.map((variable) => {
      const own = uses.get(variable) ?? [];
      const accesses = own.map(({ access }) => access);
      const users = own.map(({ routine }) => routine);
      if (variable.scope !== 'temporary') {
        const homes = [...new Set([graph.block(variable.owner).routine, ...users])];
        const spans = memoised((overlap: Overlap) => overlap.activatedFrom(homes));
        return { variable, accesses, homes, spans, meets: 0n };
      }

      const location = model.locationOf(variable);
      const homes = [...new Set(users)];
      const held = leaving.filter(
        ({ step, routine }) => homes.includes(routine) && liveness().after(step) & location,
      );
      // A GOTO may lead out of its routine and back in.
      const passed = gotoTargets.filter(
        (block) => !homes.includes(block.routine) && liveness().before(block) & location,
      );
      const spans = memoised((overlap: Overlap) =>
        overlap.activatedFrom([
          ...held.flatMap(({ step }) => overlap.enteredBy(step)),
          ...passed.map(({ routine }) => routine),
        ]),
      );
      const meets = union(own, ({ step }) =>
        model.effectOf(step).writes & location ? liveness().after(step) : 0n,
      );
      return { variable, accesses, homes, spans, location, meets };
    });
  }

  private interfere(a: Lifetime, b: Lifetime): boolean {
    const disturbs = (one: Lifetime, other: Lifetime) =>
      one.homes.some((home) => other.spans(this.overlap).has(home)) ||
      Boolean(other.location && one.meets & other.location);
    const interleave = a.homes.some((first) =>
      b.homes.some((second) => this.overlap.mayInterleave(first, second)),
    );
    return disturbs(a, b) || disturbs(b, a) || interleave;
  }

  /** By the bytes that it takes to load from there, and between equals the lowest. */
  private cheapest(variable: Variable, rivals: readonly Variable[]): number | undefined {
    const { program, target, sparesBanks } = this;
    const free = freeAddresses(
      variable,
      [...program.variables, ...rivals],
      sparesBanks,
      target.chip.geometry,
    );
    const fitting = free.filter(
      (first, index) => free[index + variable.size - 1] === first + variable.size - 1,
    );
    const costs = fitting.map((first) => loadCost(target)(placedAt(variable, first, target)));
    return fitting[costs.indexOf(Math.min(...costs))];
  }

  /** Storage is static, so a temporary cannot serve two activations of its routine. */
  private problemsOf(
    { variable, accesses: [use], homes: [home], spans }: Lifetime,
    isPlaced: boolean,
  ): Problem[] {
    if (variable.scope !== 'temporary') {
      return isPlaced
        ? []
        : [problem(ALLOCATION_MESSAGES.noRoom, variable, variable.memory, variable.name)];
    }
    if (!use || !home) return [];
    if (!isPlaced) return [problem(FORWARDING_MESSAGES.noRam, use)];
    if (this.evidentOverlap.mayInterleave(home, home))
      return [problem(FORWARDING_MESSAGES.sharedWithHandler, use, home.name)];
    return spans(this.evidentOverlap).has(home)
      ? [problem(FORWARDING_MESSAGES.heldAcrossRecursion, use, home.name)]
      : [];
  }
}

function placedAt(variable: Variable, first: number, { chip }: Target): Variable {
  const isRegister =
    variable.memory === 'RAM' && !variable.isArray && first < chip.geometry.registers;
  return { ...variable, address: first, isRegister };
}

const loadCost = perTarget((target) => {
  const costs = new Map<string, number>();
  return (variable: Variable): number => {
    const key = `${variable.memory} ${variable.isRegister} ${variable.address}`;
    const load = node(
      'setAccumulator',
      addressed({ op: 'variable', variable, offset: 0, args: [], span: variable.span }),
    );
    const cost = costs.get(key) ?? selectorFor(target).cover(load, 0n)?.bytes ?? Infinity;
    costs.set(key, cost);
    return cost;
  };
});

/** The same program with an address for every variable that is used, unless there is a problem. */
export function allocate(
  program: IrProgram,
  target: Target,
): { program: IrProgram; problems: Problem[] } {
  const unplaced = program.variables.filter(needsAddress);
  if (unplaced.length === 0) return { program, problems: [] };
  const { addresses, problems } = new Allocator(program, target).place(unplaced);
  const placed = new Map(
    [...addresses].map(([variable, first]) => [variable, placedAt(variable, first, target)]),
  );
  const moved = (tree: Tree): Tree =>
    tree.op === 'variable'
      ? { ...tree, variable: placed.get(tree.variable) ?? tree.variable }
      : tree;
  return {
    problems,
    program: {
      ...mapAllTrees(program, moved),
      variables: program.variables.map((variable) => placed.get(variable) ?? variable),
    },
  };
}
