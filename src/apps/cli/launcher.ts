// Starts the command from V8's code cache, which the build makes by compiling an example. That
// spares each run the parsing and compiling of the bundle. Another version of Node ignores it.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const [command, ...words] = process.argv.slice(2);
const bundle = command === 'build' || command === 'check' ? 'build' : 'cli';
const filename = join(__dirname, `${bundle}.cjs`);
// Either cache is right for any run. This one also has the optimiser.
const cache = join(
  __dirname,
  `${bundle}${bundle === 'build' && words.includes('-O') ? '-O' : ''}.cache`,
);

// The bundle is all ASCII, which needs no decoding.
const script = new Script(readFileSync(filename, 'latin1'), {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
if (process.env.PAS48_WRITE_CODE_CACHE) {
  process.on('exit', () => writeFileSync(cache, script.createCachedData()));
}
script.runInThisContext()(require, __dirname);
