// What statements and expressions touch.
import { synthesized } from '../base/evaluator.js';
import type * as ast from '../syntax/ast.js';
import { assignedIn, isReference, isStatement } from '../syntax/shapes.js';
import { parent, subtree } from '../syntax/tree.js';
import { valueOf } from './constants.js';
import { DYADICS } from './operators.js';
import type { PredeclaredProcedure, PredeclaredVariable } from './predeclared.js';
import { definition, meaning, referent } from './scopes.js';
import { storage, type Storage } from './storage.js';

export function predeclaredVariable(expression: ast.Expression): PredeclaredVariable | undefined {
  const found = referent(expression);
  return found?.kind === 'predeclaredVariable' ? found : undefined;
}

export function storageOf(expression: ast.Expression): Storage | undefined {
  const found = referent(expression);
  return found?.kind === 'variable' ? storage(found) : undefined;
}

export function actionOf({ callee }: ast.Call): PredeclaredProcedure['action'] | undefined {
  const found = meaning(callee);
  return found?.kind === 'predeclaredProcedure' ? found.action : undefined;
}

export function isAccumulator(expression: ast.Expression): boolean {
  return predeclaredVariable(expression)?.role === 'accumulator';
}

export function hasVariableIndex(expression: ast.Expression): boolean {
  return expression.kind === 'element' && valueOf(expression.index) === undefined;
}

/** The variables that a statement itself stores to, not those of the statements inside it. */
export const destinations = synthesized(
  'destinations',
  (statement: ast.Statement): readonly ast.Reference[] => {
    if (statement.kind !== 'call') return assignedIn(statement);
    const kind = actionOf(statement)?.kind;
    return kind === 'step' || kind === 'complement' ? statement.args.filter(isReference) : [];
  },
);

/** Whether nothing in its statement is evaluated before this operand, so that A is still intact. */
export function isFirstOperand(operand: ast.Expression): boolean {
  let outer: ast.Node = operand;
  for (let above = parent(outer); above; outer = above, above = parent(outer)) {
    const leads = above.kind === 'monadic' || (above.kind === 'dyadic' && above.left === outer);
    if (!leads) return isStatement(above) && above.kind !== 'for';
  }
  return false;
}

/** `V := ACCUMULATOR`, with V simple and a whole byte, keeps the accumulator. */
export function savesAccumulator({ target, value }: ast.Assignment): boolean {
  const place = storageOf(target);
  const isWholeByte = place
    ? place.bit === undefined
    : predeclaredVariable(target)?.type === 'INTEGER';
  return isAccumulator(value) && isWholeByte && !hasVariableIndex(target);
}

function isRegisterOrConstant(term: ast.Expression): boolean {
  return valueOf(term) !== undefined || storageOf(term)?.isRegister === true;
}

function needsNoScratch(node: ast.Node): boolean {
  if (node.kind === 'name') return storageOf(node)?.isRegister ?? true;
  if (node.kind !== 'dyadic') return true;
  const { operator, right } = node;
  return DYADICS[operator].shifts ? valueOf(right) !== undefined : isRegisterOrConstant(right);
}

/** Whether the language promises that a statement made of these parts leaves R0 and R1 alone. */
export function sparesScratch(...parts: ast.Expression[]): boolean {
  return parts.every((part) => subtree(part).every(needsNoScratch));
}

export function calledProcedure({ callee }: ast.Call): ast.Procedure | undefined {
  const found = meaning(callee);
  return found?.kind === 'procedure' ? definition(found) : undefined;
}
