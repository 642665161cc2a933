// What the commands that write an object file have in common.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Option, type Command } from 'commander';
import { UsageError } from '../../../semantics/base/support.js';
import type { Dialect } from '../../assembler/dialects.js';
import type { Image } from '../../machine/code.js';
import type { Machine } from '../../machine/machine.js';
import { programBytes } from '../../machine/reach.js';
import type { Target } from '../../machine/target.js';
import { toBinary } from '../../outputs/binary.js';
import { toHex } from '../../outputs/intelHex.js';
import { bytesPerPage } from '../../outputs/usage.js';
import { checkOutputs, readBytes, readText, writeOutputs, type Output } from './files.js';
import { integerIn } from './options.js';
import { isPascalFile, readHexFile } from './sources.js';
import { printable, say } from './terminal.js';

export interface ObjectFlags {
  readonly output?: string;
  readonly format?: 'hex' | 'bin';
  readonly fill?: number;
}

export interface DialectFlags {
  readonly dialect?: string;
  readonly isa?: string;
}

const BAR_WIDTH = 32;

export function addObjectOptions(command: Command): Command {
  const format = new Option(
    '--format <format>',
    'of the object file (default: hex, or bin for -o NAME.bin)',
  );
  return command
    .option('-o, --output <file>', 'the object file (default: beside the source)')
    .addOption(format.choices(['hex', 'bin']))
    .option('--fill <byte>', 'the value of unplaced bytes (default: 0)', integerIn(0, 255));
}

export function addDialectOption(command: Command): Command {
  return command.option(
    '--dialect <name>',
    'the assembler to write for: as (default), asm48, naken, sbasm',
  );
}

export const isBinaryFile = (file: string) => /\.bin$/i.test(file);

/** Undefined after an error in a HEX file, which has been shown. */
export async function readObjectFile(file: string, target: Target): Promise<Image | undefined> {
  if (!isBinaryFile(file)) return readHexFile(file, target);
  const bytes = readBytes(file);
  if (bytes.length <= programBytes(target.machine)) return new Map(bytes.entries());
  throw new UsageError(
    `${file} is larger than program memory, which has ${programBytes(target.machine)} bytes`,
  );
}

export const formatOf = ({ format, output = '' }: ObjectFlags) =>
  format ?? (isBinaryFile(output) ? 'bin' : 'hex');

export const objectFile = (image: Image, flags: ObjectFlags) =>
  formatOf(flags) === 'hex' ? toHex(image, flags.fill) : toBinary(image, flags.fill);

/** A folder of tables may bring dialects of its own. */
export async function dialectOf({ dialect, isa }: DialectFlags): Promise<Dialect> {
  const { dialectNamed, parseDialects } = await import('../../assembler/dialects.js');
  const file = isa === undefined ? undefined : join(isa, 'dialects.json');
  return dialectNamed(dialect, file && existsSync(file) ? parseDialects(readText(file), file) : []);
}

export const isStandardOutput = (path: string) => path === '-' || path === '/dev/stdout';

/** Refuses, before any work is done, outputs that would clash with an input or one another. */
export function checkPaths(outputs: readonly string[], inputs: readonly string[]): void {
  if (outputs.includes('')) throw new UsageError('the name of an output is empty');
  if (outputs.filter(isStandardOutput).length > 1)
    throw new UsageError('only one output can go to standard output');
  // As in `--listing *.pas`, where the file name was left out.
  const source = outputs.find(isPascalFile);
  if (source) throw new UsageError(`${source} is named like a source, and will not be written`);
  checkOutputs(
    outputs.filter((path) => !isStandardOutput(path)),
    inputs,
  );
}

export function deliver(outputs: readonly Output[]): void {
  writeOutputs(outputs.filter(({ path }) => !isStandardOutput(path)));
  for (const { path, content } of outputs)
    if (isStandardOutput(path)) process.stdout.write(content);
}

export function showPages(path: string, image: Image, romBytes: number, machine: Machine): void {
  const { pageBytes } = machine;
  say(`${printable(path)}: ${image.size} of ${romBytes} bytes`);
  for (const [page, used] of bytesPerPage(image, romBytes, machine).entries()) {
    const bar = '#'.repeat(Math.ceil((used / pageBytes) * BAR_WIDTH)).padEnd(BAR_WIDTH, '.');
    const place = page * pageBytes < romBytes ? '' : '  off the chip';
    say(
      `  page ${String(page).padEnd(2)} ${bar}  ${String(used).padStart(3)}/${pageBytes}${place}`,
    );
  }
}
