// The abstract syntax. Trees are never changed; everything else about them is an attribute.
import type { DyadicOperator, MonadicOperator, OwnType } from '../attributes/operators.js';
import type { Predeclared } from '../attributes/predeclared.js';
import type { Span } from '../base/source.js';
import type { Tree } from '../ir/trees.js';
import type { Options } from './options.js';

interface Shape<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
}

/** An Identifier declares, a Name refers. Both hold the significant characters, in upper case. */
export interface Identifier extends Shape<'identifier'> {
  readonly text: string;
}
export interface Name extends Shape<'name'> {
  readonly text: string;
}
/** `text` is as written: `255` or `16_FF`. */
export interface NumberLiteral extends Shape<'number'> {
  readonly text: string;
}
/** `text` is what the quotes hold. A character is a string of length one. */
export interface StringLiteral extends Shape<'string'> {
  readonly text: string;
}
export interface Element extends Shape<'element'> {
  readonly array: Name;
  readonly index: Constant;
}
export interface Monadic extends Shape<'monadic'> {
  readonly operator: MonadicOperator;
  readonly operand: Expression;
  readonly parenthesised: boolean;
}
/** Operators apply from left to right, so only `left` is ever another Dyadic. */
export interface Dyadic extends Shape<'dyadic'> {
  readonly operator: DyadicOperator;
  readonly left: Expression;
  readonly right: Expression;
}

export type Constant = NumberLiteral | StringLiteral | Name;
export type Reference = Name | Element;
export type Expression = Constant | Element | Monadic | Dyadic;

export interface Assignment extends Shape<'assignment'> {
  readonly target: Reference;
  readonly value: Expression;
}
export interface Call extends Shape<'call'> {
  readonly callee: Name;
  readonly args: readonly Expression[];
}
export interface If extends Shape<'if'> {
  readonly condition: Expression;
  readonly whenTrue: Statement;
  readonly whenFalse?: Statement;
}
export interface While extends Shape<'while'> {
  readonly condition: Expression;
  readonly body: Statement;
}
export interface Repeat extends Shape<'repeat'> {
  readonly statements: readonly Statement[];
  readonly condition: Expression;
}
export interface For extends Shape<'for'> {
  readonly control: Name;
  readonly initial: Constant | Element;
  readonly direction: 'TO' | 'DOWNTO';
  readonly final: Constant | Element;
  readonly body: Statement;
}
export interface Case extends Shape<'case'> {
  readonly selector: Expression;
  readonly arms: readonly Arm[];
}
export interface Arm extends Shape<'arm'> {
  readonly labels: readonly Constant[];
  readonly body: Statement;
}
export interface Goto extends Shape<'goto'> {
  readonly label: NumberLiteral;
}
export interface Labelled extends Shape<'labelled'> {
  readonly label: NumberLiteral;
  readonly statement: Statement;
}
export interface Compound extends Shape<'compound'> {
  readonly statements: readonly Statement[];
}
export type Empty = Shape<'empty'>;

export type Statement =
  Assignment | Call | If | While | Repeat | For | Case | Goto | Labelled | Compound | Empty;

export interface LabelDeclaration extends Shape<'labelDeclaration'> {
  readonly label: NumberLiteral;
}
export interface ConstantDefinition extends Shape<'constantDefinition'> {
  readonly name: Identifier;
  readonly value: Constant;
}
export interface VariableGroup extends Shape<'variableGroup'> {
  readonly variables: readonly Variable[];
  readonly type: TypeSpecification;
}
export interface Variable extends Shape<'variable'> {
  readonly name: Identifier;
  readonly address?: Address;
}
export interface Address extends Shape<'address'> {
  readonly offset?: Constant;
  readonly memory?: Identifier;
}
export interface TypeSpecification extends Shape<'type'> {
  readonly low?: Constant;
  readonly high?: Constant;
  readonly name: Name;
  readonly bit?: Constant;
}
export interface Initialisation extends Shape<'initialisation'> {
  readonly variable: Name;
  readonly items: readonly ValueItem[];
}
export interface ValueItem extends Shape<'valueItem'> {
  readonly count?: Constant;
  readonly value: Constant;
}
export interface Procedure extends Shape<'procedure'> {
  readonly name: Identifier;
  readonly body: Block | External | Forward;
}
export interface External extends Shape<'external'> {
  readonly size: Constant;
}
export type Forward = Shape<'forward'>;

