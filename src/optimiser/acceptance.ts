// What optimised code must share with the plain code once both are laid out.
import { hasErrors } from '../../semantics/base/problems.js';
import { present, sum } from '../../semantics/base/support.js';
import { hasFixedTables, stepsOf } from '../../semantics/ir/blocks.js';
import { analyseCode } from '../analysis/analyses.js';
import { stackUse, type StackUse } from '../analysis/stack.js';
import { isUserCode, mayTransferControl } from '../analysis/steps.js';
import type { Layout } from '../backend/layout/layout.js';
import type { MachineProgram, TimedCode } from '../machine/code.js';
import { pageOf } from '../machine/reach.js';
import type { Target } from '../machine/target.js';
import type { Context } from './context.js';

export interface Build {
  /** With its jumps made. */
  readonly code: MachineProgram;
  readonly layout: Layout;
}

export const placedBytes = ({ placements }: Layout) => sum(placements, ({ size }) => size);

/** Whether the user's own code can jump or read in its page, and has something there to name. */
function reliesOnPages(code: MachineProgram, target: Target): boolean {
  const hasWildCode = stepsOf(code).some(
    (step) => isUserCode(step) && mayTransferControl(step, target),
  );
  return hasWildCode && (code.taken.length > 0 || code.blocks.some(hasFixedTables));
}

/** The page of each thing that the user's own code can name, and of both ends of that code. */
function landmarks(
  { placements, labels, machine }: Layout,
  taken: readonly string[],
): Map<unknown, number> {
  const pages = new Map<unknown, number>(
    taken.map((label) => [label, pageOf(present(labels.get(label), 'label'), machine)]),
  );
  for (const { content, address, size } of placements) {
    if (content.kind === 'romTable' && content.table.offset !== undefined)
      pages.set(content.table, pageOf(address, machine));
    if (content.kind !== 'inline') continue;
    pages.set(content.site, pageOf(address, machine));
    pages.set(content.bytes, pageOf(address + size, machine));
  }
  return pages;
}

/**
 * A short jump or a table read in INLINE relies on sharing a page with what it names, and a long
 * jump that INLINE spells relies on the number of the page.
 */
function keepsPages({ layout }: Build, plain: Build, target: Target): boolean {
  const { taken } = plain.code;
  const userCode = stepsOf(plain.code).filter(isUserCode);
  if (!reliesOnPages(plain.code, target)) return true;
  const spellsLabel = userCode.some(
    (code) => code.kind === 'inline' && code.bytes.some(({ op }) => op === 'address'),
  );
  const pages = landmarks(plain.layout, taken);
  const moves = [...landmarks(layout, taken)].map(
    ([landmark, page]) => [pages.get(landmark), page] as const,
  );
  const [forth, back] = [new Map(moves), new Map(moves.map(([from, to]) => [to, from]))];
  return moves.every(([from, to]) =>
    spellsLabel ? from === to : forth.get(from) === to && back.get(to) === from,
  );
}

/** A table that is read through a call takes time and a frame. */
function keepsReads(build: Build, plain: Build, context: Context): boolean {
  const sitesIn = ({ layout }: Build) => new Set([...layout.distantReads].map(({ site }) => site));
  const [own, allowed] = [sitesIn(build), sitesIn(plain)];
  // What a wait reads ahead of its first label, it reads only once.
  const looping = ({ body }: TimedCode) =>
    body
      .slice(body.findIndex(({ kind }) => kind === 'label'))
      .filter((part) => part.kind === 'instruction');
  const timed = stepsOf(build.code).flatMap((step) => (step.kind === 'timed' ? looping(step) : []));
  if (timed.some(({ site, table }) => table && own.has(site) !== allowed.has(site))) return false;
  if ([...own].every((site) => allowed.has(site))) return true;
  return !context.keepsFrames && fitsStack(build, context.target);
}

/** The report asks again about the build that was taken. */
const stacks = new WeakMap<Layout, StackUse>();

export function stackOf({ code, layout }: Build, target: Target): StackUse {
  const stack =
    stacks.get(layout) ??
    stackUse(analyseCode(code, target), (step) => layout.distantReads.has(step));
  stacks.set(layout, stack);
  return stack;
}

const fitsStack = (build: Build, target: Target) =>
  stackOf(build, target).frames <= target.chip.geometry.frames.length;

/** A program that keeps its frames gains none, and its depth may be only a lower bound. */
const keepsStack = (build: Build, plain: Build, { keepsFrames, target }: Context) =>
  keepsFrames ||
  fitsStack(build, target) ||
  stackOf(build, target).frames <= stackOf(plain, target).frames;

/** Why a build cannot take the place of the plain one, if it cannot. */
export function brokenPromise(build: Build, plain: Build, context: Context): string | undefined {
  const error = build.layout.problems.find(({ severity }) => severity === 'error');
  if (error) return error.message;
  if (hasErrors(plain.layout.problems)) return undefined;
  if (placedBytes(build.layout) > placedBytes(plain.layout)) return 'IT WOULD BE LARGER';
  if (!keepsPages(build, plain, context.target)) return 'INLINE CODE WOULD CHANGE ITS PAGE';
  if (!keepsStack(build, plain, context)) return 'THE STACK WOULD OVERFLOW';
  return keepsReads(build, plain, context)
    ? undefined
    : 'A ROM VARIABLE WOULD BE READ FROM ANOTHER PAGE';
}
