import { groupBy } from '../../../semantics/base/support.js';
import type { Instruction } from '../../backend/code.js';
import type { Graph } from '../analyses/graph.js';
import type { CodePass, Context } from '../context.js';
import { bytesOf, Edits, hasFlow, keyOf, mark, runsOn, type Item } from '../items.js';

/** Code that ends just ahead of `end`, and goes on to the same place as others. */
interface Tail {
  readonly end: number;
  readonly onward: string;
  /** The jump or return at `end`. Absent where the code runs on, and so has to stay. */
  readonly exit?: Instruction;
}

/** A tail is compared with so many others at most. */
const MOST_RIVALS = 8;

function tailsOf(graph: Graph): Tail[] {
  return graph.items.flatMap((item, end): Tail[] => {
    if (hasFlow(item, 'return')) return [{ end, onward: item.form.text, exit: item }];
    if (hasFlow(item, 'jump'))
      return [{ end, onward: String(graph.landing(item.target)), exit: item }];
    const previous = graph.items[end - 1];
    const isRunInto = item.kind === 'label' && previous?.kind === 'instruction' && runsOn(previous);
    return isRunInto ? [{ end, onward: String(graph.skipLabels(end)) }] : [];
  });
}

/** Equal for items that can stand for one another. Code under interrupts is kept apart. */
function likeness(item: Item | undefined, { facts }: Context): string | undefined {
  if (item?.kind !== 'instruction' || item.table || !runsOn(item)) return undefined;
  return `${keyOf(item)} ${facts.unsteadyAt(item.site)} ${facts.watchedAt(item.site)}`;
}

export const tails: CodePass = {
  name: 'tails',
  purpose: 'keeps one copy of the code that several paths end with',
  run(items, context) {
    const graph = context.graph(items);
    const keys = items.map((item) => likeness(item, context));
    const edits = new Edits(items);
    const roles: ('kept' | 'dropped' | undefined)[] = [];

    /** Where the common code begins in each. Labels may stand in the copy that is kept. */
    function overlap(dropped: Tail, kept: Tail) {
      let [from, into, bytes] = [dropped.end, kept.end, 0];
      for (;;) {
        let next = into - 1;
        while (items[next]?.kind === 'label') next--;
        const isFree =
          !roles[from - 1] &&
          roles[next] !== 'dropped' &&
          from - 1 !== kept.end &&
          next !== dropped.end;
        if (!isFree || keys[from - 1] === undefined || keys[from - 1] !== keys[next]) break;
        [from, into, bytes] = [from - 1, next, bytes + bytesOf(graph.item(next))];
      }
      return { kept, from, into, bytes };
    }

    const groups = groupBy(tailsOf(graph), ({ onward, end }) => `${onward} ${keys[end - 1]}`);
    for (const group of groups.values()) {
      for (const tail of group) {
        const { end, exit } = tail;
        if (!exit || roles[end] || keys[end - 1] === undefined) continue;
        const [best] = group
          .filter((other) => other !== tail && roles[other.end] !== 'dropped')
          .sort(
            (a, b) =>
              Number(!!a.exit) - Number(!!b.exit) || Math.abs(a.end - end) - Math.abs(b.end - end),
          )
          .slice(0, MOST_RIVALS)
          .map((other) => overlap(tail, other))
          .sort((a, b) => b.bytes - a.bytes);
        if (!best?.bytes) continue;
        const label = context.newLabel('tail');
        const jump = context.jump(label, (graph.item(best.from) as Instruction).site);
        if (best.bytes + exit.form.size <= jump.form.size) continue;
        edits.insertBefore(best.into, mark(label));
        edits.replace(best.from, [jump], end + 1 - best.from);
        for (let index = best.from; index <= end; index++) roles[index] = 'dropped';
        for (let index = best.into; index <= best.kept.end; index++) roles[index] = 'kept';
      }
    }
    return edits.result();
  },
};
