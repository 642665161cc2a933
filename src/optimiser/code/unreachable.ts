// Unreachable-code elimination, and the merging of blocks that it allows. A block stays if an edge
// or a call leads to it from a root. The roots take in all that machine code or a forged return can
// name.
import { mapBlocks, withBlocks, type Block } from '../../../semantics/ir/blocks.js';
import type { CodeAnalysis } from '../../analysis/analyses.js';
import { runsInto } from '../../backend/blocks.js';
import type { Code, MachineProgram } from '../../machine/code.js';
import type { CodePass } from '../context.js';
import { landing, retargeted } from '../editing.js';

function withoutUnreachable(program: MachineProgram, { graph }: CodeAnalysis): MachineProgram {
  const callees = (block: Block<Code>) => graph.calleesOf(block).map((label) => graph.block(label));
  const reached = graph.reachable(graph.roots(), (block) => [
    ...graph.successors(block),
    ...callees(block),
  ]);
  return mapBlocks(program, (block) => (reached.has(block) ? block : []));
}

/** An empty block that runs into the next is only another name for it. */
function withoutAliases(program: MachineProgram, { graph }: CodeAnalysis): MachineProgram {
  const isAlias = (block: Block<Code>) =>
    !graph.isEntry(block) && block.ahead.length === 0 && landing(block.label, graph) !== block;
  const aliases = new Map<string, string>();
  // From the end, so that each of a row of them names the block after the row.
  for (const block of program.blocks.filter(isAlias).reverse()) {
    const next = block.next as string;
    aliases.set(block.label, aliases.get(next) ?? next);
  }
  if (aliases.size === 0) return program;
  return mapBlocks(program, (block) =>
    aliases.has(block.label) ? [] : retargeted(block, (label) => aliases.get(label) ?? label),
  );
}

export function withBlocksMerged(program: MachineProgram, { graph }: CodeAnalysis): MachineProgram {
  const blocks: Block<Code>[] = [];
  for (const block of program.blocks) {
    const before = blocks.at(-1);
    // After a branch, a block that only goes on becomes the branch's own jump.
    const continues =
      before &&
      runsInto(before, block) &&
      (graph.exitOf(before).flow === 'next' || block.steps.length === 0);
    if (!continues || graph.isJoin(block) || block.ahead.length > 0) blocks.push(block);
    else
      blocks[blocks.length - 1] = {
        ...before,
        steps: [...before.steps, ...block.steps],
        next: block.next,
      };
  }
  return withBlocks(program, blocks);
}

export const unreachable: CodePass = {
  name: 'unreachable',
  purpose: 'drops the blocks that nothing leads to, and merges those that have only each other',
  run: (program, context) =>
    [withoutUnreachable, withoutAliases, withBlocksMerged].reduce(
      (all, step) => step(all, context.analyse(all)),
      program,
    ),
};
