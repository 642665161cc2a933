// pas48 playground
import { join } from 'node:path';
import type { Command } from 'commander';
import { integerIn } from '../options.js';
import { say } from '../terminal.js';

/** A browser keeps saved work by port, so the default is fixed. */
const DEFAULT_PORT = 4848;

async function playground({ port }: { port: number }): Promise<void> {
  const { servePage } = await import('../pageServer.js');
  const address = await servePage(join(__dirname, 'playground'), port);
  say(`The playground is at ${address}\nPress Ctrl+C to stop.`);
}

export function addPlayground(program: Command): void {
  program
    .command('playground')
    .description('serve the playground to a browser on this machine')
    .option('--port <n>', 'the port, or 0 for any free one', integerIn(0, 65535), DEFAULT_PORT)
    .action(playground);
}
