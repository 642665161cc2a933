// Machine code before layout: instructions whose addresses are still names.
import type {
  Immediate,
  Inline,
  Mark,
  ProgramOf,
  RoutineOf,
  SetOrigin,
  Site,
} from '../../semantics/ir/trees.js';
import type { Form, Place } from '../machine/machine.js';

export interface Instruction {
  readonly kind: 'instruction';
  readonly form: Form;
  readonly operand?: Immediate;
  /** The label that it jumps to or calls. */
  readonly target?: string;
  /** The table that it reads. */
  readonly table?: string;
  /** The selection or page rule that it comes from. */
  readonly rule?: Place;
  readonly site: Site;
}

/** The table of an indirect jump: for each value, the place of a label in its page. */
export interface JumpTable {
  readonly kind: 'jumpTable';
  readonly name: string;
  readonly targets: readonly string[];
  readonly site: Site;
}

/** Code whose cycles are part of its meaning. Layout moves it whole rather than rewrite it. */
export interface TimedCode {
  readonly kind: 'timed';
  readonly body: readonly (Instruction | Mark)[];
  readonly site: Site;
}

export type Code = Instruction | Mark | Inline | JumpTable | SetOrigin | TimedCode;

export type MachineRoutine = RoutineOf<Code>;
export interface MachineProgram extends ProgramOf<Code> {
  /**
   * The addresses at which layout is to put a vector's jump, with 0 for reset. Absent for all of
   * them. The first routine follows the last of these, and begins at 0 if there is none.
   */
  readonly vectors?: readonly number[];
}

export function fallsThrough({ flow }: Form): boolean {
  return flow === 'next' || flow === 'branch' || flow === 'call';
}

/** Gives labels that differ from one another, and from all of the front end's. */
export function labelMaker(prefix: string): (purpose: string) => string {
  let count = 0;
  return (purpose) => `${purpose}.${prefix}${++count}`;
}
