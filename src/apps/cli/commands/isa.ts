// pas48 isa
import { existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { UsageError } from '../../../../semantics/base/support.js';
import type { Tables } from '../../../machine/instructionSet.js';
import { builtInTables } from '../../../tables/builtIn.js';
import { writeOutputs } from '../files.js';
import { checkFolder, shippedFiles, tableFiles, withoutFamily } from '../isaFolder.js';
import { EXIT, setStatus } from '../status.js';
import { printable, say, sayJson } from '../terminal.js';
import type { VerifyFlags } from '../verification.js';

interface IsaFlags {
  readonly isa?: string;
  readonly json?: boolean;
}

function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch {
    throw new UsageError(`cannot make the folder ${path}`);
  }
}

function init(folder: string): void {
  const outputs = shippedFiles().map(({ name, text }) => ({
    path: join(folder, withoutFamily(name)),
    content: text,
  }));
  const taken = outputs.find(({ path }) => existsSync(path));
  if (taken) throw new UsageError(`${taken.path} exists already, so nothing was written`);
  for (const { path } of outputs) makeFolder(dirname(path));
  writeOutputs(outputs);
  say(printable(`${folder}: ${outputs.length} tables; use them with --isa ${folder}`));
}

/** An action on the tables of a folder, which may be named with or without `--isa`. */
function onTables<Flags extends IsaFlags>(
  action: (tables: Tables, flags: Flags) => void | Promise<void>,
) {
  return async (named: string | undefined, flags: Flags) => {
    if (named !== undefined && flags.isa !== undefined) throw new UsageError('name one folder');
    const isa = named ?? flags.isa;
    const tables = isa === undefined ? builtInTables() : await checkFolder(isa);
    if (tables) await action(tables, { ...flags, isa });
    else setStatus(EXIT.failed);
  };
}

function check(
  { forms, chips, rules, pageRules, rewrites, simplifications }: Tables,
  { isa }: IsaFlags,
): void {
  const rows = (items: readonly { place: unknown }[]) =>
    new Set(items.map(({ place }) => JSON.stringify(place))).size;
  const counts = [
    `${rows(forms)} instructions`,
    `${rows(chips)} chips`,
    `${rows(rules)} selection rules`,
    `${rows(pageRules)} page rules`,
    `${rows(rewrites)} rewrite rules`,
    `${rows(simplifications)} simplifications`,
  ];
  say(`${printable(isa ?? 'the built-in tables')}: no faults in ${counts.join(', ')}`);
}

function chips(tables: Tables, { json }: IsaFlags): void {
  const rows = tables.chips.map(({ names, romBytes, ramBytes, clocksPerCycle, groups }) => {
    const added = tables.chipNames.filter(
      ({ group }) => group !== undefined && groups.includes(group),
    );
    const predeclared = added.map(({ name }) => name);
    return { names, romBytes, ramBytes, clocksPerCycle, groups, predeclared };
  });
  if (json) return sayJson(rows);
  const lines = [
    ['chip', 'ROM', 'RAM', 'clocks', 'instruction groups', 'adds'],
    ...rows.map((row) => [
      row.names.join(' '),
      ...[row.romBytes, row.ramBytes, row.clocksPerCycle].map(String),
      row.groups.join(' '),
      row.predeclared.join(' '),
    ]),
  ];
  const width = (column: number) => Math.max(...lines.map((line) => line[column]?.length ?? 0));
  for (const line of lines) {
    say(
      line
        .map((cell, column) => cell.padEnd(width(column)))
        .join('  ')
        .trimEnd(),
    );
  }
}

async function verify(tables: Tables, flags: VerifyFlags): Promise<void> {
  (await import('../verification.js')).verify(tables, flags);
}

async function reference(tables: Tables, { isa }: IsaFlags): Promise<void> {
  const { instructionReference } = await import('../../../tables/reference.js');
  const named =
    isa === undefined
      ? shippedFiles()
      : tableFiles(isa).map(({ name, text }) => ({ name: join(isa, name), text }));
  say(instructionReference(named, tables));
}

export function addIsa(program: Command): void {
  const isa = program.command('isa').description('copy, check and prove the machine tables');
  const onFolder = (name: string, description: string) =>
    isa
      .command(name)
      .description(description)
      .argument('[folder]', 'a folder of tables (default: the built-in ones)')
      .option('--isa <folder>', 'the same as the argument');

  isa
    .command('init')
    .description('copy the built-in tables into a folder')
    .argument('<folder>')
    .action(init);
  onFolder('check', 'report the faults in the tables').action(onTables(check));
  onFolder('verify', 'run every rule on the emulator, and compare it with its meaning')
    .option('--only <text>', 'the rules whose FILE:LINE or text contains this')
    .option('--quick', 'sample each rule that has more than 1,024 cases')
    .option('--json', 'print a verdict for each rule as JSON')
    .action(onTables(verify));
  onFolder('reference', 'print the instructions as a Markdown page').action(onTables(reference));
  onFolder('chips', 'list the chips').option('--json', 'as JSON').action(onTables(chips));
}
