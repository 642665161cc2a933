// pas48 fuzz
import { InvalidArgumentError, Option, type Command } from 'commander';
import { ORACLES, type Oracle } from '../../../fuzz/names.js';
import type { FuzzFlags } from '../fuzz/flags.js';
import { addTargetOptions, integerIn, repeated } from '../options.js';

const LARGEST = 2 ** 32 - 1;
const SECONDS: Readonly<Record<string, number>> = { '': 1, s: 1, m: 60, h: 3600 };

function readTime(text: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)([smh]?)$/.exec(text) ?? [];
  if (!(Number(amount) > 0)) throw new InvalidArgumentError('Give a time such as 30s, 10m or 2h.');
  return Number(amount) * (SECONDS[unit] ?? 1);
}

function readShard(text: string): FuzzFlags['shard'] {
  const [, index = NaN, count = NaN] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Write I/N with I from 1 to N, as in 2/4.');
}

function readOracle(text: string): Oracle {
  const oracle = ORACLES.find((name) => name === text);
  if (!oracle) throw new InvalidArgumentError(`The oracles are ${ORACLES.join(', ')}.`);
  return oracle;
}

export function addFuzz(program: Command): void {
  const replay = new Option('--replay <file>', 'check one saved case, or any .pas file').conflicts([
    'runs',
    'time',
    'shard',
    'workers',
    'failures',
    'out',
    'coverage',
  ]);
  addTargetOptions(
    program.command('fuzz').description('compare compiled random programs with the interpreter'),
  )
    .option('--extension <name|module>', 'extend the language (repeatable)', repeated(String))
    .option('--seed <n>', 'which programs to make (default: a random seed)', integerIn(0, LARGEST))
    .option(
      '--runs <n>',
      'how many (default: 1000, or no limit with --time)',
      integerIn(1, LARGEST),
    )
    .option('--time <time>', 'stop after this long: 30s, 10m, 2h', readTime)
    .option('--shard <i/n>', 'run only the i-th of n equal parts; needs --seed', readShard)
    .option('--workers <n>', 'how many threads (default: one for each core)', integerIn(1, 1024))
    .option(
      '--oracle <name>',
      `use only this check, on every program (repeatable): ${ORACLES.join(', ')}`,
      repeated(readOracle),
    )
    .option('--failures <n>', 'stop after this many', integerIn(1, LARGEST), 1)
    .option('--out <folder>', 'where failures are saved', 'fuzz-failures')
    .option('--coverage', 'list every rule and opcode that was never reached')
    .addOption(replay)
    .option('--json', 'print the result as JSON')
    .action(async (flags: FuzzFlags) => {
      if (flags.replay === undefined) await (await import('../fuzz/campaign.js')).fuzz(flags);
      else await (await import('../fuzz/replay.js')).replay(flags.replay, flags);
    });

  program
    .command('fuzz-worker', { hidden: true })
    .action(async () => (await import('../fuzz/worker.js')).serve());
}
