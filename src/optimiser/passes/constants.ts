import { constant, node } from '../../../semantics/ir/trees.js';
import type { Instruction } from '../../backend/code.js';
import type { CodePass } from '../context.js';
import { hasFlow, totalBytes, type Items } from '../items.js';
import { shorterAt } from '../search.js';
import { sweep } from '../sweep.js';

const LONGEST_RUN = 24;

/** The instructions from `start` that leave the accumulator alone, up to the last with its operand. */
function runFrom(items: Items, start: number, value: number, accumulator: number): Instruction[] {
  const run: Instruction[] = [];
  for (const item of items.slice(start, start + LONGEST_RUN)) {
    if (!hasFlow(item, 'next') || (item.form.reads | item.form.writes) & accumulator) break;
    run.push(item);
  }
  const last = run.findLastIndex(
    ({ operand }) => operand?.op === 'constant' && operand.value === value,
  );
  return run.slice(0, last + 1);
}

export const constants: CodePass = {
  name: 'constants',
  purpose: 'loads a constant once where several stores in a row need it',
  run(items, context) {
    const { interpreter } = context;
    const { accumulator } = context.locations;

    return sweep(items, context, (index, known) => {
      const { operand, site } = items[index] as Instruction;
      const run =
        operand?.op === 'constant' ? runFrom(items, index, operand.value, accumulator) : [];
      if (run.length < 2 || operand?.op !== 'constant') return undefined;
      if (run.some((one) => context.offLimits(one.site) & accumulator)) return undefined;
      const { after } = context.liveness(items);
      if (run.some((_, offset) => (after[index + offset] ?? ~0) & accumulator)) return undefined;
      const load = context.select(node('setAccumulator', constant(operand.value)), site);
      if (!load) return undefined;

      let state = interpreter.step(known(), load).state;
      const rest = run.flatMap((one) => {
        const shorter = shorterAt([one], 0, state, () => ~0, context)?.code ?? [one];
        state = interpreter.step(state, one).state;
        return one.operand?.op === 'constant' && one.operand.value === operand.value
          ? shorter
          : [one];
      });
      const code = [load, ...rest];
      return totalBytes(code) < totalBytes(run) ? { count: run.length, code } : undefined;
    });
  },
};
