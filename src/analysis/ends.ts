// Where a program ends. Every variable can be seen there, and that need not be in the main program:
// `WHILE TRUE DO` in a procedure or a handler ends it too.
import type { Block } from '../../semantics/ir/blocks.js';
import { closure, type FlowGraph } from '../../semantics/ir/graph.js';
import type { CallGraph } from './callGraph.js';

/** Whether a block only jumps to itself. */
export function isEnd<Step>(block: Block<Step>, graph: FlowGraph<Step>): boolean {
  if (block.steps.length === 0) return block.next === block.label;
  const { flow, targets } = graph.exitOf(block);
  return block.steps.length === 1 && flow === 'jump' && targets[0] === block.label;
}

/** The labels of the procedures in which, or in whose callees, the program may end. */
export function mayEnd<Step>(graph: FlowGraph<Step>, calls: CallGraph<Step>): ReadonlySet<string> {
  const ends = graph.blocks.filter((block) => isEnd(block, graph));
  const ending = closure(
    [...calls.procedures.values()].filter(({ blocks }) => ends.some((end) => blocks.has(end))),
    ({ callers }) => callers.map(({ caller }) => caller),
  );
  return new Set([...ending].map(({ entry }) => entry.label));
}
