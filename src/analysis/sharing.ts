// Which accesses can be seen from outside the code that makes them: by a handler, by a master that
// shares the chip's flags, or through a variable that lies on a register or on the stack. The answer
// is written on each access, and goes wherever the access goes.
import { union } from '../../semantics/base/bitSets.js';
import { memoised } from '../../semantics/base/support.js';
import { stepsOf } from '../../semantics/ir/blocks.js';
import type { Visit } from '../../semantics/ir/forward.js';
import { mapTrees, type Statement } from '../../semantics/ir/statements.js';
import { isOperationTree } from '../../semantics/ir/trees.js';
import { footprintOf } from '../machine/footprints.js';
import type { LocationSet } from '../machine/locations.js';
import { perTarget } from '../machine/target.js';
import { modesOfIr, type IrAnalysis } from './analyses.js';
import { inBankCells, overlaidCells, registersAmong } from './banks.js';
import type { Mode, Run } from './modes.js';
import { flagsOf, locationsOf } from './statementModel.js';
import { isUserCode } from './steps.js';

/** Registers stand as their cells, so that two banks can be told apart. */
export interface Usage {
  readonly reads: LocationSet;
  readonly writes: LocationSet;
}

/** What the chip uses between instructions. A master that can set one flag can look at them all. */
export const sharedWithMaster = perTarget(({ machine, locations }) => {
  const { reads, writes } = footprintOf(machine.tick, locations);
  const used = (reads | writes) & locations.data;
  return used & locations.flags ? used | locations.flags : used;
});

/** The variables and flags that a step names. */
function usageOf(
  { step, fact }: Visit<Statement, Mode>,
  { graph, model, target }: IrAnalysis,
): Usage {
  const { everything, accumulator, carries } = target.locations;
  if (graph.controlOf(step).flow === 'return' && !isUserCode(step))
    return { reads: 0n, writes: 0n };
  const { reads, writes } = model.effectOf(step);
  const named = (set: LocationSet) =>
    inBankCells(set & everything & ~(accumulator | carries), fact.setting.bank, target);
  return { reads: named(reads), writes: named(writes) };
}

/** What a handler and its callees use, in one run of it. */
export const handlerUsage = memoised((analysis: IrAnalysis) =>
  memoised((run: Run<Statement>): Usage => {
    const usages = modesOfIr(analysis)
      .visitsWithin(run)
      .map((visit) => usageOf(visit, analysis));
    return {
      reads: union(usages, ({ reads }) => reads),
      writes: union(usages, ({ writes }) => writes),
    };
  }),
);

/** What a handler and the code that it interrupts both use, and one of them changes. */
function sharedWithHandlers(analysis: IrAnalysis): LocationSet {
  const modes = modesOfIr(analysis);
  return union(
    modes.runs.flatMap(({ visits }) => visits),
    (visit) =>
      union(modes.interrupting(visit.fact), (run) => {
        const [own, theirs] = [usageOf(visit, analysis), handlerUsage(analysis)(run)];
        return (theirs.writes & (own.reads | own.writes)) | (theirs.reads & own.writes);
      }),
  );
}

/** Gives a function that writes on the accesses of one of the program's statements who can see them. */
export function visibilityMarker(analysis: IrAnalysis): (statement: Statement) => Statement {
  const { graph, target } = analysis;
  const { variables, handlers } = graph.program;
  const unmarked = (statement: Statement) => statement;
  const master = sharedWithMaster(target);
  const mayOverlay = overlaidCells(variables, [...target.chip.geometry.banks.keys()], target);
  if (handlers.size === 0 && !master && !mayOverlay) return unmarked;

  const modes = modesOfIr(analysis);
  const banksOf = (all: readonly Mode[]) => [...new Set(all.map(({ setting }) => setting.bank))];
  const usedBanks = banksOf(stepsOf(graph).flatMap((step) => modes.before(step)));
  const overlaid = overlaidCells(variables, usedBanks, target);
  const volatile = overlaid | master | sharedWithHandlers(analysis);
  if (!volatile) return unmarked;

  return memoised((statement: Statement) => {
    const here = modes.before(statement);
    return mapTrees(statement, (tree) => {
      const own =
        tree.op === 'variable'
          ? locationsOf(tree, target)
          : isOperationTree(tree)
            ? flagsOf(tree, target)
            : 0n;
      const cellsIn = ({ setting }: Mode) => inBankCells(own, setting.bank, target);
      if (!(union(here, cellsIn) & volatile)) return tree;

      const isChanged = (mode: Mode) =>
        cellsIn(mode) &
        (master | union(modes.interrupting(mode), (run) => handlerUsage(analysis)(run).writes));
      const aliases = union(usedBanks, (bank) => registersAmong(own & overlaid, bank, target));
      return { ...tree, isVolatile: true, isRacing: here.some(isChanged), aliases };
    });
  });
}
