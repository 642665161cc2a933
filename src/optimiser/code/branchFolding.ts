// Branch folding. A jump to a jump goes to the final target, a jump to a return becomes a return,
// and a branch whose two ways meet at once is dropped. Only jumps are skipped, so each path does
// what it did. `CALL p; RET` becomes `JMP p`, a tail call, unless the program can count its frames.
import { blocksOf, mapBlocks, mark, type Block } from '../../../semantics/ir/blocks.js';
import type { FlowGraph } from '../../../semantics/ir/graph.js';
import { onlyBranches } from '../../analysis/codeModel.js';
import { impliesJump } from '../../backend/blocks.js';
import { flowOfCode, hasFlow, type Code, type Instruction } from '../../machine/code.js';
import { isShort } from '../../machine/reach.js';
import type { CodePass, Context } from '../context.js';
import { endsInJump, retargeted, segmentsOf } from '../editing.js';
import { jumpBytes, offsetsOf } from '../size.js';

/** In a program of several pages, a short jump is not sent further than this. */
const NEAR = 64;

/** Where a chain of empty blocks from this label ends, or leaves what `isAllowed`. */
function destination(
  start: string,
  graph: FlowGraph<Code>,
  isAllowed: (label: string) => boolean = () => true,
): string {
  const passed = new Set<string>();
  let label = start;
  while (!passed.has(label)) {
    passed.add(label);
    const { steps, next } = graph.block(label);
    if (steps.length > 0 || next === undefined || !isAllowed(next)) break;
    label = next;
  }
  return label;
}

/** The return that is all that a block does. */
function loneReturn(label: string | undefined, graph: FlowGraph<Code>): Instruction | undefined {
  const [only] = label === undefined ? [] : graph.block(destination(label, graph)).steps;
  return hasFlow(only, 'return') ? only : undefined;
}

/** A call ahead of a plain return becomes a jump, and the callee's return serves for both. */
function withTailCall(
  block: Block<Code>,
  graph: FlowGraph<Code>,
  { locations }: Context,
): Block<Code> {
  const last = block.steps.at(-1);
  const [exit, kept] = hasFlow(last, 'return')
    ? [last, block.steps.slice(0, -1)]
    : [loneReturn(block.next, graph), block.steps];
  const call = kept.at(-1);
  const isTail = exit && hasFlow(call, 'call') && !(exit.writes & ~locations.stack);
  return isTail ? { ...block, steps: kept.slice(0, -1), next: call.target } : block;
}

function withoutIdleBranch(
  block: Block<Code>,
  graph: FlowGraph<Code>,
  { locations }: Context,
): Block<Code> {
  const last = block.steps.at(-1);
  if (!hasFlow(last, 'branch') || !onlyBranches(last, locations)) return block;
  const isIdle =
    destination(last.target as string, graph) === destination(block.next as string, graph);
  return isIdle ? { ...block, steps: block.steps.slice(0, -1) } : block;
}

export const branchFolding: CodePass = {
  name: 'branch-folding',
  alias: 'jumps',
  purpose: 'sends jumps straight to where they lead, and turns a call before a return into a jump',
  run(program, context) {
    const { target, newLabel } = context;
    const { graph } = context.analyse(program);
    const offsets = offsetsOf(program, target);
    const segments = segmentsOf(graph);
    const isOnePage = (offsets.at(-1) as number) < target.machine.pageBytes;

    return mapBlocks(program, (original) => {
      const index = graph.indexOf(original);
      const isNear = (label: string) => {
        const place = graph.indexOf({ label });
        const distance = Math.abs((offsets[place] as number) - (offsets[index + 1] as number));
        // Beyond an origin it may need mending, which usually pays but can cost a few bytes.
        const isBarred = context.isLastResort && segments[place] !== segments[index];
        return !isBarred && (isOnePage || distance <= NEAR);
      };
      // A block that runs into a jump which others need too gains nothing by a jump of its own.
      const keepsNext = !endsInJump(original, graph);
      let block = retargeted(original, (label, from) => {
        if (!from) return keepsNext ? label : destination(label, graph);
        return from.escapes
          ? label
          : destination(label, graph, from.cases || isShort(from.form) ? isNear : undefined);
      });
      block = withoutIdleBranch(block, graph, context);
      if (!context.keepsFrames) block = withTailCall(block, graph, context);

      const exit = impliesJump(block, graph.blocks[index + 1]) && loneReturn(block.next, graph);
      if (!exit || exit.form.size > jumpBytes(target)) return block;
      const items = [...block.ahead, mark(block.label), ...block.steps, { ...exit }];
      return blocksOf<Code>(items, { routine: block.routine }, flowOfCode, newLabel);
    });
  },
};
