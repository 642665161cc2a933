// The steps of the IR, which is what the language hands to the back end.
import type { BitSet } from '../base/bitSets.js';
import { range } from '../base/support.js';
import { GOES_ON, mapSteps, type Block, type Control, type Program, type Site } from './blocks.js';
import type { FlowGraph } from './graph.js';
import { OPERATIONS, type Operation } from './operations.js';
import {
  isOperationTree,
  mapTree,
  showTree,
  subtrees,
  targetOf,
  type Cause,
  type Immediate,
  type OperationTree,
  type Tree,
  type VariableTree,
} from './trees.js';

/** What a statement owes its surroundings, beyond the meaning of its operations. */
export interface Promises {
  /** The accumulator is kept, or set, for what follows. Otherwise it is undefined afterwards. */
  readonly keepsAccumulator?: boolean;
  /** Why both carries are undefined afterwards, whatever the operations do. */
  readonly spoilsCarry?: Cause;
  /** No scratch register is used, so a handler need not save one. */
  readonly sparesScratch?: boolean;
  /** This scratch register holds a pointer, and is kept. */
  readonly pointer?: number;
}

/** What a handler or a master can do while a step runs, in locations of the machine. */
export interface Exposure {
  /** These can change at any moment, so nothing is known of them and nothing new is kept there. */
  readonly clobbered: BitSet;
  /** These can be read at any moment, so they are live. */
  readonly observed: BitSet;
}

export const UNEXPOSED: Exposure = { clobbered: 0n, observed: 0n };

interface Placed {
  readonly site: Site;
  /** Absent until the analysis of handlers has found it. */
  readonly exposure?: Exposure;
}

export interface Do extends Placed, Promises {
  readonly kind: 'do';
  readonly tree: Tree;
  /** As in a Control. */
  readonly escapes?: boolean;
}

/** A jump by value. Between its cases it goes to `otherwise`; outside them it is undefined. */
export interface Switch extends Placed, Promises {
  readonly kind: 'switch';
  /** The selector. */
  readonly tree: Tree;
  /** In rising order of value. */
  readonly cases: readonly { readonly value: number; readonly target: string }[];
  readonly otherwise: string;
  /** The name of its jump table. */
  readonly table: string;
}

/** Machine code of the user's, which may read and change anything. */
export interface Inline extends Placed {
  readonly kind: 'inline';
  readonly bytes: readonly Immediate[];
}

/** The space of an EXTERNAL procedure. Its code too may do anything, and then returns. */
export interface Reserved extends Placed {
  readonly kind: 'reserved';
  readonly size: number;
}

export type Statement = Do | Switch | Inline | Reserved;

/** A FOR loop. Its control variable is undefined once it has run out. */
export interface CountedLoop {
  readonly control: VariableTree;
  readonly initial: Tree;
  readonly final: Tree;
  readonly by: 1 | -1;
  /** The block that sets the control variable, and skips the loop if it makes no pass. */
  readonly preheader: string;
  /** The first block of its body. */
  readonly top: string;
  /** The block that steps the control variable, and goes round again. */
  readonly latch: string;
  readonly end: string;
}

/** The blocks from a loop's top up to its latch, as long as they lie in the order of the source. */
export function bodyOf(
  { top, latch }: CountedLoop,
  graph: FlowGraph<Statement>,
): Block<Statement>[] {
  return graph.blocks.slice(graph.indexOf({ label: top }), graph.indexOf({ label: latch }));
}

export interface IrProgram extends Program<Statement> {
  /** Inner ones come first. */
  readonly loops: readonly CountedLoop[];
}

/** The target for each value from the lowest case to the highest. */
export function switchTargets({ cases, otherwise }: Switch): { value: number; target: string }[] {
  const [first, last] = [cases[0], cases.at(-1)];
  if (!first || !last) return [];
  const targets = new Map(cases.map(({ value, target }) => [value, target]));
  return range(first.value, last.value - first.value + 1).map((value) => ({
    value,
    target: targets.get(value) ?? otherwise,
  }));
}

export function controlOfStatement(statement: Statement): Control {
  switch (statement.kind) {
    case 'do': {
      const { tree, escapes } = statement;
      const flow = isOperationTree(tree) && OPERATIONS[tree.op].flow;
      const target = targetOf(tree);
      return flow ? { flow, targets: target === undefined ? [] : [target], escapes } : GOES_ON;
    }
    case 'switch': {
      const targets = new Set(switchTargets(statement).map(({ target }) => target));
      // Without a case every value is undefined, and the code just goes on.
      return targets.size > 0 ? { flow: 'indirect', targets: [...targets] } : GOES_ON;
    }
    case 'inline':
      return GOES_ON;
    case 'reserved':
      return { flow: 'return', targets: [] };
  }
}

export const flowOfStatement = (statement: Statement) => controlOfStatement(statement).flow;

export const performs = (
  statement: Statement | undefined,
  op: Operation,
): statement is Do & { readonly tree: OperationTree } =>
  statement?.kind === 'do' && statement.tree.op === op;

/** Every tree that a statement evaluates, and every part of each, in the order of evaluation. */
export function treesIn(statement: Statement): readonly Tree[] {
  if ('tree' in statement) return subtrees(statement.tree);
  return statement.kind === 'inline' ? statement.bytes : [];
}

export const accessesIn = (statement: Statement) =>
  treesIn(statement).filter((tree) => tree.op === 'variable');

/** The same object if nothing changes. */
export function mapTrees<S extends Statement>(statement: S, change: (part: Tree) => Tree): S {
  if (!('tree' in statement)) return statement;
  const tree = mapTree(statement.tree, change);
  return tree === statement.tree ? statement : { ...statement, tree };
}

export function showStatement(statement: Statement): string {
  switch (statement.kind) {
    case 'do':
      return showTree(statement.tree);
    case 'switch': {
      const cases = statement.cases.map(({ value, target }) => `${value}: ${target}`);
      return `switch ${showTree(statement.tree)} (${[...cases, `else: ${statement.otherwise}`].join(', ')})`;
    }
    case 'inline':
      return `inline ${statement.bytes.map(showTree).join(', ')}`;
    case 'reserved':
      return `external ${statement.size}`;
  }
}

/** Changes every tree of a program, those that describe its loops too. */
export function mapAllTrees(program: IrProgram, change: (part: Tree) => Tree): IrProgram {
  const loops = program.loops.map((loop) => ({
    ...loop,
    control: change(loop.control) as VariableTree,
    initial: mapTree(loop.initial, change),
    final: mapTree(loop.final, change),
  }));
  return { ...mapSteps(program, (statement) => mapTrees(statement, change)), loops };
}
