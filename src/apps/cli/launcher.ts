// Starts the command from V8's code cache, which the build makes by compiling an example. That
// spares each run the parsing and compiling of the bundle. Another version of Node ignores it.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const filename = join(__dirname, 'cli.cjs');
const cache = join(__dirname, 'cli.cache');

const script = new Script(readFileSync(filename, 'utf8'), {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
if (process.env.PAS48_WRITE_CODE_CACHE) {
  process.on('exit', () => writeFileSync(cache, script.createCachedData()));
}
script.runInThisContext()(require, __dirname);
