// What each construct needs of the carries and the accumulator, and what it does to them, to the
// bank and to the interrupts, as docs/language.md states it.
import { valueOf } from '../attributes/constants.js';
import {
  hasVariableIndex,
  isAccumulator,
  isFirstOperand,
  predeclaredVariable,
  savesAccumulator,
} from '../attributes/effects.js';
import type { DyadicOperator } from '../attributes/operators.js';
import { HANDLERS } from '../attributes/predeclared.js';
import type { Tree } from '../ir/trees.js';
import type * as ast from '../syntax/ast.js';
import {
  ACCUMULATOR_CHANGED,
  ACCUMULATOR_UNDEFINED,
  ANY_BANK,
  ANY_POSSIBLE,
  ANY_UNDEFINED,
  AUXILIARY_UNDEFINED,
  BANKS,
  CARRIES_UNDEFINED,
  CARRY_UNDEFINED,
  INTERRUPTS,
  type Change,
  type Facts,
} from './facts.js';

export interface Event extends Change {
  readonly node: ast.Node;
  /** Facts under which it reads something undefined. */
  readonly fears?: Facts;
  /** What to call it, where it is to blame for that. */
  readonly cause?: string;
}

const PSW_BANK_BIT = 4;

export const event = (node: ast.Node, clears: Facts, sets: Facts = 0): Event => ({
  node,
  keeps: ~clears,
  sets,
});

export const spoiling = (node: ast.Node, sets: Facts, cause: string): Event => ({
  node,
  keeps: ~0,
  sets,
  cause,
});

/** What was read counts as defined from here on, so that one cause gets one warning. */
const reading = (node: ast.Node, fears: Facts): Event => ({ ...event(node, fears), fears });

const isCarry = (expression: ast.Expression) => predeclaredVariable(expression)?.device === 'CARRY';

const READS_CARRY: readonly DyadicOperator[] = ['++', '--', 'ROTLC', 'ROTRC'];

function operation(dyadic: ast.Dyadic): Event | undefined {
  switch (dyadic.operator) {
    case '+':
    case '++':
      return event(dyadic, CARRIES_UNDEFINED);
    case '-':
    case '--':
      return { ...event(dyadic, CARRY_UNDEFINED, AUXILIARY_UNDEFINED), cause: 'a subtraction' };
    case 'SHL':
    case 'SHR':
      return valueOf(dyadic.right) === 0 ? undefined : event(dyadic, CARRY_UNDEFINED);
    case '<':
    case '<=':
    case '>':
    case '>=':
      return spoiling(dyadic, CARRIES_UNDEFINED, `the comparison ${dyadic.operator}`);
    default:
      return undefined;
  }
}

const indexing = (element: ast.Expression): Event[] =>
  hasVariableIndex(element) ? [spoiling(element, CARRIES_UNDEFINED, 'a variable index')] : [];

/** In the order of evaluation. */
export function evaluation(expression: ast.Expression, events: Event[] = []): Event[] {
  if (expression.kind === 'dyadic') {
    evaluation(expression.right, evaluation(expression.left, events));
    if (READS_CARRY.includes(expression.operator))
      events.push(reading(expression, CARRY_UNDEFINED));
    const effect = operation(expression);
    if (effect) events.push(effect);
  } else if (expression.kind === 'monadic') {
    evaluation(expression.operand, events);
    if (expression.operator === 'DEC_ADJ') events.push(reading(expression, CARRIES_UNDEFINED));
  } else if (expression.kind === 'element') {
    evaluation(expression.index, events).push(...indexing(expression));
  } else if (isCarry(expression)) {
    events.push(reading(expression, CARRY_UNDEFINED));
  } else if (isAccumulator(expression)) {
    if (!isFirstOperand(expression)) {
      events.push(spoiling(expression, ACCUMULATOR_UNDEFINED, 'what is evaluated before it'));
    }
    events.push(reading(expression, ACCUMULATOR_UNDEFINED));
  }
  return events;
}

export const losingAccumulator = (statement: ast.Node) =>
  spoiling(statement, ACCUMULATOR_UNDEFINED, 'this statement');

function storing({ target, value }: ast.Assignment): Event[] {
  if (isCarry(target)) return [event(target, CARRY_UNDEFINED)];
  if (predeclaredVariable(target)?.role !== 'status') return indexing(target);
  // A computed PSW most often keeps or restores the bank.
  const status = valueOf(value);
  const bank = status === undefined ? 0 : BANKS[(status >> PSW_BANK_BIT) & 1];
  return [event(target, CARRIES_UNDEFINED | (bank ? ANY_BANK : 0), bank)];
}

export function assigning(assignment: ast.Assignment): Event[] {
  const { target, value } = assignment;
  const events = target.kind === 'element' ? evaluation(target) : [];
  evaluation(value, events).push(...storing(assignment));
  if (isAccumulator(target)) events.push(event(target, ACCUMULATOR_UNDEFINED));
  else if (!savesAccumulator(assignment)) events.push(losingAccumulator(assignment));
  return events;
}

/** The user's machine code is trusted to leave what the program needs, and may enable anything. */
export function machineCode(call: ast.Call): Event {
  return event(call, ANY_UNDEFINED | ACCUMULATOR_CHANGED, ANY_POSSIBLE);
}

export function commanding(word: ast.Name, tree: Tree | undefined): Event[] {
  const bank = BANKS[['REG_BANK0', 'REG_BANK1'].indexOf(word.text)];
  if (bank) return [event(word, ANY_BANK, bank)];
  const interrupt = INTERRUPTS.get(HANDLERS.get(word.text) ?? '');
  const facts = interrupt ? interrupt.possible | interrupt.evident : 0;
  if (tree?.op === 'enable') return [event(word, 0, facts)];
  return tree?.op === 'disable' ? [event(word, facts)] : [];
}
