// Runs a campaign, and shrinks and saves what fails.
import { randomInt } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { UsageError } from '../../../../semantics/base/support.js';
import type { Found } from '../../../fuzz/campaign.js';
import { coverageOf } from '../../../fuzz/coverage.js';
import { featuresOf } from '../../../fuzz/features.js';
import { countStatements } from '../../../fuzz/programs/reductions.js';
import { recordOf } from '../../../fuzz/saved.js';
import { shrinking, type Failing } from '../../../fuzz/shrink.js';
import { textOf, type Setup } from '../../../fuzz/subject.js';
import { counted } from '../../../outputs/wording.js';
import type { FuzzFlags } from './flags.js';
import { writeOutputs } from '../files.js';
import { requestOf } from '../options.js';
import { EXIT, setStatus } from '../status.js';
import { printable, say, sayJson } from '../terminal.js';
import { runInThreads } from './pool.js';
import { describeTrial, Progress, sayCoverage, sayIndented } from './report.js';

const DEFAULT_RUNS = 1000;
const LAST_NUMBER = 2 ** 32;

const quoted = (word: string) =>
  /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** The first Ctrl-C ends the present stage, and a second one the process. */
async function untilInterrupted<T>(work: (stop: AbortController) => Promise<T>): Promise<T> {
  const stop = new AbortController();
  const interrupt = () => stop.abort();
  process.once('SIGINT', interrupt);
  try {
    return await work(stop);
  } finally {
    process.off('SIGINT', interrupt);
  }
}

async function smallest(found: Failing, setup: Setup, stop: AbortSignal): Promise<Failing> {
  let best = found;
  for (best of shrinking(found, setup)) {
    await setImmediate();
    if (stop.aborted) break;
  }
  return best;
}

function save(failing: Failing, name: string, flags: FuzzFlags, { target }: Setup) {
  const file = join(flags.out, `${name}.pas`);
  const command = `pas48 fuzz --replay ${quoted(file)}`;
  const { program, failure } = failing;
  const source = textOf(program);
  if (!flags.json) {
    say(printable(`FAILURE (${describeTrial(failure.trial)}): ${failure.summary}`));
    sayIndented(source);
  }
  try {
    mkdirSync(flags.out, { recursive: true });
  } catch (error) {
    throw new UsageError(`cannot make ${flags.out}: ${(error as Error).message}`);
  }
  writeOutputs([
    { path: file, content: source },
    { path: join(flags.out, `${name}.json`), content: recordOf(failing, flags, target, command) },
  ]);
  if (!flags.json) say(printable(`replay it with: ${command}`));
  const statements = typeof program === 'string' ? undefined : countStatements(program);
  return { file, oracle: failure.trial.oracle, summary: failure.summary, statements };
}

/** Campaigns for different compilers can share a folder. */
function nameFor({ number }: Found, seed: number, { target, language }: Setup): string {
  const extensions = language?.extensions.map(({ name }) => name) ?? [];
  return [target.chip.name, ...extensions, seed, number].join('-').replace(/[^\w-]/g, '_');
}

export async function fuzz(flags: FuzzFlags): Promise<void> {
  if (flags.shard && flags.seed === undefined) {
    throw new UsageError('--shard needs --seed, so that the shards are parts of one campaign');
  }
  const { chip, isa, extension, time, shard = { index: 1, count: 1 } } = flags;
  const { target, language } = await requestOf({ chip, isa, extension });
  const setup = { target, language };
  const seed = flags.seed ?? randomInt(1_000_000);

  const progress = new Progress();
  const tally = await untilInterrupted((stop) => {
    if (!flags.json) say(`seed ${seed}, chip ${target.chip.name}`);
    return runInThreads(
      { campaign: { seed, oracles: flags.oracle }, flags: { chip, isa, extension } },
      {
        workers: flags.workers ?? availableParallelism(),
        first: shard.index - 1,
        stride: shard.count,
        end: flags.runs ?? (time ? LAST_NUMBER : DEFAULT_RUNS),
        mostFailures: flags.failures,
        stop: stop.signal,
        onProgress(soFar) {
          progress.show(soFar);
          if (time && progress.seconds >= time) stop.abort();
        },
      },
    ).finally(() => progress.clear());
  });
  const seconds = Number(progress.seconds.toFixed(2));

  if (tally.failures.length > 0) setStatus(EXIT.failed);
  const saved: ReturnType<typeof save>[] = [];
  await untilInterrupted(async ({ signal }) => {
    for (const found of tally.failures) {
      if (!flags.json) say(`program ${found.number} fails; shrinking it`);
      const failing = signal.aborted ? found : await smallest(found, setup, signal);
      saved.push(save(failing, nameFor(found, seed, setup), flags, setup));
    }
  });

  const { programs } = tally;
  const result = {
    seed,
    programs,
    failures: saved.length,
    seconds,
    meanBytes: Math.round(tally.bytes / Math.max(programs, 1)),
    passed: Object.fromEntries([...tally.passed].sort()),
    discarded: Object.fromEntries([...tally.discarded].sort()),
    leftOut: featuresOf(target).absent,
    coverage: coverageOf(tally.reached, setup),
    saved,
  };
  if (flags.json) return sayJson(result);
  const counts = (record: object) =>
    Object.entries(record).map(([name, times]) => `${name} ${times}`);
  const discarded = [...tally.discarded.values()].reduce((sum, times) => sum + times, 0);
  say(`passed: ${counts(result.passed).join(', ') || 'nothing'}`);
  say(`replaced, as undefined or too large: ${counted(discarded, 'program')}`);
  if (result.leftOut.length > 0)
    say(`left out, as they do not compile: ${result.leftOut.join(', ')}`);
  sayCoverage(result.coverage, flags.coverage === true);
  say(
    `${counted(programs, 'program')} of ${result.meanBytes} bytes on average in ${seconds} s: ${counted(saved.length, 'failure')}`,
  );
}
