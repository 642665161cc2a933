// The integer expressions of the tables. Effects and rules share them, each with its own leaves.

const truth = (holds: boolean) => (holds ? 1 : 0);

export const UNARY = {
  '!': (x: number) => truth(x === 0),
  '~': (x: number) => ~x,
  '-': (x: number) => -x,
};

export const BINARY = {
  '||': (x, y) => truth(x !== 0 || y !== 0),
  '&&': (x, y) => truth(x !== 0 && y !== 0),
  '==': (x, y) => truth(x === y),
  '!=': (x, y) => truth(x !== y),
  '<': (x, y) => truth(x < y),
  '<=': (x, y) => truth(x <= y),
  '>': (x, y) => truth(x > y),
  '>=': (x, y) => truth(x >= y),
  '+': (x, y) => x + y,
  '-': (x, y) => x - y,
  '^': (x, y) => x ^ y,
  '|': (x, y) => x | y,
  '*': (x, y) => (x * y) | 0,
  '/': (x, y) => (x / y) | 0,
  '%': (x, y) => (x % y) | 0,
  '<<': (x, y) => x << y,
  '>>': (x, y) => x >> y,
  '&': (x, y) => x & y,
} satisfies Record<string, (x: number, y: number) => number>;

/** The operators whose result is 0 or 1. */
export const TRUTH_VALUED: ReadonlySet<string> = new Set([
  '||',
  '&&',
  '==',
  '!=',
  '<',
  '<=',
  '>',
  '>=',
]);

export type UnaryOperator = keyof typeof UNARY;
export type BinaryOperator = keyof typeof BINARY;

export type Arithmetic<Leaf> =
  | { readonly kind: 'leaf'; readonly leaf: Leaf }
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly operand: Arithmetic<Leaf> }
  | {
      readonly kind: 'binary';
      readonly operator: BinaryOperator;
      readonly left: Arithmetic<Leaf>;
      readonly right: Arithmetic<Leaf>;
    }
  | {
      readonly kind: 'choice';
      readonly test: Arithmetic<Leaf>;
      readonly yes: Arithmetic<Leaf>;
      readonly no: Arithmetic<Leaf>;
    };

export const number = (value: number) => ({ kind: 'number', value }) as const;
export const leaf = <const Leaf>(leaf: Leaf) => ({ kind: 'leaf', leaf }) as const;

export function evaluate<Leaf>(tree: Arithmetic<Leaf>, valueOf: (leaf: Leaf) => number): number {
  switch (tree.kind) {
    case 'leaf':
      return valueOf(tree.leaf);
    case 'number':
      return tree.value;
    case 'unary':
      return UNARY[tree.operator](evaluate(tree.operand, valueOf));
    case 'binary':
      return BINARY[tree.operator](evaluate(tree.left, valueOf), evaluate(tree.right, valueOf));
    case 'choice':
      return evaluate(evaluate(tree.test, valueOf) ? tree.yes : tree.no, valueOf);
  }
}

/** What to make of each kind of expression, given what was made of its parts. */
export interface Algebra<Leaf, T> {
  leaf(leaf: Leaf): T;
  number(value: number): T;
  unary(operator: UnaryOperator, operand: T): T;
  binary(operator: BinaryOperator, left: T, right: T): T;
  choice(test: T, yes: T, no: T): T;
}

export function fold<Leaf, T>(tree: Arithmetic<Leaf>, algebra: Algebra<Leaf, T>): T {
  const inner = (part: Arithmetic<Leaf>) => fold(part, algebra);
  switch (tree.kind) {
    case 'leaf':
      return algebra.leaf(tree.leaf);
    case 'number':
      return algebra.number(tree.value);
    case 'unary':
      return algebra.unary(tree.operator, inner(tree.operand));
    case 'binary':
      return algebra.binary(tree.operator, inner(tree.left), inner(tree.right));
    case 'choice':
      return algebra.choice(inner(tree.test), inner(tree.yes), inner(tree.no));
  }
}

/** Replaces each leaf, and folds what has become constant. */
export function substitute<From, To>(
  tree: Arithmetic<From>,
  replace: (leaf: From) => Arithmetic<To>,
): Arithmetic<To> {
  return fold<From, Arithmetic<To>>(tree, {
    leaf: replace,
    number,
    unary: (operator, operand) =>
      operand.kind === 'number'
        ? number(UNARY[operator](operand.value))
        : { kind: 'unary', operator, operand },
    binary: (operator, left, right) =>
      left.kind === 'number' && right.kind === 'number'
        ? number(BINARY[operator](left.value, right.value))
        : { kind: 'binary', operator, left, right },
    choice: (test, yes, no) => ({ kind: 'choice', test, yes, no }),
  });
}

export function leaves<Leaf>(tree: Arithmetic<Leaf>): Leaf[] {
  return fold<Leaf, Leaf[]>(tree, {
    leaf: (one) => [one],
    number: () => [],
    unary: (_, operand) => operand,
    binary: (_, left, right) => [...left, ...right],
    choice: (...parts) => parts.flat(),
  });
}
