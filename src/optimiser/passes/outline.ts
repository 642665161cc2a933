import { groupBy, lastAtMost, lazy } from '../../../semantics/base/support.js';
import type { Instruction } from '../../backend/code.js';
import { Allowance } from '../allowance.js';
import { withinStack } from '../analyses/frames.js';
import type { CodePass, Context } from '../context.js';
import { hasFlow, keyOf, offsetsOf, runsOn, type Items } from '../items.js';
import { Subroutines } from '../subroutines.js';

/** A sequence of instructions, and where it occurs. */
interface Repeat {
  readonly length: number;
  readonly starts: readonly number[];
}

const LONGEST = 32;

function repeatsIn(keys: readonly (string | undefined)[]): Repeat[] {
  const repeats: Repeat[] = [{ length: 0, starts: [...keys.keys()] }];
  for (const { length, starts } of repeats) {
    if (length === LONGEST) continue;
    for (const [key, longer] of groupBy(starts, (start) => keys[start + length])) {
      if (key !== undefined && longer.length > 1)
        repeats.push({ length: length + 1, starts: longer });
    }
  }
  return repeats.filter(({ length }) => length > 1);
}

function outlined(items: Items, context: Context, mayCallAt: (node: number) => boolean): Items {
  const { stack } = context.locations;
  const keys = items.map((item, index) => {
    const isPlain =
      hasFlow(item, 'next') && !item.table && !((item.form.reads | item.form.writes) & stack);
    return (isPlain || hasFlow(item, 'call')) && mayCallAt(index) ? keyOf(item) : undefined;
  });
  const repeats = repeatsIn(keys);
  const subroutines = repeats.length > 0 && Subroutines.for(items, context);
  if (!subroutines) return items;
  const [call, exit] = [subroutines.call.form, subroutines.exit.form];
  const offsets = offsetsOf(items);
  const allowance = lazy(() => new Allowance(items, context));
  const graph = context.graph(items);
  const runInto = new Set<number | undefined>();
  const isTaken = new Uint8Array(items.length);

  function appraise({ length, starts }: Repeat) {
    const [first = 0] = starts;
    const bytes = (offsets[first + length] ?? 0) - (offsets[first] ?? 0);
    const saved = bytes - call.size;
    // A closing call becomes a jump, or less if the subroutine can run on into its callee.
    const callee = graph.callee(first + length - 1);
    const endsInCall = callee !== undefined;
    const mayRunOn = endsInCall && !runsOn(items[callee - 1]) && !runInto.has(callee);
    const cycles = call.cycles + (endsInCall ? 0 : exit.cycles);
    const body = bytes + (endsInCall ? 0 : exit.size) - (mayRunOn ? call.size : 0);
    const free: number[] = [];
    for (const start of starts) {
      const isFree =
        start >= (free.at(-1) ?? -length) + length &&
        !isTaken.subarray(start, start + length).includes(1);
      if (isFree) free.push(start);
    }
    const mayGain = free.length * saved + call.size + exit.size > body;
    const chosen = mayGain ? allowance().affordable(free, cycles, saved) : [];
    // A copy ahead of a return can itself be the subroutine.
    const hasHome =
      !endsInCall &&
      chosen.some((start) => (items[start + length] as Instruction | undefined)?.form === exit);
    const gain = chosen.length * saved - body + (hasHome ? call.size + exit.size : 0);
    return { length, starts: chosen, cycles, gain: chosen.length > 1 ? gain : 0 };
  }

  // Best first. One that an earlier choice has cut into waits for its new turn.
  const queue = repeats.map(appraise).filter(({ gain }) => gain > 0);
  queue.sort((a, b) => a.gain - b.gain || a.length - b.length);
  for (let next = queue.pop(); next; next = queue.pop()) {
    const repeat = appraise(next);
    if (repeat.gain <= 0) continue;
    if (repeat.gain < next.gain) {
      queue.splice(lastAtMost(queue, repeat.gain, ({ gain }) => gain) + 1, 0, repeat);
      continue;
    }
    const { length, starts, cycles } = repeat;
    const siteAt = (index = 0) => (items[index] as Instruction).site;
    const [first = 0] = starts;
    const name = subroutines.add(
      'shared',
      items.slice(first, first + length),
      siteAt(first + length - 1),
    );
    runInto.add(graph.callee(first + length - 1));
    for (const start of starts) {
      subroutines.callAt(start, length, name, siteAt(start));
      allowance().spend(start, cycles);
      isTaken.fill(1, start, start + length);
    }
  }
  return subroutines.result();
}

export const outline: CodePass = {
  name: 'outline',
  purpose: 'makes a subroutine of a repeated sequence, where the stack and the time allow',
  run: (items, context) =>
    withinStack(items, context, (mayCallAt) => outlined(items, context, mayCallAt)),
};
