// What an extension consists of. Users write these, so a field keeps its meaning for ever.
import type * as FastCheck from 'fast-check';
import type { Message } from '../base/messages.js';
import type { Problem } from '../base/problems.js';
import type { Span } from '../base/source.js';
import type * as ast from '../syntax/ast.js';

/** A node of the core, or of any extension. */
export interface AnyNode {
  readonly kind: string;
  readonly span: Span;
}

/** An equation for each kind of node that has one. `Own` is the extension's own nodes. */
export type Equations<Own extends AnyNode, Value> = {
  readonly [N in ast.Node | Own as N['kind']]?: (node: N) => Value;
};

/** What takes a node's place. Undefined leaves it as it is. */
export type Forwarded = AnyNode | readonly AnyNode[] | undefined;

export interface Operator<N> {
  /** The type of the result. */
  readonly type: string;
  forward(node: N): AnyNode;
}

export type PredeclaredName =
  | { readonly kind: 'type' }
  | { readonly kind: 'constant'; readonly type: string; readonly value: number };

/** Extensions are lowered stage by stage, and within a stage the last named comes first. */
export const STAGES = ['syntax', 'types', 'storage', 'allocation'] as const;

/** A piece of a fuzzed program, which sets all that it reads and checks its own results. */
export interface Fragment {
  /** Global variables. The fuzzer gives each an address in RAM, unless it is `unplaced`. */
  readonly variables?: readonly {
    readonly name: string;
    readonly type: string;
    readonly bytes: number;
    readonly unplaced?: boolean;
  }[];
  /** Whole declarations. One text is declared once, however many fragments give it. */
  readonly procedures?: readonly string[];
  readonly statement: string;
}

export interface FuzzKit {
  readonly fc: typeof FastCheck;
  /** A statement to nest, which is safe in any place. */
  readonly statement: FastCheck.Arbitrary<string>;
  /** A statement that fails the case if it is ever executed. */
  readonly fail: string;
}

export interface Definition<Own extends AnyNode = never> {
  /** Each also gives the grammar a rule: `halt_` for HALT. */
  readonly reserved?: readonly string[];
  readonly dyadics?: Readonly<Record<string, Operator<ast.Dyadic>>>;
  readonly monadics?: Readonly<Record<string, Operator<ast.Monadic>>>;
  readonly predeclared?: Readonly<Record<string, PredeclaredName>>;
  /** An Ohm grammar that inherits from Pascal48. */
  readonly grammar?: string;
  /** By rule. Each takes the values of the rule's parts, and returns a node without its span. */
  readonly actions?: Readonly<Record<string, (...parts: never[]) => unknown>>;
  readonly messages?: readonly Message[];
  readonly stage?: (typeof STAGES)[number];
  /** The type of an expression. Undefined leaves it to the core. */
  readonly types?: Equations<Own, string | undefined>;
  readonly checks?: Equations<Own, readonly Problem[]>;
  readonly forward?: Equations<Own, Forwarded>;
  arbitrary?(kit: FuzzKit): FastCheck.Arbitrary<Fragment>;
}

export interface LoadedExtension extends Definition {
  readonly name: string;
}

/** A table's own entry, never one that every object inherits. */
function entryOf<T>(table: Readonly<Record<string, T>> | undefined, key: string) {
  return table && Object.hasOwn(table, key) ? table[key] : undefined;
}

export function equationFor<Value>(
  equations: Equations<never, Value> | undefined,
  node: AnyNode,
): Value | undefined {
  const byKind = equations as Record<string, (node: AnyNode) => Value> | undefined;
  return entryOf(byKind, node.kind)?.(node);
}

/** The extension's own operator that a node applies, if it applies one. */
export function operatorOf(extension: Definition, node: ast.Node): Operator<AnyNode> | undefined {
  if (node.kind === 'dyadic') return entryOf(extension.dyadics, node.operator);
  return node.kind === 'monadic' ? entryOf(extension.monadics, node.operator) : undefined;
}
