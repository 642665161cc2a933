// Orders the blocks so that more of them run into their successors, by joining chains as Pettis and
// Hansen do, and by rotating loops. Only the order changes, so whatever it chooses is right.
import { range } from '../../../semantics/base/support.js';
import { withBlocks, type Block } from '../../../semantics/ir/blocks.js';
import type { FlowGraph } from '../../../semantics/ir/graph.js';
import { runsInto } from '../../backend/blocks.js';
import { hasFlow, type Code } from '../../machine/code.js';
import type { CodePass } from '../context.js';
import { endsInJump, landing, segmentsOf } from '../editing.js';
import { Spans, type Stretch } from '../placement/spans.js';

/** The blocks from one that nothing runs into, up to the first that does not run on. */
function chainAt(label: string, graph: FlowGraph<Code>): Stretch | undefined {
  const { blocks } = graph;
  let start = graph.indexOf({ label });
  while (blocks[start - 1]?.steps.length === 0 && runsInto(blocks[start - 1], blocks[start]))
    start--;
  if (runsInto(blocks[start - 1], blocks[start])) return undefined;
  let end = start + 1;
  while (runsInto(blocks[end - 1], blocks[end])) end++;
  return { start, end };
}

const holds = ({ start, end }: Stretch, index: number) => index >= start && index < end;

class Placer {
  /** The blocks that now stand in the place of each. */
  readonly order: Block<Code>[][];
  private readonly isUsed: Uint8Array;
  private readonly segments: readonly number[];

  constructor(
    private readonly graph: FlowGraph<Code>,
    private readonly spans: Spans,
  ) {
    this.order = graph.blocks.map((block) => [block]);
    this.isUsed = new Uint8Array(graph.blocks.length);
    this.segments = segmentsOf(graph);
  }

  /** Puts the chain at a label after the block that ends in a jump. */
  pull(label: string, jump: number): boolean {
    const chain = chainAt(label, this.graph);
    const unit =
      chain && !holds(chain, jump) && chain.start !== jump + 1 && this.unitFor(chain, jump);
    if (!unit || !this.claim(unit, jump)) return false;
    this.order[jump]?.push(...this.take(unit));
    return true;
  }

  /** Moves the test at the top of a loop to its end, where the code after the loop follows it. */
  testLast(loop: Stretch): boolean {
    const { graph } = this;
    const after = graph.blocks[loop.end];
    const exit = range(loop.start, loop.end - loop.start - 1).find((index) => {
      const last = graph.blocks[index]?.steps.at(-1);
      return (
        after &&
        hasFlow(last, 'branch') &&
        landing(last.target as string, graph) === landing(after.label, graph)
      );
    });
    return exit !== undefined && this.rotate(loop, exit + 1);
  }

  /** Opens a loop where a jump enters it, so that its old top can follow the branch back to it. */
  enterFirst(loop: Stretch): boolean {
    const { graph } = this;
    const cluster = this.spans.clusterAt(loop.end - 1);
    const entry = range(loop.start + 1, loop.end - loop.start - 1).findLast((index) => {
      const block = graph.blocks[index] as Block<Code>;
      const enters = (from: Block<Code>) =>
        from.next === block.label &&
        !holds(loop, graph.indexOf(from)) &&
        holds(cluster, graph.indexOf(from));
      return graph.predecessors(block).some(enters);
    });
    return entry !== undefined && this.rotate(loop, entry);
  }

  private rotate(loop: Stretch, first: number): boolean {
    // INLINE statements in a row may spell one instruction.
    const partsInline = this.graph.blocks[first - 1]?.steps.at(-1)?.kind === 'inline';
    if (partsInline || !this.claim(loop, loop.end - 1)) return false;
    const blocks = this.take(loop);
    this.order[loop.start] = [
      ...blocks.slice(first - loop.start),
      ...blocks.slice(0, first - loop.start),
    ];
    return true;
  }

  /** Short jumps must stay short, so a chain takes along the code that they tie it to. */
  private unitFor(chain: Stretch, jump: number): Stretch | undefined {
    const { spans } = this;
    const cluster = spans.clusterAt(chain.start);
    if (holds(cluster, jump)) return chain;
    if (cluster.start !== chain.start) return spans.isOnePage ? chain : undefined;
    return spans.hasRoomFor(spans.bytesIn(cluster), spans.intervalAt(spans.at(jump + 1)))
      ? cluster
      : undefined;
  }

  private claim({ start, end }: Stretch, jump: number): boolean {
    const { graph, isUsed, segments } = this;
    const isFree = (index: number) =>
      !isUsed[index] &&
      segments[index] === segments[jump] &&
      !graph.roots().has(graph.blocks[index] as Block<Code>);
    if (isUsed[jump] || !range(start, end - start).every(isFree)) return false;
    isUsed.fill(1, start, end);
    isUsed[jump] = 1;
    return true;
  }

  private take({ start, end }: Stretch): Block<Code>[] {
    return range(start, end - start).flatMap((index) => this.order[index]?.splice(0) ?? []);
  }
}

export const blockPlacement: CodePass = {
  name: 'block-placement',
  alias: 'blocks',
  purpose: 'moves code to follow the jump that leads to it, and tests a loop at its end',
  run(program, context) {
    const { graph } = context.analyse(program);
    const placer = new Placer(graph, new Spans(program, context.target));
    program.blocks.forEach((block, jump) => {
      if (block.next === undefined || !endsInJump(block, graph) || placer.pull(block.next, jump))
        return;
      const chain = chainAt(block.next, graph);
      const loop = chain && holds(chain, jump) ? chain : undefined;
      if (loop && placer.testLast(loop)) return;

      // A branch round a jump is left for the rewrite rules to invert.
      const branch = block.steps.at(-1);
      if (!hasFlow(branch, 'branch') || placer.pull(branch.target as string, jump)) return;
      const looped = chainAt(branch.target as string, graph);
      if (looped && holds(looped, jump)) placer.enterFirst(looped);
    });
    return withBlocks(program, placer.order.flat());
  },
};
