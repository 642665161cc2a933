// Diagnostics are an attribute: each node reports its own faults, and the root collects them.
import { synthesized, type Attribute } from '../base/evaluator.js';
import { hasErrors, type Problem } from '../base/problems.js';
import type { Expression, Node, NodeOf, Unit } from '../syntax/ast.js';
import { isStatement } from '../syntax/shapes.js';
import { collected } from '../syntax/tree.js';
import { checkCall } from './calls.js';
import { withoutCascades } from './cascades.js';
import * as declarations from './declarations.js';
import { expectValue } from './expectations.js';
import * as expressions from './expressions.js';
import { checkGoto, checkLabel } from './labels.js';
import { checkName, repeatsUndeclared } from './names.js';
import { checkAssignment, checkCase, checkControlIsKept, checkFor } from './statements.js';

type Check<N extends Node> = (node: N) => readonly Problem[];

/** For a node that cannot be wrong, or that its parent checks. */
const none = () => [];

const checkCondition = ({ condition }: { condition: Expression }) =>
  expectValue(condition, 'BOOLEAN');

const CHECKS: { readonly [Kind in Node['kind']]: Check<NodeOf<Kind>> } = {
  name: (name) => (repeatsUndeclared(name) ? [] : checkName(name)),
  number: (number) => [...expressions.checkNumber(number), ...checkLabel(number)],
  string: expressions.checkString,
  element: expressions.checkElement,
  monadic: expressions.checkMonadic,
  dyadic: expressions.checkDyadic,
  assignment: checkAssignment,
  call: (call) => checkCall(call, ownProblems),
  if: checkCondition,
  while: checkCondition,
  repeat: checkCondition,
  for: checkFor,
  case: checkCase,
  goto: checkGoto,
  constantDefinition: declarations.checkConstantDefinition,
  variable: declarations.checkVariable,
  type: declarations.checkTypeSpecification,
  initialisation: declarations.checkInitialisation,
  procedure: declarations.checkProcedure,
  labelled: none,
  compound: none,
  empty: none,
  arm: none,
  identifier: none,
  labelDeclaration: none,
  variableGroup: none,
  address: none,
  valueItem: none,
  external: none,
  forward: none,
  block: none,
  program: none,
  unit: none,
};

const ownProblems: Attribute<Node, readonly Problem[]> = synthesized('ownProblems', (node: Node) =>
  (CHECKS[node.kind] as Check<Node>)(node),
);

const localProblems = collected('localProblems', (node) =>
  isStatement(node) ? [...ownProblems(node), ...checkControlIsKept(node)] : ownProblems(node),
);

export const problems = synthesized('problems', (unit: Unit): readonly Problem[] => {
  const local = localProblems(unit);
  return hasErrors(local) ? withoutCascades(local, unit) : local;
});
