// Operands and destinations: every kind of constant, variable, element and device.
import type * as ast from '../../../semantics/syntax/ast.js';
import type { ScalarType } from '../../../semantics/syntax/ast.js';
import * as tree from '../../../semantics/syntax/builders.js';
import { literal, numeral } from './constants.js';
import type { Device } from './features.js';
import { mayWrite, noteWrite, spoilCarries, type Scope } from './scope.js';
import type { Variable } from './variables.js';

type Operand = ast.Constant | ast.Element;

const EXPANDER_RANGE = { low: 0, high: 15 };

export function constant({ dice, routine }: Scope, type: ScalarType): ast.Constant {
  const named = dice.chance(0.15)
    ? dice.maybeOne(routine.constants.filter((known) => known.type === type))
    : undefined;
  return named ? tree.name(named.name) : literal(dice, type);
}

/** A variable whose value is sure to lie within the bounds of an array. */
function indexInto({ bounds }: Variable, scope: Scope, isForStore: boolean): string | undefined {
  const isAlwaysAllowed = !isForStore || scope.plan.isDaring;
  const ports = scope.plan.devices.filter(({ role, reads }) => role === 'expanderPort' && reads);
  const known = [
    ...scope.ranges
      .filter(({ variable }) => isAlwaysAllowed || variable.memory !== 'XRAM')
      .map(({ low, high, variable }) => ({ low, high, name: variable.name })),
    ...(isAlwaysAllowed ? ports.map(({ name }) => ({ ...EXPANDER_RANGE, name })) : []),
  ];
  const fitting = known.filter(
    ({ low, high }) => bounds && low >= bounds.low && high <= bounds.high,
  );
  return scope.dice.maybeOne(fitting)?.name;
}

export function referenceTo(variable: Variable, scope: Scope, isForStore = false): ast.Reference {
  const { name, bounds } = variable;
  if (!bounds) return tree.name(name);
  const index = scope.dice.chance(0.85) ? indexInto(variable, scope, isForStore) : undefined;
  if (index === undefined) {
    return tree.element(name, numeral(scope.dice, scope.dice.between(bounds.low, bounds.high)));
  }
  spoilCarries(scope);
  return tree.element(name, tree.name(index));
}

export const hasVariableIndex = (reference: ast.Expression) =>
  reference.kind === 'element' && reference.index.kind === 'name';

/** An array for which there is an index at hand is a favourite. */
function pick(candidates: readonly Variable[], scope: Scope): Variable | undefined {
  const { dice, ranges } = scope;
  const prefersArray = ranges.length > 0 && dice.chance(0.5);
  const arrays = prefersArray ? candidates.filter((one) => indexInto(one, scope, false)) : [];
  return dice.maybeOne(arrays.length > 0 ? arrays : candidates);
}

function isReadable({ name, role, reads }: Device, { flow }: Scope): boolean {
  if (role === 'status') return reads && flow.carry && flow.auxiliary;
  return reads && (name !== 'CARRY' || flow.carry);
}

/** `isPlain` allows only constants and registers. */
export function operand(scope: Scope, type: ScalarType, isPlain = false): Operand {
  const { dice, flow, plan } = scope;
  const hasAccumulator = flow.accumulator;
  flow.accumulator = false;
  if (hasAccumulator && dice.chance(0.8)) return tree.name('ACCUMULATOR');
  const variable = () => {
    const candidates = scope.variables.filter(
      (one) => one.type === type && (!isPlain || one.isRegister),
    );
    const chosen = pick(candidates, scope);
    return chosen && referenceTo(chosen, scope);
  };
  const device = () => {
    const chosen = dice.maybeOne(
      plan.devices.filter((one) => one.type === type && isReadable(one, scope)),
    );
    return chosen && tree.name(chosen.name);
  };
  const isBoolean = type === 'BOOLEAN';
  return dice.choose<Operand>([
    [isBoolean ? 1 : 3, () => constant(scope, type)],
    [6, variable],
    [isPlain ? 0 : isBoolean ? 4 : 1, device],
  ]);
}

const writableVariables = (scope: Scope, type: ScalarType) =>
  scope.variables.filter(
    (one) => one.type === type && one.memory !== 'ROM' && mayWrite(scope, one.cells),
  );

export function destination(scope: Scope, type: ScalarType): ast.Reference | undefined {
  const variable = pick(writableVariables(scope, type), scope);
  if (variable) noteWrite(scope, variable.cells);
  return variable && referenceTo(variable, scope, true);
}

/** An INTEGER scalar that the caller may set and then pin. */
export function spareInteger(scope: Scope, mayBeCounter: boolean): Variable | undefined {
  const { dice, plan, isInHandler } = scope;
  const counters = plan.counters.filter(({ cells }) => mayBeCounter && mayWrite(scope, cells));
  const others = writableVariables(scope, 'INTEGER').filter(
    ({ bounds, cells }) => !bounds && (isInHandler || !cells.some((cell) => plan.shared.has(cell))),
  );
  const chosen = dice.maybeOne(counters.length > 0 && dice.chance(0.7) ? counters : others);
  if (chosen) noteWrite(scope, chosen.cells);
  return chosen;
}
