// The tables as a whole, and the part of them that one chip has.
import type { ChipName } from '../../semantics/base/chip.js';
import type { Chip, Form, Machine } from './machine.js';
import type { PageRule, Rewrite, Rule, Simplification } from './rules.js';

/** All that is read from a folder of tables. It survives JSON. */
export interface Tables {
  readonly machine: Machine;
  readonly forms: readonly Form[];
  /** The first is the default. */
  readonly chips: readonly Chip[];
  readonly chipNames: readonly ChipName[];
  readonly rules: readonly Rule[];
  readonly pageRules: readonly PageRule[];
  readonly rewrites: readonly Rewrite[];
  readonly simplifications: readonly Simplification[];
}

/** As much of a target as its geometry is derived from. */
export interface InstructionSet {
  readonly tables: Tables;
  readonly machine: Machine;
  readonly chip: Chip;
  /** By id. */
  readonly forms: ReadonlyMap<number, Form>;
}
