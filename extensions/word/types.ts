// Which expressions are WORDs, and where one may stand.
import type {
  AnyNode,
  Dyadic,
  Expression,
  Node,
  Reference,
  Toolkit,
} from '../../semantics/extending/index.js';

export interface HalfAssignment extends AnyNode {
  readonly kind: 'halfAssignment';
  readonly half: 'HIGH' | 'LOW';
  readonly target: Reference;
  readonly value: Expression;
}

export const BYTE = 256;
const WORD_MAX = 65_535;

/** Each operator with a WORD result, and the one that goes on from the low bytes to the high. */
export const CONTINUATIONS: Record<string, string> = {
  '+': '++',
  '-': '--',
  AND: 'AND',
  OR: 'OR',
  XOR: 'XOR',
};
export const COMPARISONS = ['=', '<>', '<', '<=', '>', '>='];

const MESSAGES = {
  unexpected: {
    code: 'E531',
    text: 'WORD TYPE IS UNEXPECTED',
    help: 'HIGH and LOW give its bytes. A WORD takes :=, +, -, AND, OR, XOR, comparisons, INCREMENT and DECREMENT.',
  },
  tooLarge: {
    code: 'E532',
    text: 'CONSTANT num EXCEEDS RANGE FOR WORD',
    help: 'A WORD lies in 0..65535.',
  },
  noWord: {
    code: 'E533',
    text: 'WORD VARIABLE IS EXPECTED',
    help: 'Only a WORD has halves to assign.',
  },
  widenedLate: {
    code: 'W531',
    text: 'EIGHT-BIT RESULT IS WIDENED',
    help: 'This is computed modulo 256 first. Start with WORD(X) for 16 bits, or write ORD(...) if 8 are meant.',
  },
};

/** The value of an INTEGER constant. One that is too large is reported by a check. */
export function wordValue(kit: Toolkit, node: Expression): number | undefined {
  const value = kit.type(node) === 'INTEGER' ? kit.valueOf(node) : undefined;
  return value && Math.min(value, WORD_MAX);
}

export const isReference = (node: Expression) => node.kind === 'name' || node.kind === 'element';
export const isWord = (kit: Toolkit, node: Expression) => kit.type(node) === 'WORD';

/** Whether an operator works on 16 bits, which it does if either operand needs them. */
export function isWide(kit: Toolkit, { operator, left, right }: Dyadic): boolean {
  const needsWord = (operand: Expression) =>
    isWord(kit, operand) || (wordValue(kit, operand) ?? 0) >= BYTE;
  return (
    (operator in CONTINUATIONS || COMPARISONS.includes(operator)) && [left, right].some(needsWord)
  );
}

export function isStep(kit: Toolkit, node: Node): boolean {
  if (node.kind !== 'call' || !['INCREMENT', 'DECREMENT'].includes(node.callee.text)) return false;
  return kit.meaning(node.callee)?.kind === 'predeclaredProcedure';
}

export function defineTypes(kit: Toolkit) {
  /** The operands that a node takes as WORDs. */
  function wordOperands(node: Node): readonly Expression[] {
    switch (node.kind) {
      case 'assignment':
        return isWord(kit, node.target) ? [node.target, node.value] : [];
      case 'dyadic':
        return isWide(kit, node) ? [node.left, node.right] : [];
      case 'monadic':
        return ['HIGH', 'LOW', 'WORD'].includes(node.operator) ? [node.operand] : [];
      case 'initialisation':
        return isWord(kit, node.variable)
          ? [node.variable, ...node.items.map(({ value }) => value)]
          : [];
      default:
        return node.kind === 'call' && isStep(kit, node) ? node.args : [];
    }
  }

  /** Once lowered, W is its own low byte: nothing may take it that does not know of the other. */
  function checkPlace(node: Expression) {
    const above = kit.parent(node) as Node | HalfAssignment;
    const isTaken =
      above.kind === 'halfAssignment'
        ? above.target === node
        : (above.kind === 'element' && above.array === node) || wordOperands(above).includes(node);
    return isWord(kit, node) && !isTaken ? [kit.problem(MESSAGES.unexpected, node)] : [];
  }

  function mayOverflow(node: Expression): boolean {
    if (kit.type(node) !== 'INTEGER' || isReference(node) || node.kind === 'number') return false;
    if (node.kind === 'dyadic') return /^[+-]|SHL/.test(node.operator) && !isWord(kit, node.left);
    // It comes of another extension's operator, of which nothing is known here.
    return kit.isGenerated(node);
  }

  function checkOperands(node: Node) {
    return wordOperands(node).flatMap((operand) => {
      const value = kit.valueOf(operand) ?? 0;
      if (value > WORD_MAX) return [kit.problem(MESSAGES.tooLarge, operand, value)];
      return mayOverflow(operand) ? [kit.problem(MESSAGES.widenedLate, node)] : [];
    });
  }

  const checkBoth = (node: Expression) => [...checkPlace(node), ...checkOperands(node)];

  return {
    messages: Object.values(MESSAGES),
    types: {
      dyadic: (node: Dyadic) =>
        node.operator in CONTINUATIONS && isWide(kit, node) ? 'WORD' : undefined,
    },
    checks: {
      name: checkPlace,
      element: checkPlace,
      monadic: checkBoth,
      dyadic: checkBoth,
      assignment: checkOperands,
      initialisation: checkOperands,
      halfAssignment: ({ target }: HalfAssignment) =>
        kit.type(target) && !isWord(kit, target) ? [kit.problem(MESSAGES.noWord, target)] : [],
    },
  };
}
