import { addAsm } from './commands/asm.js';
import { addBuild } from './commands/build.js';
import { addExplain } from './commands/explain.js';
import { addFuzz } from './commands/fuzz.js';
import { addIsa } from './commands/isa.js';
import { addLsp } from './commands/lsp.js';
import { addPasses } from './commands/passes.js';
import { addPlayground } from './commands/playground.js';
import { addRun } from './commands/run.js';
import { runProgram } from './program.js';

runProgram([
  addBuild,
  addRun,
  addAsm,
  addExplain,
  addFuzz,
  addIsa,
  addPasses,
  addLsp,
  addPlayground,
]);
