// The warnings that take the whole program to see. Those about the stack wait for the final code.
import type { Problem } from '../../../semantics/base/problems.js';
import type { CountedLoop } from '../../../semantics/ir/statements.js';
import type { Handlers } from '../handlers.js';
import { bankProblems } from './banks.js';
import { handlerProblems } from './handlers.js';
import { loopProblems } from './loops.js';
import { undefinedReads } from './undefinedReads.js';

export function flowProblems(handlers: Handlers, loops: readonly CountedLoop[]): Problem[] {
  const { problems, savesLate } = undefinedReads(handlers.analysis);
  return [
    ...handlerProblems(handlers, loops, savesLate),
    ...problems,
    ...loopProblems(handlers.analysis, loops),
    ...bankProblems(handlers),
  ];
}
