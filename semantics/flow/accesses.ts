// The bytes of RAM and XRAM that a step reads and writes.
import { valueOf } from '../attributes/constants.js';
import { hasVariableIndex, storageOf } from '../attributes/effects.js';
import { meaning } from '../attributes/scopes.js';
import { PAGE_BYTES, SECOND_BANK } from '../attributes/storage.js';
import { parent, subtree } from '../base/evaluator.js';
import type * as ast from '../syntax/ast.js';
import { BANKS, type Facts } from './facts.js';
import type { Step } from './graph.js';

/** A set of bytes, with one bit for each: those of RAM, and then those of XRAM. */
export type Bytes = bigint;

export interface Access {
  readonly reference: ast.Reference;
  readonly variable: ast.Variable;
  readonly isStore: boolean;
  /** For a variable index, the whole array. */
  readonly bytes: Bytes;
}

const byteRange = (first: number, count: number): Bytes =>
  ((1n << BigInt(count)) - 1n) << BigInt(first);

/** The bytes that a range of registers stands for in the banks that may be selected. */
export function registerBytes(first: number, count: number, facts: Facts): Bytes {
  const inBank = (bank: 0 | 1) =>
    facts & BANKS[bank] ? byteRange(first + bank * SECOND_BANK, count) : 0n;
  return inBank(0) | inBank(1);
}

function bytesOf(reference: ast.Reference, facts: Facts): Bytes {
  const { address, memory, size = 1, bounds, isRegister } = storageOf(reference) ?? {};
  if (address === undefined || memory === 'ROM') return 0n;
  if (isRegister) return registerBytes(address, 1, facts);
  const first = address + (memory === 'XRAM' ? PAGE_BYTES : 0);
  const index = reference.kind === 'element' ? valueOf(reference.index) : undefined;
  return index === undefined
    ? byteRange(first, size)
    : byteRange(first + index - (bounds?.low ?? 0), 1);
}

export function accessesIn(part: ast.Expression, facts: Facts, target?: ast.Reference): Access[] {
  const accesses: Access[] = [];
  for (const node of subtree(part)) {
    const variable = node.kind === 'name' ? meaning(node) : undefined;
    if (variable?.kind !== 'variable') continue;
    const above = parent(node);
    const reference =
      above?.kind === 'element' && above.array === node ? above : (node as ast.Name);
    accesses.push({
      reference,
      variable,
      isStore: reference === target,
      bytes: bytesOf(reference, facts),
    });
  }
  return accesses;
}

export function accessesOf({ operands, target }: Step, facts: Facts): Access[] {
  const parts = target && !operands.includes(target) ? [target, ...operands] : operands;
  return parts.flatMap((part) => accessesIn(part, facts, target));
}

/** What a step is sure to store to. With a variable index it may miss any given byte. */
export function storedBy({ target }: Step, facts: Facts): Bytes {
  return target && !hasVariableIndex(target) ? bytesOf(target, facts) : 0n;
}

/** The lowest address of a set of bytes, as a program writes it. */
export function addressIn(bytes: Bytes): string {
  const lowest = (bytes & -bytes).toString(2).length - 1;
  return lowest < PAGE_BYTES ? `address ${lowest}` : `XRAM address ${lowest - PAGE_BYTES}`;
}
