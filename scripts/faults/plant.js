// Plants faults in the compiler, one at a time and only in memory, and shows that the fuzzer finds
// them. Run it after `npm run build`:
//
//   node scripts/faults/plant.js [--seed N] [--runs N] [--only TEXT] [--show] [--check]
import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs, promisify } from 'node:util';
import { build } from 'esbuild';
import { FAULTS } from './faults.js';

const LEAST_CAUGHT = 0.95;
const MOST_STATEMENTS = 10;
/** Faults in the tables need no bundle of their own, so several share one warm process. */
const TABLE_FAULTS_TO_A_JOB = 7;

const { values: flags } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    runs: { type: 'string', default: '2000' },
    only: { type: 'string', default: '' },
    show: { type: 'boolean' },
    check: { type: 'boolean' },
  },
});

function planted(file, name, from, to) {
  const escaped = from.replace(/[.*+?^${}()|[\]\\]/g, '\\$&').replace(/\s+/g, '\\s+');
  const parts = (existsSync(file) ? readFileSync(file, 'utf8') : '').split(new RegExp(escaped));
  if (parts.length === 2) return parts.join(to);
  console.error(`${file}: "${name}" no longer applies: "${from}" occurs ${parts.length - 1} times`);
  process.exitCode = 2;
  return undefined;
}

const faults = Object.entries(FAULTS)
  .flatMap(([area, files]) =>
    Object.entries(files).flatMap(([file, rows]) =>
      rows.map(([name, from, to, chip]) => ({
        area,
        file,
        name,
        chip,
        text: planted(file, name, from, to),
      })),
    ),
  )
  .filter(({ area, file, name }) => `${area} ${file} ${name}`.includes(flags.only));
if (process.exitCode || flags.check) process.exit();
if (faults.length === 0) throw new Error(`no fault matches "${flags.only}"`);

const folder = mkdtempSync(join(tmpdir(), 'pas48-faults-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
let bundles = 0;

async function bundle(fault) {
  const outfile = join(folder, `${bundles++}.cjs`);
  const setup = (bundler) =>
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) =>
      fault && path === resolve(fault.file) ? { contents: fault.text, loader: 'ts' } : undefined,
    );
  await build({
    entryPoints: ['scripts/faults/hunter.js'],
    bundle: true,
    platform: 'node',
    outfile,
    logLevel: 'error',
    plugins: [{ name: 'plant', setup }],
  });
  return outfile;
}

async function ask(hunter, orders) {
  const running = promisify(execFile)(process.execPath, [
    '--max-semi-space-size=32',
    '--single-threaded-gc',
    hunter,
  ]);
  running.child.stdin.end(JSON.stringify(orders));
  const { stdout } = await running;
  return stdout.trim().split('\n').map(JSON.parse);
}

function tablesWith({ file, text }) {
  return readdirSync('isa/mcs48', { recursive: true })
    .filter((name) => name.endsWith('.isa'))
    .map((name) => `isa/mcs48/${name.replaceAll('\\', '/')}`)
    .concat('isa/simplifications.isa')
    .map((name) => ({ name, text: name === file ? text : readFileSync(name, 'utf8') }));
}

const isInTables = ({ file }) => file.endsWith('.isa');
/** The generator of the tables reads this one, so they must be made again. */
const changesTables = (fault) => isInTables(fault) || fault.file === 'semantics/ir/operations.ts';

function report({ area, name, programs, statements, source, summary }) {
  const outcome = source ? `${String(statements).padStart(2)} statements` : 'SURVIVES';
  console.log(
    `${area.padEnd(11)} ${name.padEnd(44)} ${String(programs).padStart(4)} programs, ${outcome}`,
  );
  if (flags.show && source) console.log(`${summary}\n${source}`);
}

const sound = await bundle();
const inTables = faults.filter(isInTables);
const jobs = [];
while (inTables.length > 0) jobs.push(inTables.splice(0, TABLE_FAULTS_TO_A_JOB));
jobs.push(...faults.filter((fault) => !isInTables(fault)).map((fault) => [fault]));

const results = [];
async function work() {
  for (let job = jobs.shift(); job; job = jobs.shift()) {
    const orders = job.map((fault) => ({
      seed: Number(flags.seed),
      runs: Number(flags.runs),
      chip: fault.chip,
      files: changesTables(fault) ? tablesWith(fault) : undefined,
    }));
    const answers = await ask(isInTables(job[0]) ? sound : await bundle(job[0]), orders);
    const done = job.map((fault, index) => ({ ...fault, ...answers[index] }));
    done.forEach(report);
    results.push(...done);
  }
}
await Promise.all(Array.from({ length: availableParallelism() }, work));

// A program that fails without the fault too proves nothing.
const found = results.filter(({ source }) => source);
const replays = found.length > 0 ? await ask(sound, found) : [];
const caught = found.filter((_, index) => !replays[index].summary);
for (const { name } of found.filter((fault) => !caught.includes(fault))) {
  console.log(`the program for "${name}" fails on the sound compiler too`);
}
const sizes = caught.map(({ statements }) => statements).sort((a, b) => a - b);
const median = sizes[sizes.length >> 1];
console.log(`${caught.length} of ${results.length} faults caught; median ${median} statements`);
if (caught.length < LEAST_CAUGHT * results.length || median > MOST_STATEMENTS) process.exitCode = 1;
