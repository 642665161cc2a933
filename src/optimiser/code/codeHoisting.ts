// Code hoisting. An instruction that both arms of a branch begin with moves ahead of the branch. So
// does a short arm whose results are dead on the other path, which is speculation:
//
//        JT0 a                   MOV R2,#5
//        MOV R2,#9; JMP b        JT0 b
//     a: MOV R2,#5         =>    MOV R2,#9
//     b:                      b:
//
// The branch is the only way into either arm, and what moves is unseen and independent of the test.
import { mapBlocks, type Block } from '../../../semantics/ir/blocks.js';
import type { CodeAnalysis } from '../../analysis/analyses.js';
import { isSeen } from '../../analysis/codeModel.js';
import { hasFlow, type Code, type Instruction } from '../../machine/code.js';
import type { CodePass, Context } from '../context.js';
import { endsInJump, keyOf, landing, offLimits, preceding, standingFor } from '../editing.js';

/** An arm of at most so many instructions may be run on the other path too. */
const LONGEST_ARM = 2;

function commutes(
  step: Code | undefined,
  branch: Instruction,
  { locations }: Context,
): step is Instruction {
  if (!hasFlow(step, 'next') || step.table) return false;
  const { reads, writes } = step;
  const isDisturbed = (reads | writes) & (offLimits(step) | offLimits(branch));
  const clashes = writes & branch.reads || branch.writes & (reads | writes);
  return !isDisturbed && !clashes && !(writes & locations.memory) && !isSeen(step, locations);
}

/** What can move ahead of the branch, with the arms that it is taken from. Absent if nothing can. */
function hoistable(
  branch: Instruction,
  arms: readonly [Block<Code>, Block<Code>],
  analysis: CodeAnalysis,
  context: Context,
) {
  const { graph, liveness } = analysis;
  const [first, second] = arms.map(({ steps }) => steps[0]);
  if (
    commutes(first, branch, context) &&
    commutes(second, branch, context) &&
    keyOf(first) === keyOf(second)
  ) {
    return { code: [standingFor(first, [second])], from: arms };
  }

  // The two arms lie one after the other. Once either is empty, the jump between them goes.
  const [onward, taken] = arms;
  const between = preceding(taken, graph);
  if (!between || !endsInJump(between, graph)) return undefined;
  const mayRunAlways = ({ steps }: Block<Code>, other: Block<Code>) =>
    steps.length > 0 &&
    steps.length <= LONGEST_ARM &&
    steps.every(
      (step) => commutes(step, branch, context) && !(step.writes & liveness().before(other)),
    );
  const rejoins =
    taken.next !== undefined &&
    landing(taken.next, graph) === landing(between.next as string, graph) &&
    !endsInJump(taken, graph);
  if (rejoins && mayRunAlways(taken, onward)) return { code: taken.steps, from: [taken] };
  return between === onward && mayRunAlways(onward, taken)
    ? { code: onward.steps, from: [onward] }
    : undefined;
}

export const codeHoisting: CodePass = {
  name: 'code-hoisting',
  alias: 'hoist',
  purpose: 'moves ahead of a branch what both arms begin with, or an arm that the other undoes',
  run(program, context) {
    const analysis = context.analyse(program);
    const { graph } = analysis;
    const changed = new Map<Block<Code>, readonly Code[]>();
    // A change makes the liveness of its arms stale, so the next one must lie beyond them.
    let done = -1;
    graph.blocks.forEach((block, index) => {
      const branch = block.steps.at(-1);
      if (!hasFlow(branch, 'branch') || index <= done) return;
      const arms = graph.successors(block) as [Block<Code>, Block<Code>];
      const areOwn = arms.every((arm) => !graph.isJoin(arm) && graph.indexOf(arm) > index);
      const found = areOwn && hoistable(branch, arms, analysis, context);
      if (!found) return;
      changed.set(block, [...block.steps.slice(0, -1), ...found.code, branch]);
      for (const arm of found.from) changed.set(arm, arm.steps.slice(found.code.length));
      done = Math.max(...arms.map((arm) => graph.indexOf(arm)));
    });
    return mapBlocks(program, (block) => {
      const steps = changed.get(block);
      return steps ? { ...block, steps } : block;
    });
  },
};
