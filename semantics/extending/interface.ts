// What a module exports to be an extension, and what it is handed. docs/extensions.md has more.
import type { Predeclared } from '../attributes/predeclared.js';
import type { Storage } from '../attributes/storage.js';
import type { Message } from '../base/messages.js';
import type { Problem } from '../base/problems.js';
import type * as ast from '../syntax/ast.js';
import type { AnyNode, Definition } from './definition.js';
import type { Filling } from './quotation.js';

/** The newest format of extension. A release loads every format up to its own. */
export const EXTENSION_FORMAT = 1;

/** A module's default export. `Own` is the union of the nodes that its actions make. */
export interface Extension<Own extends AnyNode = never> {
  readonly format: typeof EXTENSION_FORMAT;
  readonly name: string;
  readonly summary?: string;
  /** Called when the extension is loaded. The module itself needs no import. */
  define(kit: Toolkit): Definition<Own>;
}

type Quote<N> = (pieces: TemplateStringsArray, ...fillings: readonly Filling[]) => N;

/** For making trees. */
interface Builders {
  /** One statement, or several between semicolons. */
  readonly statement: Quote<ast.Statement>;
  readonly expression: Quote<ast.Expression>;
  /** An expression that runs the statements, and then has the value. */
  after(statements: readonly AnyNode[], value: ast.Expression): ast.Expression;
  /** A variable in free RAM that keeps its value from its first mention to its last. */
  temporary(type?: string): ast.Name;
  /** A label that is declared, and that the program does not use. */
  label(): ast.NumberLiteral;
  /** The same variable at this address of its memory. */
  placeAt(variable: ast.Variable, address: number): ast.Variable;
  /** The same variable, at whatever address of its memory the compiler's allocator chooses. */
  allocate(variable: ast.Variable): ast.Variable;
}

/** For the tree that is being checked or forwarded. New nodes have no attributes. */
interface Attributes {
  synthesized<N extends AnyNode, Value>(
    name: string,
    equation: (node: N) => Value,
  ): (node: N) => Value;
  inherited<Value>(
    name: string,
    equation: (ancestor: AnyNode, child: AnyNode) => Value | undefined,
  ): (node: AnyNode) => Value | undefined;
  fixedPoint<N extends AnyNode, Value>(
    name: string,
    lattice: { readonly bottom: Value; equal(a: Value, b: Value): boolean },
    equation: (node: N, self: (node: N) => Value) => Value,
  ): (node: N) => Value;

  parent(node: AnyNode): ast.Node | undefined;
  nodesOfKind<Kind extends ast.Node['kind']>(root: AnyNode, kind: Kind): ast.NodeOf<Kind>[];
  programOf(node: AnyNode): ast.Program;
  /** The procedure or program whose block holds a node. */
  routineOf(node: AnyNode): ast.Routine;
  /** Whether an extension made the node. */
  isGenerated(node: AnyNode): boolean;

  /** The declaration of a name, or of the array in an element. */
  meaning(expression: ast.Expression): ast.Declaration | Pick<Predeclared, 'kind'> | undefined;
  references(declaration: ast.Declaration): readonly ast.Name[];
  /** Undefined for an expression that is in error. */
  type(node: ast.Expression | ast.Variable): string | undefined;
  /** The value of an expression that is one constant. */
  valueOf(expression: ast.Expression | undefined): number | undefined;
  /** Of a variable, or of the one that an expression names. */
  storage(node: ast.Expression | ast.Variable): Storage | undefined;
  /** In ascending order, for a variable that is declared at `node`. */
  freeAddresses(node: AnyNode, memory: 'RAM' | 'XRAM'): number[];
  /** For each register bank of the chip, the RAM address of each register. */
  registerBanks(node: AnyNode): readonly (readonly number[])[];
  /** Whether one routine can run while the other has not returned, by a call or an interrupt. */
  mayOverlap(a: ast.Routine, b: ast.Routine): boolean;
}

/** For `checks`. */
interface Checks {
  /** The arguments take the places of `id`, `sym`, `num`, `hex` and `ch` in the text, in order. */
  problem(message: Message, where: AnyNode, ...args: (string | number)[]): Problem;
  /** The core's own problems with an expression that must be one constant, a byte of this type. */
  expectConstant(expression: ast.Expression, type?: string): Problem[];
}

export interface Toolkit extends Builders, Attributes, Checks {}
