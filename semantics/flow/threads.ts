// The facts at each step, for the main program and for each handler. Every step is visited a
// number of times that only the number of facts bounds, so the time is linear in the source.
import { definedProcedures, handlers, interruptOf, routineOf } from '../attributes/scopes.js';
import { synthesized, unitOf } from '../base/evaluator.js';
import { groupBy, present } from '../base/support.js';
import type * as ast from '../syntax/ast.js';
import * as facts from './facts.js';
import {
  applied,
  either,
  sequence,
  type Change,
  type Facts,
  type InterruptFacts,
} from './facts.js';
import { graph, sideEntrances, type Step } from './graph.js';

/** All that runs from one entry: the reset, or an interrupt. */
export interface Thread {
  readonly root: ast.Routine;
  /** What may hold ahead of each step that it can reach. */
  readonly before: ReadonlyMap<Step, Facts>;
}

export interface HandlerThread extends Thread {
  readonly interrupt: InterruptFacts;
}

const AT_RESET = facts.BANKS[0] | facts.ACCUMULATOR_UNDEFINED;
const RESTORED_BY_HANDLER = facts.CARRIES_UNDEFINED | facts.ANY_BANK;
/** Nothing is known of what a GOTO from another routine brings along. */
const FROM_ELSEWHERE = facts.change(facts.ANY_UNDEFINED, facts.ANY_POSSIBLE);

export const routines = synthesized('routines', (unit: ast.Unit): ast.Routine[] => [
  unit.program,
  ...definedProcedures(unit).filter(({ body }) => body.kind === 'block'),
]);

/** The steps that call each procedure. */
export const callers = synthesized('callers', (unit: ast.Unit) =>
  groupBy(
    routines(unit).flatMap((routine) => graph(routine).steps.filter(({ callee }) => callee)),
    ({ callee }) => callee as ast.Routine,
  ),
);

function asCalled(callee: ast.Procedure, whole: Change): Change {
  if (!interruptOf(callee)) return whole;
  return { keeps: whole.keeps | RESTORED_BY_HANDLER, sets: whole.sets & ~RESTORED_BY_HANDLER };
}

/** For each step that can be reached from the entry of its routine, the change on the way there. */
export const changesUpTo = synthesized(
  'changesUpTo',
  (unit: ast.Unit): ReadonlyMap<Step, Change> => {
    const changes = new Map<Step, Change>();
    const waiting = new Set<Step>();
    const exits = new Map(routines(unit).map((routine) => [graph(routine).exit, routine]));

    function arrive(step: Step, change: Change): void {
      const known = changes.get(step);
      const merged = known ? either(known, change) : change;
      if (merged.keeps === known?.keeps && merged.sets === known.sets) return;
      changes.set(step, merged);
      waiting.add(step);
    }

    function leave(step: Step): void {
      let change = step.events.reduce<Change>(sequence, present(changes.get(step), 'change'));
      if (step.callee) {
        const whole = changes.get(graph(step.callee).exit);
        if (!whole) return;
        change = sequence(change, asCalled(step.callee, whole));
      }
      for (const next of step.next) arrive(next, change);
    }

    for (const routine of routines(unit)) arrive(graph(routine).entry, facts.NO_CHANGE);
    for (const label of sideEntrances(unit)) {
      arrive(present(graph(routineOf(label)).labels.get(label), 'label'), FROM_ELSEWHERE);
    }
    for (const step of waiting) {
      waiting.delete(step);
      leave(step);
      const finished = exits.get(step);
      for (const call of (finished && callers(unit).get(finished)) ?? []) {
        if (changes.has(call)) waiting.add(call);
      }
    }
    return changes;
  },
);

/** The steps that can be reached in a routine, with their facts for given facts at its entry. */
export function stepsFrom(routine: ast.Routine, entry: Facts): [Step, Facts][] {
  const changes = changesUpTo(unitOf(routine));
  const reached: [Step, Facts][] = [];
  for (const step of graph(routine).steps) {
    const change = changes.get(step);
    if (change) reached.push([step, applied(change, entry)]);
  }
  return reached;
}

function thread(root: ast.Routine, start: Facts): Thread {
  const entries = new Map([[root, start]]);
  const before = new Map<Step, Facts>();
  const waiting = new Set([root]);
  for (const routine of waiting) {
    waiting.delete(routine);
    for (const [step, here] of stepsFrom(routine, entries.get(routine) ?? 0)) {
      before.set(step, here);
      if (!step.callee) continue;
      const known = entries.get(step.callee);
      if (known !== undefined && (known | here) === known) continue;
      entries.set(step.callee, (known ?? 0) | here);
      waiting.add(step.callee);
    }
  }
  return { root, before };
}

export const mainThread = synthesized('mainThread', (unit: ast.Unit) =>
  thread(unit.program, AT_RESET),
);

/** The procedure that each interrupt leads to. */
export const servers = synthesized('servers', (unit: ast.Unit) =>
  [...facts.INTERRUPTS].flatMap(([name, interrupt]) => {
    const handler = handlers(unit).get(name)?.at(-1);
    return handler ? [{ handler, interrupt }] : [];
  }),
);

/** A handler starts in the bank of the code that it interrupts. */
export const handlerThreads = synthesized('handlerThreads', (unit: ast.Unit): HandlerThread[] =>
  servers(unit)
    .filter(({ handler }) => handler.body.kind === 'block')
    .map(({ handler, interrupt }) => {
      const interrupted = [...mainThread(unit).before.values()].filter(
        (here) => here & interrupt.evident,
      );
      const banks = interrupted.reduce((all, here) => all | (here & facts.ANY_BANK), 0);
      return { ...thread(handler, banks || facts.BANKS[0]), interrupt };
    }),
);

/** What may hold ahead of each step that can run at all. */
export const factsBefore = synthesized(
  'factsBefore',
  (unit: ast.Unit): ReadonlyMap<Step, Facts> => {
    const merged = new Map(mainThread(unit).before);
    for (const { before } of handlerThreads(unit)) {
      for (const [step, here] of before) merged.set(step, here | (merged.get(step) ?? 0));
    }
    return merged;
  },
);
