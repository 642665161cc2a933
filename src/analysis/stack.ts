// The depth of the stack: the longest chain of calls in the machine code, with a handler on top
// where its interrupt may be enabled.
//
// A procedure counts once for each mode that it is entered in, so one that runs deep only while
// interrupts are off needs no frame for them. Without the back edges of a recursion the graph has no
// cycle, and the longest path follows from one pass in topological order.
import type { Span } from '../../semantics/base/source.js';
import { groupBy, lazy, memoised } from '../../semantics/base/support.js';
import { stepsOf } from '../../semantics/ir/blocks.js';
import { reversePostorder } from '../../semantics/ir/graph.js';
import { hasFlow, instructionsIn, type Code, type Instruction } from '../machine/code.js';
import type { CodeAnalysis } from './analyses.js';
import { Modes, type Mode, type Run } from './modes.js';
import { isUserCode } from './steps.js';

/** One frame on the stack: a call, an interrupt, or a call that layout added. */
export interface Frame {
  readonly name: string;
  readonly span: Span;
}

export interface StackUse {
  /** For a program that recurses, only a lower bound. */
  readonly frames: number;
  /** The main program, and then what each frame leads to. */
  readonly chain: readonly string[];
  readonly recursive: boolean;
  readonly deepest: readonly Frame[];
  /** One round of a recursion. */
  readonly cycle: readonly Frame[];
  /** The most frames in use while a step runs, with a handler's. Infinite within a handler. */
  demandAt(step: Code): number;
}

const TABLE_READ = '(table read)';

/** A run, or the reader of a table. */
interface Level {
  /** The label of the run's entry. */
  readonly entry?: string;
  readonly edges: Edge[];
  /** The longest way here from the main program, and the longest way on. */
  depth: number;
  via?: Edge;
  height: number;
}

/** Without a frame, it leads to a label that a GOTO enters its routine by. */
interface Edge {
  readonly from: Level;
  readonly to: Level;
  readonly frame?: Frame;
  /** The recursion may go through other modes, and so come back to another level. */
  readonly isRecursive?: boolean;
}

const newLevel = (entry?: string): Level => ({ entry, edges: [], depth: 0, height: 0 });
const weightOf = ({ frame }: Edge) => (frame ? 1 : 0);

function chainTo(level: Level, start?: Level): Frame[] {
  const frames: Frame[] = [];
  for (let here = level; here.via && !(start && here.entry === start.entry); here = here.via.from) {
    if (here.via.frame) frames.push(here.via.frame);
  }
  return frames.reverse();
}

/** Gives each run its level, with an edge for each way to go deeper. */
function connect(
  modes: Modes<Code>,
  recursiveCalls: ReadonlySet<Code>,
  readsByCall: (code: Instruction) => boolean,
  counts: (mode: Mode) => boolean,
) {
  const levelOf = memoised(({ entry }: Run<Code>) => newLevel(entry.label));
  const link = (from: Level, to: Level, frame?: Frame, isRecursive = false) => {
    if (!from.edges.some((edge) => edge.to === to))
      from.edges.push({ from, to, frame, isRecursive });
  };
  const interrupt = (from: Level, mode: Mode) => {
    for (const handler of mode.inHandler || !counts(mode) ? [] : modes.interrupting(mode)) {
      const { name, site } = handler.entry.routine;
      link(from, levelOf(handler), { name, span: site.span });
    }
  };
  const entering = groupBy(
    modes.runs.filter(({ entry }) => entry.label === entry.routine.label),
    ({ entry }) => entry.routine,
  );

  for (const run of modes.runs) {
    const from = levelOf(run);
    for (const mode of new Set(run.visits.map(({ fact }) => fact))) interrupt(from, mode);
    for (const visit of run.visits) {
      const { step, fact } = visit;
      if (hasFlow(step, 'next') && !step.table) continue;
      const next = modes.entered(visit);
      if (next && hasFlow(step, 'call'))
        link(
          from,
          levelOf(next),
          { name: next.entry.routine.name, span: step.site.span },
          recursiveCalls.has(step),
        );
      // A program that leaves a procedure by GOTO is trusted to drop its frames.
      else if (next)
        for (const owner of entering.get(next.entry.routine) ?? [run])
          link(levelOf(owner), levelOf(next));
      for (const { site } of instructionsIn(step).filter(readsByCall)) {
        const reader = newLevel();
        link(from, reader, { name: TABLE_READ, span: site.span });
        interrupt(reader, fact);
      }
    }
  }
  return levelOf;
}

/** `readsByCall` says which table reads take a frame. */
export function stackUse(
  analysis: CodeAnalysis,
  readsByCall: (code: Instruction) => boolean,
): StackUse {
  const modes = new Modes(analysis);
  const { graph, calls } = analysis;
  // A program that tampers keeps its frames, so its depth serves only the report and the warnings.
  // There, only machine code is suspected of enabling an interrupt.
  const isTrusted = calls().tampers(graph.program.main.label) && !stepsOf(graph).some(isUserCode);
  const counts = ({ isEvident }: Mode) => isEvident || !isTrusted;
  const levelOf = connect(modes, calls().recursiveCalls(), readsByCall, counts);
  const order = reversePostorder([levelOf(modes.main)], ({ edges }) =>
    edges.flatMap(({ to, isRecursive }) => (isRecursive ? [] : [to])),
  );
  const rank = new Map(order.map((level, index) => [level, index]));
  const isForward = ({ from, to, isRecursive }: Edge) =>
    !isRecursive && (rank.get(to) as number) > (rank.get(from) as number);
  const edges = order.flatMap((level) => level.edges);

  for (const edge of edges.filter(isForward)) {
    const depth = edge.from.depth + weightOf(edge);
    if (depth > edge.to.depth || !edge.to.via) Object.assign(edge.to, { depth, via: edge });
  }
  for (const edge of edges.filter(isForward).reverse()) {
    edge.from.height = Math.max(edge.from.height, edge.to.height + weightOf(edge));
  }

  const deepest = chainTo(order.reduce((best, level) => (level.depth > best.depth ? level : best)));
  const back = edges.find((edge) => edge.frame && !isForward(edge));
  const demands = lazy(() => {
    const found = new Map<Code, number>();
    for (const run of modes.runs) {
      for (const { step, fact } of run.visits) {
        const onTop = Math.max(
          0,
          ...modes.interrupting(fact).map((handler) => levelOf(handler).height + 1),
        );
        found.set(
          step,
          Math.max(found.get(step) ?? 0, fact.inHandler ? Infinity : levelOf(run).depth + onTop),
        );
      }
    }
    return found;
  });
  return {
    frames: deepest.length,
    chain: [analysis.graph.program.main.name, ...deepest.map(({ name }) => name)],
    recursive: back !== undefined,
    deepest,
    cycle: back?.frame ? [...chainTo(back.from, back.to), back.frame] : [],
    demandAt: (step) => demands().get(step) ?? Infinity,
  };
}
