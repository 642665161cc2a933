// IR that is written down directly.
import { blocksOf, labelMaker, mark } from '../../../semantics/ir/blocks.js';
import { FlowGraph } from '../../../semantics/ir/graph.js';
import { controlOfStatement, flowOfStatement } from '../../../semantics/ir/statements.js';
import { label, node } from '../../../semantics/ir/trees.js';

export const perform = (op, ...args) => ({ kind: 'do', tree: node(op, ...args) });
export const jump = (target) => perform('jump', label(target));
export const branch = (target) => perform('jumpIf', node('carry'), label(target));
export const call = (target) => perform('call', label(target));

/** A string is a mark. The program begins at `main`. */
export function programOf(...items) {
  const main = { name: 'P', label: 'main', role: 'main' };
  const marked = items.map((item) => (typeof item === 'string' ? mark(item) : item));
  const blocks = blocksOf(marked, { routine: main }, flowOfStatement, labelMaker(''));
  return { blocks, main, handlers: new Map(), taken: [] };
}

export const graphOf = (program) => new FlowGraph(program, controlOfStatement);
