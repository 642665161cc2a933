// Goes once through each superblock: a row of blocks that control enters only at the top.
//
// This is for the passes that may change dead values. What is known comes from the code as it has
// become, and only from the stretch since the top or the last call. Facts of the whole program would
// be unsound here, since one change could undo the dead value that another has relied on.
import { blocksOf, mark, stepsOf, withBlocks, type Block } from '../../semantics/ir/blocks.js';
import type { FlowGraph } from '../../semantics/ir/graph.js';
import { impliedJump, impliesJump, withJumpsImplied } from '../backend/blocks.js';
import { flowOfCode, type Code, type MachineProgram } from '../machine/code.js';
import type { Context } from './context.js';
import { following, isRunInto } from './editing.js';
import { executorFor, type Executor } from './values/execution.js';
import { onSide } from './values/knownValues.js';
import type { Replacement } from './values/search.js';
import type { Contents } from './values/states.js';

export interface Position {
  /** Those of the superblock, and then its implied jump if it has one. */
  readonly steps: readonly Code[];
  readonly index: number;
  /** The block that lies after the last step. */
  readonly following?: Block<Code>;
  /** A function, since few instructions need it worked out. */
  known(): Contents;
}

type Improver = (position: Position) => Replacement | undefined;

function superblocksOf(graph: FlowGraph<Code>): Block<Code>[][] {
  const rows: Block<Code>[][] = [];
  for (const block of graph.blocks) {
    const goesOn = isRunInto(block, graph) && !graph.isJoin(block) && block.ahead.length === 0;
    if (goesOn) rows.at(-1)?.push(block);
    else rows.push([block]);
  }
  return rows;
}

/** The same array if nothing improves. */
function improved(
  steps: readonly Code[],
  after: Block<Code> | undefined,
  executor: Executor,
  improve: Improver,
): readonly Code[] {
  const result: Code[] = [];
  let contents: Contents | undefined;
  let [index, passed, isChanged] = [0, 0, false];

  function known(): Contents {
    contents ??= executor.blank();
    for (const step of result.slice(passed)) {
      contents =
        onSide(executor.step(executor.entering(contents, step), step), false) ?? executor.blank();
    }
    passed = result.length;
    return executor.entering(contents, steps[index] as Code);
  }

  while (index < steps.length) {
    const step = steps[index] as Code;
    const endsStretch = step.kind !== 'instruction' || step.form.flow === 'call';
    const replacement = endsStretch
      ? undefined
      : improve({ steps, index, following: after, known });
    result.push(...(replacement?.code ?? [step]));
    index += replacement?.count ?? 1;
    isChanged ||= replacement !== undefined;
    if (endsStretch) [contents, passed] = [undefined, result.length];
  }
  return isChanged ? result : steps;
}

export function sweep(
  program: MachineProgram,
  context: Context,
  improve: Improver,
): MachineProgram {
  const { target, newLabel } = context;
  const { graph } = context.analyse(program);
  const blocks = superblocksOf(graph).flatMap((row) => {
    const [first, last] = [row[0], row.at(-1)] as [Block<Code>, Block<Code>];
    const after = following(last, graph);
    const steps = [
      ...stepsOf({ blocks: row }),
      ...(impliesJump(last, after) ? [impliedJump(last, graph, target)] : []),
    ];
    const result = improved(steps, after, executorFor(target), improve);
    if (result === steps) return row;
    const items = [...first.ahead, mark(first.label), ...result];
    return withJumpsImplied(
      blocksOf<Code>(items, { routine: first.routine, next: after?.label }, flowOfCode, newLabel),
    );
  });
  return withBlocks(program, blocks);
}
