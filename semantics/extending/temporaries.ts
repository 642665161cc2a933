// Gives each temporary a byte of free RAM. Two share one if they are never needed at one time.
import { calledProcedure } from '../attributes/effects.js';
import {
  activated,
  freeAddresses,
  leavesOtherwise,
  mayInterleave,
} from '../attributes/lifetimes.js';
import { labelledStatement, referencesTo, routineOf } from '../attributes/scopes.js';
import { scalarType } from '../attributes/types.js';
import {
  between,
  inherited,
  lastOrder,
  nodesOfKind,
  order,
  subtree,
  synthesized,
} from '../base/evaluator.js';
import { problem, type Problem } from '../base/problems.js';
import { present } from '../base/support.js';
import type * as ast from '../syntax/ast.js';
import { isStatement } from '../syntax/ast.js';
import { FORWARDING_MESSAGES as MESSAGES } from './messages.js';
import { addressAt, declaration, DEFAULT_TYPE } from './nodes.js';
import { isTemporary, rewrite } from './rewriting.js';

/** A stretch of one routine, by the order of its nodes. */
interface Stretch {
  readonly first: number;
  readonly last: number;
}

interface Lifetime extends Stretch {
  readonly variable: ast.Variable;
  readonly use: ast.Name;
  readonly routine: ast.Routine;
  /** All that can run from inside the stretch. */
  readonly spanned: ReadonlySet<ast.Routine>;
}

const stretchOf = (node: ast.Node): Stretch => ({ first: order(node), last: lastOrder(node) });
const meet = (a: Stretch, b: Stretch) => a.first <= b.last && b.first <= a.last;
const holds = (a: Stretch, b: Stretch) => a.first <= b.first && b.last <= a.last;
const join = (a: Stretch, b: Stretch): Stretch => ({
  first: Math.min(a.first, b.first),
  last: Math.max(a.last, b.last),
});

const enclosingStatement = inherited('enclosingStatement', (ancestor) =>
  isStatement(ancestor) ? ancestor : undefined,
);

/** A condition is done with before the statements that it guards; a FOR reads its heading anew. */
function mention(use: ast.Name): Stretch {
  const statement = enclosingStatement(use);
  return stretchOf(statement?.kind === 'assignment' || statement?.kind === 'for' ? statement : use);
}

const loops = synthesized('loops', (routine: ast.Routine) =>
  subtree(routine).flatMap((node): Stretch[] => {
    if (['while', 'repeat', 'for'].includes(node.kind)) return [stretchOf(node)];
    const target = node.kind === 'goto' ? labelledStatement(node.label) : undefined;
    const goesBack = target && routineOf(target) === routine && order(target) < order(node);
    return goesBack ? [{ first: order(target), last: order(node) }] : [];
  }),
);

/** A value that enters a loop is needed until the loop's end. */
function widened(stretch: Stretch, routine: ast.Routine): Stretch {
  const entered = loops(routine).find(
    (loop) => meet(loop, stretch) && !holds(loop, stretch) && !holds(stretch, loop),
  );
  return entered ? widened(join(stretch, entered), routine) : stretch;
}

function lifetimeOf(variable: ast.Variable): Lifetime[] {
  const uses = referencesTo(variable);
  const [use] = uses;
  if (!use) return [];
  const routine = routineOf(use);
  if (uses.some((other) => routineOf(other) !== routine)) {
    throw new Error('a temporary is used in two procedures');
  }
  const { first, last } = widened(uses.map(mention).reduce(join), routine);
  const entered = between(routine, first, last).flatMap(
    (node) => (node.kind === 'call' && calledProcedure(node)) || leavesOtherwise(node),
  );
  const spanned = new Set(entered.flatMap((next) => [...activated(next)]));
  return [{ variable, use, routine, first, last, spanned }];
}

function collide(a: Lifetime, b: Lifetime): boolean {
  return (
    (a.routine === b.routine && meet(a, b)) ||
    a.spanned.has(b.routine) ||
    b.spanned.has(a.routine) ||
    mayInterleave(a.routine, b.routine)
  );
}

/** Storage is static, so a temporary cannot serve two activations of its routine. */
function checkReentry({ routine, spanned, use }: Lifetime): Problem[] {
  const name = routine.name.text;
  if (mayInterleave(routine, routine)) return [problem(MESSAGES.sharedWithHandler, use, name)];
  return spanned.has(routine) ? [problem(MESSAGES.heldAcrossRecursion, use, name)] : [];
}

export function placeTemporaries(unit: ast.Unit, problems: Problem[]): ast.Unit {
  const temporaries = nodesOfKind(unit, 'variable').filter(({ name }) => isTemporary(name));
  const [anyOne] = temporaries;
  if (!anyOne) return unit;
  const bytes = freeAddresses(anyOne, 'RAM').map((address) => ({
    address,
    tenants: [] as Lifetime[],
  }));
  const names = new Map<string, string>();
  const groups = new Map<string, ast.VariableGroup>();
  for (const lifetime of temporaries.flatMap(lifetimeOf)) {
    const byte = bytes.find(({ tenants }) => !tenants.some((other) => collide(lifetime, other)));
    byte?.tenants.push(lifetime);
    problems.push(...(byte ? checkReentry(lifetime) : [problem(MESSAGES.noRam, lifetime.use)]));
    const address = byte?.address ?? 0;
    const type = scalarType(lifetime.variable) ?? DEFAULT_TYPE;
    const name = type === DEFAULT_TYPE ? `TEMP.${address}` : `TEMP.${address}.${type.charAt(0)}`;
    names.set(lifetime.variable.name.text, name);
    groups.set(name, declaration(name, type, addressAt(address)));
  }
  return rewrite(unit, (node) => {
    if (node.kind === 'name' && isTemporary(node)) {
      return { ...node, text: present(names.get(node.text), 'temporary') };
    }
    if (node.kind !== 'variableGroup') return undefined;
    if (node.variables.includes(anyOne)) return [...groups.values()];
    return node.variables.some(({ name }) => isTemporary(name)) ? [] : undefined;
  });
}
