// Statements without others inside them. Each maker gives undefined where it does not apply.
import { present } from '../../../semantics/base/support.js';
import type * as ast from '../../../semantics/syntax/ast.js';
import type { ScalarType } from '../../../semantics/syntax/ast.js';
import * as tree from '../../../semantics/syntax/builders.js';
import { numeral, someByte } from './constants.js';
import { boolean, expression, integer, labelAddress } from './expressions.js';
import { selection, type Device, type Touched } from './features.js';
import { constant, destination, hasVariableIndex, operand } from './operands.js';
import {
  covers,
  has,
  mayWrite,
  noteWrite,
  setFlow,
  spoilCarries,
  type Flow,
  type Scope,
} from './scope.js';

export type Maker = (scope: Scope) => ast.Statement[] | undefined;

const ACCUMULATOR = tree.name('ACCUMULATOR');
const CARRY = tree.name('CARRY');
const STATUS = tree.name('PSW');
const isPort = ({ role }: Device) => role === 'port' || role === 'expanderPort';

function someDevice({ dice, plan }: Scope, isWanted: (device: Device) => boolean) {
  return dice.maybeOne(plan.devices.filter((device) => device.writes && isWanted(device)));
}

function storing(scope: Scope, type: ScalarType, value: () => ast.Expression) {
  const target = destination(scope, type);
  if (!target) return undefined;
  const statement = tree.assign(target, value());
  if (hasVariableIndex(target)) spoilCarries(scope);
  scope.flow.accumulator = false;
  return [statement];
}

export const assignment: Maker = (scope) => {
  const type = scope.dice.one(['INTEGER', 'INTEGER', 'INTEGER', 'BOOLEAN', 'CHAR'] as const);
  const actual = scope.variables.some((variable) => variable.type === type) ? type : 'INTEGER';
  return storing(scope, actual, () => expression(scope, actual));
};

/** `X := X op Y`, the commonest shape in real programs. */
export const accumulation: Maker = (scope) => {
  const { dice, flow } = scope;
  const target = destination(scope, 'INTEGER');
  if (!target) return undefined;
  flow.accumulator = false;
  const right = dice.chance(0.3) ? tree.number(1) : operand(scope, 'INTEGER');
  const operator = dice.one(
    flow.carry ? (['++', '--', '+', 'XOR'] as const) : (['+', '-', 'AND', 'OR', 'XOR'] as const),
  );
  if (/[+-]/.test(operator)) setFlow(scope, { carry: true, auxiliary: operator.startsWith('+') });
  if (hasVariableIndex(target)) spoilCarries(scope);
  return [tree.assign(target, tree.dyadic(target, operator, right))];
};

export const output: Maker = (scope) => {
  const device = someDevice(scope, (one) => isPort(one) || one.role === 'timer');
  return device && [tree.assign(tree.name(device.name), integer(scope))];
};

export const latchChange: Maker = (scope) => {
  const port = someDevice(scope, ({ masks }) => masks);
  if (!port) return undefined;
  scope.flow.accumulator = false;
  const isFree = port.reads && scope.dice.chance(0.4);
  const mask = isFree ? operand(scope, 'INTEGER') : constant(scope, 'INTEGER');
  const target = tree.name(port.name);
  return [tree.assign(target, tree.dyadic(target, scope.dice.one(['AND', 'OR'] as const), mask))];
};

export const flagChange: Maker = (scope) => {
  const flag = someDevice(scope, ({ role }) => role === 'flag');
  if (!flag) return undefined;
  const target = tree.name(flag.name);
  const isCarry = flag.name === 'CARRY';
  const complements = (!isCarry || scope.flow.carry) && scope.dice.chance(0.25);
  const statement = complements
    ? tree.call('COMPLEMENT', target)
    : tree.assign(target, boolean(scope));
  setFlow(scope, { accumulator: false, carry: isCarry || scope.flow.carry });
  return [statement];
};

