// A state machine often enables an interrupt in one arm of a CASE and disables it in another. Which
// arm follows which lies in its selector, so the analysis of modes follows that register's value.
// This is trace partitioning by constant propagation: paths with different values are kept apart,
// and an edge is ruled out only by a value that is known.
import { union } from '../../semantics/base/bitSets.js';
import { groupBy } from '../../semantics/base/support.js';
import { stepsOf } from '../../semantics/ir/blocks.js';
import { knownValue, valueOfTree } from '../../semantics/ir/folding.js';
import { OPERATIONS } from '../../semantics/ir/operations.js';
import { performs, switchTargets, type Statement } from '../../semantics/ir/statements.js';
import {
  constant,
  destinationOf,
  isOperationTree,
  mapTree,
  type Tree,
} from '../../semantics/ir/trees.js';
import { inBankCells, overlaidCells } from './banks.js';
import type { Follower, Values } from './modes.js';
import type { ProgramAnalysis } from './program.js';

/** Each multiplies the modes by its number of values. */
const MOST_FOLLOWED = 2;
const MOST_VALUES = 16;

interface Followed {
  readonly register: number;
  readonly low: number;
  readonly high: number;
}

/** The registers that select in a small CASE, and that neither a handler nor an overlay can change. */
function selectors({ graph, calls, target }: ProgramAnalysis<Statement>): Followed[] {
  const { handlers, variables } = graph.program;
  const { locations, chip } = target;
  const byHandlers = union(handlers.values(), ({ label }) => calls().changes()(label));
  const overlaid = overlaidCells(variables, [...chip.geometry.banks.keys()], target);
  const found = stepsOf(graph).flatMap((step) => {
    if (step.kind !== 'switch' || step.tree.op !== 'variable') return [];
    const { address: register, isRegister } = step.tree.variable;
    const [low, high] = [step.cases[0]?.value, step.cases.at(-1)?.value];
    if (!isRegister || register === undefined || low === undefined || high === undefined) return [];
    const location = locations.register(register);
    const cells = union(chip.geometry.banks.keys(), (bank) => inBankCells(location, bank, target));
    return high - low < MOST_VALUES && !(location & byHandlers) && !(cells & overlaid)
      ? [{ register, low, high }]
      : [];
  });
  return [...groupBy(found, ({ register }) => register).values()]
    .slice(0, MOST_FOLLOWED)
    .flatMap((same) => same.slice(0, 1));
}

/** Absent where following a variable could tell nothing. */
export function stateVariables(
  analysis: ProgramAnalysis<Statement>,
): Follower<Statement> | undefined {
  const { graph, model, target } = analysis;
  const mayTell =
    graph.program.handlers.size > 0 && stepsOf(graph).some((step) => performs(step, 'disable'));
  const followed = mayTell ? selectors(analysis) : [];
  if (followed.length === 0) return undefined;

  const indexOf = (tree: Tree | undefined) =>
    followed.findIndex(
      ({ register }) =>
        tree?.op === 'variable' && tree.variable.isRegister && tree.variable.address === register,
    );

  function evaluate(tree: Tree, values: Values): number | undefined {
    const filled = mapTree(tree, (part) => {
      const value = values[indexOf(part)];
      return value === undefined ? part : constant(value);
    });
    return knownValue(valueOfTree(filled));
  }

  function stored(step: Statement, index: number, values: Values): number | undefined {
    if (
      step.kind !== 'do' ||
      !isOperationTree(step.tree) ||
      indexOf(destinationOf(step.tree)) !== index
    )
      return undefined;
    const { stores, overwrites } = OPERATIONS[step.tree.op];
    const operands = step.tree.args.slice(1).filter(({ op }) => op !== 'label');
    const inputs = [
      overwrites ? 0 : values[index],
      ...operands.map((operand) => evaluate(operand, values)),
    ];
    if (inputs.includes(undefined)) return undefined;
    const [old = 0, x = 0, y = 0] = inputs;
    return stores?.(old, x, y);
  }

  return {
    after(step, values) {
      const { writes } = model.effectOf(step);
      const changes = ({ register }: Followed) =>
        writes & (target.locations.register(register) | target.locations.mode);
      if (!followed.some(changes)) return values;
      const next = followed.map((one, index) => {
        const value = changes(one) ? stored(step, index, values) : values[index];
        // One past the last arm is what a counter reaches just before it is put back.
        return value !== undefined && value >= one.low - 1 && value <= one.high + 1
          ? value
          : undefined;
      });
      return next.some((value) => value !== undefined) ? next : [];
    },
    allows(step, values, label, isTaken) {
      if (values.length === 0) return true;
      if (step.kind === 'switch') {
        const selector = evaluate(step.tree, values);
        const chosen = switchTargets(step).find(({ value }) => value === selector);
        return !chosen || chosen.target === label;
      }
      const holds = performs(step, 'jumpIf')
        ? evaluate(step.tree.args[0] as Tree, values)
        : undefined;
      return holds === undefined || holds === Number(isTaken);
    },
  };
}
