// The machine and its instructions, as the generator derives them from the tables. All of it is
// plain data in which names have become indexes.
import type { Arithmetic } from './arithmetic.js';

/** Where a row stands in the tables. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export type StateRole =
  'accumulator' | 'carry' | 'auxiliary' | 'flag' | 'counter' | 'stack' | 'mode';

export interface State {
  readonly name: string;
  readonly bits: number;
  readonly role?: StateRole;
  readonly initial: number;
}

export interface Memory {
  readonly name: string;
  /** Absent for the internal RAM, whose size is the chip's. */
  readonly size?: number;
  readonly role?: 'program' | 'outside';
  readonly initial: number;
}

export interface Pin {
  readonly name: string;
  readonly bits: number;
  /** Only the chips with this group have it. */
  readonly group?: string;
}

export interface StateLeaf {
  readonly kind: 'state';
  readonly state: number;
}
export interface CellLeaf {
  readonly kind: 'cell';
  readonly memory: number;
  readonly index: Value;
  /** Present where the cell was named as a register. */
  readonly register?: number;
}
export type ValueLeaf =
  | StateLeaf
  | CellLeaf
  | { readonly kind: 'local'; readonly local: number }
  /** `input` is a read that the outside sees, `level` a mere look. */
  | { readonly kind: 'input' | 'level'; readonly pin: Value }
  | { readonly kind: 'operand' | 'ramBytes' | 'cycles' };

export type Value = Arithmetic<ValueLeaf>;

export type Action =
  | { readonly kind: 'let'; readonly local: number; readonly value: Value }
  | { readonly kind: 'assign'; readonly target: StateLeaf | CellLeaf; readonly value: Value }
  | { readonly kind: 'output'; readonly pin: Value; readonly value: Value }
  | { readonly kind: 'if'; readonly test: Value; readonly yes: Effect; readonly no: Effect };

export type Effect = readonly Action[];

export interface Interrupt {
  readonly name: string;
  readonly group: string;
  readonly vector: number;
  readonly cycles: number;
  readonly enabled: Value;
  readonly due: Value;
  readonly effect: Effect;
}

/** A set of locations, one bit each. */
export type Mask = number;

export interface Locations {
  /** Each state that has a role, and each register. */
  readonly named: Readonly<Record<string, Mask>>;
  readonly accumulator: Mask;
  readonly carry: Mask;
  readonly auxiliary: Mask;
  readonly flags: Mask;
  /** A change of mode may change what the registers stand for. */
  readonly mode: Mask;
  readonly stack: Mask;
  /** By register number. */
  readonly registers: readonly Mask[];
  readonly scratch: Mask;
  /** RAM reached by its address, which may be that of a register. */
  readonly memory: Mask;
  /** Pins, external memory, and each state without a role. */
  readonly outside: Mask;
}

/** Where a selection rule can deliver a byte, or a truth that holds when `means` does. */
export interface Goal {
  readonly name: string;
  readonly location: Mask;
  readonly holder: Value;
  readonly means?: Value;
}

/** What an IR operation is to do on this machine. The operand leaf is its last operand. */
export interface Meaning {
  readonly op: string;
  readonly symbol?: string;
  readonly value?: Value;
  readonly effect: Effect;
}

export interface Machine {
  readonly states: readonly State[];
  readonly memories: readonly Memory[];
  readonly pins: readonly Pin[];
  /** The cell that each register stands for. */
  readonly registers: readonly CellLeaf[];
  /** The numbers of the registers that generated code may use. */
  readonly scratch: readonly number[];
  readonly tick: Effect;
  /** What the chips with a group add to the tick. */
  readonly groupTicks: readonly { readonly group: string; readonly effect: Effect }[];
  readonly meanings: readonly Meaning[];
  readonly interrupts: readonly Interrupt[];
  readonly reports: readonly { readonly name: string; readonly value: Value }[];
  readonly goals: readonly Goal[];
  readonly locations: Locations;
  readonly bankBytes: number;
  readonly globalTables: number;
}

export type Reach = 'none' | 'page' | 'bank' | 'table';

/** A branch may go to its operand, a jump always does, and an indirect jump goes through a table. */
export type Flow = 'next' | 'branch' | 'jump' | 'call' | 'return' | 'indirect';

export interface Footprint {
  readonly reads: Mask;
  readonly writes: Mask;
  /** Those of `writes` that are always overwritten. */
  readonly kills: Mask;
}

/** What stands for the operand in the text of a form. */
export const OPERAND = '{}';

/** One instruction of a family, with every field but its operand fixed. */
export interface Form extends Footprint {
  readonly text: string;
  /** The syntax column of its row. */
  readonly family: string;
  readonly group: string;
  readonly size: number;
  /** All its bytes as one number, the first highest, with 0 for the operand. */
  readonly bits: number;
  /** Those of its bits that hold the operand. */
  readonly operandMask: number;
  readonly cycles: number;
  readonly reach: Reach;
  readonly flow: Flow;
  readonly effect: Effect;
  readonly place: Place;
}

export interface Chip {
  readonly names: readonly string[];
  readonly romBytes: number;
  readonly ramBytes: number;
  readonly clocksPerCycle: number;
  readonly groups: readonly string[];
  readonly place: Place;
}

/** A name that programs can use on the chips that have a group. */
export interface ChipName {
  readonly kind: 'port' | 'signal' | 'switch';
  readonly name: string;
  readonly group: string;
}