export interface Block extends Shape<'block'> {
  readonly labels: readonly LabelDeclaration[];
  readonly constants: readonly ConstantDefinition[];
  readonly variables: readonly VariableGroup[];
  readonly values: readonly Initialisation[];
  readonly procedures: readonly Procedure[];
  readonly body: Compound;
}
export interface Program extends Shape<'program'> {
  readonly name: Identifier;
  readonly body: Block;
}

/** What the language needs to know of the chip. */
export interface ChipFacts {
  readonly name: string;
  readonly romBytes: number;
  readonly ramBytes: number;
  /** Oscillator periods in a machine cycle. */
  readonly clocksPerCycle: number;
  /** Names beyond the language's own. One of the same spelling takes the other's place. */
  readonly predeclared?: ReadonlyMap<string, Predeclared>;
  /** Whether the chip's code for a statement goes through the accumulator. */
  readonly needsAccumulator?: (statement: Tree) => boolean;
}

/** What extensions add to the attributes of a tree. */
export interface Additions {
  readonly predeclared: ReadonlyMap<string, Predeclared>;
  /** Takes the place of the core's equation, which it is given to fall back on. */
  typeOf?(expression: Expression, coreType: (expression: Expression) => OwnType): OwnType;
}

/** The root: a program with everything outside its text that its meaning depends on. */
export interface Unit extends Shape<'unit'> {
  readonly program: Program;
  readonly options: Options;
  readonly chip: ChipFacts;
  readonly additions?: Additions;
}

export type Declaration = ConstantDefinition | Variable | Procedure;
export type Routine = Procedure | Program;

export type Node =
  | Expression
  | Statement
  | Declaration
  | Identifier
  | Arm
  | LabelDeclaration
  | VariableGroup
  | Address
  | TypeSpecification
  | Initialisation
  | ValueItem
  | External
  | Forward
  | Block
  | Program
  | Unit;

/** Marks the span of a node that an extension made, and that the user did not write. */
export interface GeneratedSpan extends Span {
  readonly generated: true;
}

export const isGenerated = ({ span }: { readonly span: Span }) => 'generated' in span;

export type NodeOf<Kind extends Node['kind']> = Extract<Node, { kind: Kind }>;

const STATEMENT_KINDS: Record<Statement['kind'], true> = {
  assignment: true,
  call: true,
  if: true,
  while: true,
  repeat: true,
  for: true,
  case: true,
  goto: true,
  labelled: true,
  compound: true,
  empty: true,
};

const OTHER_KINDS: Record<Exclude<Node, Statement | Expression>['kind'], true> = {
  identifier: true,
  arm: true,
  labelDeclaration: true,
  constantDefinition: true,
  variableGroup: true,
  variable: true,
  address: true,
  type: true,
  initialisation: true,
  valueItem: true,
  procedure: true,
  external: true,
  forward: true,
  block: true,
  program: true,
  unit: true,
};

/** False for a node of an extension, which a tree holds until it has been lowered. */
export function isCore(node: Node): boolean {
  return node.kind in OTHER_KINDS || isStatement(node) || isExpression(node);
}

export function isStatement(node: Node): node is Statement {
  return node.kind in STATEMENT_KINDS;
}

export function isConstantShaped(node: Node): node is Constant {
  return node.kind === 'number' || node.kind === 'string' || node.kind === 'name';
}

export function isExpression(node: Node): node is Expression {
  const { kind } = node;
  return isConstantShaped(node) || kind === 'element' || kind === 'monadic' || kind === 'dyadic';
}

export function isReference(node: Node): node is Reference {
  return node.kind === 'name' || node.kind === 'element';
}
