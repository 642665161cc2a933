// Selection rules and page rules, as the generator derives them. A rule's variables are numbered,
// and each number is a slot of its bindings.
import type { Operation } from '../../semantics/ir/trees.js';
import type { Arithmetic } from './arithmetic.js';
import type { Footprint, Mask, Place } from './machine.js';

export type OperandClass = 'constant' | 'immediate' | 'register' | 'label' | 'table' | 'symbol';

export type Pattern =
  | { readonly kind: 'operation'; readonly op: Operation; readonly args: readonly Pattern[] }
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'symbol'; readonly name: string }
  /** Without a class it takes any tree. */
  | { readonly kind: 'variable'; readonly slot: number; readonly class?: OperandClass };

export type FormulaLeaf =
  | { readonly kind: 'variable'; readonly slot: number }
  | { readonly kind: 'min' | 'max'; readonly args: readonly Formula[] }
  /** The cycles of the instructions between two steps. */
  | { readonly kind: 'cycles'; readonly from: number; readonly to: number };

export type Formula = Arithmetic<FormulaLeaf>;

export type Template =
  | { readonly kind: 'operation'; readonly op: Operation; readonly args: readonly Template[] }
  | { readonly kind: 'computed'; readonly value: Formula }
  | { readonly kind: 'symbol'; readonly name: string }
  | { readonly kind: 'variable'; readonly slot: number }
  /** The label that its step names as `target`. */
  | { readonly kind: 'target' };

/** In place of a local label: the one that the rule's pattern was given. */
export const TARGET = '$target';

export interface LabelStep {
  readonly kind: 'label';
  readonly name: string;
}
export interface InstructionStep extends Footprint {
  readonly kind: 'instruction';
  /** The text of its form, in which a formula gives a field such as a register number. */
  readonly text: readonly (string | Formula)[];
  readonly operand?: Formula;
  readonly target?: string;
  readonly fallsThrough: boolean;
}
export interface TreeStep {
  readonly kind: 'tree';
  /** The index of the goal. Absent for a statement. */
  readonly goal?: number;
  readonly template: Template;
  readonly target?: string;
}
export type Step = LabelStep | InstructionStep | TreeStep;

export type Condition =
  | { readonly kind: 'guard'; readonly value: Formula }
  | { readonly kind: 'binding'; readonly slot: number; readonly value: Formula };

/** What an operation or a tree does to the state. */
export interface Traits {
  readonly reads: Mask;
  readonly defines: Mask;
  readonly spoils: Mask;
}

/** What must hold of the subtrees that a rule is given, if its steps are to keep their meaning. */
export type Hazard =
  /** The steps evaluate `later` ahead of `earlier`, a variable or an operation of the pattern. */
  | { readonly kind: 'overtakes'; readonly earlier: number | Traits; readonly later: number }
  /** The steps have read and written these before they evaluate the variable. */
  | { readonly kind: 'follows'; readonly slot: number; readonly reads: Mask; readonly writes: Mask }
  /** The steps may skip the variable, or evaluate it again. */
  | { readonly kind: 'skips' | 'repeats'; readonly slot: number };

export interface Rule {
  readonly text: string;
  /** Shared by the variants of one row: one for each scratch register and order of operands. */
  readonly place: Place;
  readonly goal?: number;
  readonly pattern: Pattern;
  /** By slot. */
  readonly variables: readonly string[];
  readonly conditions: readonly Condition[];
  /** The first `leading` steps evaluate the goals named inside the pattern. */
  readonly steps: readonly Step[];
  readonly leading: number;
  /** Of the pattern's own operations. */
  readonly traits: Traits;
  /** What its steps change beyond its goal, its operations and the goals of its steps. */
  readonly clobbers: Mask;
  /** What its steps change and then restore. */
  readonly keeps: Mask;
  readonly hazards: readonly Hazard[];
  readonly timed: boolean;
  /** Instruction groups that the chip must lack. */
  readonly without: readonly string[];
}

export type PageStep =
  LabelStep | { readonly kind: 'instruction'; readonly text: string; readonly target?: string };

/** What replaces one form where it cannot reach. */
export interface PageRule {
  /** That of the form. */
  readonly text: string;
  /** As it is written in the table. */
  readonly row: string;
  readonly place: Place;
  readonly steps: readonly PageStep[];
  /** Code that is placed once in the page of the table that the form reads. TARGET names it. */
  readonly reader?: readonly PageStep[];
  /** Present if the form's reach is a bank: where the rule stands, and where its target does. */
  readonly banks?: { readonly from: number; readonly to: number };
}
