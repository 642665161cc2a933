// The expressions of the IR. operations.ts lists the operations.
import type { BitSet } from '../base/bitSets.js';
import type { Span } from '../base/source.js';
import { OPERATIONS, type Operation } from './operations.js';

export const MEMORIES = ['RAM', 'ROM', 'XRAM'] as const;
export type Memory = (typeof MEMORIES)[number];

export interface Variable {
  /** Unique in the program. For a ROM variable it also marks the table. */
  readonly label: string;
  readonly name: string;
  readonly type: string;
  readonly memory: Memory;
  readonly size: number;
  readonly isArray: boolean;
  /** The one bit of its byte that it takes. */
  readonly bit?: number;
  /** Absent until the allocator, or for a ROM variable layout, has chosen one. */
  readonly address?: number;
  /** It is that register of whichever bank is selected. */
  readonly isRegister: boolean;
  /** Only a temporary cannot be seen between its uses. */
  readonly scope: 'global' | 'local' | 'temporary';
  /** The label of the routine that declares it. */
  readonly owner: string;
  /** The addresses that its memory offers. */
  readonly capacity: number;
  readonly span: Span;
}

/** The construct of the source that an operation comes from, and what a warning calls it. */
export interface Cause {
  readonly span: Span;
  readonly text: string;
}

/** Who else can see or change what an access touches. The analysis of sharing fills this in. */
export interface Visibility {
  /** A handler or an overlay can see it, so it may be neither dropped nor merged with another. */
  readonly isVolatile?: boolean;
  /** It can even change at that very moment, so it keeps its order as a device does. */
  readonly isRacing?: boolean;
  /** The registers that lie in its cells, as locations of the machine. */
  readonly aliases?: BitSet;
}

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

/** One byte of a variable. */
export interface VariableTree extends Visibility {
  readonly op: 'variable';
  readonly variable: Variable;
  /** From the variable's start. */
  readonly offset: number;
  /** An index that is added to the offset, if there is one. */
  readonly args: readonly Tree[];
  /** The index has the variable's own address in it already. */
  readonly isPointer?: boolean;
  readonly span: Span;
}

/** What a warning calls an index, which leaves the carries undefined. */
export const VARIABLE_INDEX = 'a variable index';

export interface RegisterTree extends Visibility {
  readonly op: 'register';
  readonly value: number;
}

export interface NamedTree {
  readonly op: 'symbol' | 'label' | 'table';
  readonly name: string;
}

export interface OperationTree extends Visibility {
  readonly op: Operation;
  readonly args: readonly Tree[];
  readonly cause?: Cause;
}

export type Immediate = ConstantTree | AddressTree;
export type Tree = Immediate | VariableTree | RegisterTree | NamedTree | OperationTree;

export const constant = (value: number): ConstantTree => ({ op: 'constant', value });
export const register = (value: number): RegisterTree => ({ op: 'register', value });
export const symbol = (name: string): NamedTree => ({ op: 'symbol', name });
export const label = (name: string): NamedTree => ({ op: 'label', name });
export const table = (name: string): NamedTree => ({ op: 'table', name });
export const node = (op: Operation, ...args: Tree[]): OperationTree => ({ op, args });
export const truthOf = (holds: boolean): Tree => node(holds ? 'true' : 'false');

export function address(label: string, part: AddressTree['part'], addend = 0): AddressTree {
  return { op: 'address', label, part, addend };
}

export const isOperationTree = (tree: Tree): tree is OperationTree =>
  'args' in tree && tree.op !== 'variable';

export const operandsOf = (tree: Tree): readonly Tree[] => ('args' in tree ? tree.args : []);

export const constantOf = (tree: Tree | undefined) =>
  tree?.op === 'constant' ? tree.value : undefined;

export const nameIn = (tree: Tree | undefined) => (tree && 'name' in tree ? tree.name : undefined);

/** The place that a statement stores to. */
export function destinationOf(tree: Tree): Tree | undefined {
  return isOperationTree(tree) && OPERATIONS[tree.op].takes[0] === 'place'
    ? tree.args[0]
    : undefined;
}

/** The label that a statement jumps to or calls. */
export function targetOf(tree: Tree): string | undefined {
  const last = operandsOf(tree).at(-1);
  return last?.op === 'label' ? last.name : undefined;
}

/** A tree and all its parts, in the order of evaluation. */
export function subtrees(tree: Tree, found: Tree[] = []): Tree[] {
  for (const operand of operandsOf(tree)) subtrees(operand, found);
  found.push(tree);
  return found;
}

/** Rebuilds a tree from its leaves up. The parts that do not change stay the same objects. */
export function mapTree(tree: Tree, change: (part: Tree) => Tree): Tree {
  if (!('args' in tree)) return change(tree);
  const args = tree.args.map((operand) => mapTree(operand, change));
  const isSame = args.every((operand, index) => operand === tree.args[index]);
  return change(isSame ? tree : { ...tree, args });
}

const signed = (number: number) =>
  number === 0 ? '' : ` ${number < 0 ? '-' : '+'} ${Math.abs(number)}`;

function showVariable({ variable, offset, args: [index], isPointer }: VariableTree): string {
  if (index) return `${variable.name}[${isPointer ? '@' : ''}${showTree(index)}${signed(offset)}]`;
  return variable.isArray ? `${variable.name}[${offset}]` : variable.name;
}

/** In the notation of the selection rules. An array is indexed from its first element. */
export function showTree(tree: Tree): string {
  switch (tree.op) {
    case 'constant':
      return String(tree.value);
    case 'register':
      return `register ${tree.value}`;
    case 'variable':
      return showVariable(tree);
    case 'address':
      return `${tree.part} of ${tree.label}${signed(tree.addend)}`;
    case 'symbol':
    case 'label':
    case 'table':
      return tree.name;
    default:
      return `${tree.op}(${tree.args.map(showTree).join(', ')})`;
  }
}
