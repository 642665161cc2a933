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

/** Replaces each leaf, and folds what has become constant. */
export function substitute<From, To>(
  tree: Arithmetic<From>,
  replace: (leaf: From) => Arithmetic<To>,
): Arithmetic<To> {
  const inner = (part: Arithmetic<From>) => substitute(part, replace);
  switch (tree.kind) {
    case 'leaf':
      return replace(tree.leaf);
    case 'number':
      return tree;
    case 'unary': {
      const operand = inner(tree.operand);
      if (operand.kind === 'number') return number(UNARY[tree.operator](operand.value));
      return { ...tree, operand };
    }
    case 'binary': {
      const [left, right] = [inner(tree.left), inner(tree.right)];
      if (left.kind !== 'number' || right.kind !== 'number') return { ...tree, left, right };
      return number(BINARY[tree.operator](left.value, right.value));
    }
    case 'choice':
      return { kind: 'choice', test: inner(tree.test), yes: inner(tree.yes), no: inner(tree.no) };
  }
}

export function leaves<Leaf>(tree: Arithmetic<Leaf>): Leaf[] {
  switch (tree.kind) {
    case 'leaf':
      return [tree.leaf];
    case 'number':
      return [];
    case 'unary':
      return leaves(tree.operand);
    case 'binary':
      return [tree.left, tree.right].flatMap(leaves);
    case 'choice':
      return [tree.test, tree.yes, tree.no].flatMap(leaves);
  }
}
