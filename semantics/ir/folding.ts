// Constant folding, by the meanings of the operations.
import { present } from '../base/support.js';
import { OPERATIONS, type Operation } from './operations.js';
import {
  constant,
  constantOf,
  isOperationTree,
  mapTree,
  node,
  truthOf,
  type Tree,
} from './trees.js';

/** The number of a constant, with 0 and 1 for a truth. */
export function knownValue(tree: Tree): number | undefined {
  if (tree.op === 'true' || tree.op === 'false') return Number(tree.op === 'true');
  return constantOf(tree);
}

/** Whether the result of an operation depends on its operands alone. */
export function isPure(operation: Operation): boolean {
  const { means, reads, readsOnlyForZero, yields } = OPERATIONS[operation];
  return means !== undefined && yields !== 'statement' && (!reads || readsOnlyForZero === true);
}

function evaluated(tree: Tree): Tree {
  if (!isOperationTree(tree) || !isPure(tree.op) || tree.args.length === 0) return tree;
  const operands = tree.args.map(knownValue);
  if (operands.includes(undefined)) return tree;
  const { means, yields } = OPERATIONS[tree.op];
  const [x = 0, y = 0] = operands;
  const result = present(means, 'meaning')(x, y, { carry: 0, auxiliary: 0 });
  return yields === 'truth' ? truthOf(result === 1) : constant(result);
}

/** Folds the root of a tree. An operation that sets the carry stays: that is part of its result. */
export function folded(tree: Tree): Tree {
  return isOperationTree(tree) && OPERATIONS[tree.op].defines ? tree : evaluated(tree);
}

/** Folds all of a tree whose value alone is wanted. */
export const valueOfTree = (tree: Tree): Tree => mapTree(tree, evaluated);

export function negate(tree: Tree): Tree {
  return tree.op === 'not' ? present(tree.args[0], 'operand') : folded(node('not', tree));
}
