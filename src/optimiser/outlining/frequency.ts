// A static estimate of how often each block runs: a loop makes several passes, and a branch goes
// either way, though seldom out of its loop.
import { count, sum } from '../../../semantics/base/support.js';
import type { Block } from '../../../semantics/ir/blocks.js';
import { closure, reversePostorder, type FlowGraph } from '../../../semantics/ir/graph.js';
import type { CodeAnalysis } from '../../analysis/analyses.js';
import { impliedJump } from '../../backend/blocks.js';
import { hasFlow, type Code } from '../../machine/code.js';
import type { Locations } from '../../machine/locations.js';
import { endsInJump } from '../editing.js';

const PASSES = 8;
/** A wait is taken to last about a millisecond. */
const WAIT_CYCLES = 400;
const LONGEST_POLL = 3;

const calleesOf = (block: Block<Code>, graph: FlowGraph<Code>) =>
  graph.calleesOf(block).map((label) => graph.block(label));

/** For each block, the number of loops around it; and the blocks that are the heads of loops. */
function loopsOf(graph: FlowGraph<Code>, rank: ReadonlyMap<Block<Code>, number>) {
  const depths = new Map<Block<Code>, number>();
  const heads = new Set<Block<Code>>();
  for (const [head, place] of rank) {
    const laterOnes = (block: Block<Code>) =>
      graph.predecessors(block).filter((other) => (rank.get(other) ?? -1) >= place);
    if (laterOnes(head).length === 0) continue;
    heads.add(head);
    for (const member of closure([head], laterOnes)) count(depths, member);
  }
  return { depthOf: (block: Block<Code>) => depths.get(block) ?? 0, heads };
}

export function frequencies(graph: FlowGraph<Code>): (block: Block<Code>) => number {
  const order = reversePostorder([...graph.roots()], (block) => [
    ...calleesOf(block, graph),
    ...graph.successors(block).toReversed(),
  ]);
  const rank = new Map(order.map((block, index) => [block, index]));
  const { depthOf, heads } = loopsOf(graph, rank);
  const counts = new Map<Block<Code>, number>();
  const countOf = (block: Block<Code>) => counts.get(block) ?? 0;
  const add = (block: Block<Code>, more: number) => counts.set(block, countOf(block) + more);

  const { main, handlers } = graph.program;
  for (const { label } of [main, ...handlers.values()]) add(graph.block(label), 1);
  for (const block of order) {
    const runs = countOf(block) * (heads.has(block) ? PASSES : 1);
    counts.set(block, runs);
    for (const callee of calleesOf(block, graph)) add(callee, runs);
    const weight = (next: Block<Code>) => (depthOf(next) < depthOf(block) ? 1 : PASSES - 1);
    const total = sum(graph.successors(block), weight);
    for (const next of graph.successors(block)) {
      if ((rank.get(next) as number) > (rank.get(block) as number))
        add(next, (runs * weight(next)) / total);
    }
  }
  return countOf;
}

/** Whether a block is a tiny loop that changes no variable, and so waits for something. */
function polls(
  { label, steps }: Block<Code>,
  { accumulator, scratch, outside }: Locations,
): boolean {
  const last = steps.at(-1);
  const onlyLooks = (step: Code) =>
    step.kind === 'instruction' && !(step.writes & ~(accumulator | scratch | outside));
  return (
    hasFlow(last, 'branch') &&
    last.target === label &&
    steps.length <= LONGEST_POLL &&
    steps.every(onlyLooks)
  );
}

export function estimatedCycles(
  { graph, target }: CodeAnalysis,
  countOf: (block: Block<Code>) => number,
): number {
  const cyclesOf = (step: Code) =>
    step.kind === 'instruction' ? step.form.cycles : step.kind === 'timed' ? WAIT_CYCLES : 0;
  return sum(graph.blocks, (block) => {
    const jump = endsInJump(block, graph) ? impliedJump(block, graph, target).form.cycles : 0;
    return (
      countOf(block) *
      (polls(block, target.locations) ? WAIT_CYCLES / PASSES : sum(block.steps, cyclesOf) + jump)
    );
  });
}
