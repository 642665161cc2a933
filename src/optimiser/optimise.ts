// Runs the passes, and keeps their result only if it can be laid out and keeps its promises.
import { hasErrors } from '../../semantics/base/problems.js';
import { mapBlocks, stepsOf } from '../../semantics/ir/blocks.js';
import type { IrProgram, Statement } from '../../semantics/ir/statements.js';
import { checkBlocks, checkIr } from '../../semantics/ir/wellFormed.js';
import { isStackOverflow } from '../../semantics/syntax/nesting.js';
import { modesOfIr, type IrAnalysis } from '../analysis/analyses.js';
import { overlaidCells } from '../analysis/banks.js';
import { stackCells } from '../analysis/statementModel.js';
import { withJumpsImplied, withJumpsMade } from '../backend/blocks.js';
import { layOut } from '../backend/layout/layout.js';
import { selectProgram, type Selection } from '../backend/selection/program.js';
import type { MachineProgram } from '../machine/code.js';
import type { Interrupt, Place } from '../machine/machine.js';
import type { Target } from '../machine/target.js';
import { brokenPromise, placedBytes, type Build } from './acceptance.js';
import { Context, type Pass } from './context.js';
import { repeated } from './editing.js';
import { CODE_STAGES, IR_STAGES, PAGE_PACKING, RESHAPING, SELECT, type Stage } from './passes.js';
import { packed, vectorsFor } from './placement/packing.js';
import { withLandmarksPinned, withNeededPins, withoutOverrunPin } from './placement/pinning.js';
import { withoutStrayPlaces, withoutTables, withTables } from './placement/tables.js';
import { programSize } from './size.js';

/** Told of every run of a pass: what it has made of the program, and how many bytes it saved. */
export type Observer = (pass: string, program: IrProgram | MachineProgram, saved: number) => void;

export interface OptimiserOptions {
  /** The names of passes to leave out. */
  readonly skip?: readonly string[];
  /** Check the program after every pass, and not only after the last. */
  readonly checksEachPass?: boolean;
  readonly observe?: Observer;
}

export interface Optimised extends Build {
  /** How often each simplification, selection rule and rewrite rule was used. */
  readonly fired: ReadonlyMap<Place, number>;
}

/** Why there is no optimised code. The driver turns it into a warning. */
export class Fallback extends Error {}

/** How to check and measure the programs of one level. */
interface Level<P> {
  check(program: P): void;
  sizeOf(program: P): number;
}

function blaming<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof Fallback || isStackOverflow(error)) throw error;
    throw new Fallback(`${name} FAILED: ${error instanceof Error ? error.message : error}`, {
      cause: error,
    });
  }
}

function runStages<P extends IrProgram | MachineProgram>(
  start: P,
  stages: readonly Stage<P>[],
  level: Level<P>,
  context: Context,
  options: OptimiserOptions,
): P {
  const { skip = [], checksEachPass, observe } = options;
  /** For each pass, the program in which it last found nothing. */
  const exhausted = new Map<Pass<P>, P>();

  function run(before: P, pass: Pass<P>): P {
    if (skip.includes(pass.name) || exhausted.get(pass) === before) return before;
    return blaming(pass.name, () => {
      const after = pass.run(before, context);
      if (after === before) exhausted.set(pass, before);
      else if (checksEachPass) level.check(after);
      observe?.(pass.name, after, level.sizeOf(before) - level.sizeOf(after));
      return after;
    });
  }

  let program = start;
  for (const { passes, rounds } of stages)
    program = repeated(program, rounds, (before) => passes.reduce(run, before));
  blaming('A PASS', () => level.check(program));
  return program;
}

/** The language promises the very same frames to a program that can tell them apart. */
function keepsFrames({ graph, calls, model, target }: IrAnalysis): boolean {
  const { stack } = target.locations;
  const hasStackVariable = overlaidCells(graph.program.variables, [], target) & stackCells(target);
  const seesStack = (step: Statement) => {
    const { reads, writes } = model.effectOf(step);
    const callee = graph.calleeOf(step);
    return (
      (reads | writes) & stack ||
      graph.controlOf(step).escapes ||
      (callee !== undefined && calls().isOpaque(callee))
    );
  };
  return (
    Boolean(hasStackVariable) || stepsOf(graph).some(seesStack) || calls().recursiveCalls().size > 0
  );
}

function selected(ir: IrProgram, target: Target): Selection {
  const selection = selectProgram(ir, target);
  const [refused] = selection.problems;
  if (refused) throw new Fallback(refused.message);
  return {
    ...selection,
    code: { ...selection.code, blocks: withJumpsImplied(selection.code.blocks) },
  };
}

