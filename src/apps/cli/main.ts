import { Command } from 'commander';
import manifest from '../../../package.json';
import { addAsm } from './commands/asm.js';
import { addBuild } from './commands/build.js';
import { addExplain } from './commands/explain.js';
import { addFuzz } from './commands/fuzz.js';
import { addIsa } from './commands/isa.js';
import { addLsp } from './commands/lsp.js';
import { addPasses } from './commands/passes.js';
import { addPlayground } from './commands/playground.js';
import { addRun } from './commands/run.js';
import { reportFailure } from './failures.js';
import { tuneEngineFor } from './tuning.js';

const COMMANDS = [
  addBuild,
  addRun,
  addAsm,
  addExplain,
  addFuzz,
  addIsa,
  addPasses,
  addLsp,
  addPlayground,
];

const program = new Command('pas48')
  .description('A Pascal/48 compiler for Intel MCS-48 microcontrollers')
  .version(manifest.version)
  .configureOutput({ outputError: (text, write) => write(`pas48: ${text}`) })
  .exitOverride();
for (const add of COMMANDS) add(program);

// A reader that has had enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') reportFailure(error);
  process.exit();
});

// Node's own modules load more slowly once a flag has changed, so this comes as late as it can.
program.hook('preAction', (_, command) => tuneEngineFor(command.name()));

program.parseAsync().catch(reportFailure);
