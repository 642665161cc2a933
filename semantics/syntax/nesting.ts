// The equations and the engines recurse over the tree, so its depth is bounded before they run.
import { LIMITS } from '../base/limits.js';
import { problem, withHelp, type Problem } from '../base/problems.js';
import type { Span } from '../base/source.js';
import type { Node } from './ast.js';
import { children } from './tree.js';

const { nesting, operators } = LIMITS;
/** The program, its body, and the innermost statement. */
const OUTER_LEVELS = 3;
const NO_LEVELS = ['dyadic', 'block', 'arm', 'element'];

export function nestedTooDeeply({ start }: Span): Problem {
  return withHelp(
    problem('tooComplicated', { start, end: start + 1 }),
    `Procedures, statements and parentheses nest at most ${nesting} deep. Move a part into a procedure, or use CASE for a chain of ELSE IFs.`,
  );
}

function tooLong({ start }: Span): Problem {
  return withHelp(
    problem('tooComplicated', { start, end: start + 1 }),
    `An expression has at most ${operators} operators. Compute a part of it into a variable first.`,
  );
}

/** The first node that lies deeper than a share of the limits. */
function tooDeep(root: Node, share: number): Problem | undefined {
  const waiting = [{ node: root, levels: -OUTER_LEVELS, chained: 0 }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { node } = next;
    const below = children(node);
    if (below.length === 0) continue;
    const levels = next.levels + (NO_LEVELS.includes(node.kind) ? 0 : 1);
    const chained = next.chained + (node.kind === 'dyadic' ? 1 : 0);
    if (levels > nesting * share) return nestedTooDeeply(node.span);
    if (chained > operators * share) return tooLong(node.span);
    for (const child of below) waiting.push({ node: child, levels, chained });
  }
  return undefined;
}

export const depthProblem = (program: Node) => tooDeep(program, 1);

/**
 * Browsers differ in what they throw. This may run with the stack all but full, where V8 would
 * abort the process if it had to compile a regular expression.
 */
export function isStackOverflow(error: unknown): boolean {
  const text = String(error);
  return text.includes('call stack') || text.includes('too much recursion');
}

/** A host's stack may end short of the limits. In a shallow tree, an overflow is a fault of ours. */
export function overflowProblem(error: unknown, program: Node): Problem | undefined {
  const place = isStackOverflow(error) ? tooDeep(program, 1 / 4) : undefined;
  return place && problem('tooComplicated', place);
}
