import type { Instruction } from '../../backend/code.js';
import type { Mask } from '../../machine/machine.js';
import type { Graph } from '../analyses/graph.js';
import { isSeen } from '../analyses/liveness.js';
import { slotsIn, valueAt, type State } from '../analyses/states.js';
import { same } from '../analyses/values.js';
import type { CodePass, Context } from '../context.js';
import { Edits, hasFlow, mark, runsOn } from '../items.js';

const LONGEST_PATH = 12;

/** A place that control is sure to come to, by way of a branch. */
interface Shortcut {
  readonly node: number;
  /** What the path to it changes, and what it writes but leaves as it was. */
  readonly changed: Mask;
  readonly restored: Mask;
}

/** The furthest first. */
function shortcutsFrom(start: number, before: State, graph: Graph, context: Context): Shortcut[] {
  const { facts, interpreter, locations } = context;
  const found: Shortcut[] = [];
  let [node, state, writes] = [start, before, 0];
  for (let count = 0; count < LONGEST_PATH; count++) {
    const item = graph.items[(node = graph.skipLabels(node))];
    const isPure =
      (hasFlow(item, 'next') || hasFlow(item, 'branch')) && !isSeen(item, facts, locations);
    if (!isPure) break;
    const { state: after, test } = interpreter.step(interpreter.entering(state, item), item);
    if (typeof test === 'object') break;
    [node, state, writes] = [
      test ? graph.indexOf(item.target) : node + 1,
      after,
      writes | item.form.writes,
    ];
    if (test === undefined) continue;
    const differs = (slot: number) => !same(valueAt(before, slot), valueAt(after, slot));
    const changed = slotsIn(writes)
      .filter(differs)
      .reduce((mask, slot) => mask | (1 << slot), 0);
    found.unshift({ node, changed, restored: writes & ~changed });
  }
  return found;
}

export const thread: CodePass = {
  name: 'thread',
  purpose: 'leads a path past the tests whose outcome is known on it',
  run(items, context) {
    const graph = context.graph(items);
    const known = context.knowledge(items);
    const edits = new Edits(items);
    // One shortcut may not rely on a value that another has left behind as dead.
    let [abandoned, reliedOn] = [0, 0];

    items.forEach((item, index) => {
      const before = known[index];
      const isJump = hasFlow(item, 'jump');
      const runsIntoLabel = hasFlow(item, 'next') && items[index + 1]?.kind === 'label';
      if (!before || !(isJump || runsIntoLabel)) return;
      const { state } = context.interpreter.step(before, item);
      for (const { node, changed, restored } of shortcutsFrom(
        graph.next(index)[0] ?? 0,
        state,
        graph,
        context,
      )) {
        const live = context.liveness(items).before[node] ?? ~0;
        const [left, needed] = [(changed | restored) & ~live, restored & live];
        if (changed & live || left & reliedOn || needed & abandoned) continue;
        // A new jump is free only if the code that it leads to can move up behind it.
        if (!isJump && runsOn(items[node - 1])) continue;
        [abandoned, reliedOn] = [abandoned | left, reliedOn | needed];
        const name = context.newLabel('known');
        const jump = context.jump(name, (item as Instruction).site);
        edits.insertBefore(node, mark(name));
        edits.replace(index, isJump ? [jump] : [item, jump]);
        return;
      }
    });
    return edits.result();
  },
};
