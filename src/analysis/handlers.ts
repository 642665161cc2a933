// What a handler damages: all that it leaves changed under the code that it interrupts. The warning
// about that and the optimiser's care for it both come from here.
//
// Whether it loses the accumulator is a question of available copies: `SAVE := ACCUMULATOR` adds
// SAVE to the holders of the old value, a store takes a holder away, and a join keeps those that
// all paths have. The accumulator is kept if it is a holder at every return.
import { union } from '../../semantics/base/bitSets.js';
import { memoised, present } from '../../semantics/base/support.js';
import { stepsOf, type Block } from '../../semantics/ir/blocks.js';
import { analyseForward } from '../../semantics/ir/forward.js';
import { performs, type Exposure, type Statement } from '../../semantics/ir/statements.js';
import { operandsOf, type Tree } from '../../semantics/ir/trees.js';
import type { LocationSet } from '../machine/locations.js';
import { modesOfIr, type IrAnalysis } from './analyses.js';
import { inBankCells, registersAmong } from './banks.js';
import type { Mode, Run } from './modes.js';
import { settingsFor } from './settings.js';
import { handlerUsage, sharedWithMaster } from './sharing.js';
import { locationsOf, stackCells } from './statementModel.js';
import { isUserCode } from './steps.js';

/** The locations that the selected code of a statement writes. */
export type ChangesOf = (statement: Statement) => LocationSet;

export interface Damage {
  /** Registers stand as their cells. */
  readonly changes: LocationSet;
  /** Where it evidently loses the accumulator. */
  readonly losesAccumulatorAt?: Statement;
}

/** Which locations hold what the accumulator held when the handler was entered. */
interface Copies {
  readonly bank: number;
  readonly holders: LocationSet;
  readonly isEvident: boolean;
  readonly lostAt?: Statement;
}

/** Whether the code that a handler interrupts may go on somewhere else. */
const tampers = ({ entry }: Run<Statement>, { calls, target }: IrAnalysis) =>
  (calls().changes()(entry.label) & target.locations.stack) !== 0n;

export class Handlers {
  constructor(
    readonly analysis: IrAnalysis,
    private readonly changesOfCode: ChangesOf,
  ) {}

  /** What the user's own code changes is not known, and no ground for a warning. */
  changesOf(statement: Statement): LocationSet {
    return isUserCode(statement) ? 0n : this.changesOfCode(statement);
  }

  readonly damageOf = memoised((run: Run<Statement>): Damage => {
    const { analysis } = this;
    const { accumulator, carries, flags, scratch, allRegisters } = analysis.target.locations;
    const visits = modesOfIr(analysis).visitsWithin(run);
    const working = union(visits, ({ step, fact }) =>
      inBankCells(
        isUserCode(step) ? scratch | carries : this.changesOf(step) & (scratch | carries),
        fact.setting.bank,
        analysis.target,
      ),
    );
    const restored = union(visits, ({ step }) =>
      performs(step, 'resume') ? this.changesOf(step) & carries : 0n,
    );
    const alwaysResumes = run.exits.every(({ resumes }) => resumes);
    const losses = this.copiesAtExit(run).filter(({ holders }) => !(holders & accumulator));
    const { writes } = handlerUsage(analysis)(run);
    // Its return takes the flags and the bank from the frame.
    const mayForgeFrame = writes & stackCells(analysis.target) && tampers(run, analysis);
    return {
      changes:
        writes |
        (mayForgeFrame ? carries | flags | allRegisters : 0n) |
        (alwaysResumes ? working & ~restored : working) |
        (losses.length > 0 ? accumulator : 0n),
      losesAccumulatorAt: losses.find(({ isEvident }) => isEvident)?.lostAt,
    };
  });

  private copiesAtExit({ entry, visits: [first] }: Run<Statement>): readonly Copies[] {
    const { graph, target } = this.analysis;
    const start = {
      bank: present(first, 'step').fact.setting.bank,
      holders: target.locations.accumulator,
      isEvident: true,
    };
    const result = analyseForward<Statement, Copies>(graph, {
      seeds: [[entry.label, start]],
      key: ({ bank, isEvident, holders }) =>
        `${bank} ${isEvident} ${Boolean(holders & target.locations.accumulator)}`,
      join: (known, { holders }) =>
        known.holders & ~holders ? { ...known, holders: known.holders & holders } : known,
      transfer: (step, copies, enter) => {
        const callee = graph.calleeOf(step);
        if (callee === undefined) return this.copiesAfter(step, copies);
        const exits = enter(callee, copies);
        return this.analysis.calls().isOpaque(callee)
          ? [...exits, { ...copies, holders: 0n, isEvident: false }]
          : exits;
      },
    });
    return present(result.activationOf(entry.label, start), 'handler').exits;
  }

