// What a session runs: an image, with what is known of its source.
import type { Source } from '../../semantics/base/source.js';
import { DEFAULT_SETTINGS } from '../../semantics/syntax/options.js';
import type { Compilation } from '../compiler/compile.js';
import type { Emulator } from '../emulator/emulator.js';
import type { Image } from '../machine/code.js';
import type { Target } from '../machine/target.js';
import { sourceMap, type SourceMap } from '../outputs/sourceMap.js';
import { scopesOf, type Scope } from '../outputs/symbols.js';

export interface DebugInfo {
  readonly source: Source;
  readonly map: SourceMap;
  /** The program and then its procedures. */
  readonly scopes: readonly Scope[];
}

export interface Program {
  readonly image: Image;
  readonly target: Target;
  readonly cyclesPerSecond: number;
  /** Absent for an object file. */
  readonly debug?: DebugInfo;
}

export function bareProgram(
  image: Image,
  target: Target,
  crystalHertz = DEFAULT_SETTINGS.crystalHertz,
): Program {
  return { image, target, cyclesPerSecond: crystalHertz / target.chip.clocksPerCycle };
}

/** `image` is the compilation's own, with whatever has been linked to it. */
export function compiledProgram(compilation: Compilation, image: Image): Program {
  const { source, target, options } = compilation;
  return {
    ...bareProgram(image, target, options.latest.crystalHertz),
    debug: { source, map: sourceMap(compilation), scopes: scopesOf(compilation) },
  };
}

/** Absent for an undefined opcode. */
export const formAt = ({ target, rom }: Emulator, at: number) => target.byOpcode[rom[at] ?? 0];

export const lineAt = ({ debug }: Program, address: number) => debug?.map.at(address)?.line;

/** The procedure that an instruction was written in, even if the optimiser has moved it elsewhere. */
export function scopeAt({ debug }: Program, address: number): Scope | undefined {
  const piece = debug?.map.at(address);
  if (piece?.line === undefined) return undefined;
  const { start } = piece.content.site.span;
  return debug?.scopes.findLast(({ routine: { span } }) => span.start <= start && start < span.end);
}