/** Code whose routine has lost its entry counts as part of the routine ahead of it. */
function withOwners(program: MachineProgram): MachineProgram {
  const labels = new Set(program.blocks.map(({ label }) => label));
  let owner = program.main;
  return mapBlocks(program, (block) => {
    if (labels.has(block.routine.label)) owner = block.routine;
    return block.routine === owner ? block : { ...block, routine: owner };
  });
}

/** The smallest layout that keeps the promises: with the pages packed, or in the order at hand. */
function bestBuild(
  program: MachineProgram,
  interrupts: readonly Interrupt[],
  plain: Build,
  context: Context,
  options: OptimiserOptions,
): Build {
  const { target } = context;
  const code = withJumpsMade(withOwners(program), target);
  function laidOut(arranged: MachineProgram): Build & { fault: string | undefined } {
    const build = { code: arranged, layout: layOut(arranged, target) };
    const fault = brokenPromise(build, plain, context);
    const looser = fault && withoutOverrunPin(arranged, build.layout);
    return looser ? laidOut(looser) : { ...build, fault };
  }

  const packs = !options.skip?.includes(PAGE_PACKING.name);
  const first = packs ? packed(code, interrupts, target) : code;
  const attempts = first ? [laidOut(first)] : [];
  const isIdeal = attempts.some(({ fault, layout }) => !fault && layout.fired.size === 0);
  if (packs && !isIdeal) attempts.push(laidOut({ ...code, vectors: vectorsFor(interrupts) }));

  const [best] = attempts
    .filter(({ fault }) => !fault)
    .sort((a, b) => placedBytes(a.layout) - placedBytes(b.layout));
  if (!best) throw new Fallback(attempts.at(-1)?.fault);
  if (packs)
    options.observe?.(
      PAGE_PACKING.name,
      best.code,
      placedBytes(laidOut(code).layout) - placedBytes(best.layout),
    );
  return best;
}

function attempt(
  ir: IrProgram,
  analysis: IrAnalysis,
  plain: Build,
  options: OptimiserOptions,
  pinsLandmarks: boolean,
): Optimised {
  const { target } = analysis;
  const sizeOf = (code: MachineProgram) => programSize(code, target);
  const context = new Context(
    target,
    sizeOf(withoutTables(plain.code).program),
    keepsFrames(analysis),
    pinsLandmarks,
  );
  const interrupts = target.interrupts.filter((interrupt) =>
    modesOfIr(analysis).runs.some(({ visits }) =>
      visits.some(({ fact }) => fact.setting.enabled.includes(interrupt)),
    ),
  );

  const irLevel = {
    check: checkIr,
    sizeOf: (program: IrProgram) => sizeOf(selected(program, target).code),
  };
  const improved = runStages(ir, IR_STAGES, irLevel, context, options);
  const selection = selected(improved, target);
  options.observe?.(
    SELECT,
    selection.code,
    sizeOf(selectProgram(ir, target).code) - irLevel.sizeOf(ir),
  );

  // Option B- guards the timing of the plain code, which the passes do not keep anyway.
  const mendsAll = !hasErrors(plain.layout.problems);
  const handlers = new Map(
    [...ir.handlers].filter(([name]) => interrupts.some((one) => one.name === name)),
  );
  const start = { ...selection.code, handlers, mendsAll };
  const { program, tables } = pinsLandmarks
    ? { program: withLandmarksPinned(start, plain.layout, context), tables: [] }
    : withoutTables(mendsAll ? withNeededPins(start, plain.layout) : start);
  const codeLevel = {
    check: (code: MachineProgram) => checkBlocks(context.analyse(code).graph),
    sizeOf,
  };
  const code = withoutStrayPlaces(runStages(program, CODE_STAGES, codeLevel, context, options));

  const build = blaming(PAGE_PACKING.name, () =>
    bestBuild(withTables(code, tables, context), interrupts, plain, context, options),
  );
  return {
    code: build.code,
    layout: build.layout,
    fired: new Map([...selection.fired, ...context.fired]),
  };
}

/**
 * `ir` is the analysed program with its accesses and its exposure marked. Throws a Fallback if only
 * the plain code will do.
 */
export function optimise(
  ir: IrProgram,
  analysis: IrAnalysis,
  plain: Build,
  options: OptimiserOptions,
): Optimised {
  // Only the attempt that counts is told of.
  let runs: Parameters<Observer>[] = [];
  const recorded = {
    ...options,
    observe: options.observe && ((...run: Parameters<Observer>) => void runs.push(run)),
  };
  try {
    return attempt(ir, analysis, plain, recorded, false);
  } catch (error) {
    // A pass that has failed is a fault, which another attempt must not hide.
    if (!(error instanceof Fallback) || error.cause || hasErrors(plain.layout.problems))
      throw error;
    runs = [];
    const skip = [...(options.skip ?? []), ...RESHAPING.map(({ name }) => name)];
    return attempt(ir, analysis, plain, { ...recorded, skip }, true);
  } finally {
    for (const run of runs) options.observe?.(...run);
  }
}