export const update: Maker = (scope) => {
  const { dice, flow } = scope;
  const procedure = dice.one(['INCREMENT', 'DECREMENT', 'COMPLEMENT']);
  const type = procedure === 'COMPLEMENT' ? 'BOOLEAN' : 'INTEGER';
  if (flow.accumulator && type === 'INTEGER') return [tree.call(procedure, ACCUMULATOR)];
  const argument = () => {
    const isSteppable = (one: Device) => one.reads && one.type === type && one.role !== 'status';
    const device = type === 'INTEGER' && dice.chance(0.1) && someDevice(scope, isSteppable);
    return device ? tree.name(device.name) : (destination(scope, type) ?? []);
  };
  const args = dice.several(1, 2, argument).flat();
  if (args.length === 0) return undefined;
  flow.accumulator = false;
  return [tree.call(procedure, ...args)];
};

export const accumulatorUse: Maker = (scope) => {
  const { dice, flow } = scope;
  if (flow.accumulator && dice.chance(0.5)) {
    const target = destination(scope, 'INTEGER');
    flow.accumulator = !target || !hasVariableIndex(target);
    return target && [tree.assign(target, ACCUMULATOR)];
  }
  if (dice.chance(0.15)) {
    const setting = tree.assign(ACCUMULATOR, boolean(scope));
    return [setting, ...(storing(scope, 'BOOLEAN', () => ACCUMULATOR) ?? [])];
  }
  const value = integer(scope);
  flow.accumulator = true;
  return [tree.assign(ACCUMULATOR, value)];
};

/** Shows what the last statement left in the carries. */
export const carryWitness: Maker = (scope) => {
  const { dice, flow } = scope;
  const port = someDevice(scope, ({ role }) => role === 'port');
  if (!flow.carry || !port) return undefined;
  const shown = dice.choose<ast.Expression>([
    [1, () => tree.monadic('ORD', CARRY)],
    [1, () => tree.dyadic(numeral(dice), 'ROTLC', tree.number(1))],
    [flow.auxiliary ? 2 : 0, () => tree.monadic('DEC_ADJ', tree.number(0))],
    [flow.auxiliary && has(scope, 'reading PSW') && dice.chance(0.2) ? 2 : 0, () => STATUS],
  ]);
  flow.accumulator = false;
  return [tree.assign(tree.name(port.name), shown)];
};

/** A value of PSW with an empty stack. */
export function statusByte({ plan }: Scope, bit: () => number, bank: number): number {
  const { flags, pack } = present(plan.memories.geometry.statusWord, 'status word');
  return pack({
    carry: bit(),
    auxiliary: bit(),
    flags: Object.fromEntries(flags.map((name) => [name, bit()])),
    bank,
    depth: 0,
  });
}

/** The stack pointer stays as it is. */
export const statusChange: Maker = (scope) => {
  const { dice, flow, plan } = scope;
  if (!someDevice(scope, ({ role }) => role === 'status')) return undefined;
  if (!flow.carry || !flow.auxiliary) return undefined;
  const swapsBank =
    plan.usesBanks && mayWrite(scope, scope.plan.memories.registerCells) && dice.chance(0.5);
  if (swapsBank) noteWrite(scope, scope.plan.memories.registerCells);
  const someBit = () => dice.between(0, 1);
  const mask = statusByte(scope, someBit, Number(swapsBank)) ^ statusByte(scope, () => 0, 0);
  flow.accumulator = false;
  return [tree.assign(STATUS, tree.dyadic(STATUS, 'XOR', numeral(dice, mask)))];
};

export const bankChange: Maker = (scope) => {
  if (!scope.plan.usesBanks || !mayWrite(scope, scope.plan.memories.registerCells))
    return undefined;
  noteWrite(scope, scope.plan.memories.registerCells);
  return [selection(scope.plan.features, scope.dice.between(0, 1))];
};

