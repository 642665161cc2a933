import { apply, negate } from '../../../semantics/ir/folding.js';
import { constant, label, node, type CountedLoop, type Tree } from '../../../semantics/ir/trees.js';
import { inPlaceOf, mapLoops, Mentions, type LoopParts } from '../analyses/countedLoops.js';
import { constantOf } from '../analyses/trees.js';
import { mapBodies, type Context, type IrPass } from '../context.js';

/** The trees that open a loop, and those that close it. */
type Frame = [opening: Tree[], closing: Tree[]];

/** Counts the passes down to zero, for a loop that never looks at its control variable. */
function countingDown({ control, initial, final, by, top, end }: CountedLoop): Frame | undefined {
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
function testingBit({ control, initial, final, by, top }: CountedLoop): Frame[] {
  const [first, last] = [constantOf(initial), constantOf(final)];
  if (control.op === 'xram' || first === undefined || last === undefined || (last - first) * by < 0)
    return [];
  return [0, 1, 2, 3, 4, 5, 6, 7].flatMap((bit): Frame[] => {
    const isSteady = (first + by) >> bit === last >> bit;
    if (!isSteady || (last + by) >> bit === last >> bit) return [];
    const isSet = apply('bit', control, constant(bit));
    const again = node('jumpIf', (last >> bit) & 1 ? isSet : negate(isSet), label(top));
    return [
      [[node('set', control, initial)], [node(by > 0 ? 'increment' : 'decrement', control), again]],
    ];
  });
}

function improve(
  { loop, opening, inside, closing }: LoopParts,
  mentions: Mentions,
  context: Context,
) {
  // The final value is read again for each pass, which a handler could tell.
  const mayCount = !mentions.isShared(loop.final) && mentions.isHidden(loop, inside);
  const down = mayCount && countingDown(loop);
  let [before, after] = [opening, closing];
  for (const frame of [...(down ? [down] : []), ...testingBit(loop)]) {
    const [first, second] = [inPlaceOf(opening, frame[0]), inPlaceOf(closing, frame[1])];
    if (context.improves([...first, ...second], [...before, ...after]))
      [before, after] = [first, second];
  }
  return before === opening ? undefined : [...before, ...inside, ...after];
}

export const loops: IrPass = {
  name: 'loops',
  purpose: 'makes counted loops run down to zero, or end on one bit',
  run(ir, context) {
    const mentions = new Mentions(ir, context);
    return mapBodies(ir, (body) => mapLoops(body, (parts) => improve(parts, mentions, context)));
  },
};
