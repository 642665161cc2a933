// A user's module that names every exported type, and relies on their fields. It is only checked.
import type { Arbitrary } from 'fast-check';
import * as pas48 from 'pas48';
import * as ext from 'pas48/extension';
import * as fuzz from 'pas48/fuzz';

/** Compiles only if the first type can stand for the second, and is not `any` or `never`. */
type Fits<Given, Wanted> = 0 extends 1 & Given
  ? false
  : [Given] extends [never]
    ? false
    : [Given] extends [Wanted]
      ? true
      : false;
type Both<A, B> = [Fits<A, B>, Fits<B, A>] extends [true, true] ? true : false;
type All<Claims extends true[]> = Claims;

type Bytes = ReadonlyMap<number, number>;
type Span = { start: number; end: number };
type Severity = 'error' | 'warning';
type Input = { name: string; value: number; cycle?: number };
type Write = { port: string; value: number; cycle: number };
type Diagnostic = {
  code: string;
  severity: Severity;
  message: string;
  help: string;
  notes?: readonly string[];
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
};
type Inputs = {
  pins: Record<string, readonly number[]>;
  requests: readonly { interrupt: string; afterWrite: number }[];
  memory: number;
};

/** What a user makes must be taken. Picking a field that has gone is an error. */
type Takes<
  Options,
  Given extends { [Key in keyof Given]: Key extends keyof Options ? Options[Key] : never },
> = Fits<Given, Options>;

export type Library = All<
  [
    Both<pas48.Image, Bytes>,
    Fits<pas48.Diagnostic, Diagnostic>,
    Fits<pas48.Diagnostic['notes'], readonly string[] | undefined>,
    Fits<pas48.Write, Write>,
    Takes<pas48.Input, Input>,
    Fits<pas48.Refused, { ok: false; diagnostics: readonly Diagnostic[] }>,
    Fits<
      pas48.Compiled,
      { ok: true; diagnostics: readonly Diagnostic[]; image: Bytes; chip: string; ramBytes: number }
    >,
    Fits<pas48.Compiled['isa'], pas48.Isa | undefined>,
    Fits<
      pas48.RunResult,
      {
        halted: boolean;
        cycles: number;
        state: Record<string, number>;
        ram: Uint8Array;
        xram: Uint8Array;
        inputs: readonly Required<Input>[];
        writes: readonly Write[];
      }
    >,
    Takes<
      pas48.CompileOptions,
      {
        chip?: string;
        isa?: pas48.Isa;
        optimise?: boolean;
        skipPasses?: readonly string[];
        options?: string;
        columns?: number | 'all';
        extensions?: readonly (string | ext.Extension)[];
      }
    >,
    Takes<
      pas48.RunOptions,
      { chip?: string; isa?: pas48.Isa; cycles?: number; inputs?: readonly Input[] }
    >,
    Fits<
      typeof pas48.compile,
      (
        source: string | Uint8Array,
        options?: pas48.CompileOptions,
      ) => pas48.Compiled | pas48.Refused
    >,
    Fits<
      typeof pas48.run,
      (program: pas48.Compiled | Bytes, options?: pas48.RunOptions) => pas48.RunResult
    >,
    Fits<typeof pas48.toHex, (image: Bytes, fill?: number) => string>,
    Fits<typeof pas48.toBinary, (image: Bytes, fill?: number) => Uint8Array>,
    Fits<typeof pas48.fromHex, (text: string, limit?: number) => Bytes>,
    Fits<typeof pas48.loadIsa, (files: Record<string, string>) => Promise<pas48.Isa>>,
    Fits<pas48.HexError, Error & { line: number }>,
    Fits<pas48.UsageError, Error>,
  ]
>;

export type Fuzz = All<
  [
    Both<fuzz.Inputs, Inputs>,
    Fits<fuzz.Access, { kind: 'read' | 'write'; place: string | number; value: number }>,
    Fits<
      Required<Pick<fuzz.Access, 'known' | 'after' | 'cycle'>>,
      { known: number; after: readonly [number, number]; cycle: number }
    >,
    Fits<
      Required<fuzz.Sample>,
      { source: string; tree: ext.Program; inputs: Inputs; accesses: readonly fuzz.Access[] }
    >,
    Takes<
      fuzz.FuzzOptions,
      { chip?: string; isa?: pas48.Isa; extensions?: readonly (string | ext.Extension)[] }
    >,
    Fits<typeof fuzz.programs, (options?: fuzz.FuzzOptions) => Arbitrary<fuzz.Sample>>,
    Fits<
      typeof fuzz.findDifference,
      (sample: { source: string; inputs: Inputs }, options?: fuzz.FuzzOptions) => string | undefined
    >,
    Fits<typeof fuzz.printProgram, (tree: ext.Program) => string>,
  ]
