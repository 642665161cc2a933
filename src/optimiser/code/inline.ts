// Procedure inlining, where it makes the program no larger. A procedure with one call moves into
// the place of that call, and its returns lead to the code after it. A straight one that is shorter
// than its calls, such as `INC R2; RET`, is copied to each. Only the stack can tell, so a program
// that is promised its frames is left alone.
import { sum } from '../../../semantics/base/support.js';
import { mapBlocks, mapSteps, type Block, type Routine } from '../../../semantics/ir/blocks.js';
import type { FlowGraph } from '../../../semantics/ir/graph.js';
import type { CodeAnalysis } from '../../analysis/analyses.js';
import type { Procedure } from '../../analysis/callGraph.js';
import { hasFlow, type Code, type MachineProgram } from '../../machine/code.js';
import type { CodePass, Context } from '../context.js';
import { repeated, segmentsOf } from '../editing.js';
import { Spans } from '../placement/spans.js';
import { codeBytes } from '../size.js';

/** Each round copies one level of tiny procedures, and makes the program no larger. */
const MOST_ROUNDS = 64;

/** Whether only its calls enter a procedure, and its blocks can go anywhere. */
function isSelfContained(
  { entry, blocks, callers }: Procedure<Code>,
  graph: FlowGraph<Code>,
  segments: readonly number[],
): boolean {
  const segment = segments[graph.indexOf(entry)];
  const isOwn = (block: Block<Code>) =>
    !graph.roots().has(block) &&
    (block === entry || !graph.isEntry(block)) &&
    graph.predecessors(block).every((from) => blocks.has(from));
  const isNear = (block: Block<Code>) => segments[graph.indexOf(block)] === segment;
  return (
    callers.length > 0 &&
    [...blocks].every(isOwn) &&
    [...blocks, ...callers.map(({ block }) => block)].every(isNear)
  );
}

/** The steps of a procedure that take less room at each call than the calls and the return do. */
function worthCopying({ entry, blocks, callers }: Procedure<Code>): readonly Code[] | undefined {
  const code = entry.steps.slice(0, -1);
  const isStraight = (step: Code) =>
    hasFlow(step, 'call') || (hasFlow(step, 'next') && !step.table);
  if (
    blocks.size > 1 ||
    callers.length < 2 ||
    !code.every(isStraight) ||
    !hasFlow(entry.steps.at(-1), 'return')
  )
    return undefined;
  const now = codeBytes([...callers.map(({ step }) => step), ...entry.steps]);
  return codeBytes(code) * callers.length <= now ? code : undefined;
}

function candidatesIn({ graph, calls }: CodeAnalysis): Procedure<Code>[] {
  const segments = segmentsOf(graph);
  return [...calls().procedures.values()].filter((procedure) =>
    isSelfContained(procedure, graph, segments),
  );
}

/** A copy multiplies the calls in it, so one whose callee is being copied waits for the next round. */
function withCopies(program: MachineProgram, context: Context): MachineProgram {
  const { graph } = context.analyse(program);
  const tiny = new Map(
    candidatesIn(context.analyse(program)).flatMap((procedure) => {
      const code = worthCopying(procedure);
      return code ? [[procedure.entry.label, code] as const] : [];
    }),
  );
  const bodyCalledBy = (step: Code) => tiny.get(graph.calleeOf(step) ?? '');
  const copied = new Set([...tiny.values()].filter((code) => !code.some(bodyCalledBy)));
  const result = mapSteps(program, (step) => {
    const code = bodyCalledBy(step);
    return code && copied.has(code) ? code.map((one) => ({ ...one })) : step;
  });
  return mapBlocks(result, (block) => (copied.has(tiny.get(block.label) ?? []) ? [] : block));
}

/** Those with one call, as far as the short jumps around that call can take them in. */
function worthMoving(analysis: CodeAnalysis, spans: Spans): Map<Code, Procedure<Code>> {
  const { graph, calls } = analysis;
  const moved = new Map<Code, Procedure<Code>>();
  /** By the start of an interval of short jumps, the bytes that it has taken in. */
  const growth = new Map<number, number>();
  const sizes = new Map<Code, number>();
  // Callees come first, so that each body is weighed with all that has moved into it.
  for (const procedure of candidatesIn(analysis).sort(
    (a, b) => graph.indexOf(a.entry) - graph.indexOf(b.entry),
  )) {
    const [call, ...others] = procedure.callers;
    if (!call || others.length > 0 || calls().returnsOf(procedure).length > 2) continue;
    const own = sum(procedure.blocks, (block) =>
      spans.bytesIn({ start: graph.indexOf(block), end: graph.indexOf(block) + 1 }),
    );
    const size = own + sum(procedure.calls, ({ step }) => sizes.get(step) ?? 0);
    const interval = spans.intervalAt(spans.offsetOf(call.step));
    const grown = (growth.get(interval.start) ?? 0) + size;
    if (!spans.hasRoomFor(grown, interval)) continue;
    growth.set(interval.start, grown);
    sizes.set(call.step, size);
    moved.set(call.step, procedure);
  }
  return moved;
}

function withMoves(program: MachineProgram, context: Context): MachineProgram {
  const analysis = context.analyse(program);
  const moved = worthMoving(analysis, new Spans(program, context.target));
  const gone = new Set([...moved.values()].flatMap(({ blocks }) => [...blocks]));
  const { graph } = analysis;

  /** A block in its host, with its return leading to `exit`. It is cut at each call that goes. */
  function expand(block: Block<Code>, routine: Routine, exit?: string): Block<Code>[] {
    const index = block.steps.findIndex((step) => moved.has(step));
    const callee = moved.get(block.steps[index] as Code);
    if (!callee) {
      if (exit !== undefined && graph.exitOf(block).flow === 'return')
        return [{ ...block, routine, steps: block.steps.slice(0, -1), next: exit }];
      return [block.routine === routine ? block : { ...block, routine }];
    }
    const rest = {
      ...block,
      label: context.newLabel('returned'),
      ahead: [],
      steps: block.steps.slice(index + 1),
    };
    const body = [...callee.blocks].sort((a, b) => graph.indexOf(a) - graph.indexOf(b));
    return [
      { ...block, routine, steps: block.steps.slice(0, index), next: callee.entry.label },
      ...body.flatMap((inner) => expand(inner, routine, rest.label)),
      ...expand(rest, routine, exit),
    ];
  }

  return mapBlocks(program, (block) => (gone.has(block) ? [] : expand(block, block.routine)));
}

export const inline: CodePass = {
  name: 'inline',
  purpose: 'puts a procedure in the place of its only call, and a tiny one in the place of each',
  run(start, context) {
    if (context.keepsFrames) return start;
    const copied = repeated(start, MOST_ROUNDS, (program) => withCopies(program, context));
    return withMoves(copied, context);
  },
};
