// Reads of a carry or of the accumulator that some path leaves undefined.
import { routineOf } from '../../attributes/scopes.js';
import { synthesized } from '../../base/evaluator.js';
import { problem, withHelp, withNote, type Problem } from '../../base/problems.js';
import { groupBy } from '../../base/support.js';
import type { Event } from '../../flow/events.js';
import { ACCUMULATOR_UNDEFINED, applied, CARRY_UNDEFINED, type Facts } from '../../flow/facts.js';
import { graph, type Step } from '../../flow/graph.js';
import { savesToRestore } from '../../flow/registers.js';
import { factsBefore, handlerThreads } from '../../flow/threads.js';
import type * as ast from '../../syntax/ast.js';

const LONGEST_SEARCH = 100;

const predecessors = synthesized('predecessors', (routine: ast.Routine) =>
  groupBy(
    graph(routine).steps.flatMap((from) => from.next.map((to) => ({ from, to }))),
    ({ to }) => to,
  ),
);

/** The nearest event or call of the same routine that can have made a fact true. */
export function blame(
  fact: Facts,
  step: Step,
  eventsBefore: number,
): Pick<Event, 'node' | 'cause'> | undefined {
  const deciding = (events: readonly Event[]) =>
    events.findLast(({ keeps, sets }) => (sets | ~keeps) & fact);
  const own = deciding(step.events.slice(0, eventsBefore));
  if (own) return own;
  const routine = routineOf(step.statement);
  const earlier = (later: Step) => (predecessors(routine).get(later) ?? []).map(({ from }) => from);
  const seen = new Set(earlier(step));
  let call: Step | undefined;
  for (const candidate of seen) {
    const event = deciding(candidate.events);
    if (candidate.callee) call ??= candidate;
    else if (event && event.sets & fact) return event;
    else if (!event && seen.size < LONGEST_SEARCH)
      for (const from of earlier(candidate)) seen.add(from);
  }
  return (
    call && {
      node: call.statement,
      cause: `the call of ${call.callee?.name.text}, or what precedes it,`,
    }
  );
}

function warning(event: Event, undefinedNow: Facts): [Problem, Facts] {
  if (undefinedNow & ACCUMULATOR_UNDEFINED) {
    return [problem('undefinedAccumulator', event.node), ACCUMULATOR_UNDEFINED];
  }
  if (undefinedNow & CARRY_UNDEFINED) {
    return [problem('undefinedCarry', event.node, 'CARRY'), CARRY_UNDEFINED];
  }
  const help =
    'DEC_ADJ corrects the result of + or ++, as in DEC_ADJ(X + 1). To subtract 1, add 99: DEC_ADJ(X + 16_99).';
  return [withHelp(problem('undefinedCarry', event.node, 'AUXILIARY CARRY'), help), undefinedNow];
}

export function undefinedReads(unit: ast.Unit): Problem[] {
  const problems: Problem[] = [];
  for (const [step, before] of factsBefore(unit)) {
    let facts = before;
    for (const [index, event] of step.events.entries()) {
      const undefinedNow = facts & (event.fears ?? 0);
      facts = applied(event, facts);
      if (!undefinedNow) continue;
      const [found, fact] = warning(event, undefinedNow);
      // Saving an undefined A does no harm, unless a handler has just lost the one that mattered.
      const isLateSave = handlerThreads(unit).some(
        (thread) => (thread.before.get(step) ?? 0) & fact,
      );
      if (savesToRestore(step) && !isLateSave) continue;
      const culprit = blame(fact, step, index);
      problems.push(
        culprit ? withNote(found, `${culprit.cause} leaves it undefined`, culprit.node) : found,
      );
    }
  }
  return problems;
}
