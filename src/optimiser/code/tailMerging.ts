// Cross-jumping. Where two blocks end alike and go on to the same place, one jumps to the other's
// ending instead:
//
//     a: X; Y; Z; JMP c          a: X; JMP t
//     b: W; Y; Z         =>      b: W
//     c:                         t: Y; Z
//                                c:
//
// Every path runs the same instructions as before. Once whole blocks have merged, their
// predecessors go on to the same place, so the pass is repeated.
import { groupBy } from '../../../semantics/base/support.js';
import { blocksOf, mapBlocks, mark, type Block } from '../../../semantics/ir/blocks.js';
import type { FlowGraph } from '../../../semantics/ir/graph.js';
import {
  flowOfCode,
  type Code,
  type Instruction,
  type MachineProgram,
} from '../../machine/code.js';
import type { CodePass, Context } from '../context.js';
import { endsInJump, keyOf, landing, repeated, standingFor } from '../editing.js';
import { codeBytes, jumpBytes } from '../size.js';
import { withBlocksMerged } from './unreachable.js';

/** A tail is compared with so many others at most. */
const MOST_RIVALS = 8;
const MOST_ROUNDS = 6;

/** Whether two steps can stand for one another. Code under interrupts is kept apart. */
function areAlike(a: Code | undefined, b: Code | undefined): boolean {
  if (a?.kind !== 'instruction' || b?.kind !== 'instruction' || a.table || a.escapes || b.escapes)
    return false;
  return (
    keyOf(a) === keyOf(b) &&
    a.safety.clobbered === b.safety.clobbered &&
    a.safety.observed === b.safety.observed
  );
}

function commonTail(a: Block<Code>, b: Block<Code>): readonly Code[] {
  let length = 0;
  while (areAlike(a.steps.at(-1 - length), b.steps.at(-1 - length))) length++;
  return a.steps.slice(a.steps.length - length);
}

/** Equal for the blocks that are worth comparing. Absent for one that has no tail to share. */
function endingOf({ steps, next }: Block<Code>, graph: FlowGraph<Code>): string | undefined {
  const last = steps.at(-1);
  if (last?.kind !== 'instruction') return undefined;
  if (next !== undefined) return `${landing(next, graph).label} ${keyOf(last)}`;
  const before = steps.at(-2);
  return last.form.flow === 'return' && before?.kind === 'instruction'
    ? `${keyOf(last)} ${keyOf(before)}`
    : undefined;
}

function merged(program: MachineProgram, context: Context): MachineProgram {
  const { graph } = context.analyse(program);
  const jump = jumpBytes(context.target);
  const dropped = new Map<Block<Code>, Block<Code>>();
  /** For each block that is kept: its steps as they now stand for others, and the labels among them. */
  const kept = new Map<Block<Code>, { steps: Code[]; labels: Map<number, string> }>();

  function share(block: Block<Code>, keeper: Block<Code>, tail: readonly Code[]): void {
    const own = kept.get(keeper) ?? {
      steps: [...keeper.steps],
      labels: new Map([[0, keeper.label]]),
    };
    const start = own.steps.length - tail.length;
    tail.forEach((step, offset) => {
      own.steps[start + offset] = standingFor(own.steps[start + offset] as Instruction, [
        step as Instruction,
      ]);
    });
    const next = own.labels.get(start) ?? context.newLabel('tail');
    kept.set(keeper, { ...own, labels: own.labels.set(start, next) });
    dropped.set(block, { ...block, steps: block.steps.slice(0, -tail.length), next });
  }

  for (const [ending, group] of groupBy(graph.blocks, (block) => endingOf(block, graph))) {
    const runsOn = (block: Block<Code>) => block.next !== undefined && !endsInJump(block, graph);
    for (const block of ending === undefined ? [] : group) {
      if (runsOn(block) || kept.has(block)) continue;
      const distance = (other: Block<Code>) =>
        Math.abs(graph.indexOf(other) - graph.indexOf(block));
      const [best] = group
        .filter((other) => other !== block && !dropped.has(other))
        .sort((a, b) => Number(runsOn(b)) - Number(runsOn(a)) || distance(a) - distance(b))
        .slice(0, MOST_RIVALS)
        .map((keeper) => ({ keeper, tail: commonTail(block, keeper) }))
        .sort((a, b) => codeBytes(b.tail) - codeBytes(a.tail));
      // A block that returns has no jump yet, and must pay for one.
      if (best && codeBytes(best.tail) > (block.next === undefined ? jump : 0))
        share(block, best.keeper, best.tail);
    }
  }

  return mapBlocks(program, (block) => {
    const own = kept.get(block);
    if (!own) return dropped.get(block) ?? block;
    const items = own.steps.flatMap((step, index) => {
      const name = own.labels.get(index);
      return name === undefined ? [step] : [mark(name), step];
    });
    return blocksOf<Code>([...block.ahead, ...items], block, flowOfCode, context.newLabel);
  });
}

export const tailMerging: CodePass = {
  name: 'tail-merging',
  alias: 'tails',
  purpose: 'keeps one copy of the code that several paths end with',
  run: (start, context) =>
    repeated(start, MOST_ROUNDS, (program) => {
      const shared = merged(program, context);
      return shared === program ? program : withBlocksMerged(shared, context.analyse(shared));
    }),
};
