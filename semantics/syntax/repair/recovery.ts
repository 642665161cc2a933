// Syntax recovery as in Appendix D. At each error the repair wins that lets parsing go furthest.
// The manual's pair of messages is one problem: the repair, with the place of detection as a note.
import { LIMITS } from '../../base/limits.js';
import { problem, withHelp, withNote, type Problem } from '../../base/problems.js';
import { isOpenString } from '../symbols.js';
import type { Draft } from './draft.js';
import { described, repairsNear, type Repair } from './edits.js';
import { isHabit, repairsOfHabits } from './habits.js';
import { repairsByIndentation } from './indentation.js';

export interface Recovery {
  readonly problems: readonly Problem[];
  /** Whether the draft is now a whole program. */
  readonly isComplete: boolean;
}

/** How many tokens a mistake may lie ahead of the place where it shows. */
const NEAR = [0, 1, 2];
const FURTHER = [3, 4, 5];
const LONGEST_SKIP = 40;
/** After this many tokens, a repair or a place to go on from has proved itself. */
const CONVINCING = 6;
/** An error this near the last repair is a part of the same mistake. */
const AFTERSHOCK = 2;
const MOST_ALTERNATIVES = 5;

function symbolAt(draft: Draft, index: number): string {
  return draft.vocabulary.nameOf(draft.textAt(index)) || '<EOF>';
}

/** The repairs to try, in rounds. A later round is made only if it is needed. */
function* rounds(draft: Draft, failure: number): Generator<Repair[]> {
  const near = (steps: number[]) => steps.flatMap((back) => repairsNear(draft, failure, back));
  const habits = repairsOfHabits(draft, failure);
  if (draft.isHurried) yield [...habits, ...near([0])];
  yield [...habits, ...repairsByIndentation(draft, failure), ...near(NEAR)];
  yield near(FURTHER);
}

function bestRepair(draft: Draft, failure: number): Repair | undefined {
  let best: Repair | undefined;
  let furthest = failure;
  for (const round of rounds(draft, failure)) {
    for (const repair of round.sort((a, b) => a.cost - b.cost)) {
      const reach = draft.reach(repair);
      const isProved = reach >= Math.max(repair.to, failure) + repair.proof;
      if (isProved && reach > furthest) [best, furthest] = [repair, reach];
      if (furthest === Infinity || draft.isExhausted || (best && draft.isHurried)) return best;
    }
    if (furthest > failure + CONVINCING) break;
  }
  return best;
}

function alternatives(draft: Draft, failure: number): string | undefined {
  const allowed = [...new Set(draft.allowedAt(failure).map((text) => described(draft, text)))];
  if (allowed.length === 0 || allowed.length > MOST_ALTERNATIVES) return undefined;
  return `Only ${allowed.join(' or ')} can stand here.`;
}

/** The shortest stretch around a failure without which parsing can go on. */
function skip(draft: Draft, failure: number): Repair | undefined {
  const last = Math.min(failure + LONGEST_SKIP, draft.tokens.length - 1);
  for (let to = failure + 1; to <= last && !draft.isExhausted; to++) {
    for (const back of [...NEAR, ...FURTHER].filter((steps) => steps <= failure)) {
      const edit = { from: failure - back, to, text: '' };
      if (draft.reach(edit) < to + CONVINCING) continue;
      const report = () => {
        const failed = problem('recoveryFailed', draft.span(failure, to), symbolAt(draft, to));
        const allowed = alternatives(draft, failure);
        return withHelp(failed, allowed && `${allowed} ${failed.help}`);
      };
      return { ...edit, cost: 0, proof: CONVINCING, report };
    }
  }
  return undefined;
}

function attempt(draft: Draft, failure: number): Problem {
  return problem('recoveryAttempted', draft.span(failure), symbolAt(draft, failure));
}

/** What is no symbol at all is the fault, whichever repair gets past it. */
function nonSymbol(draft: Draft, failure: number): Problem | undefined {
  const text = draft.textAt(failure);
  if (text === '' || !(isOpenString(text) || draft.vocabulary.isForeign(text))) return undefined;
  const habit = repairsOfHabits(draft, failure).find(({ from }) => from === failure);
  return habit?.report() ?? problem('illegalCharacter', draft.span(failure), text);
}

function reported(draft: Draft, failure: number, repair: Repair): Problem {
  const error = (!isHabit(repair) && nonSymbol(draft, failure)) || repair.report();
  const { message, span } = attempt(draft, failure);
  return { ...error, notes: [{ text: message, span }, ...(error.notes ?? [])] };
}

function surrender(draft: Draft, failure: number): Problem[] {
  const first = attempt(draft, failure);
  const stray = nonSymbol(draft, failure);
  if (stray) return [stray, problem('parseTerminated', stray)];
  const help = alternatives(draft, failure);
  if (failure + LONGEST_SKIP < draft.tokens.length || draft.isExhausted) {
    return [withHelp(first, help), problem('parseTerminated', first)];
  }
  const isAtEnd = failure >= draft.tokens.length - 1;
  const error = withNote(problem('endDuringRecovery', first), first.message, first);
  return [isAtEnd ? error : withHelp(error, help && `${help} Nothing after it could be parsed.`)];
}

/** It stops in silence at an error past the offset `trustedUpTo`, or at the end of such a text. */
export function recover(draft: Draft, trustedUpTo?: number): Recovery {
  const problems: Problem[] = [];
  const giveUp = (...last: Problem[]) => ({ problems: [...problems, ...last], isComplete: false });
  let failedRecoveries = 0;
  let tokensAfterRepair = Infinity;
  for (let failure = draft.failure(); failure !== undefined; failure = draft.failure()) {
    const here = draft.span(failure);
    const isAtEnd = failure === draft.tokens.length;
    if (trustedUpTo !== undefined && (here.start > trustedUpTo || isAtEnd)) return giveUp();
    if (problems.length === LIMITS.syntaxErrors || draft.isExhausted) {
      return giveUp(problem('parseTerminated', here));
    }
    let repair = bestRepair(draft, failure);
    if (!repair && !draft.isExhausted && ++failedRecoveries > LIMITS.failedRecoveries) {
      return giveUp(problem('recoveryLimit', here));
    }
    repair ??= skip(draft, failure);
    const isAftershock = tokensAfterRepair - (draft.tokens.length - failure) <= AFTERSHOCK;
    if (!repair) return isAftershock ? giveUp() : giveUp(...surrender(draft, failure));

    const error = reported(draft, failure, repair);
    const previous = problems.at(-1);
    const lineOf = ({ span }: Problem) => draft.reading.source.position(span.start).line;
    const isRepeat =
      isHabit(repair) && previous?.help === error.help && lineOf(previous) === lineOf(error);
    if (!isRepeat && !isAftershock) problems.push(error);
    tokensAfterRepair = draft.tokens.length - repair.to;
    draft.apply(repair);
  }
  return { problems, isComplete: true };
}
