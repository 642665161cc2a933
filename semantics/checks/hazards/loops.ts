// What FOR takes for granted: that its final value and its control variable are left alone.
import { isAccumulator, predeclaredVariable } from '../../attributes/effects.js';
import { nameOf, routineOf } from '../../attributes/scopes.js';
import { subtree, synthesized } from '../../base/evaluator.js';
import { problem, withNote, type Problem } from '../../base/problems.js';
import { accessesIn, addressIn, storedBy, type Bytes } from '../../flow/accesses.js';
import { graph, type Loop, type Step } from '../../flow/graph.js';
import { callers, factsBefore, routines } from '../../flow/threads.js';
import type * as ast from '../../syntax/ast.js';

/** What each routine stores to, itself or through its calls. */
const stores = synthesized('stores', (unit: ast.Unit) => {
  const bytes = new Map<ast.Routine, Bytes>();
  const waiting = new Set<ast.Routine>();
  function add(routine: ast.Routine, more: Bytes): void {
    const known = bytes.get(routine) ?? 0n;
    if ((known | more) === known) return;
    bytes.set(routine, known | more);
    waiting.add(routine);
  }
  for (const [step, facts] of factsBefore(unit))
    add(routineOf(step.statement), storedBy(step, facts));
  for (const routine of waiting) {
    waiting.delete(routine);
    for (const { statement } of callers(unit).get(routine) ?? [])
      add(routineOf(statement), bytes.get(routine) ?? 0n);
  }
  return bytes;
});

function changedBy(step: Step, unit: ast.Unit): Bytes {
  const facts = factsBefore(unit).get(step);
  if (facts === undefined) return 0n;
  return step.callee ? (stores(unit).get(step.callee) ?? 0n) : storedBy(step, facts);
}

function blamingBody(found: Problem, bytes: Bytes, { body }: Loop, unit: ast.Unit): Problem[] {
  const culprit = bytes ? body.findLast((step) => changedBy(step, unit) & bytes) : undefined;
  if (!culprit) return [];
  const { callee, target, statement } = culprit;
  const doer = callee
    ? `the call of ${callee.name.text}`
    : `the store to ${target && nameOf(target).text}`;
  return [
    withNote(found, `${doer} changes ${addressIn(changedBy(culprit, unit) & bytes)}`, statement),
  ];
}

function finalProblems(loop: Loop, control: Bytes, facts: number, unit: ast.Unit): Problem[] {
  const { final } = loop.statement;
  if (final.kind !== 'name' && final.kind !== 'element') return [];
  const found = problem('changingBound', final, nameOf(final).text);
  const device = subtree(final).find(
    (node) => node.kind === 'name' && predeclaredVariable(node) && !isAccumulator(node),
  );
  if (device?.kind === 'name')
    return [withNote(found, `${device.text} is read again for each pass`)];
  const accesses = accessesIn(final, facts);
  const bytes = accesses.reduce((all, access) => all | access.bytes, 0n);
  if (bytes & control) return [withNote(found, 'it depends on the control variable')];
  return blamingBody(found, bytes, loop, unit);
}

export function loopProblems(unit: ast.Unit): Problem[] {
  return routines(unit)
    .flatMap((routine) => graph(routine).loops)
    .flatMap((loop) => {
      const facts = factsBefore(unit).get(loop.pass);
      if (facts === undefined) return [];
      const { control } = loop.statement;
      const bytes = storedBy(loop.pass, facts);
      return [
        ...blamingBody(problem('changingControl', control, control.text), bytes, loop, unit),
        ...finalProblems(loop, bytes, facts, unit),
      ];
    });
}
