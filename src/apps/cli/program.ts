import { Command } from 'commander';
import manifest from '../../../package.json';
import { reportFailure } from './failures.js';
import { tuneEngineFor } from './tuning.js';

/** Runs the command line, with the subcommands that these functions add. */
export function runProgram(commands: readonly ((program: Command) => void)[]): void {
  const program = new Command('pas48')
    .description('A Pascal/48 compiler for Intel MCS-48 microcontrollers')
    .version(manifest.version)
    .configureOutput({ outputError: (text, write) => write(`pas48: ${text}`) })
    .exitOverride();
  for (const add of commands) add(program);

  // A reader that has had enough, such as `head`, is no failure.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') reportFailure(error);
    process.exit();
  });

  // Node's own modules load more slowly once a flag has changed, so this comes as late as it can.
  program.hook('preAction', (_, command) =>
    tuneEngineFor(command.name(), command.opts().optimise === true),
  );

  program.parseAsync().catch(reportFailure);
}
