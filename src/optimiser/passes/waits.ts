import { groupBy } from '../../../semantics/base/support.js';
import type { TimedCode } from '../../backend/code.js';
import { withinStack } from '../analyses/frames.js';
import type { CodePass, Context } from '../context.js';
import { hasFlow, instructionsIn, keyOf, totalBytes, type Item, type Items } from '../items.js';
import { Subroutines } from '../subroutines.js';

/** What comes ahead of its first label or jump only sets a wait up, and is no part of a pass. */
function parted(wait: TimedCode): { setUp: Items; loop: TimedCode } {
  const count = Math.max(
    wait.body.findIndex((part) => !hasFlow(part, 'next')),
    0,
  );
  return { setUp: wait.body.slice(0, count), loop: { ...wait, body: wait.body.slice(count) } };
}

function shapeOf({ body }: TimedCode): string {
  const placeOf = (label?: string) =>
    String(body.findIndex((part) => part.kind === 'label' && part.name === label));
  return body
    .map((part) => (part.kind === 'label' ? ':' : keyOf({ ...part, target: placeOf(part.target) })))
    .join(';');
}

function shared(items: Items, context: Context, mayCallAt: (node: number) => boolean): Items {
  // The time that it takes to read a table depends on the page of the reader.
  const readsTable = (item: Item) => instructionsIn(item).some(({ table }) => table);
  const waits = items.flatMap((item, index) =>
    item.kind === 'timed' && mayCallAt(index) && !readsTable(item)
      ? [{ index, ...parted(item) }]
      : [],
  );
  const subroutines = waits.length > 1 && Subroutines.for(items, context);
  if (!subroutines) return items;
  const { call, exit } = subroutines;
  for (const alike of groupBy(waits, ({ loop }) => shapeOf(loop)).values()) {
    const [{ loop, setUp }] = alike as [(typeof waits)[number]];
    const keyOfAll = (code: Items) => code.flatMap(instructionsIn).map(keyOf).join();
    const isSetUpAlike = alike.every((one) => keyOfAll(one.setUp) === keyOfAll(setUp));
    const body = isSetUpAlike ? [...setUp, loop] : [loop];
    const bytes = totalBytes(body);
    if (alike.length * (bytes - call.form.size) <= bytes + exit.form.size) continue;
    const name = subroutines.add('wait', body, loop.site);
    for (const one of alike)
      subroutines.callAt(one.index, 1, name, one.loop.site, isSetUpAlike ? [] : one.setUp);
  }
  return subroutines.result();
}

// It runs once, after all other sharing, so that a wait grows by one call and return at most.
export const waits: CodePass = {
  name: 'waits',
  purpose: 'makes one subroutine of the busy waits that differ only in their count',
  run: (items, context) =>
    withinStack(items, context, (mayCallAt) => shared(items, context, mayCallAt)),
};
