// Reads what `pas48 run` is given, and shows what is wrong with it.
import { Source } from '../../../../semantics/base/source.js';
import { UsageError } from '../../../../semantics/base/support.js';
import { Options } from '../../../../semantics/syntax/options.js';
import type { Compilation, Request } from '../../../compiler/compile.js';
import { bareProgram, compiledProgram, type Program } from '../../../debugger/program.js';
import { signalsNamed, type Signal } from '../../../debugger/signals.js';
import { cuesFor, lastCycleOf } from '../../../debugger/stimulus/schedule.js';
import { readStimulus, type Cue } from '../../../debugger/stimulus/stimulus.js';
import { parseSignalName } from '../../../debugger/stimulus/syntax.js';
import { variablesOf } from '../../../debugger/variables.js';
import { DEFAULT_CYCLES } from '../../../emulator/run.js';
import { withRam } from '../../../machine/target.js';
import { link } from '../../../outputs/link/link.js';
import type { RunFlags } from './flags.js';
import { readText } from '../files.js';
import { isBinaryFile, readObjectFile } from '../objects.js';
import { requestOf } from '../options.js';
import { compileFile, isHexFile } from '../sources.js';
import { EXIT, setStatus } from '../status.js';
import { showProblems } from '../terminal.js';

export interface Job {
  readonly file: string;
  readonly flags: RunFlags;
  readonly program: Program;
  /** Absent for an object file. */
  readonly compilation?: Compilation;
  readonly stimulus?: Source;
  /** Those of --set, and then the stimulus file's. */
  readonly cues: readonly Cue[];
  readonly watched: readonly Signal[];
  /** The cycle at which the run is to stop. */
  readonly limit: number;
}

type Loaded = Pick<Job, 'program' | 'compilation'>;

/** An object file does not say its crystal or its RAM, so the options do. */
async function loadObject(
  file: string,
  { target, options = '' }: Request,
): Promise<Loaded | undefined> {
  const asked = new Options();
  const [wrong] = options === '' ? [] : asked.apply(options, () => ({ start: 0, end: 0 }));
  if (wrong) throw new UsageError(`--options: ${wrong.message}`);
  const { crystalHertz, ramBytes = 0 } = asked.latest;
  const image = await readObjectFile(file, target);
  return image && { program: bareProgram(image, withRam(target, ramBytes), crystalHertz) };
}

function loadSource(file: string, request: Request, links: readonly string[]): Loaded | undefined {
  const compilation = compileFile(file, request);
  if (!compilation.image) return undefined;
  const offered = links.map((name) => ({ name, text: readText(name), isHex: isHexFile(name) }));
  const { image, files } =
    offered.length > 0 ? link(compilation, offered) : { ...compilation, files: [] };
  for (const { name, source, problems } of files) showProblems(name, source, problems);
  return image && { program: compiledProgram(compilation, image), compilation };
}

function watchedSignals(lists: readonly string[], program: Program): Signal[] {
  const signals = lists
    .flatMap((list) => list.split(','))
    .flatMap((text) => {
      const name = parseSignalName(text.trim());
      if (name) return signalsNamed(name, program.target, variablesOf(program));
      throw new UsageError(`cannot watch '${text}': write a name, as in COUNT, DIGITS[2] or P1.7`);
    });
  return [...new Map(signals.map((signal) => [signal.name, signal])).values()];
}

/** Undefined after errors, which have been shown. */
export async function loadJob(file: string, flags: RunFlags): Promise<Job | undefined> {
  const isObject = isHexFile(file) || isBinaryFile(file);
  if (isObject && (flags.link || flags.interpret))
    throw new UsageError(
      `${flags.link ? '--link' : '--interpret'} needs a source, not an object file`,
    );
  const request = await requestOf(flags);
  const loaded = isObject
    ? await loadObject(file, request)
    : loadSource(file, request, flags.link ?? []);
  if (!loaded) return void setStatus(EXIT.failed);
  const { program } = loaded;

  const stimulus = flags.stimulus === undefined ? undefined : new Source(readText(flags.stimulus));
  const { cues = [], problems = [] } = stimulus ? readStimulus(stimulus, program) : {};
  if (stimulus && problems.length > 0) {
    showProblems(flags.stimulus ?? '', stimulus, problems);
    return void setStatus(EXIT.failed);
  }
  return {
    ...loaded,
    file,
    flags,
    stimulus,
    cues: [...cuesFor(flags.set ?? [], program.target), ...cues],
    watched: watchedSignals(flags.watch ?? [], program),
    limit: flags.cycles ?? lastCycleOf(cues) + DEFAULT_CYCLES,
  };
}
