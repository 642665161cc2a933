// The front end's attributes and builders, as extensions see them.
import { valueOf } from '../attributes/constants.js';
import { storageOf } from '../attributes/effects.js';
import { freeAddresses, mayOverlap } from '../attributes/lifetimes.js';
import type { ScalarType } from '../attributes/operators.js';
import { referencesTo, referent, routineOf } from '../attributes/scopes.js';
import { storage } from '../attributes/storage.js';
import { ownType, scalarType } from '../attributes/types.js';
import * as evaluator from '../base/evaluator.js';
import { problem, type Problem } from '../base/problems.js';
import { expectByte, expectConstant } from '../checks/expectations.js';
import { checkName, checkNumber, checkString } from '../checks/expressions.js';
import type * as ast from '../syntax/ast.js';
import { isGenerated } from '../syntax/ast.js';
import type { Toolkit } from './interface.js';
import { currentSupply } from './lowering.js';
import { addressAt, after, DEFAULT_TYPE, single } from './nodes.js';
import { quoter } from './quotation.js';

/** An extension may replace a constant by its value, after which the core never sees it. */
function spellingProblems(constant: ast.Expression): readonly Problem[] {
  if (constant.kind === 'name') return checkName(constant);
  if (constant.kind === 'number') return checkNumber(constant);
  return constant.kind === 'string' ? checkString(constant) : [];
}

/** It never looks at the parent, whose own type may be what is being worked out. */
function placelessType(expression: ast.Expression): string | undefined {
  const own = ownType(expression);
  return own === 'typeless' ? DEFAULT_TYPE : own;
}

/** `parse` reads a text by a rule of the whole extended grammar. */
export function toolkitFor(parse: (text: string, rule: string) => unknown): Toolkit {
  // The evaluator is blind to kinds, so an extension's nodes pass for the core's.
  const blind = evaluator as unknown as Toolkit;
  return {
    statement: quoter((text) => single(parse(text, 'Statements') as ast.Statement[])),
    expression: quoter((text) => parse(text, 'Expression') as ast.Expression),
    after,
    temporary: (wanted = DEFAULT_TYPE) => currentSupply().temporary(wanted),
    label: () => currentSupply().label(),
    placeAt: (variable, at) => ({ ...variable, address: addressAt(at, variable.address?.memory) }),

    synthesized: blind.synthesized,
    inherited: blind.inherited,
    fixedPoint: blind.fixedPoint,
    parent: blind.parent,
    nodesOfKind: blind.nodesOfKind,
    programOf: (node) => evaluator.unitOf(node as ast.Node).program,
    routineOf: (node) => routineOf(node as ast.Node),
    isGenerated,

    meaning: referent,
    references: referencesTo,
    type: (node) => (node.kind === 'variable' ? scalarType(node) : placelessType(node)),
    valueOf,
    storage: (node) => (node.kind === 'variable' ? storage(node) : storageOf(node)),
    freeAddresses: (node, memory) => freeAddresses(node as ast.Node, memory),
    mayOverlap,

    problem,
    expectConstant: (expression, wanted) => [
      ...spellingProblems(expression),
      ...expectConstant(expression, wanted as ScalarType | undefined),
      ...expectByte(expression),
    ],
  };
}
