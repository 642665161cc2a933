// The FOR loops of a program, and how freely their control variables may be changed.
import { union } from '../../../semantics/base/bitSets.js';
import { stepsOf, withBlocks, type Block } from '../../../semantics/ir/blocks.js';
import {
  accessesIn,
  type CountedLoop,
  type Do,
  type IrProgram,
  type Statement,
} from '../../../semantics/ir/statements.js';
import type { Tree } from '../../../semantics/ir/trees.js';
import { analyseIr, type IrAnalysis } from '../../analysis/analyses.js';
import { isEnd } from '../../analysis/ends.js';
import { locationsOf } from '../../analysis/statementModel.js';
import type { LocationSet } from '../../machine/locations.js';
import type { Target } from '../../machine/target.js';

/** The statements of a loop. A pass gives them back changed. */
export interface LoopParts {
  readonly opening: readonly Do[];
  readonly body: readonly Block<Statement>[];
  readonly closing: readonly Do[];
}

/** Trees in the place of the statements that open or close a loop. */
export const inPlaceOf = ([first]: readonly Do[], trees: readonly Tree[]): Do[] =>
  trees.map((tree) => ({ ...(first as Do), tree }));

/**
 * Replaces each loop for which `change` gives parts, inner loops first. A busy wait is left alone, as
 * is a loop whose own accesses can be seen.
 */
export function mapLoops(
  program: IrProgram,
  target: Target,
  change: (loop: CountedLoop, parts: LoopParts) => LoopParts | undefined,
): IrProgram {
  const { graph } = analyseIr(program, target);
  const blocks = [...program.blocks];
  for (const loop of program.loops) {
    const [start, top, end] = [loop.preheader, loop.top, loop.latch].map((label) =>
      graph.indexOf({ label }),
    ) as [number, number, number];
    const [preheader, latch] = [blocks[start], blocks[end]] as [Block<Do>, Block<Do>];
    const own = [...preheader.steps, ...latch.steps];
    if (
      preheader.wait ||
      preheader.next === undefined ||
      own.flatMap(accessesIn).some(({ isVolatile }) => isVolatile)
    )
      continue;
    const changed = change(loop, {
      opening: preheader.steps,
      body: blocks.slice(top, end),
      closing: latch.steps,
    });
    if (!changed) continue;
    blocks[start] = { ...preheader, steps: changed.opening };
    blocks.splice(top, end - top, ...changed.body);
    blocks[end] = { ...latch, steps: changed.closing };
  }
  return withBlocks(program, blocks);
}

/** All that can be read or changed while a body runs, by its callees and by handlers too. */
export function touchedIn(
  body: readonly Block<Statement>[],
  { graph, calls, model }: IrAnalysis,
): LocationSet {
  return union(stepsOf({ blocks: body }), (step) => {
    const { reads, writes, clobbered, observed } = model.effectOf(step);
    const callee = graph.calleeOf(step);
    return (
      reads |
      writes |
      clobbered |
      observed |
      (callee === undefined ? 0n : calls().touches()(callee))
    );
  });
}

/** Whether nothing can see the control variable while this body runs, or after it. */
export function isHidden(
  loop: CountedLoop,
  body: readonly Block<Statement>[],
  analysis: IrAnalysis,
): boolean {
  const { graph, ending, target } = analysis;
  const inside = new Set([loop.latch, ...body.map(({ label }) => label)]);
  // After a jump out of a loop, and at an end within it, its control variable keeps its value.
  const leaves = body.some(
    (block) =>
      graph.exitOf(block).targets.some((label) => !inside.has(label)) ||
      isEnd(block, graph) ||
      graph.calleesOf(block).some((callee) => ending().has(callee)),
  );
  // Under another bank, the name of a register stands for another variable.
  const revealing = locationsOf(loop.control, target) | target.locations.mode;
  return (
    loop.control.variable.memory === 'RAM' && !leaves && !(touchedIn(body, analysis) & revealing)
  );
}
