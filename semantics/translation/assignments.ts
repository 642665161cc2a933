import { valueOf } from '../attributes/constants.js';
import {
  hasVariableIndex,
  isAccumulator,
  predeclaredVariable,
  savesAccumulator,
  sparesScratch,
  storageOf,
} from '../attributes/effects.js';
import { type } from '../attributes/types.js';
import { present } from '../base/support.js';
import type { Do } from '../ir/statements.js';
import { constant, node, symbol, VARIABLE_INDEX, type Tree } from '../ir/trees.js';
import type * as ast from '../syntax/ast.js';
import { causedBy, perform, siteOf } from './builders.js';
import { cell, value } from './expressions.js';

/** Stores a value of the target's own type: a truth for a BOOLEAN, else a byte. */
export function store(target: ast.Reference, stored: Tree): Tree {
  const predeclared = predeclaredVariable(target);
  const bit = storageOf(target)?.bit;
  if (bit !== undefined) return node('setBit', cell(target), constant(bit), stored);
  if (predeclared?.type === 'BOOLEAN') return present(predeclared.store, 'store')(stored);
  return storeByte(
    target,
    type(target) === 'BOOLEAN' ? node('loose', stored, constant(0)) : stored,
  );
}

function storeByte(target: ast.Reference, byte: Tree): Tree {
  return predeclaredVariable(target)?.store?.(byte) ?? node('set', cell(target), byte);
}

/** `P := P AND k` and `P := P OR k` act on the port's latch, and read no pins. */
export function latchOperation({ target, value: source }: ast.Assignment): Tree | undefined {
  const port = predeclaredVariable(target);
  if (port?.role !== 'port' && port?.role !== 'expanderPort') return undefined;
  if (source.kind !== 'dyadic' || predeclaredVariable(source.left) !== port) return undefined;
  const { operator, right } = source;
  if (operator !== 'AND' && operator !== 'OR') return undefined;
  const isSimpleVariable = storageOf(right) !== undefined && !hasVariableIndex(right);
  const isMask = valueOf(right) !== undefined || (port.role === 'expanderPort' && isSimpleVariable);
  if (!isMask) return undefined;
  return node(operator === 'AND' ? 'andLatch' : 'orLatch', symbol(port.device), value(right));
}

export function translateAssignment(assignment: ast.Assignment): Do[] {
  const { target, value: source } = assignment;
  const saves = savesAccumulator(assignment);
  const tree = saves
    ? storeByte(target, { ...node('accumulator'), cause: causedBy(source, 'ACCUMULATOR') })
    : (latchOperation(assignment) ?? store(target, value(source)));
  return [
    perform(tree, siteOf(assignment), {
      keepsAccumulator: saves || isAccumulator(target),
      spoilsCarry: hasVariableIndex(target) ? causedBy(target, VARIABLE_INDEX) : undefined,
      sparesScratch: sparesScratch(target, source),
    }),
  ];
}
