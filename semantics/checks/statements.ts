import { BYTE_MAX, valueOf } from '../attributes/constants.js';
import { destinations, predeclaredVariable, storageOf } from '../attributes/effects.js';
import { meaning } from '../attributes/scopes.js';
import { isArray } from '../attributes/storage.js';
import { type } from '../attributes/types.js';
import { isMessage, problem, withHelp, withNote, type Problem } from '../base/problems.js';
import { hex } from '../base/support.js';
import type * as ast from '../syntax/ast.js';
import { inherited } from '../syntax/tree.js';
import { expectByte, expectConstant, expectValue, expectWritable } from './expectations.js';
import { isMistyped } from './typing.js';

export const enclosingLoop = inherited('enclosingLoop', (ancestor) =>
  ancestor.kind === 'for' ? ancestor : undefined,
);

export function checkControlIsKept(statement: ast.Statement): Problem[] {
  return destinations(statement).flatMap((target) => {
    if (target.kind !== 'name' || meaning(target)?.kind !== 'variable') return [];
    for (let loop = enclosingLoop(statement); loop; loop = enclosingLoop(loop)) {
      if (meaning(loop.control) === meaning(target)) {
        return [
          withNote(
            problem('controlAssigned', target, target.text),
            'this loop counts with it',
            loop.control,
          ),
        ];
      }
    }
    return [];
  });
}

/** `P := P AND NOT k` looks like the form that acts on the latch, and is not. */
function checkLatch({ target, value }: ast.Assignment): Problem[] {
  const port = predeclaredVariable(target);
  const isPort = port?.role === 'port' || port?.role === 'expanderPort';
  if (!isPort || target.kind !== 'name' || value.kind !== 'dyadic') return [];
  const { operator, left, right } = value;
  const mask =
    right.kind === 'monadic' && right.operator === 'NOT' ? valueOf(right.operand) : undefined;
  const isLike = predeclaredVariable(left) === port && (operator === 'AND' || operator === 'OR');
  if (!isLike || mask === undefined) return [];
  const latched = `${target.text} := ${target.text} ${operator} 16_${hex(~mask & BYTE_MAX)}`;
  const help = `With NOT, this reads the pins and writes them back, so an input that is low just then stays low. ${latched} changes only the latch.`;
  return [withHelp(problem('readsPins', value, target.text), help)];
}

export function checkAssignment(assignment: ast.Assignment): Problem[] {
  const { target, value } = assignment;
  const problems = expectWritable(target);
  const wanted = problems.length > 0 || isMistyped(target) ? undefined : type(target);
  return [...problems, ...expectValue(value, wanted), ...checkLatch(assignment)];
}

function checkControl(control: ast.Name): Problem[] {
  const found = meaning(control);
  if (!found) return [];
  const isSimpleInteger =
    found.kind === 'variable' &&
    !isArray(found) &&
    (type(control) ?? 'INTEGER') === 'INTEGER' &&
    storageOf(control)?.memory !== 'ROM';
  return isSimpleInteger ? [] : [problem('badControl', control, control.text)];
}

export function checkFor({ control, initial, final }: ast.For): Problem[] {
  return [
    ...checkControl(control),
    ...expectValue(initial, 'INTEGER'),
    ...expectValue(final, 'INTEGER'),
  ];
}

export function checkCase({ selector, arms }: ast.Case): Problem[] {
  const seen = new Map<number, ast.Constant>();
  const wanted = isMistyped(selector) ? undefined : type(selector);
  let hasMismatch = false;
  const checkArmLabel = (label: ast.Constant): Problem[] => {
    const problems = [
      ...expectConstant(label, hasMismatch ? undefined : wanted),
      ...expectByte(label),
    ];
    // If one label does not suit the selector, the selector is as likely to be at fault.
    hasMismatch ||= problems.some((found) => isMessage(found, 'typeExpected'));
    const value = valueOf(label);
    if (value === undefined || problems.length > 0) return problems;
    const first = seen.get(value);
    if (first)
      return [withNote(problem('caseLabelTwice', label, value), 'its first arm is here', first)];
    seen.set(value, label);
    return [];
  };
  return [...expectValue(selector), ...arms.flatMap(({ labels }) => labels).flatMap(checkArmLabel)];
}
