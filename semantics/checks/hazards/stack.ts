import { asWritten, problem, withNote, type Problem } from '../../base/problems.js';
import { STACK_FRAMES, type Frame, type StackUse } from '../../flow/stack.js';

const MOST_NAMES = 24;

function shown(names: readonly string[]): string {
  const half = MOST_NAMES / 2;
  const few =
    names.length > MOST_NAMES ? [...names.slice(0, half), '...', ...names.slice(-half)] : names;
  return few.join(' -> ');
}

function recursion(cycle: readonly Frame[]): Problem[] {
  const last = cycle.at(-1);
  if (!last) return [];
  const names = [last, ...cycle].map(({ name }) => name);
  return [withNote(problem('recursion', asWritten(last), last.name), shown(names))];
}

/** The warning stands at the first frame that does not fit. */
export function stackProblems({ frames, chain, deepest, cycle }: StackUse): Problem[] {
  const excess = deepest[STACK_FRAMES];
  const overflow = excess && problem('stackOverflow', asWritten(excess), frames, STACK_FRAMES);
  return [...recursion(cycle), ...(overflow ? [withNote(overflow, shown(chain))] : [])];
}