  private copiesAfter(step: Statement, copies: Copies): Copies[] {
    const { model, target } = this.analysis;
    const { accumulator, ram, allRegisters, scratch } = target.locations;
    const unknown = { ...copies, holders: 0n, isEvident: false };
    // The user's code is trusted to put A back, but nothing is built on that.
    if (isUserCode(step)) return [{ ...copies, holders: copies.holders | accumulator }, unknown];

    const cellsOf = (set: LocationSet) => inBankCells(set, copies.bank, target);
    const cellIn = (tree?: Tree) =>
      tree?.op === 'variable' && tree.args.length === 0 ? cellsOf(locationsOf(tree, target)) : 0n;
    const [first, second] = operandsOf(step.tree);
    const stored = model.effectOf(step).writes & (ram | allRegisters);
    let holders =
      copies.holders & ~cellsOf(stored | (this.changesOf(step) & (accumulator | scratch)));
    if (performs(step, 'set') && second?.op === 'accumulator' && copies.holders & accumulator)
      holders |= cellIn(first);
    if (performs(step, 'setAccumulator') && cellIn(first) & copies.holders) holders |= accumulator;

    // The step to blame is the one that overwrites the last copy, or else the first that overwrites A.
    const isLoss =
      copies.holders !== holders &&
      (holders === 0n || (copies.holders & ~holders & accumulator) !== 0n);
    const after = { ...copies, holders, lostAt: isLoss ? step : copies.lostAt };
    const switching = model.switchOf(step);
    if (!switching) return [after];
    const settings = settingsFor(target);
    const { evident, others } = settings.after(settings.inBank(copies.bank), switching);
    return [
      { ...after, bank: evident.bank },
      ...(others.some(({ bank }) => bank !== evident.bank) ? [unknown] : []),
    ];
  }
}

/** Gives a function that finds what the handlers and a master can do while a statement runs. */
export function exposureFinder(
  handlers: Handlers,
): (statement: Statement, block: Block<Statement>) => Exposure | undefined {
  const { analysis } = handlers;
  const { target, graph, liveness, ending } = analysis;
  const { accumulator, carries, flags, everything, working } = target.locations;
  const master = sharedWithMaster(target);
  if (graph.program.handlers.size === 0 && !master) return () => undefined;

  const modes = modesOfIr(analysis);
  // Saving A reads it, but that matters only if the interrupted code can have set it.
  const setsAccumulator = stepsOf(graph).some(
    (step) =>
      (isUserCode(step) || performs(step, 'setAccumulator')) &&
      modes.before(step).some(({ inHandler }) => !inHandler),
  );
  const readsOf = memoised((run: Run<Statement>) => {
    const { reads } = handlerUsage(analysis)(run);
    // If it does not come back, every variable can be seen as the interrupt has found it.
    const mayAbandon = tampers(run, analysis) || ending().has(run.entry.label);
    return (
      reads |
      (mayAbandon ? everything & ~working : 0n) |
      // The interrupt pushes the flags.
      (reads & stackCells(target) ? carries | flags : 0n) |
      (liveness().before(run.entry) & carries) |
      (setsAccumulator ? accumulator : 0n)
    );
  });

  return (statement, block) => {
    const around = (all: readonly Mode[], setOf: (run: Run<Statement>) => LocationSet) =>
      union(all, (mode) => {
        const cells = union(modes.interrupting(mode), setOf);
        return cells && cells | registersAmong(cells, mode.setting.bank, target);
      });
    const before = modes.before(statement);
    // Only jumps may follow an ENABLE, and those become mere edges, which have no exposure.
    const after = analysis.model.switchOf(statement) ? modes.after(statement, block) : [];
    const exposure = {
      clobbered: master | around(before, (run) => handlers.damageOf(run).changes),
      observed: master | around([...before, ...after], readsOf),
    };
    return exposure.clobbered | exposure.observed ? exposure : undefined;
  };
}
