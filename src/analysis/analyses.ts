// The way in to the analyses of the IR and of machine code.
import { memoised } from '../../semantics/base/support.js';
import type { IrProgram, Statement } from '../../semantics/ir/statements.js';
import type { Variable } from '../../semantics/ir/trees.js';
import type { Code, MachineProgram } from '../machine/code.js';
import { perTarget, type Target } from '../machine/target.js';
import { codeModel } from './codeModel.js';
import { Modes } from './modes.js';
import { ProgramAnalysis } from './program.js';
import { stateVariables } from './stateVariables.js';
import { StatementModel } from './statementModel.js';

export type IrAnalysis = ProgramAnalysis<Statement, StatementModel>;
export type CodeAnalysis = ProgramAnalysis<Code>;

/** A pass changes a few statements, and what is known of the others holds on. */
const statementModels = perTarget((target) =>
  memoised((variables: readonly Variable[]) => new StatementModel(target, variables)),
);

const irAnalyses = perTarget((target) =>
  memoised(
    (program: IrProgram) =>
      new ProgramAnalysis(program, statementModels(target)(program.variables), target),
  ),
);

const codeAnalyses = perTarget((target) =>
  memoised((program: MachineProgram) => new ProgramAnalysis(program, codeModel(target), target)),
);

export const analyseIr = (program: IrProgram, target: Target): IrAnalysis =>
  irAnalyses(target)(program);
export const analyseCode = (program: MachineProgram, target: Target): CodeAnalysis =>
  codeAnalyses(target)(program);

export const modesOfIr = memoised(
  (analysis: IrAnalysis) => new Modes(analysis, stateVariables(analysis)),
);
