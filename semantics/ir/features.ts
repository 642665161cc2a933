// What a programmer calls an IR operation, for the message that a chip lacks it.
import type { Operation } from './operations.js';
import { nameIn, type OperationTree, type Tree } from './trees.js';

const NAMES: Partial<Record<Operation, (symbol: string) => string>> = {
  xram: () => 'XRAM',
  globalRom: () => 'A GLOBAL ROM VARIABLE',
  localRom: () => 'A LOCAL ROM VARIABLE',
  status: () => 'PSW',
  setStatus: () => 'PSW',
  resume: () => 'AN INTERRUPT HANDLER',
  dispatch: () => 'CASE',
  delay: () => 'DELAY AT THIS CRYSTAL FREQUENCY',
  device: (symbol) => `READING ${symbol}`,
  flag: (symbol) => symbol,
  setFlag: (symbol) => symbol,
  signal: (symbol) => symbol,
  andLatch: (symbol) => `AND ON THE LATCH OF ${symbol}`,
  orLatch: (symbol) => `OR ON THE LATCH OF ${symbol}`,
  enable: (symbol) => `ENABLE(${symbol})`,
  disable: (symbol) => `DISABLE(${symbol})`,
  run: (symbol) => `START(${symbol})`,
  stop: (symbol) => `STOP(${symbol})`,
  select: (symbol) => `SELECT(${symbol})`,
};

const nameOf = (tree?: Tree) => nameIn(tree) ?? '';

export function featureName({ op, args: [first] }: OperationTree): string {
  if (first?.op === 'xram') return featureName(first);
  if (first?.op === 'device') return `WRITING ${nameOf(first.args[0])}`;
  return NAMES[op]?.(nameOf(first)) ?? `THE OPERATION ${op}`;
}
