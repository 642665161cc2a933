// Moves the statements inside expressions out in front, keeping the order of evaluation.
import { match, P } from 'ts-pattern';
import { valueOf } from '../attributes/constants.js';
import { actionOf, destinations, storageOf } from '../attributes/effects.js';
import { nameOf } from '../attributes/scopes.js';
import { isTemporary } from '../attributes/storage.js';
import { type } from '../attributes/types.js';
import { problem, type Problem } from '../base/problems.js';
import type * as ast from '../syntax/ast.js';
import { assign, compound, make, placed } from '../syntax/builders.js';
import { isStatement } from '../syntax/shapes.js';
import { subtree } from '../syntax/tree.js';
import type { AnyNode, Forwarded } from './definition.js';
import { isAfter } from './nodes.js';
import { DEFAULT_TYPE, rewrite, type Supply } from './rewriting.js';

interface Lifted {
  readonly before: readonly ast.Statement[];
  readonly value: ast.Expression;
}

const holdsStatements = (expression: ast.Expression) => subtree(expression).some(isAfter);

function mayChange(statement: ast.Statement, variable: ast.Name): boolean {
  if (statement.kind === 'call' && destinations(statement).length === 0) return true;
  return destinations(statement).some((target) => {
    const name = nameOf(target);
    return isTemporary(name) ? name.text === variable.text : storageOf(target) !== undefined;
  });
}

/** Whether an operand reads the same after the statements inside `later`, and nobody can tell. */
function canWait(operand: AnyNode, later: ast.Expression): boolean {
  if (isAfter(operand)) return canWait(operand.value, later);
  const term = operand as ast.Expression;
  if (valueOf(term) !== undefined) return true;
  if (term.kind !== 'name' || storageOf(term)?.memory !== 'RAM') return false;
  return !subtree(later).some((node) => isStatement(node) && mayChange(node, term));
}

/** An operand that is evaluated ahead of `later`. */
function liftAhead(operand: ast.Expression, later: ast.Expression, supply: Supply): Lifted {
  const { before, value } = lift(operand, supply);
  if (!holdsStatements(later) || canWait(operand, later)) return { before, value };
  const kept = placed(supply.temporary(type(operand) ?? DEFAULT_TYPE), operand.span);
  return { before: [...before, assign(kept, value)], value: kept };
}

function lift(expression: ast.Expression, supply: Supply): Lifted {
  const node: AnyNode = expression;
  if (isAfter(node)) {
    const { before, value } = lift(node.value, supply);
    return { before: [...node.statements, ...before], value };
  }
  switch (expression.kind) {
    case 'monadic': {
      const { before, value } = lift(expression.operand, supply);
      return { before, value: { ...expression, operand: value } };
    }
    case 'dyadic': {
      const left = liftAhead(expression.left, expression.right, supply);
      const right = lift(expression.right, supply);
      return {
        before: [...left.before, ...right.before],
        value: { ...expression, left: left.value, right: right.value },
      };
    }
    case 'name':
    case 'number':
    case 'string':
    case 'element':
      return { before: [], value: expression };
  }
}

function hoistFrom(
  expression: ast.Expression,
  supply: Supply,
  rebuild: (lifted: Lifted) => readonly AnyNode[],
): ast.Statement | undefined {
  return holdsStatements(expression) ? compound(rebuild(lift(expression, supply))) : undefined;
}

function hoistAssignment(statement: ast.Assignment, supply: Supply): Forwarded {
  const { target } = statement;
  return hoistFrom(statement.value, supply, ({ before, value }) => {
    if (target.kind === 'name') return [...before, { ...statement, value }];
    const index = liftAhead(target.index, statement.value, supply);
    const element = { ...target, index: index.value };
    return [...index.before, ...before, { ...statement, target: element, value }];
  });
}

function hoistWhile(loop: ast.While, supply: Supply): Forwarded {
  return hoistFrom(loop.condition, supply, ({ before, value: condition }) => {
    const label = supply.label();
    const { end } = loop.span;
    const again = placed(make('goto', { label }), { start: end - 1, end });
    const pass = make('if', { condition, whenTrue: compound([loop.body, again]) });
    return [make('labelled', { label, statement: compound([...before, pass]) })];
  });
}

/** Only DELAY computes its arguments, and it takes them one at a time. */
function hoistCall(call: ast.Call, supply: Supply): Forwarded {
  if (actionOf(call)?.kind !== 'delay' || !call.args.some(holdsStatements)) return undefined;
  return compound(
    call.args.flatMap((argument) => {
      const { before, value } = lift(argument, supply);
      return [...before, { ...call, args: [value] }];
    }),
  );
}

function hoistStatement(node: ast.Statement, supply: Supply): Forwarded {
  return (
    match(node)
      .with({ kind: 'assignment' }, (statement) => hoistAssignment(statement, supply))
      .with({ kind: 'while' }, (loop) => hoistWhile(loop, supply))
      .with({ kind: 'call' }, (call) => hoistCall(call, supply))
      .with({ kind: 'if' }, (choice) =>
        hoistFrom(choice.condition, supply, ({ before, value }) => [
          ...before,
          { ...choice, condition: value },
        ]),
      )
      .with({ kind: 'case' }, (choice) =>
        hoistFrom(choice.selector, supply, ({ before, value }) => [
          ...before,
          { ...choice, selector: value },
        ]),
      )
      .with({ kind: 'repeat' }, (loop) =>
        hoistFrom(loop.condition, supply, ({ before, value }) => [
          { ...loop, statements: [...loop.statements, ...before], condition: value },
        ]),
      )
      // These compute no expression of their own: the bounds of a FOR are mere operands.
      .with({ kind: P.union('for', 'goto', 'labelled', 'compound', 'empty') }, () => undefined)
      .exhaustive()
  );
}

export function hoist(unit: ast.Unit, problems: Problem[]): ast.Unit {
  if (!subtree(unit).some(isAfter)) return unit;
  return rewrite(unit, (node: AnyNode, supply) => {
    if (!isAfter(node)) return isStatement(node) ? hoistStatement(node, supply) : undefined;
    // No statement has taken this one, so it stands where nothing is computed.
    problems.push(problem('expressionAsArgument', { start: node.span.start, end: node.span.end }));
    return node.value;
  });
}
