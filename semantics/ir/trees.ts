// The tree IR: what the language hands to the back end. operations.ts lists the operations.
import type { Span } from '../base/source.js';
import type { Origin } from '../syntax/options.js';
import type { Operation } from './operations.js';

export type { Operation };

export interface ConstantTree {
  readonly op: 'constant';
  readonly value: number;
}
/** A byte that layout supplies: the page of a label, or its offset in the page plus `addend`. */
export interface AddressTree {
  readonly op: 'address';
  readonly label: string;
  readonly part: 'word' | 'page';
  readonly addend: number;
}
export interface RegisterTree {
  readonly op: 'register';
  readonly value: number;
}
export interface NamedTree {
  readonly op: 'symbol' | 'label' | 'table';
  readonly name: string;
}
export interface OperationTree {
  readonly op: Operation;
  readonly args: readonly Tree[];
}

export type Immediate = ConstantTree | AddressTree;
export type Tree = Immediate | RegisterTree | NamedTree | OperationTree;

export const constant = (value: number): ConstantTree => ({ op: 'constant', value });
export const register = (value: number): RegisterTree => ({ op: 'register', value });
export const symbol = (name: string): NamedTree => ({ op: 'symbol', name });
export const label = (name: string): NamedTree => ({ op: 'label', name });
export const table = (name: string): NamedTree => ({ op: 'table', name });
export const node = (op: Operation, ...args: Tree[]): OperationTree => ({ op, args });

export function address(label: string, part: AddressTree['part'], addend = 0): AddressTree {
  return { op: 'address', label, part, addend };
}

/** The source that a piece of code comes from. */
export interface Site {
  readonly span: Span;
  /** Option B at that place: whether layout may move or rewrite the code. */
  readonly mendsPages: boolean;
}

/** What a statement owes its surroundings, beyond the meaning of its operations. */
export interface Promises {
  /** The accumulator is kept, or set, for what follows. Otherwise it is undefined afterwards. */
  readonly keepsAccumulator?: boolean;
  /** Both carries are undefined afterwards, whatever the operations do. */
  readonly spoilsCarry?: boolean;
  /** No scratch register is used, so a handler need not save one. */
  readonly sparesScratch?: boolean;
}

/** A FOR loop. Its control variable is undefined once it has run out. */
export interface CountedLoop {
  readonly control: Tree;
  readonly initial: Tree;
  readonly final: Tree;
  readonly by: 1 | -1;
  /** The labels of its body, and of what follows it. */
  readonly top: string;
  readonly end: string;
  /** Its cycles per pass are part of its meaning. */
  readonly isBusyWait: boolean;
}

export interface Do extends Promises {
  readonly kind: 'do';
  readonly tree: Tree;
  /** Present on the statements that open and close a counted loop. */
  readonly loop?: CountedLoop;
  readonly site: Site;
}
export interface Mark {
  readonly kind: 'label';
  readonly name: string;
}
/** A jump by value. Between its cases it goes to `otherwise`; outside them it is undefined. */
export interface Switch extends Promises {
  readonly kind: 'switch';
  readonly selector: Tree;
  /** In rising order of value. */
  readonly cases: readonly { readonly value: number; readonly target: string }[];
  readonly otherwise: string;
  /** The name of the SwitchTable that says where its table belongs. */
  readonly table: string;
  readonly site: Site;
}
export interface SwitchTable {
  readonly kind: 'switchTable';
  readonly name: string;
}
/** Machine code of the user's, which may read and change anything. */
export interface Inline {
  readonly kind: 'inline';
  readonly bytes: readonly Immediate[];
  readonly site: Site;
}
export interface SetOrigin extends Origin {
  readonly kind: 'origin';
  readonly site: Site;
}
/** A busy wait, whose cycles per pass are part of its meaning. */
export interface Timed {
  readonly kind: 'timed';
  readonly body: readonly IrStatement[];
  readonly site: Site;
}

export type IrStatement = Do | Mark | Switch | SwitchTable | Inline | SetOrigin | Timed;

/** A ROM variable. */
export interface RomTable {
  readonly label: string;
  readonly name: string;
  /** Its place in its page. Absent when layout is to choose. */
  readonly offset?: number;
  readonly size: number;
  /** May be fewer than `size`. Absent when it has no VALUE. */
  readonly values?: readonly number[];
  readonly site: Site;
}

/** Where a variable lies in RAM. The address of a register is its number. */
export interface RamVariable {
  readonly kind: 'register' | 'scalar' | 'array';
  readonly addresses: readonly number[];
}

export interface RoutineOf<Code> {
  readonly name: string;
  /** Marks its entry. */
  readonly label: string;
  readonly role: 'main' | 'procedure' | 'handler';
  /** The size of an EXTERNAL procedure, whose body is empty. */
  readonly reserved?: number;
  /** Origins that take effect ahead of its tables. */
  readonly origins: readonly SetOrigin[];
  readonly tables: readonly RomTable[];
  /** Origins that take effect between its tables and its entry. */
  readonly entryOrigins: readonly SetOrigin[];
  readonly body: readonly Code[];
  readonly site: Site;
}

export interface ProgramOf<Code> {
  /** In the order of placement. */
  readonly routines: readonly RoutineOf<Code>[];
  readonly globalTables: readonly RomTable[];
  /** The label of the handler for each interrupt that has one. */
  readonly handlers: ReadonlyMap<string, string>;
  readonly romBytes: number;
}

export type IrRoutine = RoutineOf<IrStatement>;
export interface IrProgram extends ProgramOf<IrStatement> {
  readonly ram: readonly RamVariable[];
}

/** A tree in the notation of the selection rules. */
export function showTree(tree: Tree): string {
  switch (tree.op) {
    case 'constant':
      return String(tree.value);
    case 'register':
      return `register ${tree.value}`;
    case 'address':
      return `${tree.part} of ${tree.label}${tree.addend ? ` + ${tree.addend & 0xff}` : ''}`;
    case 'symbol':
    case 'label':
    case 'table':
      return tree.name;
    default:
      return `${tree.op}(${tree.args.map(showTree).join(', ')})`;
  }
}
