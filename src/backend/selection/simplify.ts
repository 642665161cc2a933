// Applies the simplifications of the tables.
import { groupBy } from '../../../semantics/base/support.js';
import { folded } from '../../../semantics/ir/folding.js';
import { isOperationTree, node, type Tree } from '../../../semantics/ir/trees.js';
import type { Place } from '../../machine/machine.js';
import { Application, matches, PLAIN_TREES, type TreeBuilder } from '../../machine/patterns.js';
import type { Simplification } from '../../machine/rules.js';
import type { Target } from '../../machine/target.js';

const FOLDED_TREES: TreeBuilder<Tree> = {
  ...PLAIN_TREES,
  operation: (op, args) => folded(node(op, ...args)),
};

/** Only rules that undo one another come near this. */
const MOST_REWRITES = 16;

/** Gives a function that folds and simplifies the root of a tree, by the rules that are wanted. */
export function simplifier(target: Target, isWanted: (rule: Simplification) => boolean) {
  const rules = groupBy(
    target.tables.simplifications.filter(isWanted),
    ({ pattern }) => pattern.kind === 'operation' && pattern.op,
  );

  function once(tree: Tree, onRule?: (place: Place) => void): Tree | undefined {
    for (const { pattern, conditions, result, place } of (isOperationTree(tree) &&
      rules.get(tree.op)) ||
      []) {
      const application = new Application<Tree>([], FOLDED_TREES, target);
      if (!matches(pattern, tree, application.bound) || !application.meets(conditions)) continue;
      onRule?.(place);
      return application.build(result);
    }
    return undefined;
  }

  return (root: Tree, onRule?: (place: Place) => void): Tree => {
    let tree = folded(root);
    for (let count = 0, next; count < MOST_REWRITES && (next = once(tree, onRule)); count++)
      tree = next;
    return tree;
  };
}
