// The passes, in the order in which they run.
import { UsageError } from '../machine/target.js';
import type { CodePass, IrPass } from './context.js';
import { algebra } from './passes/algebra.js';
import { arms } from './passes/arms.js';
import { blocks } from './passes/blocks.js';
import { carries } from './passes/carries.js';
import { combine } from './passes/combine.js';
import { constants } from './passes/constants.js';
import { dead } from './passes/dead.js';
import { hoist } from './passes/hoist.js';
import { inline } from './passes/inline.js';
import { jumps } from './passes/jumps.js';
import { loops } from './passes/loops.js';
import { outline } from './passes/outline.js';
import { pointers } from './passes/pointers.js';
import { prologue } from './passes/prologue.js';
import { rewrites } from './passes/rewrites.js';
import { switches } from './passes/switches.js';
import { tails } from './passes/tails.js';
import { thread } from './passes/thread.js';
import { unreachable } from './passes/unreachable.js';
import { values } from './passes/values.js';
import { waits } from './passes/waits.js';
import { walks } from './passes/walks.js';

/** Passes that are repeated until none finds anything, or for `rounds` at most. */
export interface Stage {
  readonly passes: readonly CodePass[];
  readonly rounds: number;
}

export const IR_PASSES: readonly IrPass[] = [algebra, carries, loops, arms, switches, walks];

const FLOW = [jumps, unreachable, blocks];
const LOCAL = [values, dead, rewrites, combine];

export const STAGES: readonly Stage[] = [
  { passes: [unreachable, prologue, inline, unreachable, pointers], rounds: 1 },
  { passes: [...LOCAL, jumps, unreachable, inline], rounds: 2 },
  { passes: [prologue, constants, hoist, tails, ...FLOW, thread, ...LOCAL], rounds: 2 },
  { passes: [outline, tails, ...FLOW], rounds: 2 },
  { passes: [waits, ...FLOW, rewrites, unreachable], rounds: 1 },
];

/** Instruction selection, which comes between the two kinds of pass and cannot be left out. */
export const SELECT = 'select';

export const PACK = {
  name: 'pack',
  purpose: 'drops unused vectors, puts code on the others, and fits the code to the pages',
};

/** Each pass once, in the order of its first run. */
export const PASSES: readonly { readonly name: string; readonly purpose: string }[] = [
  ...new Set([...IR_PASSES, ...STAGES.flatMap(({ passes }) => passes), PACK]),
];

/** Refuses a name that is not among `known`. */
export function knownPasses(
  names: readonly string[] = [],
  known = PASSES.map(({ name }) => name),
): readonly string[] {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return names;
  throw new UsageError(`no pass is named '${unknown}'; the passes are ${known.join(', ')}`);
}
