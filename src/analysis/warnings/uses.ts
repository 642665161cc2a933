// The accesses that a program evidently makes, each with the cells that it then touches.
import { stepsOf } from '../../../semantics/ir/blocks.js';
import type { Visit } from '../../../semantics/ir/forward.js';
import { accessesIn, type Statement } from '../../../semantics/ir/statements.js';
import { destinationOf, type Variable, type VariableTree } from '../../../semantics/ir/trees.js';
import type { LocationSet } from '../../machine/locations.js';
import type { Target } from '../../machine/target.js';
import { modesOfIr, type IrAnalysis } from '../analyses.js';
import { inBankCells } from '../banks.js';
import type { Mode } from '../modes.js';
import { locationsOf } from '../statementModel.js';

export type Execution = Visit<Statement, Mode>;

export interface Use {
  readonly access: VariableTree;
  readonly variable: Variable;
  readonly isStore: boolean;
  readonly bank: number;
  /** For a variable index, the whole array. */
  readonly cells: LocationSet;
}

export const evident = (visits: readonly Execution[]) =>
  visits.filter(({ fact }) => fact.isEvident);

/** In the order of the source. */
export function allExecutions(analysis: IrAnalysis): Execution[] {
  const modes = modesOfIr(analysis);
  return evident(
    stepsOf(analysis.graph).flatMap((step) => modes.before(step).map((fact) => ({ step, fact }))),
  );
}

export function usesIn({ step, fact }: Execution, target: Target): Use[] {
  const { bank } = fact.setting;
  const place = 'tree' in step ? destinationOf(step.tree) : undefined;
  return accessesIn(step).map((access) => ({
    access,
    variable: access.variable,
    isStore: access === place,
    bank,
    cells: inBankCells(locationsOf(access, target), bank, target),
  }));
}