>;

/** An extension both reads and makes nodes, so a new field has to be optional. */
type Shaped<N, Kind, Fields> = keyof Fields extends keyof N
  ? Both<N, { kind: Kind; span: Span } & Fields>
  : false;
type Statements = readonly ext.Statement[];
type Bound = ext.Constant | ext.Element;

export type Nodes = All<
  [
    Both<ext.AnyNode, { kind: string; span: Span }>,
    Shaped<ext.Identifier, 'identifier', { text: string }>,
    Shaped<ext.Name, 'name', { text: string }>,
    Shaped<ext.NumberLiteral, 'number', { text: string }>,
    Shaped<ext.Element, 'element', { array: ext.Name; index: ext.Constant }>,
    Shaped<
      ext.Monadic,
      'monadic',
      { operator: ext.Monadic['operator']; operand: ext.Expression; parenthesised: boolean }
    >,
    Shaped<
      ext.Dyadic,
      'dyadic',
      { operator: ext.Dyadic['operator']; left: ext.Expression; right: ext.Expression }
    >,
    Shaped<ext.Assignment, 'assignment', { target: ext.Reference; value: ext.Expression }>,
    Shaped<ext.Call, 'call', { callee: ext.Name; args: readonly ext.Expression[] }>,
    Shaped<
      ext.If,
      'if',
      { condition: ext.Expression; whenTrue: ext.Statement; whenFalse?: ext.Statement }
    >,
    Shaped<ext.While, 'while', { condition: ext.Expression; body: ext.Statement }>,
    Shaped<ext.Repeat, 'repeat', { statements: Statements; condition: ext.Expression }>,
    Shaped<
      ext.For,
      'for',
      {
        control: ext.Name;
        initial: Bound;
        direction: 'TO' | 'DOWNTO';
        final: Bound;
        body: ext.Statement;
      }
    >,
    Shaped<ext.Case, 'case', { selector: ext.Expression; arms: readonly ext.Arm[] }>,
    Shaped<ext.Arm, 'arm', { labels: readonly ext.Constant[]; body: ext.Statement }>,
    Shaped<ext.Goto, 'goto', { label: ext.NumberLiteral }>,
    Shaped<ext.Labelled, 'labelled', { label: ext.NumberLiteral; statement: ext.Statement }>,
    Shaped<ext.Compound, 'compound', { statements: Statements }>,
    Shaped<
      ext.Variable,
      'variable',
      {
        name: ext.Identifier;
        address?: { kind: 'address'; span: Span; offset?: ext.Constant; memory?: ext.Identifier };
      }
    >,
    Shaped<
      ext.VariableGroup,
      'variableGroup',
      {
        variables: readonly ext.Variable[];
        type: {
          kind: 'type';
          span: Span;
          low?: ext.Constant;
          high?: ext.Constant;
          name: ext.Name;
          bit?: ext.Constant;
        };
      }
    >,
    Shaped<
      ext.Initialisation,
      'initialisation',
      { variable: ext.Name; items: readonly ext.ValueItem[] }
    >,
    Shaped<ext.ValueItem, 'valueItem', { count?: ext.Constant; value: ext.Constant }>,
    Shaped<
      ext.Procedure,
      'procedure',
      {
        name: ext.Identifier;
        body:
          | ext.Block
          | { kind: 'external'; span: Span; size: ext.Constant }
          | { kind: 'forward'; span: Span };
      }
    >,
    Shaped<
      ext.Block,
      'block',
      {
        labels: readonly { kind: 'labelDeclaration'; span: Span; label: ext.NumberLiteral }[];
        constants: readonly {
          kind: 'constantDefinition';
          span: Span;
          name: ext.Identifier;
          value: ext.Constant;
        }[];
        variables: readonly ext.VariableGroup[];
        values: readonly ext.Initialisation[];
        procedures: readonly ext.Procedure[];
        body: ext.Compound;
      }
    >,
    Shaped<ext.Program, 'program', { name: ext.Identifier; body: ext.Block }>,
    Fits<ext.Variable | ext.Procedure, ext.Declaration>,
    Fits<ext.Program | ext.Procedure, ext.Routine>,
    Fits<ext.Expression | ext.Statement | ext.Declaration | ext.Program, ext.Node>,
  ]
