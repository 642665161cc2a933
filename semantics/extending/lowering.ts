// From the tree as written to a core tree: one pass for each extension.
import { ownType } from '../attributes/types.js';
import { plant } from '../base/evaluator.js';
import { problem, type Problem } from '../base/problems.js';
import type * as ast from '../syntax/ast.js';
import { isGenerated } from '../syntax/ast.js';
import { depthProblem } from '../syntax/nesting.js';
import { isExpression, isStatement, misshapenField } from '../syntax/shapes.js';
import { isNode, nodesOfKind, subtree } from '../syntax/tree.js';
import { foreignFeature } from './additions.js';
import {
  equationFor,
  operatorOf,
  STAGES,
  type AnyNode,
  type Forwarded,
  type LoadedExtension,
} from './definition.js';
import { Abandoned, blaming, explained } from './failures.js';
import { hoist } from './hoisting.js';
import { FORWARDING_MESSAGES as MESSAGES } from './messages.js';
import { isAfter } from './nodes.js';
import { rewrite, type Supply } from './rewriting.js';
import { leftToAllocator, withAddresses } from './temporaries.js';

export interface Lowered {
  /** Absent if an extension is at fault. */
  readonly unit?: ast.Unit;
  readonly problems: readonly Problem[];
}

let supplyInUse: Supply | undefined;

export function currentSupply(): Supply {
  if (!supplyInUse) throw new Error('temporaries and labels can be made only while forwarding');
  return supplyInUse;
}

function forward(extension: LoadedExtension, node: ast.Node, supply: Supply): Forwarded {
  supplyInUse = supply;
  try {
    const result =
      operatorOf(extension, node)?.forward(node) ?? equationFor(extension.forward, node);
    if (result === undefined || [result].flat().every(isNode)) return result;
    throw new Error(`${node.kind} forwards to something that is no node`);
  } finally {
    supplyInUse = undefined;
  }
}

function pass(unit: ast.Unit, extension: LoadedExtension, problems: Problem[]): ast.Unit {
  // Innermost first, so that no equation has to recurse down a long chain of operators.
  nodesOfKind(unit, 'dyadic').reverse().forEach(ownType);
  for (const node of extension.checks ? subtree(unit) : []) {
    blaming(extension, node, () => problems.push(...(equationFor(extension.checks, node) ?? [])));
  }
  return rewrite(unit, (node, supply) =>
    blaming(extension, node, () => forward(extension, node, supply)),
  );
}

function withinLimits(unit: ast.Unit): ast.Unit {
  const tooDeep = depthProblem(unit.program);
  if (tooDeep) throw new Abandoned(tooDeep);
  return unit;
}

/** Does what forwarding leaves to the host, after which the tree is of the core alone. */
function settle(unit: ast.Unit, problems: Problem[]): ast.Unit {
  for (const node of subtree(unit)) {
    const feature = foreignFeature(node);
    if (feature) throw new Abandoned(problem(MESSAGES.notForwarded, node, feature));
  }
  for (const node of subtree(unit)) {
    const field =
      misshapenField(node, (foreign) => (isAfter(foreign) ? 'expression' : undefined)) ??
      misshapenAfter(node);
    if (field) throw new Abandoned(problem(MESSAGES.misshapen, node, node.kind, field));
  }
  return leftToAllocator(withinLimits(hoist(unit, problems)));
}

function misshapenAfter(node: AnyNode): string | undefined {
  if (!isAfter(node)) return undefined;
  if (
    !Array.isArray(node.statements) ||
    !node.statements.every((one) => isNode(one) && isStatement(one))
  )
    return 'statements';
  return isNode(node.value) && (isExpression(node.value) || isAfter(node.value))
    ? undefined
    : 'value';
}

export function lower(written: ast.Unit, extensions: readonly LoadedExtension[]): Lowered {
  const problems: Problem[] = [];
  let unit = written;
  try {
    const inStages = (...stages: (typeof STAGES)[number][]) =>
      extensions.toReversed().filter(({ stage = 'syntax' }) => stages.includes(stage));
    for (const extension of [...inStages('syntax'), ...inStages('types')])
      unit = withinLimits(pass(unit, extension, problems));
    unit = settle(unit, problems);
    for (const extension of inStages('storage', 'allocation')) {
      if (extension.stage === 'storage') unit = withAddresses(unit, problems);
      unit = settle(withinLimits(pass(unit, extension, problems)), problems);
    }
    // From here on, the extensions have no say but for their predeclared names.
    const additions = unit.additions && { predeclared: unit.additions.predeclared };
    return { unit: plant({ ...unit, additions }), problems };
  } catch (error) {
    const reason = explained(error, unit);
    if (reason) return { problems: [...problems, reason] };
    throw error;
  }
}

/**
 * The problems that concern the user. Forwarding may copy a node and its problems; and generated
 * code earns no warning, nor an error where the user's own text has one.
 */
export function worthShowing(problems: readonly Problem[]): Problem[] {
  const userErrors = problems.filter((each) => each.severity === 'error' && !isGenerated(each));
  const isExplained = ({ span }: Problem) =>
    userErrors.some((error) => error.span.start < span.end && span.start < error.span.end);
  const seen = new Set<string>();
  return problems.filter((each) => {
    if (isGenerated(each) && (each.severity === 'warning' || isExplained(each))) return false;
    const key = `${each.message} ${each.span.start} ${each.span.end}`;
    const isNew = !seen.has(key);
    seen.add(key);
    return isNew;
  });
}
