// The four kinds of rule, as they are read from the tables.
import type { Mark } from '../../semantics/ir/blocks.js';
import type { Operation } from '../../semantics/ir/operations.js';
import type { Chip, Place } from './machine.js';
import type { Formula, InstructionTemplate } from './templates.js';

export type OperandClass = 'constant' | 'immediate' | 'register' | 'label' | 'table' | 'symbol';

export type Pattern =
  /** An operation that reads a variable or a flag has a slot, so that its order can be checked. */
  | {
      readonly kind: 'operation';
      readonly op: Operation;
      readonly args: readonly Pattern[];
      readonly slot?: number;
    }
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'symbol'; readonly name: string }
  /** Without a class it takes any tree. */
  | { readonly kind: 'variable'; readonly slot: number; readonly class?: OperandClass };

export type TreeTemplate =
  | { readonly kind: 'operation'; readonly op: Operation; readonly args: readonly TreeTemplate[] }
  | { readonly kind: 'computed'; readonly value: Formula }
  | { readonly kind: 'symbol'; readonly name: string }
  | { readonly kind: 'variable'; readonly slot: number }
  /** The label that its step names as `target`. */
  | { readonly kind: 'target' };

export interface TreeStep {
  readonly kind: 'tree';
  /** The index of the goal. Absent for a statement. */
  readonly goal?: number;
  readonly template: TreeTemplate;
  readonly target?: string;
}

export type CodeStep = Mark | InstructionTemplate;
export type RuleStep = CodeStep | TreeStep;

export type Condition =
  | { readonly kind: 'guard'; readonly value: Formula }
  | { readonly kind: 'binding'; readonly slot: number; readonly value: Formula };

export interface Row {
  /** As it is written in the table. */
  readonly text: string;
  /** Shared by the variants of one row. */
  readonly place: Place;
}

export interface TreeRule extends Row {
  readonly pattern: Pattern;
  /** Their names, by slot. */
  readonly variables: readonly string[];
  readonly conditions: readonly Condition[];
}

/** A selection rule. A row has a variant for each scratch register and each order of operands. */
export interface Rule extends TreeRule {
  readonly goal?: number;
  /** The first `leading` steps evaluate the goals named inside the pattern. */
  readonly steps: readonly RuleStep[];
  readonly leading: number;
  /** The locations that its steps change and then restore, and those that it owns up to changing. */
  readonly keeps: readonly string[];
  readonly spoils: readonly string[];
  readonly timed: boolean;
  /** Instruction groups that the chip must lack. */
  readonly without: readonly string[];
}

export const isMeantFor = (without: Rule['without'], { chip }: { readonly chip: Chip }) =>
  !without.some((group) => chip.groups.includes(group));

/** A tree that can take the place of another. It names no instruction, and holds on every chip. */
export interface Simplification extends TreeRule {
  readonly result: TreeTemplate;
  /** It is used without -O too. */
  readonly isAlways: boolean;
  /** The two may leave different carries. */
  readonly spoilsCarry: boolean;
}

export interface CodeVariable {
  readonly name: string;
  /** A field selects a form, as a register number does. */
  readonly sort: 'field' | 'value';
}

/** Instructions that can take the place of others. */
export interface Rewrite extends Row {
  readonly variables: readonly CodeVariable[];
  readonly pattern: readonly InstructionTemplate[];
  /** A label that must stand right after the pattern. */
  readonly follows?: string;
  readonly replacement: readonly InstructionTemplate[];
  readonly guards: readonly Formula[];
  /** What the two sides may leave different, so that it must be dead wherever they lead. */
  readonly spoils: readonly string[];
}

/** What replaces an instruction that cannot reach. Its first two slots are the banks `from` and `to`. */
export interface PageRule extends Row {
  readonly variables: readonly CodeVariable[];
  readonly pattern: InstructionTemplate;
  readonly steps: readonly CodeStep[];
  /** Code that is placed once in the page of the table that the pattern reads. TARGET names it. */
  readonly reader?: readonly CodeStep[];
}

export const placeKey = ({ file, line }: Place) => `${file}:${line}`;
