// Makes subroutines of the compiler's own, for the passes that share code.
import { mapSteps, withBlocks, type Block } from '../../../semantics/ir/blocks.js';
import { label, node } from '../../../semantics/ir/trees.js';
import { stackUse } from '../../analysis/stack.js';
import { selectOne } from '../../backend/selection/program.js';
import {
  hasFlow,
  instructionsIn,
  mergeSafety,
  UNTOUCHED,
  type Code,
  type Instruction,
  type MachineProgram,
  type Safety,
} from '../../machine/code.js';
import type { Context } from '../context.js';

export class Subroutines {
  private readonly added: Block<Code>[] = [];
  private readonly replacements = new Map<Code, readonly Code[]>();

  constructor(
    private readonly program: MachineProgram,
    private readonly context: Context,
    readonly call: Instruction,
    readonly exit: Instruction,
    /** Whether a frame is free for a call in the place of this step. */
    readonly mayCallAt: (step: Code) => boolean,
  ) {}

  /** Puts a new subroutine at the end of the program, and gives its label. */
  add(purpose: string, body: readonly Code[]): string {
    const label = this.context.newLabel(purpose);
    const { site } = body.at(-1) as Code;
    const exit = { ...this.exit, site, safety: this.safetyOf(body) };
    this.added.push({
      label,
      steps: [...body, exit],
      routine: { name: label, label, role: 'procedure', site },
      ahead: [],
    });
    return label;
  }

  /** Replaces some steps in a row by a call, after what is `kept` of them. */
  callFor(steps: readonly Code[], target: string, kept: readonly Code[] = []): void {
    const [first] = steps as [Code];
    for (const step of steps) this.replacements.set(step, []);
    this.replacements.set(first, [
      ...kept,
      { ...this.call, target, site: first.site, safety: this.safetyOf(steps) },
    ]);
  }

  result(): MachineProgram {
    const called = mapSteps(this.program, (step) => this.replacements.get(step) ?? step);
    return withBlocks(called, [...called.blocks, ...this.added]);
  }

  private safetyOf(steps: readonly Code[]): Safety {
    return steps
      .flatMap(instructionsIn)
      .reduce((all, { safety }) => mergeSafety(all, safety), UNTOUCHED);
  }
}

/**
 * Applies a change that turns code into calls. It is first allowed everywhere. If the stack could
 * then overflow, it is allowed only outside handlers, where a frame is sure to be free.
 */
export function withSubroutines(
  program: MachineProgram,
  context: Context,
  share: (subroutines: Subroutines) => void,
): MachineProgram {
  const { target, timeLeft } = context;
  const provenance = { site: program.main.site, safety: UNTOUCHED };
  const [call, exit] = [node('call', label('')), node('return')].map((tree) =>
    selectOne(tree, provenance, target),
  );
  if (context.keepsFrames || !call || !exit) return program;

  const attempt = (mayCallAt: (step: Code) => boolean) => {
    const subroutines = new Subroutines(program, context, call, exit, mayCallAt);
    share(subroutines);
    return subroutines.result();
  };
  // Layout may have to read any table through a call.
  const readsTable = (step: Instruction) => step.form.readsPage && step.form.flow === 'next';
  const stackOf = (code: MachineProgram) => stackUse(context.analyse(code), readsTable);
  const capacity = target.chip.geometry.frames.length;

  const bold = attempt(() => true);
  if (bold === program || stackOf(bold).frames <= capacity) return bold;
  context.timeLeft = timeLeft;
  const { demandAt } = stackOf(program);
  // The demand at a step says nothing of its callee, nor of a handler that it lets in.
  const { model } = context.analyse(program);
  return attempt(
    (step) => !hasFlow(step, 'call') && !model.switchOf(step) && demandAt(step) < capacity,
  );
}
