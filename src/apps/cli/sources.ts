// Reads a program for a command, and shows what is wrong with it.
import { Source } from '../../../semantics/base/source.js';
import { compileText, type Compilation, type Request } from '../../compiler/compile.js';
import type { Image } from '../../machine/code.js';
import type { Target } from '../../machine/target.js';
import { fromHex, HexError } from '../../outputs/intelHex.js';
import { readText } from './files.js';
import { EXIT, setStatus } from './status.js';
import { advise, showProblems } from './terminal.js';

export const isPascalFile = (file: string) => /\.pas$/i.test(file);
const isAssemblyFile = (file: string) => /\.(asm|a48|s)$/i.test(file);
export const isHexFile = (file: string) => /\.(hex|ihx)$/i.test(file);

export function compileFile(file: string, request: Request): Compilation {
  const compilation = compileText(readText(file), request);
  showProblems(file, compilation.source, compilation.problems);
  if (!compilation.image) setStatus(EXIT.failed);
  if (!compilation.unit && isAssemblyFile(file))
    advise(`${file} was read as Pascal/48. Assembly source is for "pas48 asm" and --link.`);
  return compilation;
}

export async function readHexFile(file: string, { machine }: Target): Promise<Image | undefined> {
  const text = readText(file);
  try {
    return fromHex(text, machine.memories.find(({ role }) => role === 'program')?.size);
  } catch (error) {
    if (!(error instanceof HexError)) throw error;
    const { assemblyProblem, FILE_START } = await import('../../assembler/messages.js');
    const source = new Source(text);
    const line = source.lines[error.line - 1] ?? FILE_START;
    showProblems(file, source, [assemblyProblem('badHex', line, error.message)]);
    setStatus(EXIT.failed);
    return undefined;
  }
}
