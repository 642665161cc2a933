// Operations on WORDs, a byte at a time: the low one, and then the high one.
import type {
  Assignment,
  Call,
  Dyadic,
  Expression,
  Monadic,
  Reference,
  Statement,
  Toolkit,
} from '../../semantics/extending/index.js';
import { highName } from './declarations.js';
import {
  BYTE,
  COMPARISONS,
  CONTINUATIONS,
  isReference,
  isStep,
  isWide,
  isWord,
  wordValue,
  type HalfAssignment,
} from './types.js';

/** Two bytes, which can be had in this order once the statements have run. */
interface Halves {
  readonly before: readonly Statement[];
  readonly low: Expression;
  readonly high: Expression;
}

const highOf = (node: Reference): Reference =>
  node.kind === 'name' ? highName(node) : { ...node, array: highName(node.array) };

export function defineOperations(kit: Toolkit) {
  const { statement, expression, after, temporary } = kit;

  /** Whether reading it is seen by nobody, and keeps the carry. */
  function isPlain(node: Expression): boolean {
    const { memory, bounds } = kit.storage(node) ?? {};
    return kit.valueOf(node) !== undefined || (node.kind === 'name' && memory === 'RAM' && !bounds);
  }

  function hold(byte: Expression) {
    if (isPlain(byte)) return { before: [], value: byte };
    const value = temporary();
    return { before: [statement`${value} := ${byte}`], value };
  }

  /** The two bytes of a variable, with its index evaluated once. */
  function cells(variable: Reference): Halves {
    if (variable.kind === 'name') return { before: [], low: variable, high: highOf(variable) };
    const { before, value: index } = hold(variable.index);
    const element = { ...variable, index } as Reference;
    return { before, low: element, high: highOf(element) };
  }

  const store = ({ before, low, high }: Halves, into: Halves) =>
    statement`${into.before}; ${before}; ${into.low} := ${low}; ${into.high} := ${high}`;

  function copied(value: Halves): Halves {
    const copy = { before: [], low: temporary(), high: temporary() };
    return { ...copy, before: [store(value, copy)] };
  }

  /** `operate` on the low bytes, and `carryOn` on the high. */
  function combined(operate: string, carryOn: string, left: Halves, right: Halves): Halves {
    return {
      before: [...left.before, ...right.before],
      low: expression`${left.low} ${operate} ${right.low}`,
      high: expression`${left.high} ${carryOn} ${right.high}`,
    };
  }

  /** Any expression as a WORD whose halves are plain. */
  function operand(node: Expression): Halves {
    const known = wordValue(kit, node);
    if (known !== undefined) {
      return { before: [], low: expression`${known % BYTE}`, high: expression`${known >> 8}` };
    }
    if (!isWord(kit, node)) {
      const { before, value } = hold(node);
      return { before, low: value, high: expression`0` };
    }
    if (node.kind === 'monadic') return operand(node.operand);
    if (isReference(node)) return isPlain(node) ? cells(node) : copied(cells(node));
    if (node.kind === 'dyadic') return copied(computed(node));
    throw new Error('a WORD must be a variable, or come of an operator of this extension');
  }

  function computed(node: Expression): Halves {
    const carryOn = node.kind === 'dyadic' && isWord(kit, node) && CONTINUATIONS[node.operator];
    if (!carryOn) return operand(node);
    return combined(node.operator, carryOn, operand(node.left), operand(node.right));
  }

  /** The addresses that the low bytes of a variable may have, or with `offset` 1 a scalar's high one. */
  function addressesOf(variable: Reference, offset: number): number[] {
    const { address, size = 1 } = kit.storage(variable) ?? {};
    if (address === undefined) return [];
    const first = address + offset;
    const inBanks = kit.registerBanks(variable).flatMap((registers) => registers[first] ?? []);
    return [...Array.from({ length: size }, (_, index) => first + index), ...inBanks];
  }

  /** Whether storing the low byte may change a high byte that is still to be read. */
  function straddles(target: Reference, value: Expression): boolean {
    const stored = addressesOf(target, 0);
    return kit
      .nodesOfKind(value, 'name')
      .filter((name) => isWord(kit, name) && isPlain(name))
      .some((name) => addressesOf(name, 1).some((address) => stored.includes(address)));
  }

  function assignment({ target, value }: Assignment) {
    if (!isWord(kit, target)) return undefined;
    if (straddles(target, value)) return store(copied(computed(value)), cells(target));
    // A store elsewhere may spoil the carry between the halves.
    return store(isPlain(target) ? computed(value) : operand(value), cells(target));
  }

  function comparison(node: Dyadic) {
    const operator: string = node.operator;
    const [left, right] = [operand(node.left), operand(node.right)];
    const before = [...left.before, ...right.before];
    if (operator === '=' || operator === '<>') {
      const [{ low, high }, differing] = [combined('XOR', 'XOR', left, right), temporary()];
      return after(
        [...before, statement`${differing} := ${low}`],
        expression`${high} OR ${differing} ${operator} 0`,
      );
    }
    // The carry is set where the subtraction borrows nothing.
    const [minuend, subtrahend] =
      operator === '<' || operator === '>=' ? [left, right] : [right, left];
    const { low, high } = combined('-', '--', minuend, subtrahend);
    const subtraction = statement`${before}; ACCUMULATOR := ${low}; ACCUMULATOR := ${high}`;
    const outcome = operator.endsWith('=') ? expression`CARRY` : expression`NOT CARRY`;
    // A condition reads the carry at once. An assignment may spoil it first, with its index.
    const isCondition = ['if', 'while', 'repeat'].includes(kit.parent(node)?.kind ?? '');
    if (isCondition) return after([subtraction], outcome);
    const truth = temporary('BOOLEAN');
    return after([subtraction, statement`${truth} := ${outcome}`], truth);
  }

  function step(call: Call, argument: Expression) {
    const by = (byte: Expression) => ({ ...call, args: [byte] });
    if (!isReference(argument) || !isWord(kit, argument)) return by(argument);
    const { before, low, high } = cells(argument);
    const rollOver = statement`IF ${low} = 0 THEN ${by(high)}`;
    const steps = call.callee.text === 'INCREMENT' ? [by(low), rollOver] : [rollOver, by(low)];
    return statement`${before}; ${steps}`;
  }

  // ORD keeps a half from becoming the mask in `P := P AND k`, or something to assign.
  const half = (which: 'low' | 'high') => ({
    type: 'INTEGER',
    forward({ operand: word }: Monadic) {
      const isVariable = isReference(word) && isWord(kit, word);
      const halves = isVariable ? { before: [], low: word, high: highOf(word) } : operand(word);
      // HIGH of an INTEGER has no use for it, but it must still be checked.
      const unused =
        isWord(kit, word) || kit.type(word) === 'INTEGER'
          ? []
          : [statement`${temporary()} := ${word}`];
      return after([...halves.before, ...unused], expression`ORD ${halves[which]}`);
    },
  });

  return {
    monadics: {
      HIGH: half('high'),
      LOW: half('low'),
      WORD: { ...half('low'), type: 'WORD' },
    },
    forward: {
      assignment,
      halfAssignment: ({ half: which, target, value }: HalfAssignment) =>
        statement`${which === 'HIGH' && isWord(kit, target) ? highOf(target) : target} := ${value}`,
      dyadic(node: Dyadic) {
        if (!isWide(kit, node)) return undefined;
        if (COMPARISONS.includes(node.operator)) return comparison(node);
        // Only a WORD that is out of place is left to this equation. Its parts are still checked.
        const { before, low } = operand(node);
        return after(before, low);
      },
      call: (call: Call) =>
        isStep(kit, call) && call.args.some((argument) => isWord(kit, argument))
          ? statement`${call.args.map((argument) => step(call, argument))}`
          : undefined,
    },
  };
}
