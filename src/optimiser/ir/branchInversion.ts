// A chip may have a jump for a test and none for its opposite. Swapping the arms of an IF, or moving
// the test of a WHILE to its end, turns one into the other and adds no jump.
import { isPinned, withBlocks, type Block } from '../../../semantics/ir/blocks.js';
import { negate } from '../../../semantics/ir/folding.js';
import { performs, type Statement } from '../../../semantics/ir/statements.js';
import { label, node, targetOf, type Tree } from '../../../semantics/ir/trees.js';
import { runsInto } from '../../backend/blocks.js';
import type { Target } from '../../machine/target.js';
import type { IrPass } from '../context.js';
import { improves } from './costs.js';

/** The blocks with the test of one inverted. Absent unless that is shorter, and their shape allows it. */
function invertedAt(
  blocks: readonly Block<Statement>[],
  index: number,
  target: Target,
): Block<Statement>[] | undefined {
  const head = blocks[index] as Block<Statement>;
  const test = head.steps.at(-1);
  if (
    !performs(test, 'jumpIf') ||
    head.wait ||
    head.next === undefined ||
    !runsInto(head, blocks[index + 1])
  )
    return undefined;
  const opposite = {
    ...test,
    tree: node('jumpIf', negate(test.tree.args[0] as Tree), label(head.next)),
  };
  if (!improves([opposite], [test], target)) return undefined;

  const placeOf = (name: string | undefined) => blocks.findIndex((block) => block.label === name);
  const other = placeOf(targetOf(test.tree));
  const closing = blocks[other - 1] as Block<Statement>;
  const jump = closing?.steps.at(-1);
  if (other <= index + 1 || !performs(jump, 'jump') || jump.escapes) return undefined;
  const end = placeOf(targetOf(jump.tree));
  if (blocks.slice(index, Math.max(other, end)).some(isPinned)) return undefined;

  const inverted = { ...head, steps: head.steps.with(-1, opposite), next: targetOf(test.tree) };
  const firstArm = blocks.slice(index + 1, other);
  if (end > other)
    return blocks.toSpliced(index, end - index, inverted, ...blocks.slice(other, end), ...firstArm);
  const isWhile = end === index && head.steps.length === 1;
  return isWhile ? blocks.toSpliced(index, other - index, ...firstArm, inverted) : undefined;
}

export const branchInversion: IrPass = {
  name: 'branch-inversion',
  alias: 'arms',
  purpose: 'inverts the test of an IF or a WHILE where the opposite test is shorter',
  run(program, { target }) {
    let { blocks } = program;
    for (let index = blocks.length - 1; index >= 0; index--)
      blocks = invertedAt(blocks, index, target) ?? blocks;
    return withBlocks(program, blocks);
  },
};
