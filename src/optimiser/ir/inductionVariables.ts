// Strength reduction of an induction variable. In `FOR I := 0 TO 4 DO V[I] := BUS`, the address
// `V + I` goes up in step with I. If nothing else looks at I, the loop can step the address itself:
// in I, or in a scratch register while I only counts the passes.
import { stepsOf, type Block } from '../../../semantics/ir/blocks.js';
import { negate } from '../../../semantics/ir/folding.js';
import {
  mapTrees,
  treesIn,
  type CountedLoop,
  type Do,
  type Promises,
  type Statement,
} from '../../../semantics/ir/statements.js';
import {
  constant,
  constantOf,
  label,
  node,
  register,
  type Tree,
  type VariableTree,
} from '../../../semantics/ir/trees.js';
import { analyseIr, type IrAnalysis } from '../../analysis/analyses.js';
import { addressOfVariable } from '../../backend/selection/addressing.js';
import type { IrPass } from '../context.js';
import { costOf, mayReplace } from './costs.js';
import { inPlaceOf, isHidden, mapLoops, touchedIn, type LoopParts } from './countedLoops.js';

/** A loop between constant bounds, whose control variable is a register that only indexes. */
interface Indexing {
  readonly loop: CountedLoop;
  readonly parts: LoopParts;
  readonly first: number;
  readonly last: number;
  /** The first element that it indexes. The pointer is to hold that element's address. */
  readonly element: VariableTree;
}

function isIndexedBy(tree: Tree, { variable }: VariableTree): tree is VariableTree {
  const [index] = tree.op === 'variable' && !tree.isPointer ? tree.args : [];
  return (
    index?.op === 'variable' &&
    index.variable.isRegister &&
    index.variable.address === variable.address
  );
}

/** How far one element lies from another. Absent if only layout will tell. */
function distance(from: VariableTree, to: VariableTree): number | undefined {
  if (from.variable === to.variable) return to.offset - from.offset;
  const [start, end] = [from.variable.address, to.variable.address];
  return start === undefined || end === undefined
    ? undefined
    : end + to.offset - (start + from.offset);
}

/** The body for a `pointer` that holds the address of the element. */
function through(
  pointer: Tree,
  { loop, parts, element }: Indexing,
  promises: Promises = {},
): Block<Statement>[] {
  const change = (tree: Tree): Tree => {
    const offset = isIndexedBy(tree, loop.control) ? distance(element, tree) : undefined;
    return offset === undefined
      ? tree
      : { ...(tree as VariableTree), args: [pointer], offset, isPointer: true };
  };
  return parts.body.map((block) => ({
    ...block,
    steps: block.steps.map((step) =>
      step.kind === 'do' && !block.wait ? { ...mapTrees(step, change), ...promises } : step,
    ),
  }));
}

const addressAt = ({ element }: Indexing, index: number) =>
  addressOfVariable(element.variable, element.offset + index);

const stepping = ({ loop }: Indexing, place: Tree) =>
  node(loop.by > 0 ? 'increment' : 'decrement', place);

const performed = ({ opening, body, closing }: LoopParts) =>
  [...opening, ...stepsOf({ blocks: body }), ...closing].filter((step) => step.kind === 'do');

/** The control variable runs through the addresses. */
function inControl(indexing: Indexing): LoopParts {
  const { loop, parts, first, last } = indexing;
  const isDone = node('eq', loop.control, addressAt(indexing, last + loop.by));
  return {
    opening: inPlaceOf(parts.opening, [node('set', loop.control, addressAt(indexing, first))]),
    body: through(loop.control, indexing),
    closing: inPlaceOf(parts.closing, [
      stepping(indexing, loop.control),
      node('jumpIf', negate(isDone), label(loop.top)),
    ]),
  };
}

/** A scratch register runs through the addresses, and the control variable counts the passes. */
function inScratch(indexing: Indexing, pointer: number): LoopParts {
  const { loop, parts, first, last } = indexing;
  const passes = constant((Math.abs(last - first) + 1) & 0xff);
  const [step, countDown] = inPlaceOf(parts.closing, [
    stepping(indexing, register(pointer)),
    node('countDown', loop.control, label(loop.top)),
  ]) as [Do, Do];
  return {
    opening: inPlaceOf(parts.opening, [
      node('set', loop.control, passes),
      node('set', register(pointer), addressAt(indexing, first)),
    ]),
    body: through(register(pointer), indexing, { pointer }),
    closing: [step, { ...countDown, pointer }],
  };
}

/** The scratch registers that can hold a pointer all through a loop. */
function freeScratch({ loop, parts }: Indexing, analysis: IrAnalysis): number[] {
  const { graph, liveness, target } = analysis;
  const keepsScratch = (step: Statement) =>
    step.kind === 'do' && graph.calleeOf(step) === undefined && step.pointer === undefined;
  if (parts.body.some(({ wait, steps }) => wait || !steps.every(keepsScratch))) return [];
  // In a handler they are live, since the code that it interrupts may need them.
  const needed =
    liveness().before(graph.block(loop.preheader)) & ~costOf(performed(parts), target).changes;
  const busy = needed | touchedIn(parts.body, analysis);
  return target.machine.scratch.filter((number) => !(busy & target.locations.register(number)));
}

function reduced(loop: CountedLoop, parts: LoopParts, analysis: IrAnalysis): LoopParts | undefined {
  const { target } = analysis;
  const [first, last] = [constantOf(loop.initial), constantOf(loop.final)];
  const element = stepsOf({ blocks: parts.body })
    .flatMap(treesIn)
    .find((tree) => isIndexedBy(tree, loop.control));
  if (
    !element ||
    !loop.control.variable.isRegister ||
    first === undefined ||
    last === undefined ||
    (last - first) * loop.by < 0
  )
    return undefined;
  const indexing = { loop, parts, first, last, element };
  if (!isHidden(loop, through(node('unknown'), indexing), analysis)) return undefined;

  const old = performed(parts);
  const versions = [
    { version: inControl(indexing), free: 0n },
    ...freeScratch(indexing, analysis).map((number) => ({
      version: inScratch(indexing, number),
      free: target.locations.register(number),
    })),
  ];
  let best = parts;
  for (const { version, free } of versions) {
    const isShorter =
      costOf(performed(version), target).bytes < costOf(performed(best), target).bytes;
    if (isShorter && mayReplace(performed(version), old, target, free)) best = version;
  }
  return best === parts ? undefined : best;
}

export const inductionVariables: IrPass = {
  name: 'induction-variables',
  alias: 'walks',
  purpose: 'steps an address through an array, where a loop uses its variable only as an index',
  run: (program, { target }) =>
    mapLoops(program, target, (loop, parts) => reduced(loop, parts, analyseIr(program, target))),
};
