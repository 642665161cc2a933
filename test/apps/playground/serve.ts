// Starts `pas48 playground` for a test.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { COMMAND } from '../../support/cli.js';

export async function serve() {
  const server = spawn(process.execPath, [COMMAND, 'playground', '--port', '0']);
  const ended = once(server, 'exit');
  const [said] = await Promise.race([once(server.stdout, 'data'), once(server.stderr, 'data')]);
  const [address] = /http:\S+/.exec(said) ?? [];
  if (!address) throw new Error(String(said));
  return {
    address: new URL(address),
    async stop() {
      server.kill();
      await ended;
    },
  };
}
