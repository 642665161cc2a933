// Instruction combining: `ADD A,#1` becomes `INC A` where the carries are dead. The search proves
// that the new instruction leaves the same live values. Dead ones may change, so it goes by
// `sweep`.
import { memoised } from '../../../semantics/base/support.js';
import type { Block } from '../../../semantics/ir/blocks.js';
import type { Code } from '../../machine/code.js';
import type { LocationSet } from '../../machine/locations.js';
import type { CodePass, Context } from '../context.js';
import { sweep } from '../sweep.js';
import { LONGEST_WINDOW, shorterAt } from '../values/search.js';

/** For each step of the last run, what stood before it and what was live after it. */
const lastRuns = memoised(
  (_: Context) => new WeakMap<Code, { previous?: Code | Block<Code>; live: LocationSet }>(),
);

export const combine: CodePass = {
  name: 'combine',
  purpose: 'finds one instruction that leaves the same live values as a few',
  run(program, context) {
    const { after } = context.analyse(program).liveness();
    const seen = lastRuns(context);
    const { data } = context.locations;

    // Where nothing has changed since the last run, there is next to nothing to find.
    const due = new Set<Code>();
    for (const [place, { steps }] of program.blocks.entries()) {
      steps.forEach((step, index) => {
        const last = seen.get(step);
        const previous = steps[index - 1] ?? program.blocks[place - 1];
        const now = { previous, live: after(step) & data };
        seen.set(step, now);
        if (last?.previous === now.previous && last?.live === now.live) return;
        for (const near of steps.slice(Math.max(index - LONGEST_WINDOW + 1, 0), index + 2))
          due.add(near);
      });
    }

    return sweep(program, context, ({ steps, index, known }) =>
      due.has(steps[index] as Code)
        ? shorterAt(steps, index, known(), after, context.target)
        : undefined,
    );
  },
};
