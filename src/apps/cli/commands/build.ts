// pas48 build and pas48 check
import type { Command } from 'commander';
import { UsageError } from '../../../../semantics/base/support.js';
import type { Dialect } from '../../../assembler/dialects.js';
import type { Compilation, Request } from '../../../compiler/compile.js';
import type { LinkFile } from '../../../outputs/link/link.js';
import { reportFailure } from '../failures.js';
import { readText, withExtension, type Output } from '../files.js';
import {
  addDialectOption,
  addObjectOptions,
  checkPaths,
  deliver,
  dialectOf,
  formatOf,
  isStandardOutput,
  objectFile,
  type DialectFlags,
  type ObjectFlags,
} from '../objects.js';
import { addCompileOptions, repeated, requestOf, type CompileFlags } from '../options.js';
import { compileFile, isHexFile } from '../sources.js';
import { EXIT, setStatus } from '../status.js';
import { showReport, showSummary } from '../summary.js';
import { showProblems } from '../terminal.js';

interface BuildFlags extends CompileFlags, ObjectFlags, DialectFlags {
  readonly listing?: string;
  readonly asm?: string;
  readonly link?: readonly string[];
  readonly json?: boolean;
}

/** What is the same for every source of one command. */
interface Job {
  readonly flags: BuildFlags;
  readonly request: Request;
  readonly dialect?: Dialect;
  readonly links: readonly LinkFile[];
  readonly writes: boolean;
}

const objectPath = (file: string, flags: BuildFlags) =>
  flags.output ?? withExtension(file, formatOf(flags));

const namedOutputs = ({ output, listing, asm }: BuildFlags) =>
  [output, listing, asm].filter((path) => path !== undefined);

function checkUsage(files: readonly string[], flags: BuildFlags): void {
  const { output, listing, asm, link = [], extension = [], json } = flags;
  const single = Object.entries({ '-o': output, '--listing': listing, '--asm': asm });
  const [flag] = single.find(([, path]) => path !== undefined) ?? [];
  if (flag && files.length > 1) throw new UsageError(`${flag} takes a single source`);
  if (json && namedOutputs(flags).some(isStandardOutput))
    throw new UsageError('--json needs standard output for itself');
  const objects = output === undefined ? files.map((file) => objectPath(file, flags)) : [];
  checkPaths([...objects, ...namedOutputs(flags)], [...files, ...link, ...extension]);
}

async function linked(compiled: Compilation, { links, flags }: Job) {
  if (!compiled.image || links.length === 0) return { image: compiled.image, files: [] };
  const { link } = await import('../../../outputs/link/link.js');
  const result = link(compiled, links, flags.fill);
  for (const { name, source, problems } of result.files) showProblems(name, source, problems);
  if (!result.image) setStatus(EXIT.failed);
  return result;
}

/** Of a source with errors there is only the listing, which is where they are shown. */
async function outputsOf(
  file: string,
  program: Compilation,
  { flags, dialect }: Job,
): Promise<Output[]> {
  const { image } = program;
  const outputs: Output[] = [];
  if (image) outputs.push({ path: objectPath(file, flags), content: objectFile(image, flags) });
  if (image && flags.asm) {
    const { assemblyText } = await import('../../../outputs/assemblyFile.js');
    outputs.push({ path: flags.asm, content: assemblyText(program, dialect) });
  }
  if (flags.listing) {
    const { listingText } = await import('../../../outputs/listing/listing.js');
    outputs.push({ path: flags.listing, content: listingText(program, flags.fill) });
  }
  return outputs;
}

async function buildFile(file: string, job: Job): Promise<void> {
  const { flags, request, writes } = job;
  const compiled = compileFile(file, request);
  const { image, files } = await linked(compiled, job);
  const program = { ...compiled, image };
  const failedToLink = compiled.image && !image;
  if (writes && !failedToLink) deliver(await outputsOf(file, program, job));
  if (flags.json) await showReport({ file, program, linkedFiles: files });
  else if (writes && image && !namedOutputs(flags).some(isStandardOutput))
    showSummary(program, objectPath(file, flags), image);
}

async function build(files: readonly string[], flags: BuildFlags, writes: boolean): Promise<void> {
  // Commander reads -O2 as -O and a file named -2.
  if (flags.optimise && files.some((file) => /^-\d$/.test(file)))
    throw new UsageError('-O takes no level');
  if (writes) checkUsage(files, flags);
  const job: Job = {
    flags,
    writes,
    request: await requestOf(flags),
    dialect: (flags.asm ?? flags.dialect) === undefined ? undefined : await dialectOf(flags),
    links: (flags.link ?? []).map((name) => ({
      name,
      text: readText(name),
      isHex: isHexFile(name),
    })),
  };
  // A file that fails does not stop the others.
  for (const file of files) await buildFile(file, job).catch(reportFailure);
}

function addBuildOptions(command: Command): Command {
  addObjectOptions(addCompileOptions(command))
    .argument('<file...>', 'Pascal/48 sources')
    .option('--listing <file>', 'write the listing, also if there are errors')
    .option('--asm <file>', 'write assembly source that gives the same object file');
  return addDialectOption(command)
    .option(
      '--link <file>',
      'fill EXTERNAL procedures from assembly or HEX (repeatable)',
      repeated(String),
    )
    .option('--json', 'print diagnostics, sizes, symbols and a source map, a line for each source');
}

export function addBuild(program: Command): void {
  addBuildOptions(program.command('build').description('compile to an object file')).action(
    (files: string[], flags: BuildFlags) => build(files, flags, true),
  );
  addBuildOptions(program.command('check').description('compile, and write nothing')).action(
    (files: string[], flags: BuildFlags) => build(files, flags, false),
  );
}
