// Small tools for the passes.
import { memoised } from '../../semantics/base/support.js';
import { areSame, isPinned, type Block } from '../../semantics/ir/blocks.js';
import type { FlowGraph } from '../../semantics/ir/graph.js';
import { impliesJump, runsInto } from '../backend/blocks.js';
import { mergeSafety, type Code, type Instruction } from '../machine/code.js';
import type { LocationSet } from '../machine/locations.js';

/** Applies a change until it gives back its argument, or so many times at most. */
export function repeated<P>(start: P, rounds: number, change: (program: P) => P): P {
  let program = start;
  for (let round = 0; round < rounds; round++) {
    const changed = change(program);
    if (changed === program) break;
    program = changed;
  }
  return program;
}

/** The block that follows another in the order of placement. */
export const following = <Step>(
  block: Block<Step>,
  graph: FlowGraph<Step>,
): Block<Step> | undefined => graph.blocks[graph.indexOf(block) + 1];

export const preceding = <Step>(
  block: Block<Step>,
  graph: FlowGraph<Step>,
): Block<Step> | undefined => graph.blocks[graph.indexOf(block) - 1];

export const isRunInto = <Step>(block: Block<Step>, graph: FlowGraph<Step>) =>
  runsInto(preceding(block, graph), block);

export const endsInJump = <Step>(block: Block<Step>, graph: FlowGraph<Step>) =>
  impliesJump(block, following(block, graph));

/** Where control comes to a step after a jump to this label, without another jump. */
export function landing(label: string, graph: FlowGraph<Code>): Block<Code> {
  let block = graph.block(label);
  for (
    let next = following(block, graph);
    block.steps.length === 0 && next && runsInto(block, next) && next.ahead.length === 0;
    next = following(block, graph)
  ) {
    block = next;
  }
  return block;
}

/** For each block, the number of pinned ones up to it. Code stays among its own number. */
export function segmentsOf<Step>({ blocks }: FlowGraph<Step>): number[] {
  let pins = 0;
  return blocks.map((block) => (isPinned(block) ? ++pins : pins));
}

/** The block with each label that it leads to renamed. The same block if none changes. */
export function retargeted(
  block: Block<Code>,
  rename: (label: string, from?: Instruction) => string,
): Block<Code> {
  const steps = block.steps.map((step) => {
    if (step.kind !== 'instruction' || step.form.flow === 'next') return step;
    const target = step.target && rename(step.target, step);
    const cases = step.cases?.map((label) => rename(label, step));
    const isSame = target === step.target && areSame(cases ?? [], step.cases ?? []);
    return isSame ? step : { ...step, target, cases };
  });
  const next = block.next && rename(block.next);
  return next === block.next && areSame(steps, block.steps) ? block : { ...block, steps, next };
}

/** Equal for instructions that do the same. */
export const keyOf = memoised(
  ({ form, operands, target = '', table = '' }: Instruction): string => {
    const values = operands.map((one) =>
      one.op === 'address' ? `${one.part} ${one.label} ${one.addend & 0xff}` : one.value,
    );
    return `${form.id} ${values.join()} ${target} ${table}`;
  },
);

/** One instruction to stand for several that do the same. */
export function standingFor(first: Instruction, others: readonly Instruction[]): Instruction {
  return {
    ...first,
    safety: others.reduce((all, { safety }) => mergeSafety(all, safety), first.safety),
  };
}

/** What no pass may put to a new use around an instruction. */
export const offLimits = ({ safety }: Instruction): LocationSet =>
  safety.clobbered | safety.volatile;
