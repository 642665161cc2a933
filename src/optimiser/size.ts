// The bytes that blocks take, before layout has mended anything.
import { sum } from '../../semantics/base/support.js';
import type { Block, RomTable } from '../../semantics/ir/blocks.js';
import { impliesJump, jumpFrom } from '../backend/blocks.js';
import { bytesOfCode, UNTOUCHED, type Code, type MachineProgram } from '../machine/code.js';
import { perTarget, type Target } from '../machine/target.js';

const ANYWHERE = { site: { span: { start: 0, end: 0 }, mendsPages: true }, safety: UNTOUCHED };

export const jumpBytes = perTarget((target) => jumpFrom(ANYWHERE, '', target).form.size);

export const codeBytes = (steps: readonly Code[]) => sum(steps, bytesOfCode);

export function tablesAhead({ ahead }: Block<unknown>): RomTable[] {
  return ahead.flatMap((one) =>
    one.kind === 'floatingTable' ? [one.table] : one.kind === 'fixedTables' ? one.tables : [],
  );
}

/** The bytes ahead of each block, and of the end. Implied jumps and tables count. */
export function offsetsOf({ blocks }: MachineProgram, target: Target): number[] {
  let offset = 0;
  const sizes = blocks.map(
    (block, index) =>
      sum(tablesAhead(block), ({ size }) => size) +
      codeBytes(block.steps) +
      (impliesJump(block, blocks[index + 1]) ? jumpBytes(target) : 0),
  );
  return [0, ...sizes.map((size) => (offset += size))];
}

export const programSize = (program: MachineProgram, target: Target) =>
  offsetsOf(program, target).at(-1) as number;
