// Global constant and copy propagation. If R0 holds 40 on every path, `MOV R0,#41` becomes
// `INC R0`, and a branch whose test is known becomes an edge. Every location keeps its value, dead
// or not, so no change can upset what another relies on.
import { areSame, mapBlocks } from '../../../semantics/ir/blocks.js';
import { onlyBranches } from '../../analysis/codeModel.js';
import { hasFlow, type Code } from '../../machine/code.js';
import type { CodePass } from '../context.js';
import { knownValues } from '../values/knownValues.js';
import { shorterAt } from '../values/search.js';

export const valuePropagation: CodePass = {
  name: 'value-propagation',
  alias: 'values',
  purpose: 'uses what registers, carries and RAM are known to hold, across jumps and calls',
  run(program, context) {
    const { target, locations } = context;
    const known = knownValues(context.analyse(program));

    function shortened(steps: readonly Code[]): Code[] {
      const result: Code[] = [];
      for (let index = 0; index < steps.length;) {
        const step = steps[index] as Code;
        const [contents] = known.before(step);
        const shorter = contents && shorterAt(steps, index, contents, () => locations.data, target);
        result.push(...(shorter?.code ?? [step]));
        index += shorter?.count ?? 1;
      }
      return result;
    }

    return mapBlocks(program, (block) => {
      const steps = shortened(block.steps);
      const [last, test] = [block.steps.at(-1), known.after(block)[0]?.test];
      if (hasFlow(last, 'branch') && onlyBranches(last, locations) && typeof test === 'number') {
        return { ...block, steps: steps.slice(0, -1), next: test ? last.target : block.next };
      }
      return areSame(steps, block.steps) ? block : { ...block, steps };
    });
  },
};
