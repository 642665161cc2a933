// The front end's attributes and builders, as extensions see them.
import { valueOf } from '../attributes/constants.js';
import { storageOf } from '../attributes/effects.js';
import { referencesTo, referent, routineOf } from '../attributes/scopes.js';
import { storage } from '../attributes/storage.js';
import { ownType, scalarType } from '../attributes/types.js';
import { fixedPoint, synthesized } from '../base/evaluator.js';
import { problem, type Problem } from '../base/problems.js';
import { present } from '../base/support.js';
import { expectByte, expectConstant } from '../checks/expectations.js';
import { checkNumber, checkString } from '../checks/expressions.js';
import { checkName } from '../checks/names.js';
import type * as ast from '../syntax/ast.js';
import { isGenerated, type ScalarType } from '../syntax/ast.js';
import { addressAt, asOne, automatic } from '../syntax/builders.js';
import { inherited, nodesOfKind, parent, unitOf } from '../syntax/tree.js';
import type { AnyNode } from './definition.js';
import type { Toolkit } from './interface.js';
import { currentSupply } from './lowering.js';
import { after } from './nodes.js';
import { quoter } from './quotation.js';
import { DEFAULT_TYPE } from './rewriting.js';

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

const allocatorOf = (node: AnyNode) =>
  present(unitOf(node as ast.Node).additions?.allocator, 'allocator');

/** `parse` reads a text by a rule of the whole extended grammar. */
export function toolkitFor(parse: (text: string, rule: string) => unknown): Toolkit {
  // The evaluator is blind to kinds, so an extension's nodes pass for the core's.
  const blind = { synthesized, inherited, fixedPoint, parent, nodesOfKind } as unknown as Toolkit;
  return {
    statement: quoter((text) => asOne(parse(text, 'Statements') as ast.Statement[])),
    expression: quoter((text) => parse(text, 'Expression') as ast.Expression),
    after,
    temporary: (wanted = DEFAULT_TYPE) => currentSupply().temporary(wanted),
    label: () => currentSupply().label(),
    placeAt: (variable, at) => ({ ...variable, address: addressAt(at, variable.address?.memory) }),
    allocate: (variable) => ({ ...variable, address: automatic(variable.address?.memory) }),

    synthesized: blind.synthesized,
    inherited: blind.inherited,
    fixedPoint: blind.fixedPoint,
    parent: blind.parent,
    nodesOfKind: blind.nodesOfKind,
    programOf: (node) => unitOf(node as ast.Node).program,
    routineOf: (node) => routineOf(node as ast.Node),
    isGenerated,

    meaning: referent,
    references: referencesTo,
    type: (node) => (node.kind === 'variable' ? scalarType(node) : placelessType(node)),
    valueOf,
    storage: (node) => (node.kind === 'variable' ? storage(node) : storageOf(node)),
    freeAddresses: (node, memory) => allocatorOf(node).freeAddresses(node as ast.Node, memory),
    registerBanks: (node) => unitOf(node as ast.Node).chip.geometry.banks,
    mayOverlap: (a, b) => allocatorOf(a).mayOverlap(a, b),

    problem,
    expectConstant: (expression, wanted) => [
      ...spellingProblems(expression),
      ...expectConstant(expression, wanted as ScalarType | undefined),
      ...expectByte(expression),
    ],
  };
}
