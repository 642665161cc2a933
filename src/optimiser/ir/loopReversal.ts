// Loop reversal: `FOR I := 5 TO 9` becomes a count from 5 down to 0, which one instruction closes.
// That makes as many passes, and is right if nothing can see I. A loop that does look at I keeps
// its values, and at most gets a cheaper test: `FOR I := 0 TO 7` is done once bit 3 is set.
import { union } from '../../../semantics/base/bitSets.js';
import { range } from '../../../semantics/base/support.js';
import { stepsOf } from '../../../semantics/ir/blocks.js';
import { negate } from '../../../semantics/ir/folding.js';
import type { CountedLoop } from '../../../semantics/ir/statements.js';
import {
  constant,
  constantOf,
  label,
  node,
  subtrees,
  type Tree,
} from '../../../semantics/ir/trees.js';
import { analyseIr, type IrAnalysis } from '../../analysis/analyses.js';
import { locationsOf } from '../../analysis/statementModel.js';
import type { IrPass } from '../context.js';
import { improves } from './costs.js';
import { inPlaceOf, isHidden, mapLoops, type LoopParts } from './countedLoops.js';

/** The trees that open a loop, and those that close it. */
type Skeleton = [opening: Tree[], closing: Tree[]];

/** Counts the passes down to zero, for a loop that never looks at its control variable. */
function countingDown({
  control,
  initial,
  final,
  by,
  top,
  end,
}: CountedLoop): Skeleton | undefined {
  const [lower, upper] = by > 0 ? [initial, final] : [final, initial];
  const [low, high] = [constantOf(lower), constantOf(upper)];
  const closing = [node('countDown', control, label(top))];
  const counting = (passes: Tree) => node('set', control, passes);
  if (low === undefined) return undefined;
  if (high !== undefined) {
    return high < low ? undefined : [[counting(constant((high - low + 1) & 0xff))], closing];
  }
  if (low === 0) return [[counting(node('plus', upper, constant(1)))], closing];
  const skip = node('jumpIf', node('eq', control, constant(0)), label(end));
  return low === 1 ? [[counting(upper), skip], closing] : undefined;
}

/** Closes a loop by a bit that changes only once the control variable has passed its final value. */
function testingBit({ control, initial, final, by, top }: CountedLoop): Skeleton[] {
  const [first, last] = [constantOf(initial), constantOf(final)];
  if (
    control.variable.memory !== 'RAM' ||
    first === undefined ||
    last === undefined ||
    (last - first) * by < 0
  )
    return [];
  return range(0, 8).flatMap((bit): Skeleton[] => {
    const isSteady = (first + by) >> bit === last >> bit;
    if (!isSteady || (last + by) >> bit === last >> bit) return [];
    const isSet = node('bit', control, constant(bit));
    const again = node('jumpIf', (last >> bit) & 1 ? isSet : negate(isSet), label(top));
    return [
      [[node('set', control, initial)], [node(by > 0 ? 'increment' : 'decrement', control), again]],
    ];
  });
}

/** The final value is read again for each pass, which a device or a handler could tell. */
function hasSteadyBound(
  { final }: CountedLoop,
  { body }: LoopParts,
  analysis: IrAnalysis,
): boolean {
  const { graph, calls, model, target } = analysis;
  const changed = union(stepsOf({ blocks: body }), (step) => {
    const callee = graph.calleeOf(step);
    return model.effectOf(step).clobbered | (callee === undefined ? 0n : calls().changes()(callee));
  });
  return subtrees(final).every((part) =>
    part.op === 'variable'
      ? part.variable.memory !== 'XRAM' && !(locationsOf(part, target) & changed)
      : part.op === 'constant',
  );
}

export const loopReversal: IrPass = {
  name: 'loop-reversal',
  alias: 'loops',
  purpose: 'makes counted loops run down to zero, or end on one bit',
  run(program, { target }) {
    const analysis = analyseIr(program, target);
    return mapLoops(program, target, (loop, parts) => {
      const down =
        isHidden(loop, parts.body, analysis) &&
        hasSteadyBound(loop, parts, analysis) &&
        countingDown(loop);
      let best = parts;
      for (const [first, last] of [...(down ? [down] : []), ...testingBit(loop)]) {
        const [opening, closing] = [
          inPlaceOf(parts.opening, first),
          inPlaceOf(parts.closing, last),
        ];
        if (improves([...opening, ...closing], [...best.opening, ...best.closing], target))
          best = { ...parts, opening, closing };
      }
      return best === parts ? undefined : best;
    });
  },
};
