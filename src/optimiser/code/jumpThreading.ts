// Jump threading: where what is known at the end of a block decides the tests that follow, control
// goes straight to where they lead. After `MOV R2,#1`, the path `MOV A,R2; JZ a; DEC A; JZ b` is a
// jump to b. That is right if the path does nothing that can be seen, and all that it changes is
// dead at its end.
import { union } from '../../../semantics/base/bitSets.js';
import { mapBlocks, type Block } from '../../../semantics/ir/blocks.js';
import type { CodeAnalysis } from '../../analysis/analyses.js';
import { isSeen } from '../../analysis/codeModel.js';
import { hasFlow, type Code, type Instruction } from '../../machine/code.js';
import type { Locations, LocationSet } from '../../machine/locations.js';
import { same } from '../../machine/symbolic.js';
import type { CodePass } from '../context.js';
import { endsInJump, isRunInto } from '../editing.js';
import { executorFor } from '../values/execution.js';
import { knownValues, onSide } from '../values/knownValues.js';
import { valueAt, type Contents } from '../values/states.js';

const LONGEST_PATH = 12;

/** A block that control is sure to come to, by way of a branch. */
interface Shortcut {
  readonly block: Block<Code>;
  /** What the path to it changes, and what it writes but leaves as it was. */
  readonly changed: LocationSet;
  readonly restored: LocationSet;
}

const maySkip = (step: Code, locations: Locations): step is Instruction =>
  step.kind === 'instruction' &&
  step.form.flow !== 'call' &&
  !(step.writes & locations.memory) &&
  !isSeen(step, locations);

/** The furthest first. */
function shortcutsFrom(
  start: string,
  before: Contents,
  { graph, target }: CodeAnalysis,
): Shortcut[] {
  const { locations } = target;
  const executor = executorFor(target);
  const found: Shortcut[] = [];
  let [block, contents, writes] = [graph.block(start), before, 0n];

  for (
    let length = 0;
    length < LONGEST_PATH && block.next !== undefined;
    length += Math.max(block.steps.length, 1)
  ) {
    for (const step of block.steps) {
      if (!maySkip(step, locations)) return found;
      contents = executor.step(executor.entering(contents, step), step);
      writes |= step.writes;
    }
    const last = block.steps.at(-1);
    if (!hasFlow(last, 'branch')) {
      block = graph.block(block.next);
      continue;
    }
    if (typeof contents.test !== 'number') break;
    block = graph.block(contents.test ? (last.target as string) : block.next);
    const after = contents;
    const changed = union(executor.slotsIn(writes), (slot) =>
      same(valueAt(before, slot), valueAt(after, slot)) ? 0n : executor.locationOf(slot),
    );
    found.unshift({ block, changed, restored: writes & ~changed });
  }
  return found;
}

export const jumpThreading: CodePass = {
  name: 'jump-threading',
  alias: 'thread',
  purpose: 'leads a path past the tests whose outcome is known on it',
  run(program, context) {
    const analysis = context.analyse(program);
    const { graph, liveness } = analysis;
    const known = knownValues(analysis);
    // One shortcut may not rely on a value that another has left behind as dead.
    let [abandoned, reliedOn] = [0n, 0n];

    return mapBlocks(program, (block) => {
      const hasJump = endsInJump(block, graph);
      const mayJump = hasJump || hasFlow(block.steps.at(-1), 'next');
      const [atEnd] = known.after(block);
      const contents = mayJump && atEnd && onSide(atEnd, false);
      if (!contents || block.next === undefined) return block;

      const shortcuts = shortcutsFrom(block.next, contents, analysis);
      for (const { block: to, changed, restored } of shortcuts) {
        const live = liveness().before(to);
        const [left, needed] = [(changed | restored) & ~live, restored & live];
        if (changed & live || left & reliedOn || needed & abandoned) continue;
        // A new jump is free only if the code that it leads to can move up behind it.
        if (to.label === block.next || (!hasJump && isRunInto(to, graph))) continue;
        [abandoned, reliedOn] = [abandoned | left, reliedOn | needed];
        return { ...block, next: to.label };
      }
      return block;
    });
  },
};
