// The warnings that take the whole program to see. They are defined only for one without errors.
// Those about the stack depend on the emitted code too, so the compiler adds them after layout.
import { synthesized } from '../../base/evaluator.js';
import type { Unit } from '../../syntax/ast.js';
import { bankProblems } from './banks.js';
import { handlerProblems } from './handlers.js';
import { loopProblems } from './loops.js';
import { undefinedReads } from './undefinedReads.js';

export const hazards = synthesized('hazards', (unit: Unit) => [
  ...handlerProblems(unit),
  ...undefinedReads(unit),
  ...loopProblems(unit),
  ...bankProblems(unit),
]);
