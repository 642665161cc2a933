// Which steps really use A, R0 and R1. The language promises less than plain code keeps, and a
// warning is for real hazards only. A test holds these equations against the generated code.
import { valueOf } from '../attributes/constants.js';
import {
  actionOf,
  hasVariableIndex,
  isAccumulator,
  predeclaredVariable,
  savesAccumulator,
  storageOf,
} from '../attributes/effects.js';
import { DYADICS, type DyadicRow } from '../attributes/operators.js';
import { referent } from '../attributes/scopes.js';
import { nodesOfKind, subtree, synthesized, unitOf } from '../base/evaluator.js';
import { label, node, type Operation, type Tree } from '../ir/trees.js';
import type * as ast from '../syntax/ast.js';
import { latchOperation } from '../translation/assignments.js';
import { cell } from '../translation/expressions.js';
import type { Step } from './graph.js';

const isRegister = (expression: ast.Expression) => storageOf(expression)?.isRegister === true;
const isFlag = (expression: ast.Expression) => predeclaredVariable(expression)?.role === 'flag';

function isWholeRamByte(reference: ast.Reference): boolean {
  const place = storageOf(reference);
  return place?.memory === 'RAM' && place.bit === undefined && !hasVariableIndex(reference);
}

/** A condition that a jump can test by itself. */
function isTestable(condition: ast.Expression): boolean {
  if (condition.kind === 'monadic') return isTestable(condition.operand);
  return valueOf(condition) !== undefined || predeclaredVariable(condition)?.type === 'BOOLEAN';
}

function assignsWithoutAccumulator(assignment: ast.Assignment): boolean {
  const { target, value } = assignment;
  if (savesAccumulator(assignment)) return true;
  if (latchOperation(assignment)) return predeclaredVariable(target)?.role === 'port';
  const known = valueOf(value);
  // Zero is stored by way of A.
  return known !== undefined && (isFlag(target) || (known !== 0 && isWholeRamByte(target)));
}

/** Tables may lack the instruction that counts a variable where it lies. */
function countsInPlace(operation: Operation, variable: ast.Reference, ...rest: Tree[]): boolean {
  return !unitOf(variable).chip.needsAccumulator?.(node(operation, cell(variable), ...rest));
}

function updatesWithoutAccumulator(call: ast.Call, target: ast.Reference | undefined): boolean {
  const action = actionOf(call);
  if (!target || action?.kind !== 'step') return target !== undefined && isFlag(target);
  return action.by > 0
    ? isWholeRamByte(target) && countsInPlace('increment', target)
    : isRegister(target) && countsInPlace('decrement', target);
}

export function overwritesAccumulator({ statement, operands, target }: Step): boolean {
  const [first] = operands;
  if (!first) return false;
  switch (statement.kind) {
    case 'assignment':
      return !assignsWithoutAccumulator(statement);
    case 'call':
      return !updatesWithoutAccumulator(statement, target);
    case 'for': {
      const { control, initial, direction, final } = statement;
      const countsDown = direction === 'DOWNTO' && valueOf(final) === 1 && isRegister(control);
      return !(countsDown && valueOf(initial) && countsInPlace('countDown', control, label('')));
    }
    case 'case':
      return true;
    default:
      return !isTestable(first);
  }
}

function needsScratch(node: ast.Node): boolean {
  if (node.kind === 'name') {
    const place = storageOf(node);
    return place !== undefined && place.memory !== 'ROM' && !place.isRegister;
  }
  if (node.kind !== 'dyadic' || valueOf(node.right) !== undefined) return false;
  const { shifts }: DyadicRow = DYADICS[node.operator];
  return shifts === true || !isRegister(node.right);
}

export function usesScratch({ statement, operands, target }: Step): boolean {
  if (statement.kind === 'call' && actionOf(statement)?.kind === 'delay') return true;
  return [...operands, target].some((part) => part && subtree(part).some(needsScratch));
}

const assignments = synthesized('assignments', (unit: ast.Unit) => nodesOfKind(unit, 'assignment'));

const savedTo = synthesized(
  'savedTo',
  (unit: ast.Unit) =>
    new Set(
      assignments(unit)
        .filter(savesAccumulator)
        .map(({ target }) => referent(target)),
    ),
);

function isRestoring({ target, value }: ast.Assignment): boolean {
  return isAccumulator(target) && savedTo(unitOf(target)).has(referent(value));
}

/** `ACCUMULATOR := V`, where V is a variable that the program saves A in. */
export function restoresAccumulator({ statement }: Step): boolean {
  return statement.kind === 'assignment' && isRestoring(statement);
}

const restoredFrom = synthesized(
  'restoredFrom',
  (unit: ast.Unit) =>
    new Set(
      assignments(unit)
        .filter(isRestoring)
        .map(({ value }) => referent(value)),
    ),
);

/** `V := ACCUMULATOR`, where V is a variable that the program restores A from. */
export function savesToRestore({ statement }: Step): boolean {
  if (statement.kind !== 'assignment' || !savesAccumulator(statement)) return false;
  return restoredFrom(unitOf(statement)).has(referent(statement.target));
}
