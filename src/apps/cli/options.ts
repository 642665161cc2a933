// The options that several commands share.
import { InvalidArgumentError, type Command } from 'commander';
import type { Request } from '../../compiler/compile.js';
import { requestFrom, targetFrom } from '../../compiler/request.js';
import type { Target } from '../../machine/target.js';
import { loadExtensions } from './extensions.js';
import { tablesIn } from './isaFolder.js';

export interface TargetFlags {
  readonly chip?: string;
  readonly isa?: string;
}

export interface CompileFlags extends TargetFlags {
  readonly optimise?: boolean;
  readonly skipPass?: readonly string[];
  readonly options?: string;
  readonly columns?: number | 'all';
  readonly extension?: readonly string[];
}

/** Reads a whole number, in decimal or with 0x or 0b. */
export function integerIn(low: number, high: number): (text: string) => number {
  return (text) => {
    const value = /^(\d+|0x[\da-f]+|0b[01]+)$/i.test(text) ? Number(text) : NaN;
    if (value >= low && value <= high) return value;
    throw new InvalidArgumentError(`Give a whole number from ${low} to ${high}.`);
  };
}

export const repeated =
  <T>(read: (text: string) => T) =>
  (text: string, earlier: readonly T[] = []) => [...earlier, read(text)];

export function addTargetOptions(command: Command): Command {
  return command
    .option('--chip <name>', 'the chip (default: the first of the chip table)')
    .option('--isa <folder>', "machine tables of your own, as 'pas48 isa init' makes them");
}

export function addCompileOptions(command: Command): Command {
  return addTargetOptions(command)
    .option('-O, --optimise', 'make the code as small as possible')
    .option('--skip-pass <name>', 'leave a pass out of -O (repeatable)', repeated(String))
    .option('--options <list>', "starting values of the compiler options, as in 'A+,I+,P48'")
    .option('--extension <name|module>', 'extend the language (repeatable)', repeated(String))
    .option('--columns <n|all>', 'how many columns of each line to read (default: 72)', (text) =>
      text === 'all' ? text : integerIn(1, 1_000_000)(text),
    );
}

export async function targetOf(flags: TargetFlags): Promise<Target> {
  return targetFrom({ ...flags, isa: await tablesIn(flags.isa) });
}

export async function requestOf(flags: CompileFlags): Promise<Request> {
  return requestFrom({
    ...flags,
    isa: await tablesIn(flags.isa),
    skipPasses: flags.skipPass,
    extensions: await loadExtensions(flags.extension ?? []),
  });
}
