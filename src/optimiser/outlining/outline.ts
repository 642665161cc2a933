// Procedural abstraction: a sequence that occurs several times becomes a subroutine.
//
// The repeats are found by refining groups of equal prefixes, one instruction at a time, which is a
// walk down the suffix trie. They are taken greedily, best first. A call and a return change nothing
// but the stack, so any sequence that does not use the stack runs as it did.
import { groupBy, lastAtMost, lazy } from '../../../semantics/base/support.js';
import type { Block } from '../../../semantics/ir/blocks.js';
import { hasFlow, type Code, type Instruction, type MachineProgram } from '../../machine/code.js';
import type { CodePass, Context } from '../context.js';
import { isRunInto, keyOf, standingFor } from '../editing.js';
import { codeBytes } from '../size.js';
import { withSubroutines, type Subroutines } from './subroutines.js';
import { TimeBudget } from './timeBudget.js';

/** A step in its block. */
interface Spot {
  readonly block: Block<Code>;
  readonly index: number;
}

/** A sequence of instructions, and where it occurs. */
interface Repeat {
  readonly length: number;
  readonly starts: readonly Spot[];
}

const LONGEST = 32;

const stepsAt = ({ block, index }: Spot, length: number) =>
  block.steps.slice(index, index + length) as Instruction[];

function repeatsIn(
  { blocks }: MachineProgram,
  canMove: (step: Code | undefined) => step is Instruction,
): Repeat[] {
  const everywhere = blocks.flatMap((block) => block.steps.map((_, index) => ({ block, index })));
  const repeats: Repeat[] = [{ length: 0, starts: everywhere }];
  for (const { length, starts } of repeats) {
    const nextKey = ({ block, index }: Spot) => {
      const step = block.steps[index + length];
      return canMove(step) ? keyOf(step) : undefined;
    };
    for (const [key, longer] of length < LONGEST ? groupBy(starts, nextKey) : []) {
      if (key !== undefined && longer.length > 1)
        repeats.push({ length: length + 1, starts: longer });
    }
  }
  return repeats.filter(({ length }) => length > 1);
}

function shareRepeats(program: MachineProgram, context: Context, subroutines: Subroutines): void {
  const { graph } = context.analyse(program);
  const [call, exit] = [subroutines.call.form, subroutines.exit.form];
  const budget = lazy(() => new TimeBudget(program, context));
  const taken = new Set<Code>();
  /** The callees that a subroutine is to run on into. */
  const runInto = new Set<string | undefined>();

  const canMove = (step: Code | undefined): step is Instruction =>
    (hasFlow(step, 'call') ||
      (hasFlow(step, 'next') &&
        !step.table &&
        !((step.reads | step.writes) & context.locations.stack))) &&
    subroutines.mayCallAt(step);

  /** Those that overlap neither one another nor what has been taken. */
  function freeStarts({ length, starts }: Repeat): Spot[] {
    const free: Spot[] = [];
    for (const start of starts) {
      const last = free.at(-1);
      const overlaps = last?.block === start.block && start.index < last.index + length;
      if (!overlaps && !stepsAt(start, length).some((step) => taken.has(step))) free.push(start);
    }
    return free;
  }

  function appraise(repeat: Repeat) {
    const { length } = repeat;
    const code = stepsAt(repeat.starts[0] as Spot, length);
    const saved = codeBytes(code) - call.size;
    // A closing call becomes a jump, or less if the subroutine can run on into its callee.
    const callee = graph.calleeOf(code.at(-1) as Code);
    const mayRunOn =
      callee !== undefined && !isRunInto(graph.block(callee), graph) && !runInto.has(callee);
    const cycles = call.cycles + (callee === undefined ? exit.cycles : 0);
    const body =
      codeBytes(code) + (callee === undefined ? exit.size : 0) - (mayRunOn ? call.size : 0);

    const free = freeStarts(repeat);
    const mayGain = free.length * saved + call.size + exit.size > body;
    const starts = mayGain ? budget().affordable(free, cycles, saved) : [];
    // A copy ahead of a return can itself be the subroutine.
    const endsInReturn = ({ block, index }: Spot) =>
      (block.steps[index + length] as Instruction | undefined)?.form === exit;
    const home = callee === undefined && starts.some(endsInReturn) ? call.size + exit.size : 0;
    return {
      length,
      starts,
      cycles,
      callee,
      gain: starts.length > 1 ? starts.length * saved - body + home : 0,
    };
  }

  // One that an earlier choice has cut into waits for its new turn.
  const queue = repeatsIn(program, canMove)
    .map(appraise)
    .filter(({ gain }) => gain > 0);
  queue.sort((a, b) => a.gain - b.gain || a.length - b.length);
  for (let next = queue.pop(); next; next = queue.pop()) {
    const repeat = appraise(next);
    if (repeat.gain <= 0) continue;
    if (repeat.gain < next.gain) {
      queue.splice(lastAtMost(queue, repeat.gain, ({ gain }) => gain) + 1, 0, repeat);
      continue;
    }
    const copies = repeat.starts.map((start) => stepsAt(start, repeat.length));
    const body = (copies[0] as Instruction[]).map((step, offset) =>
      standingFor(
        step,
        copies.map((copy) => copy[offset] as Instruction),
      ),
    );
    const name = subroutines.add('shared', body);
    runInto.add(repeat.callee);
    for (const copy of copies) subroutines.callFor(copy, name);
    for (const step of copies.flat()) taken.add(step);
    for (const { block } of repeat.starts) budget().spend(block, repeat.cycles);
  }
}

export const outline: CodePass = {
  name: 'outline',
  purpose: 'makes a subroutine of a repeated sequence, where the stack and the time allow',
  run: (program, context) =>
    withSubroutines(program, context, (subroutines) => shareRepeats(program, context, subroutines)),
};
