// pas48 run
import { InvalidArgumentError, Option, type Command } from 'commander';
import { UsageError } from '../../../../semantics/base/support.js';
import type { Input } from '../../../emulator/run.js';
import { checkPaths, isStandardOutput } from '../objects.js';
import { addCompileOptions, integerIn, repeated } from '../options.js';
import type { RunFlags } from '../running/flags.js';

const count = integerIn(0, Number.MAX_SAFE_INTEGER);

function readInput(text: string): Input {
  const [, name, value = '', cycle = '0'] = /^(\w+)=(\w+)(?:@(\w+))?$/.exec(text) ?? [];
  if (!name)
    throw new InvalidArgumentError(
      'Write NAME=VALUE or NAME=VALUE@CYCLE, as in P2=0x7f@1000. For single bits and real time, use --stimulus.',
    );
  return { name, value: count(value), cycle: count(cycle) };
}

function checkVcd(
  file: string,
  { vcd, vcdBits, stimulus, link = [], extension = [] }: RunFlags,
): void {
  if (vcd === undefined) {
    if (vcdBits) throw new UsageError('--vcd-bits needs --vcd');
    return;
  }
  if (isStandardOutput(vcd)) throw new UsageError('--vcd needs a file of its own');
  checkPaths([vcd], [file, ...link, ...extension, ...(stimulus === undefined ? [] : [stimulus])]);
}

async function run(file: string, flags: RunFlags): Promise<void> {
  checkVcd(file, flags);
  const job = await (await import('../running/load.js')).loadJob(file, flags);
  if (!job) return;
  if (flags.interpret) (await import('../running/interpret.js')).interpretJob(job);
  else await (await import('../running/emulate.js')).emulate(job);
}

export function addRun(program: Command): void {
  const interpret = new Option(
    '--interpret',
    'run the source on the reference interpreter instead',
  );
  addCompileOptions(
    program.command('run').description('run a source or an object file on the emulator'),
  )
    .argument('<file>', 'a .pas, .hex or .bin file')
    .option(
      '--link <file>',
      'fill EXTERNAL procedures from assembly or HEX (repeatable)',
      repeated(String),
    )
    .option(
      '--cycles <n>',
      'stop after this many machine cycles (default: a million, past the last time of --stimulus)',
      count,
    )
    .option(
      '--set <input>',
      'drive a port or pin from a cycle on: P2=0x7f@1000 (repeatable)',
      repeated(readInput),
    )
    .option('--stimulus <file>', 'drive ports and pins from a file, and check its expectations')
    .option(
      '--watch <names>',
      'show each change of these variables, also in --vcd',
      repeated(String),
    )
    .option(
      '--break <place>',
      'stop at a line, a procedure or a 0x address (repeatable)',
      repeated(String),
    )
    .option('--trace', 'show each source line, with its instructions and what they change')
    .option(
      '--profile',
      'show cycles by procedure and line, the longest handler, and lines never run',
    )
    .option('--vcd <file>', 'write the ports and pins as a waveform')
    .option('--vcd-bits', 'give each bit a wire of its own in --vcd, as PulseView needs')
    .option('-q, --quiet', 'do not show writes and changes as they happen')
    .addOption(interpret.conflicts(['link', 'watch', 'break', 'trace', 'profile', 'vcd']))
    .option('--json', 'print the final state and every write as JSON')
    .action(run);
}
