// Constant hoisting: `MOV R2,#9; MOV R3,#9; MOV R4,#9` becomes `MOV A,#9; MOV R2,A; MOV R3,A;
// MOV R4,A`. The accumulator is dead and safe from handlers all through the run, and the search
// proves each new instruction equal to the old one.
import { constant, constantOf, node } from '../../../semantics/ir/trees.js';
import { selectOne } from '../../backend/selection/program.js';
import { hasFlow, type Instruction } from '../../machine/code.js';
import type { LocationSet } from '../../machine/locations.js';
import type { CodePass } from '../context.js';
import { offLimits } from '../editing.js';
import { codeBytes } from '../size.js';
import { sweep, type Position } from '../sweep.js';
import { executorFor } from '../values/execution.js';
import { shorterAt } from '../values/search.js';

const LONGEST_RUN = 24;

const constantIn = ({ operands }: Instruction) => constantOf(operands.at(-1));

/** The instructions from `start` that leave the accumulator alone, up to the last with this constant. */
function runFrom(
  { steps, index }: Position,
  value: number,
  accumulator: LocationSet,
): Instruction[] {
  const run: Instruction[] = [];
  for (const step of steps.slice(index, index + LONGEST_RUN)) {
    if (!hasFlow(step, 'next') || (step.reads | step.writes) & accumulator) break;
    run.push(step);
  }
  return run.slice(0, run.findLastIndex((one) => constantIn(one) === value) + 1);
}

export const constantHoisting: CodePass = {
  name: 'constant-hoisting',
  alias: 'constants',
  purpose: 'loads a constant once where several stores in a row need it',
  run(program, context) {
    const { target } = context;
    const { accumulator, data } = context.locations;
    const { liveness } = context.analyse(program);
    const executor = executorFor(target);

    return sweep(program, context, (position) => {
      const first = position.steps[position.index] as Instruction;
      const value = constantIn(first);
      const run = value === undefined ? [] : runFrom(position, value, accumulator);
      if (value === undefined || run.length < 2) return undefined;
      if (run.some((one) => (offLimits(one) | liveness().after(one)) & accumulator))
        return undefined;
      const load = selectOne(node('setAccumulator', constant(value)), first, target);
      if (!load) return undefined;

      let contents = executor.step(position.known(), load);
      const rest = run.flatMap((one) => {
        const before = executor.entering(contents, one);
        contents = executor.step(before, one);
        if (constantIn(one) !== value) return one;
        return shorterAt([one], 0, before, () => data, target)?.code ?? one;
      });
      const code = [load, ...rest];
      return codeBytes(code) < codeBytes(run) ? { count: run.length, code } : undefined;
    });
  },
};
