// The library. All that is exported here is a promise to users; docs/library.md describes it.
import { UsageError } from '../semantics/base/support.js';
import { decode } from '../semantics/syntax/decoding.js';
import { compileText } from './compiler/compile.js';
import { diagnose, type Diagnostic } from './compiler/diagnostics.js';
import {
  requestFrom,
  targetFrom,
  type CompileOptions,
  type TargetOptions,
} from './compiler/request.js';
import {
  DEFAULT_CYCLES,
  runImage,
  type Input,
  type RunResult,
  type Write,
} from './emulator/run.js';
import type { Image } from './machine/code.js';
import type { Tables as Isa } from './machine/instructionSet.js';
import { withRam } from './machine/target.js';

export { toBinary } from './outputs/binary.js';
export { fromHex, HexError, toHex } from './outputs/intelHex.js';
export { loadIsa } from './tables/loadIsa.js';
export { UsageError };
export type { CompileOptions, Diagnostic, Image, Input, Isa, RunResult, Write };

export interface Compiled {
  readonly ok: true;
  readonly diagnostics: readonly Diagnostic[];
  readonly image: Image;
  readonly chip: string;
  /** The tables that it was compiled with, if they were not the built-in ones. */
  readonly isa?: Isa;
  /** The RAM that the program needs: the chip's own, or what option D asks for. */
  readonly ramBytes: number;
}

export interface Refused {
  readonly ok: false;
  readonly diagnostics: readonly Diagnostic[];
}

export interface RunOptions extends TargetOptions {
  /** It stops at the first instruction boundary at or after this many machine cycles. */
  readonly cycles?: number;
  readonly inputs?: readonly Input[];
}

/** Faults in the source are diagnostics. Only a wrong option throws, with a UsageError. */
export function compile(
  source: string | Uint8Array,
  options: CompileOptions = {},
): Compiled | Refused {
  const compilation = compileText(
    typeof source === 'string' ? source : decode(source),
    requestFrom(options),
  );
  const { image, target, problems } = compilation;
  const diagnostics = problems.map((problem) => diagnose(problem, compilation.source));
  if (!image) return { ok: false, diagnostics };
  return {
    ok: true,
    diagnostics,
    image,
    chip: target.chip.name,
    isa: options.isa,
    ramBytes: target.chip.ramBytes,
  };
}

/** Runs a compiled program on its own chip, or an image on the chip that the options name. */
export function run(program: Compiled | Image, options: RunOptions = {}): RunResult {
  const { cycles = DEFAULT_CYCLES, inputs = [] } = options;
  if (!('ok' in program)) return runImage(program, targetFrom(options), cycles, inputs);
  if (!program.ok) throw new UsageError('a program with errors cannot be run');
  const target = withRam(
    targetFrom({ chip: program.chip, isa: program.isa, ...options }),
    program.ramBytes,
  );
  return runImage(program.image, target, cycles, inputs);
}
