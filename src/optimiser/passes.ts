// The passes, in the order in which they run.
import { UsageError } from '../../semantics/base/support.js';
import type { IrProgram } from '../../semantics/ir/statements.js';
import type { MachineProgram } from '../machine/code.js';
import { blockPlacement } from './code/blockPlacement.js';
import { branchFolding } from './code/branchFolding.js';
import { codeHoisting } from './code/codeHoisting.js';
import { combine } from './code/combine.js';
import { constantHoisting } from './code/constantHoisting.js';
import { deadCode } from './code/deadCode.js';
import { inline } from './code/inline.js';
import { jumpThreading } from './code/jumpThreading.js';
import { peephole } from './code/peephole.js';
import { pointerAssignment } from './code/pointerAssignment.js';
import { prologue } from './code/prologue.js';
import { tailMerging } from './code/tailMerging.js';
import { unreachable } from './code/unreachable.js';
import { valuePropagation } from './code/valuePropagation.js';
import type { Pass } from './context.js';
import { branchInversion } from './ir/branchInversion.js';
import { inductionVariables } from './ir/inductionVariables.js';
import { loopReversal } from './ir/loopReversal.js';
import { deadCarries, simplify } from './ir/simplify.js';
import { switchLowering } from './ir/switchLowering.js';
import { outline } from './outlining/outline.js';
import { outlineDelays } from './outlining/outlineDelays.js';

/** Passes that are repeated until none finds anything, or for `rounds` at most. */
export interface Stage<P> {
  readonly passes: readonly Pass<P>[];
  readonly rounds: number;
}

// The two loop passes need the blocks of a loop in the order of the source, so they come ahead of
// the passes that add or move blocks.
export const IR_STAGES: readonly Stage<IrProgram>[] = [
  {
    passes: [
      simplify,
      deadCarries,
      loopReversal,
      inductionVariables,
      switchLowering,
      branchInversion,
    ],
    rounds: 1,
  },
];

/** These shift bytes from one arm to another, which leaves no room where code is to keep its address. */
export const RESHAPING = [switchLowering, branchInversion, blockPlacement];

const FLOW = [branchFolding, unreachable, blockPlacement];
const LOCAL = [valuePropagation, deadCode, peephole, combine];

// The passes that follow values are the dear ones, and a third run of them finds next to nothing.
// prettier-ignore
export const CODE_STAGES: readonly Stage<MachineProgram>[] = [
  // Inlining makes the stretches longer over which a pointer can stay.
  { passes: [unreachable, prologue, inline, unreachable, pointerAssignment], rounds: 1 },
  { passes: [...LOCAL, branchFolding, unreachable, prologue, inline, unreachable], rounds: 1 },
  // Shared code knows less of its values, so sharing waits until those have been used.
  { passes: [constantHoisting, codeHoisting, tailMerging, ...FLOW, jumpThreading, unreachable, ...LOCAL], rounds: 1 },
  { passes: [inline, unreachable, codeHoisting, tailMerging, ...FLOW, deadCode, peephole, combine], rounds: 1 },
  { passes: [unreachable, outline, tailMerging, ...FLOW], rounds: 2 },
  { passes: [outlineDelays, ...FLOW, peephole, unreachable], rounds: 1 },
];

/** Instruction selection, which comes between the two kinds of pass and cannot be left out. */
export const SELECT = 'select';

export const PAGE_PACKING = {
  name: 'page-packing',
  alias: 'pack',
  purpose: 'drops unused vectors, puts code on the others, and fits the code to the pages',
};

/** Each pass once, in the order of its first run. */
export const PASSES: readonly Omit<Pass<unknown>, 'run'>[] = [
  ...new Set([
    ...IR_STAGES.flatMap(({ passes }) => passes),
    ...CODE_STAGES.flatMap(({ passes }) => passes),
    PAGE_PACKING,
  ]),
];

/** The pass of this name or alias, or one of the `others`. */
export function passNamed(asked: string, others: readonly string[] = []): string {
  const found = others.includes(asked)
    ? asked
    : PASSES.find(({ name, alias }) => name === asked || alias === asked)?.name;
  if (found !== undefined) return found;
  throw new UsageError(
    `no pass is named '${asked}'; the passes are ${[...others, ...PASSES.map(({ name }) => name)].join(', ')}`,
  );
}
