// Why a statement has no cover: the chip lacks something, or the statement needs more registers.
import { problem, withNote, type Problem } from '../../../semantics/base/problems.js';
import type { Site } from '../../../semantics/ir/blocks.js';
import { featureName } from '../../../semantics/ir/features.js';
import { OPERATIONS, type Sort } from '../../../semantics/ir/operations.js';
import {
  constant,
  isOperationTree,
  label,
  mapTree,
  node,
  register,
  type OperationTree,
  type Tree,
} from '../../../semantics/ir/trees.js';
import type { Target } from '../../machine/target.js';
import type { Selector } from './selector.js';

/** An operation by itself, with the plainest operands in place of computed ones. */
function isolated({ op, args }: OperationTree, plainByte: Tree): OperationTree {
  const plain = (operand: Tree, sort?: Sort): Tree => {
    if (!isOperationTree(operand)) return operand;
    if (sort === 'place') return isolated(operand, constant(0));
    return sort === 'truth' ? node('carry') : plainByte;
  };
  return { op, args: args.map((operand, index) => plain(operand, OPERATIONS[op].takes[index])) };
}

/** In the order of evaluation. A place is no operation of its own, though its address may be. */
function operationsIn(tree: Tree, sort?: Sort): OperationTree[] {
  if (!isOperationTree(tree)) return [];
  const { takes } = OPERATIONS[tree.op];
  const inner = tree.args.flatMap((operand, index) => operationsIn(operand, takes[index]));
  return sort === 'place' ? inner : [...inner, tree];
}

function asStatement(tree: OperationTree): Tree {
  const { yields } = OPERATIONS[tree.op];
  if (yields === 'statement') return tree;
  return yields === 'truth' ? node('jumpIf', tree, label('')) : node('setAccumulator', tree);
}

/** The same statement compiles where nothing interrupts it, which its writer cannot tell from its text. */
function tooComplicated(tree: Tree, site: Site, selector: Selector): Problem {
  const found = problem('tooComplicated', site);
  const calm = mapTree(tree, (part) =>
    'isRacing' in part && part.isRacing ? { ...part, isRacing: false } : part,
  );
  return calm !== tree && selector.cover(calm, 0n)
    ? withNote(found, 'a handler or a master can change its operands, so they are read in order')
    : found;
}

export function refusal(tree: Tree, site: Site, selector: Selector, target: Target): Problem {
  const plainByte = register(target.machine.registers.length - 1);
  const lacked = operationsIn(tree)
    .map((operation) => isolated(operation, plainByte))
    .find((operation) => !selector.cover(asStatement(operation), 0n));
  if (!lacked) return tooComplicated(tree, site, selector);
  return problem('chipLacks', site, featureName(lacked), target.chip.name);
}
