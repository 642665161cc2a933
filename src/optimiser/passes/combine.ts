import type { Mask } from '../../machine/machine.js';
import type { CodePass, Context } from '../context.js';
import type { Item } from '../items.js';
import { LONGEST_WINDOW, shorterAt } from '../search.js';
import { sweep } from '../sweep.js';

/** For each instruction of the last run, what stood before it and what was live after it. */
const lastRuns = new WeakMap<Context, Map<Item, { previous?: Item; live: Mask }>>();

export const combine: CodePass = {
  name: 'combine',
  purpose: 'finds one instruction that leaves the same live values as a few',
  run(items, context) {
    const { after } = context.liveness(items);
    const liveAfter = (index: number) => after[index] ?? ~0;
    const lastRun = lastRuns.get(context);
    const thisRun = items.map(
      (item, index) => [item, { previous: items[index - 1], live: liveAfter(index) }] as const,
    );
    lastRuns.set(context, new Map(thisRun));

    // Where nothing has changed since the last run, there is next to nothing to find.
    const isDue = new Uint8Array(items.length);
    thisRun.forEach(([item, { previous, live }], index) => {
      const last = lastRun?.get(item);
      if (last?.previous === previous && last?.live === live) return;
      isDue.fill(1, Math.max(index - LONGEST_WINDOW + 1, 0), index + 2);
    });
    return sweep(items, context, (index, known) =>
      isDue[index] ? shorterAt(items, index, known(), liveAfter, context) : undefined,
    );
  },
};
