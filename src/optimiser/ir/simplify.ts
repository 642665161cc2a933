// Algebraic simplification and constant folding: `X AND 8 = 0` becomes a test of bit 3, and an
// element of ROM with a constant index becomes its value. The rules stand in the tables, and the
// verifier proves each. Those that spoil the carry are a pass of their own, which needs liveness.
import { count } from '../../../semantics/base/support.js';
import { mapSteps, type Block, type RomTable } from '../../../semantics/ir/blocks.js';
import { mapTrees, treesIn, type Statement } from '../../../semantics/ir/statements.js';
import { constant, constantOf, isOperationTree, type Tree } from '../../../semantics/ir/trees.js';
import { analyseIr } from '../../analysis/analyses.js';
import { simplifier } from '../../backend/selection/simplify.js';
import { operationTraits } from '../../machine/footprints.js';
import type { Place } from '../../machine/machine.js';
import type { Context, IrPass } from '../context.js';
import { tablesAhead } from '../size.js';
import { costOf, mayReplace } from './costs.js';

/** Absent unless the tree is an element of a ROM variable whose place and value are known. */
function romElement(tree: Tree, tables: ReadonlyMap<string, RomTable>): Tree | undefined {
  const value =
    tree.op === 'variable' && tree.args.length === 0
      ? tables.get(tree.variable.label)?.values?.[tree.offset]
      : undefined;
  return value === undefined ? undefined : constant(value);
}

/** The statement with each part simplified, unless that makes it longer or a busy wait quicker. */
function simplified(
  statement: Statement,
  { wait }: Block<Statement>,
  simplify: (tree: Tree, onRule: (place: Place) => void) => Tree,
  { target, fired }: Context,
): Statement {
  if (statement.kind !== 'do' || wait) return statement;
  const used: Place[] = [];
  const simpler = mapTrees(statement, (tree) => simplify(tree, (place) => used.push(place)));
  const isNoLonger = () => costOf([simpler], target).bytes <= costOf([statement], target).bytes;
  if (simpler === statement || !isNoLonger() || !mayReplace([simpler], [statement], target))
    return statement;
  for (const place of used) count(fired, place);
  return simpler;
}

export const simplify: IrPass = {
  name: 'simplify',
  alias: 'algebra',
  purpose: 'applies the simplifications of the tables, and reads constant elements of ROM',
  run(program, context) {
    const tables = new Map(
      [...program.globalTables, ...program.blocks.flatMap(tablesAhead)].map((one) => [
        one.label,
        one,
      ]),
    );
    const byRules = simplifier(context.target, ({ spoilsCarry }) => !spoilsCarry);
    return mapSteps(program, (statement, block) =>
      simplified(
        statement,
        block,
        (tree, onRule) => romElement(tree, tables) ?? byRules(tree, onRule),
        context,
      ),
    );
  },
};

// This is done on the IR because the code of a shift reads the carry to no purpose, and so would
// make it seem live.
export const deadCarries: IrPass = {
  name: 'dead-carries',
  alias: 'carries',
  purpose: 'applies the simplifications that spoil the carry, where nothing reads it',
  run(program, context) {
    const { target, locations } = context;
    const { liveness } = analyseIr(program, target);
    const byRules = simplifier(target, ({ spoilsCarry }) => spoilsCarry);
    const readsCarry = (tree: Tree) =>
      isOperationTree(tree) &&
      operationTraits(tree.op, locations, constantOf(tree.args[1])).reads & locations.carries;
    // A simplified statement may let an earlier carry through, which is then as dead as its own was.
    return mapSteps(program, (statement, block) => {
      const isDead = () =>
        !treesIn(statement).some(readsCarry) && !(liveness().after(statement) & locations.carries);
      return simplified(
        statement,
        block,
        (tree, onRule) => (byRules(tree) !== tree && isDead() ? byRules(tree, onRule) : tree),
        context,
      );
    });
  },
};
