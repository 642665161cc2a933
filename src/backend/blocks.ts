// Between blocks whose jumps are implied, and blocks that have them as instructions. While a jump is
// only implied, the order of the blocks cannot change what a program does.
import { present } from '../../semantics/base/support.js';
import { blocksOf, labelMaker, mark, withBlocks, type Block } from '../../semantics/ir/blocks.js';
import { FlowGraph } from '../../semantics/ir/graph.js';
import { label, node } from '../../semantics/ir/trees.js';
import {
  controlOfCode,
  flowOfCode,
  hasFlow,
  UNTOUCHED,
  type Code,
  type Instruction,
  type MachineProgram,
  type Provenance,
} from '../machine/code.js';
import { jumpTo } from '../machine/jumps.js';
import type { Target } from '../machine/target.js';
import { selectOne } from './selection/program.js';

/** Whether a block goes on to one that does not follow it, which takes a jump. */
export const impliesJump = ({ next }: Block<unknown>, following: Block<unknown> | undefined) =>
  next !== undefined && next !== following?.label;

export const runsInto = (
  block: Block<unknown> | undefined,
  following: Block<unknown> | undefined,
) => block?.next !== undefined && block.next === following?.label;

/** The jump that the selector would make. */
export function jumpFrom(provenance: Provenance, to: string, target: Target): Instruction {
  return selectOne(node('jump', label(to)), provenance, target) ?? jumpTo(to, provenance, target);
}

export function impliedJump(
  block: Block<Code>,
  graph: FlowGraph<Code>,
  target: Target,
): Instruction {
  const next = present(block.next, 'successor');
  const { site } = block.steps.at(-1) ?? graph.block(next).steps[0] ?? block.routine;
  return jumpFrom({ site, safety: UNTOUCHED }, next, target);
}

/** The jump that ends the program stays, as does one that leaves its routine. */
export function withJumpsImplied(blocks: readonly Block<Code>[]): Block<Code>[] {
  return blocks.map((block) => {
    const last = block.steps.at(-1);
    if (!hasFlow(last, 'jump') || last.writes || last.escapes) return block;
    const isEnd = last.target === block.label && block.steps.length === 1;
    return isEnd ? block : { ...block, steps: block.steps.slice(0, -1), next: last.target };
  });
}

export function withJumpsMade(program: MachineProgram, target: Target): MachineProgram {
  const graph = new FlowGraph(program, controlOfCode);
  const newLabel = labelMaker('j');
  const blocks = program.blocks.flatMap((block, index) => {
    if (!impliesJump(block, program.blocks[index + 1])) return [block];
    const items = [
      ...block.ahead,
      mark(block.label),
      ...block.steps,
      impliedJump(block, graph, target),
    ];
    return blocksOf<Code>(items, { routine: block.routine }, flowOfCode, newLabel);
  });
  return withBlocks(program, blocks);
}
