// The time that the compiler's own calls may add to a program.
import type { Block } from '../../../semantics/ir/blocks.js';
import type { Code, MachineProgram } from '../../machine/code.js';
import type { Context } from '../context.js';
import { programSize } from '../size.js';
import { estimatedCycles, frequencies } from './frequency.js';

/** One call may cost this share of the time for each share of the size that it saves. */
const TIME_FOR_SIZE = 3;
/** All calls together may cost this share of the time, and some of what other passes have won. */
const FREE_SHARE = 0.03;
const SHARE_OF_SHRINKAGE = 0.4;

export class TimeBudget {
  private readonly countOf: (block: Block<Code>) => number;
  private readonly cycles: number;
  private readonly bytes: number;
  private left: number;

  constructor(
    program: MachineProgram,
    private readonly context: Context,
  ) {
    const analysis = context.analyse(program);
    this.countOf = frequencies(analysis.graph);
    this.cycles = estimatedCycles(analysis, this.countOf);
    this.bytes = programSize(program, context.target);
    this.left = context.timeLeft ??=
      FREE_SHARE + SHARE_OF_SHRINKAGE * (1 - this.bytes / context.plainBytes);
  }

  /** Those of the places where so many more cycles are worth the bytes, and can be afforded. */
  affordable<P extends { block: Block<Code> }>(
    places: readonly P[],
    cycles: number,
    bytes: number,
  ): P[] {
    let { left } = this;
    return places.filter(({ block }) => {
      const share = this.shareOf(block, cycles);
      if (share > left || share > (TIME_FOR_SIZE * bytes) / this.bytes) return false;
      left -= share;
      return true;
    });
  }

  spend(block: Block<Code>, cycles: number): void {
    this.context.timeLeft = this.left -= this.shareOf(block, cycles);
  }

  private shareOf(block: Block<Code>, cycles: number): number {
    return (this.countOf(block) * cycles) / this.cycles;
  }
}
