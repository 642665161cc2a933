// pas48 asm and pas48 disasm
import type { Command } from 'commander';
import { readText, withExtension } from '../files.js';
import {
  addDialectOption,
  addObjectOptions,
  checkPaths,
  deliver,
  dialectOf,
  formatOf,
  isStandardOutput,
  objectFile,
  readObjectFile,
  showPages,
  type DialectFlags,
  type ObjectFlags,
} from '../objects.js';
import { addTargetOptions, targetOf, type TargetFlags } from '../options.js';
import { isPascalFile } from '../sources.js';
import { EXIT, setStatus } from '../status.js';
import { advise, showProblems } from '../terminal.js';

async function asm(file: string, flags: TargetFlags & ObjectFlags): Promise<void> {
  const { assemble } = await import('../../../assembler/assemble.js');
  const path = flags.output ?? withExtension(file, formatOf(flags));
  checkPaths([path], [file]);
  const keepsChip = flags.chip !== undefined;
  const { source, problems, image, target } = assemble(readText(file), await targetOf(flags), {
    keepsChip,
  });
  showProblems(file, source, problems);
  if (!image && isPascalFile(file))
    advise(`${file} was read as assembly source. Pascal/48 is for "pas48 build".`);
  if (!image) return setStatus(EXIT.failed);
  deliver([{ path, content: objectFile(image, flags) }]);
  if (!isStandardOutput(path)) showPages(path, image, target.chip.romBytes, target.machine);
}

async function disasm(
  file: string,
  flags: TargetFlags & DialectFlags & ObjectFlags,
): Promise<void> {
  const { disassemblyText } = await import('../../../assembler/writer.js');
  const path = flags.output ?? '-';
  checkPaths([path], [file]);
  const [target, dialect] = [await targetOf(flags), await dialectOf(flags)];
  const image = await readObjectFile(file, target);
  if (image) deliver([{ path, content: disassemblyText(image, target, dialect) }]);
}

export function addAsm(program: Command): void {
  const assembler = program.command('asm').description('assemble to an object file');
  addTargetOptions(addObjectOptions(assembler)).argument('<file>', 'assembly source').action(asm);

  const disassembler = program.command('disasm').description('print an object file as assembly');
  addTargetOptions(addDialectOption(disassembler))
    .argument('<file>', 'Intel HEX, or a .bin file that begins at address 0')
    .option('-o, --output <file>', 'the assembly file (default: standard output)')
    .action(disasm);
}
