// pas48 passes
import type { Command } from 'commander';
import { addCompileOptions, repeated, requestOf, type CompileFlags } from '../options.js';
import { say } from '../terminal.js';

interface PassesFlags extends CompileFlags {
  readonly after?: readonly string[];
  readonly rules?: boolean;
}

async function passes(file: string | undefined, flags: PassesFlags): Promise<void> {
  const { firedRules, passList, Study } = await import('../../../outputs/passReport.js');
  if (file === undefined) return say(passList().join('\n'));
  const { compileFile } = await import('../sources.js');
  const { compileText } = await import('../../../compiler/compile.js');
  const study = new Study(flags.after ?? []);
  const request = await requestOf({ ...flags, optimise: true });
  const optimiser = { ...request.optimiser, observe: study.observe, checksEachPass: true };
  const compilation = compileFile(file, { ...request, optimiser });

  // A program that does not fit is worth looking at too.
  const lines = study.programs(compilation);
  if (flags.rules) lines.push(...firedRules(compilation));
  if (compilation.image && !flags.after && !flags.rules) {
    const plain = compileText(compilation.source.text, { ...request, optimise: false }).image;
    const without = plain ? `${plain.size} without` : 'and the program does not build without';
    lines.push(...study.savings(), `${compilation.image.size} bytes with -O, ${without}`);
  }
  if (lines.length > 0) say(lines.join('\n').trimEnd());
}

export function addPasses(program: Command): void {
  addCompileOptions(program.command('passes'))
    .description('show what each pass of -O saves in a program, or list the passes')
    .argument('[file]', 'a Pascal/48 source')
    .option(
      '--after <pass>',
      "print the program after a pass, 'translate' or 'select' (repeatable)",
      repeated(String),
    )
    .option('--rules', 'list the rules that fired')
    .action(passes);
}
