import {
  asWritten,
  problem,
  withHelp,
  withNote,
  type Problem,
} from '../../../semantics/base/problems.js';
import type { Frame, StackUse } from '../stack.js';

const MOST_NAMES = 24;

function shown(names: readonly string[]): string {
  const half = MOST_NAMES / 2;
  const few =
    names.length > MOST_NAMES ? [...names.slice(0, half), '...', ...names.slice(-half)] : names;
  return few.join(' -> ');
}

function recursion(cycle: readonly Frame[], capacity: number): Problem[] {
  const last = cycle.at(-1);
  if (!last) return [];
  const names = [last, ...cycle].map(({ name }) => name);
  const help = `The stack holds ${capacity} frames, handlers included. Make sure that the depth stays within that, or use a loop.`;
  return [withHelp(withNote(problem('recursion', asWritten(last), last.name), shown(names)), help)];
}

/** The warning stands at the first frame that does not fit. */
export function stackProblems(
  { frames, chain, deepest, cycle }: StackUse,
  capacity: number,
): Problem[] {
  const excess = deepest[capacity];
  const overflow = excess && problem('stackOverflow', asWritten(excess), frames, capacity);
  return [...recursion(cycle, capacity), ...(overflow ? [withNote(overflow, shown(chain))] : [])];
}
