// A guess at how often each item runs: a loop makes several passes, and a branch goes either way.
import type { Locations } from '../../machine/machine.js';
import { hasFlow, type Item } from '../items.js';
import type { Facts } from './facts.js';
import type { Graph } from './graph.js';

const PASSES = 8;
/** A wait is taken to last about a millisecond. */
const WAIT_CYCLES = 400;
const LONGEST_POLL = 3;

/** Every node that a root can lead to, through calls too, each ahead of all but its loop heads. */
function flowOrder(graph: Graph): number[] {
  const order: number[] = [];
  const isSeen = new Uint8Array(graph.items.length);
  const path: { node: number; rest: number[] }[] = [{ node: -1, rest: [...graph.roots] }];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const node = top.rest.pop();
    if (node === undefined) {
      order.push(top.node);
      path.pop();
    } else if (!isSeen[node]) {
      isSeen[node] = 1;
      const callee = graph.callee(node);
      path.push({ node, rest: [...graph.next(node), ...(callee === undefined ? [] : [callee])] });
    }
  }
  return order.reverse().slice(1);
}

/** For each node, the number of loops around it, and which nodes are the heads of loops. */
function loopsOf(graph: Graph, order: readonly number[]) {
  const rank = new Int32Array(graph.items.length).fill(-1);
  order.forEach((node, index) => (rank[node] = index));
  const depths = new Int32Array(graph.items.length);
  const heads = new Set<number>();
  for (const head of order) {
    const laterOnes = (node: number) =>
      graph.predecessors()[node]?.filter((other) => (rank[other] ?? 0) >= (rank[head] ?? 0)) ?? [];
    const members = new Set(laterOnes(head));
    if (members.size === 0) continue;
    heads.add(head);
    for (const member of members) {
      if (member !== head) for (const other of laterOnes(member)) members.add(other);
    }
    for (const member of members.add(head)) depths[member] = (depths[member] ?? 0) + 1;
  }
  return { rank, depths, heads };
}

export function frequencies(graph: Graph, facts: Facts): Float64Array {
  const order = flowOrder(graph);
  const { rank, depths, heads } = loopsOf(graph, order);
  const counts = new Float64Array(graph.items.length);
  const add = (node: number, count: number) => (counts[node] = (counts[node] ?? 0) + count);
  add(graph.indexOf(facts.main), 1);
  for (const handler of facts.handlers) add(graph.indexOf(handler), 1);

  for (const node of order) {
    const count = (counts[node] ?? 0) * (heads.has(node) ? PASSES : 1);
    counts[node] = count;
    const callee = graph.callee(node);
    if (callee !== undefined) add(callee, count);
    const weight = (next: number) => ((depths[next] ?? 0) < (depths[node] ?? 0) ? 1 : PASSES - 1);
    const total = graph.next(node).reduce((sum, next) => sum + weight(next), 0);
    for (const next of graph.next(node)) {
      if ((rank[next] ?? 0) > (rank[node] ?? 0)) add(next, (count * weight(next)) / total);
    }
  }
  return counts;
}

/** Whether this is the branch of a tiny loop that changes no variable, and so waits for something. */
function polls(index: number, graph: Graph, { accumulator, scratch, outside }: Locations): boolean {
  const item = graph.item(index);
  const top = hasFlow(item, 'branch') ? graph.landing(item.target) : Infinity;
  const onlyLooks = (part: Item) =>
    part.kind === 'instruction' && !(part.form.writes & ~(accumulator | scratch | outside));
  return (
    top <= index && index - top < LONGEST_POLL && graph.items.slice(top, index + 1).every(onlyLooks)
  );
}

export function estimatedCycles(graph: Graph, counts: Float64Array, locations: Locations): number {
  const cyclesOf = (item: Item, index: number) => {
    if (item.kind !== 'instruction') return item.kind === 'timed' ? WAIT_CYCLES : 0;
    return polls(index, graph, locations) ? WAIT_CYCLES / PASSES : item.form.cycles;
  };
  return graph.items.reduce(
    (sum, item, index) => sum + cyclesOf(item, index) * (counts[index] ?? 0),
    0,
  );
}
