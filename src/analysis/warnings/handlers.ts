// What a handler leaves changed that the code which it interrupts is using.
import {
  asWritten,
  problem,
  withHelp,
  withNote,
  type Problem,
} from '../../../semantics/base/problems.js';
import type { Span } from '../../../semantics/base/source.js';
import { groupBy } from '../../../semantics/base/support.js';
import { treesIn, type CountedLoop, type Statement } from '../../../semantics/ir/statements.js';
import type { Variable } from '../../../semantics/ir/trees.js';
import type { Target } from '../../machine/target.js';
import { modesOfIr } from '../analyses.js';
import type { Handlers } from '../handlers.js';
import type { Run } from '../modes.js';
import { allExecutions, evident, usesIn, type Execution, type Use } from './uses.js';

interface Clash {
  readonly what: string;
  readonly change: { readonly span: Span };
  readonly need: { readonly span: Span };
  readonly help: string;
}

/** One handler, with all that it evidently does and all that it evidently interrupts. */
interface Preemption {
  readonly runs: readonly Run<Statement>[];
  readonly serving: readonly Execution[];
  readonly interrupted: readonly Execution[];
}

function accumulatorClash({ runs, interrupted }: Preemption, handlers: Handlers): Clash[] {
  const { accumulator } = handlers.analysis.target.locations;
  const change = runs.map((run) => handlers.damageOf(run).losesAccumulatorAt).find(Boolean);
  const need = interrupted.find(
    ({ step }) =>
      handlers.changesOf(step) & accumulator ||
      treesIn(step).some(({ op }) => op === 'accumulator'),
  );
  if (!need || !change) return [];
  const help =
    'Begin the handler with SAVE := ACCUMULATOR and end it with ACCUMULATOR := SAVE, where SAVE is a register of its own.';
  return [{ what: 'THE ACCUMULATOR', change: change.site, need: need.step.site, help }];
}

function scratchClash({ serving, interrupted }: Preemption, handlers: Handlers): Clash[] {
  const { locations, chip } = handlers.analysis.target;
  const usesScratch = ({ step }: Execution) => handlers.changesOf(step) & locations.scratch;
  const changes = groupBy(serving.filter(usesScratch), ({ fact }) => fact.setting.bank);
  const need = interrupted.find((one) => changes.has(one.fact.setting.bank) && usesScratch(one));
  const [change] = (need && changes.get(need.fact.setting.bank)) ?? [];
  if (!need || !change) return [];
  const names = locations.namesIn(locations.scratch);
  const help = `Code reaches memory above address ${chip.geometry.registers - 1} through ${names.join(' and ')}. Begin the handler with SELECT(REG_BANK1), which gives it registers of its own.`;
  return [{ what: names.join(' OR '), change: change.step.site, need: need.step.site, help }];
}

/** Sharing a byte is how a handler talks to the program. These are the ways that cannot be meant. */
function isAccident(store: Use, use: Use, isCounting: (use: Use) => boolean): boolean {
  const [mine, theirs] = [store.variable, use.variable];
  if (mine === theirs) return isCounting(use) || (isCounting(store) && use.isStore);
  if (mine.bit !== undefined && theirs.bit !== undefined && mine.bit !== theirs.bit) return false;
  if (mine.isRegister && !theirs.isRegister && !theirs.isArray) return use.isStore;
  if (
    theirs.scope === 'local' ||
    (mine.scope === 'local' && !mine.isArray && mine.bit === theirs.bit)
  )
    return true;
  const isAlike = mine.type === theirs.type && !mine.isArray && !theirs.isArray;
  return isAlike && mine.bit === theirs.bit && use.isStore;
}

function variableClashes(
  { serving, interrupted }: Preemption,
  target: Target,
  loops: readonly CountedLoop[],
): Clash[] {
  const controls = new Set(loops.map(({ control }) => control.span));
  const isCounting = ({ access }: Use) => controls.has(access.span);
  /** One use for each variable, set of cells and manner, which keeps the pairs few. */
  const distinct = (executions: readonly Execution[]) => {
    const all = executions.flatMap((one) => usesIn(one, target));
    const manners = groupBy(
      all,
      (use) => `${use.variable.label} ${use.cells} ${use.isStore} ${isCounting(use)}`,
    );
    return [...manners.values()].flatMap((same) => same.slice(0, 1));
  };

  const uses = distinct(interrupted);
  const clashes = new Map<Variable, Clash>();
  for (const store of distinct(serving).filter(({ isStore }) => isStore)) {
    const use = uses.find(
      (other) => store.cells & other.cells && isAccident(store, other, isCounting),
    );
    if (!use || clashes.has(use.variable)) continue;
    const [mine, theirs] = [store.variable.name, use.variable.name];
    const help =
      store.variable === use.variable
        ? `Both sides work in ${mine}. Give the handler a variable of its own, or DISABLE the interrupt around the other use.`
        : `${mine} and ${theirs} both lie at ${target.locations.showCell(store.cells & use.cells)}. Move one of them.`;
    clashes.set(use.variable, { what: theirs, change: store.access, need: use.access, help });
  }
  return [...clashes.values()];
}

/** A handler that saves A too late, in one of `savesLate`, has a warning for that already. */
export function handlerProblems(
  handlers: Handlers,
  loops: readonly CountedLoop[],
  savesLate: ReadonlySet<Statement>,
): Problem[] {
  const { graph, target } = handlers.analysis;
  const modes = modesOfIr(handlers.analysis);
  return [...graph.program.handlers.values()].flatMap((handler) => {
    const runsFrom = ({ fact }: Execution) =>
      modes.interrupting(fact).filter(({ entry }) => entry.routine === handler);
    const interrupted = allExecutions(handlers.analysis).filter(
      (one) => !one.fact.inHandler && runsFrom(one).length > 0,
    );
    const runs = [...new Set(interrupted.flatMap(runsFrom))].filter(({ exits }) =>
      exits.some(({ isEvident }) => isEvident),
    );
    const serving = evident(runs.flatMap(modes.visitsWithin)).sort(
      (a, b) => a.step.site.span.start - b.step.site.span.start,
    );
    const preemption = { runs, serving, interrupted };
    return [
      ...(serving.some(({ step }) => savesLate.has(step))
        ? []
        : accumulatorClash(preemption, handlers)),
      ...scratchClash(preemption, handlers),
      ...variableClashes(preemption, target, loops),
    ].map(({ what, change, need, help }) => {
      const found = problem('handlerChanges', asWritten(change), handler.name, what);
      return withHelp(withNote(found, 'this uses it while the interrupt is enabled', need), help);
    });
  });
}
