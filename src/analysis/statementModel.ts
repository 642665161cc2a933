// The statements of the IR, as the analyses see them.
import { bitRange, union } from '../../semantics/base/bitSets.js';
import { memoised, present } from '../../semantics/base/support.js';
import { valueOfTree } from '../../semantics/ir/folding.js';
import { OPERATIONS } from '../../semantics/ir/operations.js';
import {
  accessesIn,
  controlOfStatement,
  treesIn,
  UNEXPOSED,
  type Statement,
} from '../../semantics/ir/statements.js';
import {
  constantOf,
  destinationOf,
  isOperationTree,
  nameIn,
  type OperationTree,
  type Tree,
  type Variable,
  type VariableTree,
} from '../../semantics/ir/trees.js';
import { commandFor, statesOfFlag, tryCommand } from '../machine/commands.js';
import {
  inSequence,
  NO_TRAITS,
  operationTraits,
  writesOf,
  type Traits,
} from '../machine/footprints.js';
import type { LocationSet } from '../machine/locations.js';
import { perTarget, type Target } from '../machine/target.js';
import { switchesMode } from './settings.js';
import {
  effectOfUserCode,
  isUserCode,
  switchOfUserCode,
  type StepEffect,
  type StepModel,
  type Switching,
} from './steps.js';

/** The cells of RAM in which calls keep their frames. */
export const stackCells = perTarget(({ locations, chip }) =>
  locations.ramCells(chip.geometry.frames.flat()),
);

/** To touch the cell of a frame is to touch the stack. */
export const withStack = (cells: LocationSet, target: Target): LocationSet =>
  cells & stackCells(target) ? cells | target.locations.stack : cells;

const flagLocations = perTarget((target) => {
  const symbols = target.chip.declares.flatMap(({ kind, symbol }) =>
    kind === 'flag' ? [symbol] : [],
  );
  const locationOf = (state: number) => target.locations.of({ kind: 'state', state });
  return new Map(
    symbols.map((symbol) => [symbol, union(statesOfFlag(symbol, target), locationOf)]),
  );
});

/** The flags that an operation reads or sets by itself. */
export function flagsOf({ op, args }: OperationTree, target: Target): LocationSet {
  const { flags } = target.locations;
  if (op === 'flag' || op === 'setFlag')
    return flagLocations(target).get(nameIn(args[0]) ?? '') || flags;
  return op === 'status' || op === 'setStatus' ? flags : 0n;
}

/** What an access to a variable with an address may touch: a register, a cell, or all of an array. */
export function locationsOf(
  { variable, offset, args }: VariableTree,
  { locations }: Target,
): LocationSet {
  const { memory, address, size, isRegister } = variable;
  if (memory === 'ROM' || address === undefined) return 0n;
  if (isRegister) return locations.register(address);
  return args.length > 0
    ? locations.cells(memory, address, size)
    : locations.cells(memory, address + offset);
}

/** The cells that a statement's accesses read, and those that it stores to. */
export function accessedBy(statement: Statement, locate: (access: VariableTree) => LocationSet) {
  const tree = 'tree' in statement ? statement.tree : undefined;
  const place = tree && destinationOf(tree);
  const overwrites = tree && isOperationTree(tree) && OPERATIONS[tree.op].overwrites;
  const read = accessesIn(statement).filter((access) => !(overwrites && access === place));
  return {
    loads: union(read, locate),
    stores: place?.op === 'variable' ? locate(place) : 0n,
    place,
  };
}

export class StatementModel implements StepModel<Statement> {
  readonly controlOf = controlOfStatement;
  /** A variable that has no address yet has a location to itself. */
  private readonly unplaced: ReadonlyMap<Variable, LocationSet>;

  constructor(
    private readonly target: Target,
    variables: readonly Variable[],
  ) {
    const unplaced = variables.filter(
      ({ address, memory }) => address === undefined && memory !== 'ROM',
    );
    this.unplaced = new Map(
      unplaced.map((variable, index) => [variable, bitRange(target.locations.firstSpare + index)]),
    );
  }

  locationOf(variable: Variable): LocationSet {
    return present(this.unplaced.get(variable), 'unplaced variable');
  }

  private readonly locate = (access: VariableTree): LocationSet => {
    const own = this.unplaced.get(access.variable) ?? locationsOf(access, this.target);
    return withStack(own, this.target) | (access.aliases ?? 0n);
  };

  readonly effectOf = memoised((statement: Statement): StepEffect => {
    if (isUserCode(statement)) return effectOfUserCode(statement, this.target);
    const { accumulator, carries, stack } = this.target.locations;
    const traits = treesIn(statement)
      .map((tree) => this.traitsOf(tree))
      .reduce(inSequence);
    const { loads, stores, place } = accessedBy(statement, this.locate);
    const lost =
      (statement.keepsAccumulator ? 0n : accumulator) | (statement.spoilsCarry ? carries : 0n);
    const isExact = place?.op === 'variable' && !place.variable.isArray && !place.isVolatile;
    const { clobbered, observed } = statement.exposure ?? UNEXPOSED;
    return {
      clobbered,
      observed,
      reads: traits.reads | loads,
      writes: writesOf(traits) | lost | stores,
      kills:
        ((writesOf(traits) | lost) & (accumulator | carries)) | (isExact ? stores & ~stack : 0n),
      isRemovable: false,
    };
  });

  private traitsOf(tree: Tree): Traits {
    const { locations } = this.target;
    if (tree.op === 'variable' && tree.args.length > 0) return operationTraits('offset', locations);
    if (!isOperationTree(tree)) return NO_TRAITS;
    if (tree.op === 'flag') return { ...NO_TRAITS, reads: flagsOf(tree, this.target) };
    if (tree.op === 'setFlag') return { ...NO_TRAITS, defines: flagsOf(tree, this.target) };
    return operationTraits(tree.op, locations, constantOf(tree.args[1]));
  }

  readonly switchOf = memoised((statement: Statement): Switching | undefined => {
    if (isUserCode(statement)) return switchOfUserCode(statement, this.target);
    const { tree } = statement;
    if (statement.kind !== 'do' || !isOperationTree(tree)) return undefined;
    const [first] = tree.args;
    const { defines = [], flow } = OPERATIONS[tree.op];
    const setsDevice = tree.op === 'set' && first?.op === 'device';
    if (flow || !(setsDevice || defines.includes('mode') || defines.includes('outside')))
      return undefined;

    const command = commandFor(tree.op, nameIn(setsDevice ? first.args[0] : first), this.target);
    if (!command) return 'unknown';
    if (!command.forms.some(({ form }) => switchesMode(form, this.target))) return undefined;
    const operand = tree.args.at(-1);
    return (probe) => tryCommand(command, probe, operand && constantOf(valueOfTree(operand)));
  });
}
