// The entries of the tables as they are written. `at` is an offset into the entry's text.
import type { ChipNameKind } from '../../semantics/base/chip.js';
import type { Arithmetic } from '../machine/arithmetic.js';
import type { OperandClass } from '../machine/rules.js';

export interface Word {
  readonly text: string;
  readonly at: number;
}

export type Reference =
  | { readonly kind: 'name'; readonly name: Word }
  | { readonly kind: 'element'; readonly name: Word; readonly index: Expression }
  | { readonly kind: 'call'; readonly name: Word; readonly args: readonly Expression[] };

export type Expression = Arithmetic<Reference>;

export type EffectStatement =
  | { readonly kind: 'block'; readonly body: readonly EffectStatement[] }
  | { readonly kind: 'let'; readonly name: Word; readonly value: Expression }
  | {
      readonly kind: 'if';
      readonly test: Expression;
      readonly yes: EffectStatement;
      readonly no?: EffectStatement;
    }
  | { readonly kind: 'call'; readonly name: Word; readonly args: readonly Expression[] }
  | {
      readonly kind: 'assign';
      readonly target: Expression;
      readonly value: Expression;
      readonly at: number;
    };

interface Named<Kind> {
  readonly kind: Kind;
  readonly name: Word;
}

export interface SpaceCase {
  readonly low: number;
  readonly high: number;
  readonly value: Expression;
  /** What a store does, where that is not to assign to the value. */
  readonly body?: EffectStatement;
}

export type MachineEntry =
  | (Named<'state'> & { bits: number; role?: Word; initial: number })
  | (Named<'memory'> & { size: number | Word; role?: Word; initial: number })
  | (Named<'view'> & { parameter: Word; count: number; memory: Word; index: Expression })
  | (Named<'constant'> & { value: number })
  | (Named<'pin'> & { bits: number; group?: Word })
  | (Named<'meaning'> & { symbol?: Word; value?: Expression; body?: EffectStatement })
  | (Named<'value'> & { parameters: readonly Word[]; body: Expression })
  | (Named<'action'> & { parameters: readonly Word[]; body: EffectStatement })
  | (Named<'report'> & { value: Expression })
  | (Named<'goal'> & { holder: Word; means?: Expression })
  | (Named<'interrupt'> & {
      group: Word;
      vector: number;
      cycles: number;
      enabled: Expression;
      due: Expression;
      body: EffectStatement;
    })
  | (Named<'operand'> & { target: Expression; isBanked: boolean })
  | (Named<'space'> & { cases: readonly SpaceCase[] })
  | { readonly kind: 'scratch'; readonly names: readonly Word[] }
  | { readonly kind: 'tick'; readonly group?: Word; readonly body: EffectStatement };

export interface InstructionRow {
  readonly kind: 'row';
  /** One character for each bit. */
  readonly encoding: string;
  readonly syntax: Word;
  readonly cycles: number;
  /** In format 1, the kind of its one operand, if that is a target. */
  readonly reach?: string;
  readonly effectText: string;
  readonly body: EffectStatement;
}
export type InstructionEntry = Named<'group'> | InstructionRow;

export type ChipEntry =
  ChipRow | (Named<ChipNameKind> & { on?: Word; symbol?: Word; group?: Word });

export interface ChipRow {
  readonly kind: 'row';
  readonly names: readonly Word[];
  readonly romBytes: number;
  readonly ramBytes: number;
  readonly clocksPerCycle: number;
  readonly groups: readonly Word[];
}

/** A pattern or a template. */
export type Shape =
  | (Named<'operation'> & { args: readonly Shape[] })
  | (Named<'operand'> & { class: OperandClass })
  | Named<'name'>
  | { readonly kind: 'computed'; readonly value: Expression; readonly at: number };

export interface WrittenInstruction {
  readonly kind: 'instruction';
  readonly source: Word;
  /** The text around the holes. */
  readonly parts: readonly string[];
  readonly holes: readonly Expression[];
}

export type Step =
  | Named<'label'>
  | WrittenInstruction
  | { readonly kind: 'tree'; readonly goal?: Word; readonly template: Shape };

export type Clause =
  | { readonly kind: 'keeps' | 'spoils' | 'without' | 'timed'; readonly names: readonly Word[] }
  | (Named<'binding'> & { value: Expression })
  | { readonly kind: 'guard'; readonly value: Expression };

export interface RuleEntry {
  readonly goal?: Word;
  readonly pattern: Shape;
  readonly steps: readonly Step[];
  readonly clauses: readonly Clause[];
}

export interface PageEntry {
  readonly instruction: WrittenInstruction;
  readonly steps: readonly Step[];
  readonly reader?: { readonly name: Word; readonly steps: readonly Step[] };
}

export interface RewriteEntry {
  readonly pattern: readonly Step[];
  readonly steps: readonly Step[];
  readonly clauses: readonly Clause[];
}

export interface SimplificationEntry {
  readonly isAlways: boolean;
  readonly pattern: Shape;
  readonly result: Shape;
  readonly clauses: readonly Clause[];
}

export const bareName = (expression: Expression): Word | undefined =>
  expression.kind === 'leaf' && expression.leaf.kind === 'name' ? expression.leaf.name : undefined;

/** By the word on a file's `table` line. */
export interface Entries {
  machine: MachineEntry;
  instructions: InstructionEntry;
  chips: ChipEntry;
  rules: RuleEntry;
  pages: PageEntry;
  rewrites: RewriteEntry;
  simplifications: SimplificationEntry;
}
