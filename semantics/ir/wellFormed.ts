// What every pass must leave true of a program. Each check throws on the first fault.
import { endsBlock, fallsThrough, stepsOf } from './blocks.js';
import { FlowGraph } from './graph.js';
import { OPERATIONS, type Sort } from './operations.js';
import { controlOfStatement, type IrProgram } from './statements.js';
import { isOperationTree, operandsOf, showTree, type Tree } from './trees.js';

function insist(holds: boolean, fault: () => string): void {
  if (!holds) throw new Error(fault());
}

export function checkBlocks<Step>(graph: FlowGraph<Step>): void {
  const { blocks, program, controlOf } = graph;
  const expectLabel = (label: string) =>
    insist(graph.has(label), () => `no block is named ${label}`);
  const seen = new Set<Step>();

  [program.main, ...program.handlers.values()].forEach(({ label }) => expectLabel(label));
  program.taken.forEach(expectLabel);
  for (const block of blocks) {
    const { label, steps, next } = block;
    insist(graph.block(label) === block, () => `two blocks are named ${label}`);
    steps.forEach((step, index) => {
      const { flow, targets } = controlOf(step);
      // Analyses and layout know a step by its identity.
      insist(!seen.has(step), () => `a step of ${label} stands in two places`);
      insist(
        !endsBlock(flow) || index === steps.length - 1,
        () => `${label} is left before its end`,
      );
      targets.forEach(expectLabel);
      seen.add(step);
    });
    if (next !== undefined) expectLabel(next);
    const goesOn = fallsThrough(graph.exitOf(block).flow);
    const isData =
      steps.length === 0 && graph.predecessors(block).length === 0 && !graph.isEntry(block);
    insist(isData || goesOn === (next !== undefined), () =>
      goesOn ? `${label} goes on to nowhere` : `${label} has a successor that it cannot reach`,
    );
  }
}

function sortsOf(tree: Tree): readonly (Sort | 'statement')[] {
  switch (tree.op) {
    case 'constant':
      return ['byte', 'number'];
    case 'address':
      return ['byte'];
    case 'variable':
    case 'register':
    case 'device':
      return ['byte', 'place'];
    case 'symbol':
    case 'label':
    case 'table':
      return [tree.op];
    default:
      return [OPERATIONS[tree.op].yields];
  }
}

function checkTree(tree: Tree, sort: Sort | 'statement'): void {
  insist(sortsOf(tree).includes(sort), () => `${showTree(tree)} is no ${sort}`);
  const operands = operandsOf(tree);
  const takes = isOperationTree(tree)
    ? OPERATIONS[tree.op].takes
    : operands.map((): Sort => 'byte');
  insist(operands.length === takes.length, () => `${tree.op} takes ${takes.length} operands`);
  operands.forEach((operand, index) => checkTree(operand, takes[index] as Sort));
}

export function checkIr(program: IrProgram): void {
  checkBlocks(new FlowGraph(program, controlOfStatement));
  for (const statement of stepsOf(program)) {
    if ('tree' in statement)
      checkTree(statement.tree, statement.kind === 'do' ? 'statement' : 'byte');
  }
}
