// How a lowering ends when no core tree can come of it.
import { synthesized, type Attribute } from '../base/evaluator.js';
import { LIMITS } from '../base/limits.js';
import { problem, type Problem } from '../base/problems.js';
import type * as ast from '../syntax/ast.js';
import { isStackOverflow, nestedTooDeeply } from '../syntax/nesting.js';
import { parent, subtree, unitOf } from '../syntax/tree.js';
import type { LoadedExtension } from './definition.js';
import { FORWARDING_MESSAGES as MESSAGES } from './messages.js';

export class Abandoned extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

const depth: Attribute<ast.Node, number> = synthesized('depth', (node: ast.Node) => {
  const above = parent(node);
  return above ? depth(above) + 1 : 0;
});

/** The problem that something thrown stands for, if it is no fault of the compiler's. */
export function explained(error: unknown, unit: ast.Unit): Problem | undefined {
  if (error instanceof Abandoned) return error.problem;
  if (!isStackOverflow(error)) return undefined;
  const deepest = subtree(unit).reduce((best, node) => (depth(node) > depth(best) ? node : best));
  // On a shallow tree, it is an equation that recurses without end.
  return depth(deepest) > LIMITS.nesting / 2 ? nestedTooDeeply(deepest.span) : undefined;
}

/** Runs an extension's own code, and blames it for what that throws. */
export function blaming<T>({ name }: LoadedExtension, node: ast.Node, equation: () => T): T {
  try {
    return equation();
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    throw new Abandoned(
      explained(error, unitOf(node)) ?? problem(MESSAGES.failed, node, name, reason),
    );
  }
}
