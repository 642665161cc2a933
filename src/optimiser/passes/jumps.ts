import { PAGE_BYTES } from '../../../semantics/attributes/storage.js';
import type { Instruction } from '../../backend/code.js';
import type { Graph } from '../analyses/graph.js';
import { isSeen } from '../analyses/liveness.js';
import type { CodePass, Context } from '../context.js';
import { Edits, hasFlow, offsetsOf, type Items } from '../items.js';

/** In a program of several pages, a short jump is not sent further than this. */
const NEAR = 64;

/** Where a chain of jumps from this label ends, or leaves what `isAllowed`. */
function destination(graph: Graph, start: string, isAllowed: (label: string) => boolean): string {
  const passed = new Set<string>();
  let label = start;
  while (!passed.has(label)) {
    passed.add(label);
    const item = graph.items[graph.landing(label)];
    if (!hasFlow(item, 'jump') || !item.target || !isAllowed(item.target)) return label;
    label = item.target;
  }
  return label;
}

/** Absent if the instruction is best as it is. */
function shortcut(
  index: number,
  item: Instruction,
  graph: Graph,
  context: Context,
): Items | undefined {
  const { facts, locations } = context;
  const { form, site } = item;
  const landing = graph.landing(item.target);
  const following = graph.skipLabels(index + 1);
  if (form.flow === 'call') {
    const exit = graph.items[following];
    const isTail =
      hasFlow(exit, 'return') && !facts.keepsFrames && !(exit.form.writes & ~locations.stack);
    return isTail ? [context.jump(item.target ?? '', site)] : undefined;
  }
  const onlyJumps = form.flow === 'jump' || (!form.writes && !isSeen(item, facts, locations));
  if (onlyJumps && landing === following) return [];
  const landed = graph.items[landing];
  if (form.flow === 'jump')
    return hasFlow(landed, 'return') && landed.form.size <= form.size ? [landed] : undefined;
  const next = graph.items[following];
  return onlyJumps && hasFlow(next, 'jump') && graph.landing(next.target) === landing
    ? []
    : undefined;
}

export const jumps: CodePass = {
  name: 'jumps',
  purpose: 'sends jumps straight to where they lead, and turns a call before a return into a jump',
  run(items, context) {
    const graph = context.graph(items);
    const offsets = offsetsOf(items);
    const isOnePage = (offsets.at(-1) ?? 0) < PAGE_BYTES;
    const edits = new Edits(items);
    items.forEach((item, index) => {
      const isNear = (label: string) =>
        isOnePage || Math.abs((offsets[graph.indexOf(label)] ?? 0) - (offsets[index] ?? 0)) <= NEAR;
      if (item.kind === 'jumpTable') {
        const targets = item.targets.map((target) => destination(graph, target, isNear));
        const isChanged = targets.some((target, order) => target !== item.targets[order]);
        if (isChanged) edits.replace(index, [{ ...item, targets }]);
      }
      if (item.kind !== 'instruction' || !item.target) return;
      const target = destination(
        graph,
        item.target,
        item.form.reach === 'page' ? isNear : () => true,
      );
      const direct = target === item.target ? item : { ...item, target };
      const shorter =
        shortcut(index, item, graph, context) ?? shortcut(index, direct, graph, context);
      if (shorter || direct !== item) edits.replace(index, shorter ?? [direct]);
    });
    return edits.result();
  },
};
