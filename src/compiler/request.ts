// From what a user asks for, to what the compiler needs.
import { UsageError } from '../../semantics/base/support.js';
import type { Extension } from '../../semantics/extending/interface.js';
import type { Tables } from '../machine/instructionSet.js';
import { targetFor, type Target } from '../machine/target.js';
import { passNamed } from '../optimiser/passes.js';
import { builtInTables } from '../tables/builtIn.js';
import type { Request } from './compile.js';
import { languageFor } from './languages.js';

export interface TargetOptions {
  /** One of the names in the chip table. Its first row is the default. */
  readonly chip?: string;
  /** What `loadIsa` made of a folder of tables. The default is the built-in ones. */
  readonly isa?: Tables;
}

export interface CompileOptions extends TargetOptions {
  /** Make the code as small as possible, rather than as the 1984 compiler did. */
  readonly optimise?: boolean;
  /** Passes that `optimise` is to leave out, by the names that `pas48 passes` lists. */
  readonly skipPasses?: readonly string[];
  /** Starting values, as in an option comment: `B-,M11.0`. */
  readonly options?: string;
  /** How many columns of each line are read. The default is 72. */
  readonly columns?: number | 'all';
  /** The names of extensions that ship, and the default exports of others. */
  readonly extensions?: readonly (string | Extension)[];
}

export function targetFrom({ chip, isa }: TargetOptions): Target {
  return targetFor(isa ?? builtInTables(), chip);
}

function columnLimit(columns: CompileOptions['columns']): number | undefined {
  if (columns === 'all') return Infinity;
  if (columns === undefined || (Number.isInteger(columns) && columns > 0)) return columns;
  throw new UsageError(`columns is a whole number from 1, or 'all', not ${columns}`);
}

export function requestFrom(asked: CompileOptions): Request {
  const { optimise, options, columns } = asked;
  return {
    target: targetFrom(asked),
    language: languageFor(asked.extensions),
    optimise,
    optimiser: { skip: asked.skipPasses?.map((name) => passNamed(name)) },
    options,
    columns: columnLimit(columns),
  };
}
