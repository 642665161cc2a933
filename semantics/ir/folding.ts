// Builds trees, and works out at once what constants decide. An operation that sets the carry is
// left alone, since the carry is part of its result.
import { constant, node, type Operation, type Tree } from './trees.js';

type OnConstants = (x: number, y: number) => number | boolean;

const rotateLeft = (x: number, places: number) => (x << (places & 7)) | (x >> (8 - (places & 7)));

const FLAG_FREE: Partial<Record<Operation, OnConstants>> = {
  plus: (x, y) => x + y,
  and: (x, y) => x & y,
  or: (x, y) => x | y,
  xor: (x, y) => x ^ y,
  complement: (x) => ~x,
  rotl: rotateLeft,
  rotr: (x, places) => rotateLeft(x, -places),
  eq: (x, y) => x === y,
  lt: (x, y) => x < y,
  gt: (x, y) => x > y,
  bit: (x, bit) => ((x >> bit) & 1) === 1,
};

const CARRY_SETTING: Partial<Record<Operation, OnConstants>> = {
  add: (x, y) => x + y,
  sub: (x, y) => x - y,
  shl: (x, places) => (places > 7 ? 0 : x << places),
  shr: (x, places) => (places > 7 ? 0 : x >> places),
};

export const truthOf = (holds: boolean): Tree => node(holds ? 'true' : 'false');

export function knownTruth(tree: Tree): boolean | undefined {
  return tree.op === 'true' || tree.op === 'false' ? tree.op === 'true' : undefined;
}

export function negate(tree: Tree): Tree {
  const known = knownTruth(tree);
  if (known !== undefined) return truthOf(!known);
  return (tree.op === 'not' && tree.args[0]) || node('not', tree);
}

function onConstants(meaning: OnConstants | undefined, args: readonly Tree[]): Tree | undefined {
  const [x, y = constant(0)] = args;
  if (!meaning || x?.op !== 'constant' || y.op !== 'constant') return undefined;
  const result = meaning(x.value, y.value);
  return typeof result === 'boolean' ? truthOf(result) : constant(result & 0xff);
}

/** A truth joined with a known one. One that would drop `other` is kept, as that may be seen. */
function withKnown(operation: Operation, other: Tree, known: boolean): Tree | undefined {
  if (operation === 'differ') return known ? negate(other) : other;
  const neutral = operation === 'both';
  if (known === neutral) return other;
  return knownTruth(other) === undefined ? undefined : truthOf(known);
}

function simplified(operation: Operation, [x, y]: readonly Tree[]): Tree | undefined {
  if (!x) return undefined;
  const left = knownTruth(x);
  const right = y && knownTruth(y);
  switch (operation) {
    case 'not':
      return negate(x);
    case 'ord':
      return left === undefined ? undefined : constant(Number(left));
    case 'loose':
      return left === undefined || y?.op !== 'constant' ? undefined : constant(+left << y.value);
    case 'both':
    case 'either':
    case 'differ':
      if (right !== undefined) return withKnown(operation, x, right);
      return y && left !== undefined ? withKnown(operation, y, left) : undefined;
    default:
      return onConstants(FLAG_FREE[operation], y ? [x, y] : [x]);
  }
}

export function apply(operation: Operation, ...args: Tree[]): Tree {
  return simplified(operation, args) ?? node(operation, ...args);
}

/** Folds a tree that is never run, so that its carry is of no account. */
export function foldLiteral(tree: Tree): Tree {
  if (!('args' in tree)) return tree;
  const args = tree.args.map(foldLiteral);
  return onConstants(CARRY_SETTING[tree.op], args) ?? apply(tree.op, ...args);
}
