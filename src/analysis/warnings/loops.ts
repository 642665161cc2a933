// What FOR takes for granted: that its final value and its control variable are left alone.
import { union } from '../../../semantics/base/bitSets.js';
import { problem, withNote, type Problem } from '../../../semantics/base/problems.js';
import { memoised, present } from '../../../semantics/base/support.js';
import { stepsOf } from '../../../semantics/ir/blocks.js';
import { bodyOf, type CountedLoop, type Statement } from '../../../semantics/ir/statements.js';
import { isOperationTree, subtrees, type Tree } from '../../../semantics/ir/trees.js';
import type { LocationSet } from '../../machine/locations.js';
import { modesOfIr, type IrAnalysis } from '../analyses.js';
import { inBankCells } from '../banks.js';
import type { Run } from '../modes.js';
import { locationsOf } from '../statementModel.js';
import { evident, usesIn, type Execution } from './uses.js';

export function loopProblems(analysis: IrAnalysis, loops: readonly CountedLoop[]): Problem[] {
  const { graph, target } = analysis;
  const modes = modesOfIr(analysis);
  const executionsOf = (step: Statement) =>
    evident(modes.before(step).map((fact) => ({ step, fact })));

  /** With a variable index, a store may miss any given cell. */
  const storedBy = (execution: Execution) =>
    union(usesIn(execution, target), ({ isStore, access, cells }) =>
      isStore && access.args.length === 0 ? cells : 0n,
    );
  const storedWithin = memoised((run: Run<Statement>) =>
    union(evident(modes.visitsWithin(run)), storedBy),
  );
  const changedBy = memoised((step: Statement) =>
    union(executionsOf(step), (execution) => {
      const callee = graph.calleeOf(step) !== undefined && modes.entered(execution);
      return callee ? storedWithin(callee) : storedBy(execution);
    }),
  );

  function blamingBody(found: Problem, cells: LocationSet, loop: CountedLoop): Problem[] {
    const culprit = stepsOf({ blocks: bodyOf(loop, graph) }).find(
      (step) => changedBy(step) & cells,
    );
    if (!culprit) return [];
    const callee = graph.calleeOf(culprit);
    const store = executionsOf(culprit)
      .flatMap((one) => usesIn(one, target))
      .find(({ isStore }) => isStore);
    const doer =
      callee === undefined
        ? `the store to ${present(store, 'store').variable.name}`
        : `the call of ${graph.block(callee).routine.name}`;
    return [
      withNote(
        found,
        `${doer} changes ${target.locations.showCell(changedBy(culprit) & cells)}`,
        culprit.site,
      ),
    ];
  }

  function finalProblems(loop: CountedLoop, cellsOf: (tree: Tree) => LocationSet): Problem[] {
    const { final, control } = loop;
    const devices = subtrees(final).flatMap((part) =>
      isOperationTree(part) && part.op !== 'unknown' ? (part.cause ?? []) : [],
    );
    const named =
      final.op === 'variable' ? { span: final.span, text: final.variable.name } : devices[0];
    if (!named) return [];
    const found = problem('changingBound', named, named.text);
    if (devices[0]) return [withNote(found, `${devices[0].text} is read again for each pass`)];
    if (cellsOf(final) & cellsOf(control))
      return [withNote(found, 'it depends on the control variable')];
    return blamingBody(found, cellsOf(final), loop);
  }

  return loops.flatMap((loop) => {
    const passes = graph.block(loop.latch).steps.flatMap(executionsOf);
    if (passes.length === 0) return [];
    const cellsOf = (tree: Tree) => {
      const named = union(subtrees(tree), (part) =>
        part.op === 'variable' ? locationsOf(part, target) : 0n,
      );
      return union(passes, ({ fact }) => inBankCells(named, fact.setting.bank, target));
    };
    const { control } = loop;
    return [
      ...blamingBody(
        problem('changingControl', control, control.variable.name),
        cellsOf(control),
        loop,
      ),
      ...finalProblems(loop, cellsOf),
    ];
  });
}
