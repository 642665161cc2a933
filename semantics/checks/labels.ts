import {
  labelDeclaration,
  labelledStatement,
  labelNumber,
  labelRole,
  routineOf,
  usesOfLabel,
} from '../attributes/scopes.js';
import { contains, order, synthesized } from '../base/evaluator.js';
import { problem, withHelp, withNote, type Problem } from '../base/problems.js';
import { groupBy } from '../base/support.js';
import type * as ast from '../syntax/ast.js';
import { nodesOfKind, unitOf } from '../syntax/tree.js';
import { enclosingLoop } from './statements.js';

const useKey = (label: ast.NumberLiteral) => `${order(routineOf(label))} ${labelNumber(label)}`;

const undeclaredLabels = synthesized('undeclaredLabels', (unit: ast.Unit) =>
  groupBy(
    nodesOfKind(unit, 'number').filter((label) => labelRole(label) && !labelDeclaration(label)),
    useKey,
  ),
);

/** A missing declaration or mark is one error, however often the label is used. */
export function checkLabel(label: ast.NumberLiteral): Problem[] {
  const role = labelRole(label);
  const number = labelNumber(label);
  if (!role || number === undefined) return [];
  const declaration = labelDeclaration(label);
  if (!declaration) {
    if (undeclaredLabels(unitOf(label)).get(useKey(label))?.[0] !== label) return [];
    const help = `Declare it at the head of this block, or of one around it: LABEL ${number};`;
    return [withHelp(problem('undeclaredLabel', label, number), help)];
  }
  const [mark] = usesOfLabel(declaration, 'marks');
  switch (role) {
    case 'declares':
      if (declaration.label !== label) return [problem('labelDeclaredTwice', label, number)];
      if (usesOfLabel(declaration, 'refers').length > 0) return [];
      return [problem('unreferencedLabel', label, number)];
    case 'marks':
      return mark === label
        ? []
        : [
            withNote(
              problem('labelDefinedTwice', label, number),
              'it first marks this statement',
              mark,
            ),
          ];
    case 'refers':
      return mark || usesOfLabel(declaration, 'refers')[0] !== label
        ? []
        : [problem('undefinedLabel', label, number)];
  }
}

export function checkGoto(goto: ast.Goto): Problem[] {
  const target = labelledStatement(goto.label);
  const routine = routineOf(goto);
  if (!target) return [];
  const number = labelNumber(goto.label) ?? '';
  const loop = enclosingLoop(target);
  return [
    ...(routineOf(target) === routine
      ? []
      : [problem('gotoLeavesProcedure', goto, number, routine.name.text)]),
    ...(loop && !contains(loop, goto)
      ? [withNote(problem('gotoIntoLoop', goto, number), 'the loop begins here', loop)]
      : []),
  ];
}
