// The attribute evaluator, typed for the syntax tree.
import type { ChipFacts } from '../base/chip.js';
import {
  childrenOf,
  collectedFrom,
  inheritedFrom,
  isTreeNode,
  parentOf,
  plant,
  rootOf,
  subtreeOf,
  type Attribute,
} from '../base/evaluator.js';
import type { Additions, Node, NodeOf, Program, Unit } from './ast.js';
import type { Options } from './options.js';

export const isNode = isTreeNode as (value: unknown) => value is Node;
export const children = childrenOf as (node: Node) => Node[];
export const parent = parentOf as (node: Node) => Node | undefined;
export const unitOf = rootOf as (node: Node) => Unit;
export const subtree = subtreeOf as (node: Node) => Node[];

export const inherited = inheritedFrom as <Value>(
  name: string,
  equation: (ancestor: Node, child: Node) => Value | undefined,
) => Attribute<Node, Value | undefined>;

export const collected = collectedFrom as <Item>(
  name: string,
  contribution: (node: Node) => readonly Item[],
) => Attribute<Node, readonly Item[]>;

export function nodesOfKind<Kind extends Node['kind']>(root: Node, kind: Kind): NodeOf<Kind>[] {
  return subtree(root).filter((node): node is NodeOf<Kind> => node.kind === kind);
}

export function unitFor(
  program: Program,
  options: Options,
  chip: ChipFacts,
  additions?: Additions,
): Unit {
  return plant({ kind: 'unit', span: program.span, program, options, chip, additions });
}
