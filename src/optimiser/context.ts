// What a pass is, and what it has to work with.
import { labelMaker } from '../../semantics/ir/blocks.js';
import type { IrProgram } from '../../semantics/ir/statements.js';
import { analyseCode, type CodeAnalysis } from '../analysis/analyses.js';
import type { MachineProgram } from '../machine/code.js';
import type { Locations } from '../machine/locations.js';
import type { Place } from '../machine/machine.js';
import type { Target } from '../machine/target.js';

export interface Pass<P> {
  readonly name: string;
  /** An earlier name, by which it can still be asked for. */
  readonly alias?: string;
  readonly purpose: string;
  /** Gives back its very argument if it finds nothing to do. */
  run(program: P, context: Context): P;
}

export type IrPass = Pass<IrProgram>;
export type CodePass = Pass<MachineProgram>;

export class Context {
  readonly locations: Locations;
  readonly newLabel = labelMaker('o');
  /** How often each simplification and rewrite rule was used. */
  readonly fired = new Map<Place, number>();
  /** The share of the program's time that the compiler's own calls may still add. */
  timeLeft: number | undefined;

  constructor(
    readonly target: Target,
    /** The size of the plain code. */
    readonly plainBytes: number,
    /** The language promises this program its very frames, so no call may come or go. */
    readonly keepsFrames: boolean,
    /** The first attempt has broken a promise, so no stretch of code may risk growing. */
    readonly isLastResort = false,
  ) {
    this.locations = target.locations;
  }

  analyse(program: MachineProgram): CodeAnalysis {
    return analyseCode(program, this.target);
  }
}