>;

type Quote<N> = (
  pieces: TemplateStringsArray,
  ...fillings: (ext.AnyNode | Statements | number | string)[]
) => N;
type Storage = {
  memory: 'RAM' | 'ROM' | 'XRAM';
  address?: number;
  size: number;
  bounds?: { low: number; high: number };
  bit?: number;
  isRegister: boolean;
};

export type Extensions = All<
  [
    Takes<ext.Message, { code: string; text: string; help: string }>,
    Fits<
      ext.Problem,
      { code: string; severity: Severity; message: string; help: string; span: Span }
    >,
    Takes<
      ext.Fragment,
      {
        statement: string;
        procedures?: readonly string[];
        variables?: readonly { name: string; type: string; bytes: number; unplaced?: boolean }[];
      }
    >,
    Fits<
      ext.FuzzKit,
      { fc: typeof import('fast-check'); statement: Arbitrary<string>; fail: string }
    >,
    Fits<
      ext.Toolkit,
      {
        statement: Quote<ext.Statement>;
        expression: Quote<ext.Expression>;
        after: (statements: readonly ext.AnyNode[], value: ext.Expression) => ext.Expression;
        temporary: (type?: string) => ext.Name;
        label: () => ext.NumberLiteral;
        placeAt: (variable: ext.Variable, address: number) => ext.Variable;
        synthesized: (name: string, equation: (node: ext.If) => number) => (node: ext.If) => number;
        inherited: (
          name: string,
          equation: (ancestor: ext.AnyNode, child: ext.AnyNode) => number | undefined,
        ) => (node: ext.AnyNode) => number | undefined;
        fixedPoint: (
          name: string,
          lattice: { bottom: number; equal(a: number, b: number): boolean },
          equation: (node: ext.If, self: (node: ext.If) => number) => number,
        ) => (node: ext.If) => number;
        parent: (node: ext.AnyNode) => ext.Node | undefined;
        nodesOfKind: (root: ext.AnyNode, kind: 'call') => ext.Call[];
        programOf: (node: ext.AnyNode) => ext.Program;
        routineOf: (node: ext.AnyNode) => ext.Routine;
        isGenerated: (node: ext.AnyNode) => boolean;
        meaning: (expression: ext.Expression) => { kind: string } | undefined;
        references: (declaration: ext.Declaration) => readonly ext.Name[];
        type: (node: ext.Expression | ext.Variable) => string | undefined;
        valueOf: (expression: ext.Expression | undefined) => number | undefined;
        storage: (node: ext.Expression | ext.Variable) => Storage | undefined;
        freeAddresses: (node: ext.AnyNode, memory: 'RAM' | 'XRAM') => number[];
        mayOverlap: (a: ext.Routine, b: ext.Routine) => boolean;
        problem: (
          message: ext.Message,
          where: ext.AnyNode,
          ...args: (string | number)[]
        ) => ext.Problem;
        expectConstant: (expression: ext.Expression, type?: string) => ext.Problem[];
      }
    >,
  ]
>;

interface Twice extends ext.AnyNode {
  readonly kind: 'twice';
  readonly body: ext.Statement;
}

const define = (kit: ext.Toolkit): ext.Definition<Twice> => ({
  reserved: ['TWICE'],
  dyadics: { '%': { type: 'INTEGER', forward: ({ left }) => left } },
  monadics: { SAME: { type: 'INTEGER', forward: ({ operand }) => operand } },
  predeclared: { BYTE: { kind: 'type' }, TWO: { kind: 'constant', type: 'INTEGER', value: 2 } },
  grammar: 'Twice <: Pascal48 { Plain_stmt += Twice_stmt  Twice_stmt = twice_ Statement }',
  actions: { Twice_stmt: (_word: string, body: ext.Statement) => ({ kind: 'twice', body }) },
  messages: [{ code: 'W901', text: 'TWICE', help: 'Once is enough.' }],
  stage: 'syntax',
  types: { name: ({ text }) => (text === 'TWO' ? 'INTEGER' : undefined) },
  checks: { while: ({ condition }) => kit.expectConstant(condition) },
  forward: { twice: ({ body }) => [body, body] },
  arbitrary: ({ statement }) => statement.map((inner) => ({ statement: `TWICE ${inner}` })),
});

export const twice: ext.Extension<Twice> = {
  format: 1,
  name: 'twice',
  summary: 'does it twice',
  define,
};
export const format: number = ext.EXTENSION_FORMAT;
export const compiled = pas48.compile('', { extensions: ['word', twice] });
