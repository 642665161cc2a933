import { PAGE_BYTES } from '../../../semantics/attributes/storage.js';
import type { Instruction } from '../../backend/code.js';
import type { Graph } from '../analyses/graph.js';
import { COMFORTABLE_SPAN, Spans, type Cluster } from '../analyses/spans.js';
import type { CodePass } from '../context.js';
import { Edits, hasFlow, mark, runsOn, type Items } from '../items.js';

/** The items from a label that nothing runs into, up to the first that does not run on. */
function chainAt(target: string | undefined, graph: Graph): Cluster | undefined {
  const { items } = graph;
  let start = graph.indexOf(target);
  while (items[start - 1]?.kind === 'label') start--;
  if (runsOn(items[start - 1])) return undefined;
  let end = start;
  while (runsOn(items[end])) end++;
  for (end++; items[end]?.kind === 'jumpTable';) end++;
  return { start, end };
}

/** In a loop that is entered only by jumps, the branch that leaves for the code after its end. */
function exitOf({ start, end }: Cluster, graph: Graph): number | undefined {
  for (let index = start; index < end - 1; index++) {
    const item = graph.items[index];
    const leaves = hasFlow(item, 'branch') && graph.landing(item.target) === graph.skipLabels(end);
    if (leaves && index < end - 2) return index;
  }
  return undefined;
}

export const blocks: CodePass = {
  name: 'blocks',
  purpose: 'moves code to follow the jump that leads to it, and tests a loop at its end',
  run(items, context) {
    const graph = context.graph(items);
    const spans = new Spans(items, context.target);
    const segments = graph.segments();
    const edits = new Edits(items);
    const isUsed = new Uint8Array(items.length + 1);
    const bytesIn = ({ start, end }: Cluster) => spans.at(end) - spans.at(start);
    const holds = ({ start, end }: Cluster, index: number) => index >= start && index < end;

    /** Short jumps must stay short, so a chain takes along the code that they tie it to. */
    function unitFor(chain: Cluster, jump: number): Cluster | undefined {
      const cluster = spans.clusters().find((one) => holds(one, chain.start));
      if (!cluster || holds(cluster, jump)) return chain;
      const isOnePage = spans.bytes < PAGE_BYTES;
      if (cluster.start !== chain.start) return isOnePage ? chain : undefined;
      const { bytes } = spans.knotAt(jump + 1);
      return isOnePage || bytes === 0 || bytes + bytesIn(cluster) <= COMFORTABLE_SPAN
        ? cluster
        : undefined;
    }

    function claim({ start, end }: Cluster, jump: number): boolean {
      for (let index = start; index < end; index++) {
        if (isUsed[index] || segments[index] !== segments[jump] || graph.roots.has(index))
          return false;
      }
      if (isUsed[jump]) return false;
      isUsed.fill(1, start, end);
      isUsed[jump] = 1;
      return true;
    }

    /** Puts the code at a label in the place of a jump, after what is `kept` of that. */
    function pull(target: string | undefined, jump: number, kept: Items): boolean {
      const chain = chainAt(target, graph);
      const isApart = chain && !holds(chain, jump) && chain.start !== jump + kept.length;
      const unit = isApart && unitFor(chain, jump);
      if (!unit || !claim(unit, jump)) return false;
      edits.replace(unit.start, [], unit.end - unit.start);
      edits.replace(jump, [...kept, ...items.slice(unit.start, unit.end)]);
      return true;
    }

    /** Moves the test at the top of a loop to its end. */
    function turn({ target, site }: Instruction, jump: number): boolean {
      const chain = chainAt(target, graph);
      const exit = chain && holds(chain, jump) ? exitOf(chain, graph) : undefined;
      if (!chain || exit === undefined || !claim(chain, jump)) return false;
      const again = context.newLabel('again');
      const [test, body] = [items.slice(chain.start, exit + 1), items.slice(exit + 1, jump)];
      const turned = [mark(again), ...body, ...test, context.jump(again, site)];
      edits.replace(chain.start, turned, chain.end - chain.start);
      return true;
    }

    /** Opens a loop where a jump enters it, so that its old top can follow the branch back to it. */
    function reopen({ target, site }: Instruction, jump: number): void {
      const chain = chainAt(target, graph);
      if (!chain || !holds(chain, jump)) return;
      const cluster = spans.clusters().find((one) => holds(one, jump)) ?? chain;
      const enters = (from: number) =>
        hasFlow(items[from], 'jump') && !holds(chain, from) && holds(cluster, from);
      for (let entry = jump; entry > graph.skipLabels(chain.start); entry--) {
        const label = items[entry];
        if (label?.kind !== 'label' || !graph.predecessors()[entry]?.some(enters)) continue;
        if (!claim(chain, jump)) return;
        const [top, rest] = [items.slice(chain.start, entry), items.slice(entry, chain.end)];
        edits.replace(
          chain.start,
          [...rest, ...top, context.jump(label.name, site)],
          chain.end - chain.start,
        );
        return;
      }
    }

    items.forEach((item, jump) => {
      if (!hasFlow(item, 'jump') || pull(item.target, jump, []) || turn(item, jump)) return;
      // A branch round a jump is left for the rewrite rules to reverse.
      const branch = items[jump - 1];
      if (hasFlow(branch, 'branch') && !pull(branch.target, jump, [item])) reopen(branch, jump);
    });
    return edits.result();
  },
};
