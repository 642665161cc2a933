// The machine and its instructions, as they are read from the tables. All of it is
// plain data in which names have become indexes.
import type { Flow } from '../../semantics/ir/operations.js';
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

export interface MachineMemory {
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
export type Assignable = StateLeaf | CellLeaf;

/** `input` is a read that the outside sees, `level` a mere look. */
export interface PinLeaf {
  readonly kind: 'input' | 'level';
  readonly pin: Value;
}

export type ValueLeaf =
  | Assignable
  | PinLeaf
  | { readonly kind: 'local'; readonly local: number }
  /** By its place in the syntax. */
  | { readonly kind: 'operand'; readonly operand: number }
  | { readonly kind: 'ramBytes' }
  | { readonly kind: 'cycles' };

export type Value = Arithmetic<ValueLeaf>;

export type Action =
  | { readonly kind: 'let'; readonly local: number; readonly value: Value }
  | { readonly kind: 'assign'; readonly target: Assignable; readonly value: Value }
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

/** Where a selection rule can deliver a byte, or a truth that holds when `means` does. */
export interface Goal {
  readonly name: string;
  readonly holder: Assignable;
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
  readonly memories: readonly MachineMemory[];
  readonly pins: readonly Pin[];
  readonly registers: readonly { readonly name: string; readonly cell: CellLeaf }[];
  /** The numbers of the registers that generated code may use. */
  readonly scratch: readonly number[];
  readonly tick: Effect;
  /** What the chips with a group add to the tick. */
  readonly groupTicks: readonly { readonly group: string; readonly effect: Effect }[];
  readonly meanings: readonly Meaning[];
  readonly interrupts: readonly Interrupt[];
  readonly reports: readonly { readonly name: string; readonly value: Value }[];
  readonly goals: readonly Goal[];
  readonly pageBytes: number;
  readonly bankBytes: number;
  readonly globalTables: number;
}

/** How the field of a jump or a call stands for its target. */
export interface Reach {
  readonly name: string;
  /** From the field, and the addresses of the instruction's last byte and of the next one. */
  readonly target: Arithmetic<'field' | 'last' | 'next'>;
  readonly isShort: boolean;
  /** The effect adds the selected bank to it. */
  readonly isBanked: boolean;
}

/** Addresses that stand for cells, states and devices. The effects have them spelt out. */
export interface Space {
  readonly name: string;
  readonly ranges: readonly { readonly low: number; readonly high: number }[];
}

export const isInSpace = (address: number, { ranges }: Space) =>
  ranges.some(({ low, high }) => low <= address && address <= high);

/** An operand is a target, an address in a space, or else a plain value. */
export interface OperandField {
  /** Those of the form's bits that hold it, and how many they are. */
  readonly mask: number;
  readonly bits: number;
  readonly reach?: Reach;
  readonly space?: Space;
}

/** What stands for each operand in the text of a form. */
export const OPERAND = '{}';

/** One instruction of a family, with every field but its operands fixed. */
export interface Form {
  /** By which rules name it. */
  readonly id: number;
  /** For people, and for the assembler. */
  readonly text: string;
  /** The syntax column of its row. */
  readonly family: string;
  readonly group: string;
  readonly size: number;
  /** All its bytes as one number, the first highest, with 0 for each operand. */
  readonly bits: number;
  /** In the order of the syntax. At most one is a target. */
  readonly operands: readonly OperandField[];
  readonly cycles: number;
  readonly flow: Flow;
  /** It reads ROM in the page of the byte after it. */
  readonly readsPage: boolean;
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
