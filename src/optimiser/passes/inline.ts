import { PAGE_BYTES } from '../../../semantics/attributes/storage.js';
import type { Instruction } from '../../backend/code.js';
import type { Graph, Procedure } from '../analyses/graph.js';
import { COMFORTABLE_SPAN, Spans } from '../analyses/spans.js';
import type { CodePass, Context } from '../context.js';
import { hasFlow, isPin, mark, totalBytes, type Item } from '../items.js';

/** A procedure that fills the items from its entry up to `end`, and that only its calls enter. */
interface Body extends Procedure {
  readonly end: number;
}

function bodyOf(procedure: Procedure, graph: Graph): Body | undefined {
  const { entry, nodes, isRoot } = procedure;
  const end = entry + nodes.length;
  const isWithin = (node: number) => node >= entry && node < end;
  const isOwn = (node: number) =>
    isWithin(node) &&
    !isPin(graph.item(node)) &&
    (node === entry || !graph.procedures().has(node)) &&
    graph.predecessors()[node]?.every(isWithin);
  return !isRoot && nodes.every(isOwn) ? { ...procedure, end } : undefined;
}

/** A few instructions that take less room at each call than the calls and the return do. */
function isWorthCopying({ entry, end, callers }: Body, graph: Graph): boolean {
  const code = graph.items.slice(entry + 1, end - 1);
  // The only call of a procedure is about to become its body, labels and all.
  const isShared = ({ target }: Instruction) =>
    (graph.procedures().get(graph.indexOf(target))?.callers.length ?? 0) > 1;
  const isStraight = (item: Item) =>
    (hasFlow(item, 'call') && isShared(item)) || (hasFlow(item, 'next') && !item.table);
  if (!code.every(isStraight) || !hasFlow(graph.item(end - 1), 'return')) return false;
  const now = totalBytes([
    ...callers.map((call) => graph.item(call)),
    ...graph.items.slice(entry, end),
  ]);
  return totalBytes(code) * callers.length <= now;
}

function chosenBodies(graph: Graph, context: Context): Body[] {
  const bodies = [...graph.procedures().values()].flatMap((one) => bodyOf(one, graph) ?? []);
  if (bodies.length === 0) return [];
  const spans = new Spans(graph.items, context.target);
  const segments = graph.segments();
  /** By the start of a knot of short jumps, the bytes that it has taken in. */
  const growth = new Map<number, number>();
  const sizes = new Map<number, number>();

  // Callees come first, so that each body is weighed with all that has moved into it.
  return bodies
    .sort((a, b) => a.entry - b.entry)
    .filter((body) => {
      const { entry, end, nodes, callers, returns } = body;
      if (callers.some((call) => segments[call] !== segments[entry])) return false;
      if (isWorthCopying(body, graph)) return true;
      const [call, ...others] = callers;
      if (call === undefined || others.length > 0 || returns.length > 2) return false;
      const size = nodes.reduce(
        (sum, node) => sum + (sizes.get(node) ?? 0),
        spans.at(end) - spans.at(entry),
      );
      const knot = spans.knotAt(call);
      const grown = (growth.get(knot.start) ?? 0) + size;
      const isRoomy =
        spans.bytes < PAGE_BYTES || knot.bytes === 0 || knot.bytes + grown <= COMFORTABLE_SPAN;
      if (!isRoomy) return false;
      growth.set(knot.start, grown);
      sizes.set(call, size);
      return true;
    });
}

export const inline: CodePass = {
  name: 'inline',
  purpose: 'puts a procedure in the place of its only call, and a tiny one in the place of each',
  run(items, context) {
    if (context.facts.keepsFrames) return items;
    const graph = context.graph(items);
    const bodies = new Map(chosenBodies(graph, context).map((body) => [body.entry, body]));
    if (bodies.size === 0) return items;
    const result: Item[] = [];

    function place(index: number): void {
      const body = bodies.get(graph.callee(index) ?? -1);
      if (!body) return void result.push(graph.item(index));
      const after = context.newLabel('returned');
      const isCopy = body.callers.length > 1;
      for (let node = body.entry + Number(isCopy); node < body.end; node++) {
        if (!body.returns.includes(node)) place(node);
        else if (node < body.end - 1)
          result.push(context.jump(after, (graph.item(node) as Instruction).site));
      }
      if (!isCopy) result.push(mark(after));
    }

    // Code that nothing leads to may name a procedure that has gone.
    const reached = new Set([...graph.procedures().values()].flatMap(({ nodes }) => nodes));
    for (let index = 0; index < items.length; index = bodies.get(index)?.end ?? index + 1) {
      if (!bodies.has(index) && reached.has(index)) place(index);
    }
    return result;
  },
};
