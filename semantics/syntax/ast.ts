// The abstract syntax. Trees are never changed; everything else about them is an attribute.
import type { ChipFacts } from '../base/chip.js';
import type { Problem } from '../base/problems.js';
import type { Span } from '../base/source.js';
import type { Options } from './options.js';

export type ScalarType = 'INTEGER' | 'BOOLEAN' | 'CHAR';

/** `typeless` takes the type that its place needs. An expression in error has none. */
export type OwnType = ScalarType | 'typeless' | undefined;

export type MonadicOperator = 'DEC_ADJ' | 'NOT' | 'CHR' | 'ORD' | 'ADDR_PAGE' | 'ADDR_WORD';

// prettier-ignore
export type DyadicOperator =
  | '+' | '-' | '++' | '--' | '<' | '<=' | '=' | '>=' | '>' | '<>' | 'AND' | 'OR' | 'XOR'
  | 'ROTL' | 'ROTR' | 'ROTLC' | 'ROTRC' | 'SHL' | 'SHR' | 'BIT';

interface Placed<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
}

/** An Identifier declares, a Name refers. Both hold the significant characters, in upper case. */
export interface Identifier extends Placed<'identifier'> {
  readonly text: string;
}
export interface Name extends Placed<'name'> {
  readonly text: string;
}
/** `text` is as written: `255` or `16_FF`. */
export interface NumberLiteral extends Placed<'number'> {
  readonly text: string;
}
/** `text` is what the quotes hold. A character is a string of length one. */
export interface StringLiteral extends Placed<'string'> {
  readonly text: string;
}
export interface Element extends Placed<'element'> {
  readonly array: Name;
  readonly index: Constant;
}
export interface Monadic extends Placed<'monadic'> {
  readonly operator: MonadicOperator;
  readonly operand: Expression;
  readonly parenthesised: boolean;
}
/** Operators apply from left to right, so only `left` is ever another Dyadic. */
export interface Dyadic extends Placed<'dyadic'> {
  readonly operator: DyadicOperator;
  readonly left: Expression;
  readonly right: Expression;
}

export type Constant = NumberLiteral | StringLiteral | Name;
export type Reference = Name | Element;
export type Expression = Constant | Element | Monadic | Dyadic;

export interface Assignment extends Placed<'assignment'> {
  readonly target: Reference;
  readonly value: Expression;
}
export interface Call extends Placed<'call'> {
  readonly callee: Name;
  readonly args: readonly Expression[];
}
export interface If extends Placed<'if'> {
  readonly condition: Expression;
  readonly whenTrue: Statement;
  readonly whenFalse?: Statement;
}
export interface While extends Placed<'while'> {
  readonly condition: Expression;
  readonly body: Statement;
}
export interface Repeat extends Placed<'repeat'> {
  readonly statements: readonly Statement[];
  readonly condition: Expression;
}
export interface For extends Placed<'for'> {
  readonly control: Name;
  readonly initial: Constant | Element;
  readonly direction: 'TO' | 'DOWNTO';
  readonly final: Constant | Element;
  readonly body: Statement;
}
export interface Case extends Placed<'case'> {
  readonly selector: Expression;
  readonly arms: readonly Arm[];
}
export interface Arm extends Placed<'arm'> {
  readonly labels: readonly Constant[];
  readonly body: Statement;
}
export interface Goto extends Placed<'goto'> {
  readonly label: NumberLiteral;
}
export interface Labelled extends Placed<'labelled'> {
  readonly label: NumberLiteral;
  readonly statement: Statement;
}
export interface Compound extends Placed<'compound'> {
  readonly statements: readonly Statement[];
}
export type Empty = Placed<'empty'>;

export type Statement =
  Assignment | Call | If | While | Repeat | For | Case | Goto | Labelled | Compound | Empty;

export interface LabelDeclaration extends Placed<'labelDeclaration'> {
  readonly label: NumberLiteral;
}
export interface ConstantDefinition extends Placed<'constantDefinition'> {
  readonly name: Identifier;
  readonly value: Constant;
}
export interface VariableGroup extends Placed<'variableGroup'> {
  readonly variables: readonly Variable[];
  readonly type: TypeSpecification;
}
export interface Variable extends Placed<'variable'> {
  readonly name: Identifier;
  readonly address?: Address;
}
export interface Address extends Placed<'address'> {
  readonly offset?: Constant;
  readonly memory?: Identifier;
  /** The allocator is to choose it. Only an extension can ask for that. */
  readonly isAutomatic?: boolean;
}
export interface TypeSpecification extends Placed<'type'> {
  readonly low?: Constant;
  readonly high?: Constant;
  readonly name: Name;
  readonly bit?: Constant;
}
export interface Initialisation extends Placed<'initialisation'> {
  readonly variable: Name;
  readonly items: readonly ValueItem[];
}
export interface ValueItem extends Placed<'valueItem'> {
  readonly count?: Constant;
  readonly value: Constant;
}
export interface Procedure extends Placed<'procedure'> {
  readonly name: Identifier;
  readonly body: Block | External | Forward;
}
export interface External extends Placed<'external'> {
  readonly size: Constant;
}
export type Forward = Placed<'forward'>;

export interface Block extends Placed<'block'> {
  readonly labels: readonly LabelDeclaration[];
  readonly constants: readonly ConstantDefinition[];
  readonly variables: readonly VariableGroup[];
  readonly values: readonly Initialisation[];
  readonly procedures: readonly Procedure[];
  readonly body: Compound;
}
export interface Program extends Placed<'program'> {
  readonly name: Identifier;
  readonly body: Block;
}

/** A predeclared name that stands for no code. */
export type PlainName =
  | { readonly kind: 'predeclaredConstant'; readonly type: ScalarType; readonly value: number }
  | { readonly kind: 'predeclaredType'; readonly type: ScalarType }
  | { readonly kind: 'predeclaredWord' };

/** What the storage stage of an extension can ask of the compiler's allocator. */
export interface TreeAllocator {
  freeAddresses(node: Node, memory: 'RAM' | 'XRAM'): number[];
  mayOverlap(a: Routine, b: Routine): boolean;
  /** An address for each of these variables. */
  place(
    unit: Unit,
    variables: readonly Variable[],
  ): { addresses: readonly number[]; problems: readonly Problem[] };
}

/** What extensions add to the attributes of a tree. */
export interface Additions {
  readonly allocator?: TreeAllocator;
  readonly predeclared: ReadonlyMap<string, PlainName>;
  /** Takes the place of the core's equation, which it is given to fall back on. */
  typeOf?(expression: Expression, coreType: (expression: Expression) => OwnType): OwnType;
}

/** The root: a program with everything outside its text that its meaning depends on. */
export interface Unit extends Placed<'unit'> {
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