export const interruptChange: Maker = (scope) => {
  const { dice, plan, flow } = scope;
  const word = dice.maybeOne(plan.interrupts);
  if (!word) return undefined;
  // A handler that runs at once need not keep the accumulator.
  flow.accumulator = false;
  return [tree.command(dice.chance(0.7) ? 'ENABLE' : 'DISABLE', word)];
};

export const harmlessCommand: Maker = (scope) => {
  const commands = [
    ['ENABLE', 'CLOCK_OUT'],
    ['START', 'COUNTER'],
    ['STOP', 'COUNTER'],
    ['DISABLE', 'COUNT_INT'],
  ] as const;
  const [procedure, word] = scope.dice.one(commands);
  return has(scope, `${procedure}(${word})`) ? [tree.command(procedure, word)] : undefined;
};

/** The timer runs only over a DELAY in which it must overflow, so that its flag is sure. */
export const timerRun: Maker = (scope) => {
  const timer = someDevice(scope, ({ role }) => role === 'timer');
  const port = someDevice(scope, ({ role }) => role === 'port');
  if (!timer || !port || !has(scope, 'START(TIMER)') || scope.runs > 4) return undefined;
  setFlow(scope, { carry: false, auxiliary: false, accumulator: false });
  return [
    tree.assign(tree.name(timer.name), tree.number(255)),
    tree.command('START', 'TIMER'),
    tree.call('DELAY', tree.number(3)),
    tree.command('STOP', 'TIMER'),
    tree.assign(tree.name(timer.name), numeral(scope.dice)),
    tree.assign(tree.name(port.name), tree.monadic('ORD', tree.name('TIMER_FLAG'))),
  ];
};

/** Between two writes of constants, by which it can be timed. */
export const delay: Maker = (scope) => {
  const { dice } = scope;
  const port = someDevice(scope, ({ role }) => role === 'port');
  if (!port || scope.runs > 4) return undefined;
  scope.flow.accumulator = false;
  const milliseconds = dice.choose<ast.Expression>([
    [30, () => tree.number(dice.between(0, 12))],
    [1, () => tree.number(someByte(dice))],
    [30, () => tree.dyadic(operand(scope, 'INTEGER'), 'AND', tree.number(dice.one([1, 7])))],
  ]);
  spoilCarries(scope);
  const mark = () => tree.assign(tree.name(port.name), numeral(dice));
  return [mark(), tree.call('DELAY', milliseconds), mark()];
};

export const inline: Maker = (scope) => {
  const { dice, flow, plan } = scope;
  const declared = scope.variables.filter((one) => one.isRegister && one.type === 'INTEGER');
  const areDeclared = ({ registers }: Touched) =>
    registers.every((register) => declared.some(({ address }) => address === register));
  const instruction = dice.maybeOne(
    plan.features.instructions.filter(
      ({ reads, writes }) =>
        covers(flow, reads) &&
        areDeclared(reads) &&
        areDeclared(writes) &&
        mayWrite(scope, writes.registers),
    ),
  );
  if (!instruction) return undefined;
  const { opcode, hasOperand, writes } = instruction;
  noteWrite(scope, writes.registers);
  for (const part of ['accumulator', 'carry', 'auxiliary'] as const) flow[part] ||= writes[part];
  const operands = hasOperand ? [labelAddress(scope) ?? constant(scope, 'INTEGER')] : [];
  return [tree.call('INLINE', tree.number(opcode, 16), ...operands)];
};

/** Statements after which at least `needs` is defined. */
export function establish(scope: Scope, needs: Flow): ast.Statement[] {
  const { dice, flow } = scope;
  if (covers(flow, needs)) return [];
  const first = operand(scope, 'INTEGER');
  setFlow(scope, { carry: true, auxiliary: true, accumulator: true });
  return [tree.assign(ACCUMULATOR, tree.dyadic(first, '+', numeral(dice)))];
}
