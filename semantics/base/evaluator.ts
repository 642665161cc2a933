// The attribute evaluator, for reference attribute grammars as in JastAdd and Kiama: an equation runs
// on demand, its value is cached on the node, and a cycle is reported by the attribute's name. It is
// blind to what the attributes mean.
import type { Span } from './source.js';

export interface TreeNode {
  readonly kind: string;
  readonly span: Span;
}

interface Decoration {
  readonly parent: TreeNode | undefined;
  /** Every node of the tree, in source order. */
  readonly tree: readonly TreeNode[];
  readonly order: number;
  /** The order of the first node after this subtree. */
  end: number;
  /** By attribute number. */
  readonly values: unknown[];
}

export type Attribute<N extends TreeNode, Value> = (node: N) => Value;

/** A hidden property of each node. In a WeakMap, every tree would outlive a minor collection. */
const DECORATION = Symbol('decoration');
type Decorated = TreeNode & { readonly [DECORATION]?: Decoration };

const attributeNames: string[] = [];
const IN_PROGRESS = Symbol('in progress');
const UNDEFINED = Symbol('undefined');

export function isTreeNode(value: unknown): value is TreeNode {
  return typeof value === 'object' && value !== null && 'kind' in value && 'span' in value;
}

/** Found by shape, so a new kind of node needs no registration. Fields are in source order. */
export function childrenOf(node: TreeNode): TreeNode[] {
  const found: TreeNode[] = [];
  for (const field of Object.values(node) as unknown[]) {
    if (Array.isArray(field)) {
      for (const item of field) if (isTreeNode(item)) found.push(item);
    } else if (isTreeNode(field)) found.push(field);
  }
  return found;
}

/** Makes a tree ready for attributes. A node belongs to the tree that was last planted with it. */
export function plant<Root extends TreeNode>(root: Root): Root {
  const tree: TreeNode[] = [];
  const waiting: [Decorated, TreeNode | undefined][] = [[root, undefined]];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [node, parent] = next;
    if (node[DECORATION]?.tree === tree) throw new Error(`a ${node.kind} node is used twice`);
    const value: Decoration = {
      parent,
      tree,
      order: tree.length,
      end: tree.length + 1,
      values: [],
    };
    Object.defineProperty(node, DECORATION, { value, writable: true });
    tree.push(node);
    for (const child of childrenOf(node).reverse()) waiting.push([child, node]);
  }
  for (const node of tree.toReversed()) {
    const { parent, end } = decoration(node);
    if (parent) decoration(parent).end = Math.max(decoration(parent).end, end);
  }
  return root;
}

function decoration(node: Decorated): Decoration {
  const found = node[DECORATION];
  if (!found) throw new Error(`a ${node.kind} node is in no planted tree`);
  return found;
}

export const parentOf = (node: TreeNode): TreeNode | undefined => decoration(node).parent;
export const rootOf = (node: TreeNode) => decoration(node).tree[0] as TreeNode;

/** A number unique in the tree, which grows in source order. */
export const order = (node: TreeNode): number => decoration(node).order;

export function contains(outer: TreeNode, inner: TreeNode): boolean {
  const { order: first, end } = decoration(outer);
  return first <= order(inner) && order(inner) < end;
}

/** The node and everything below it, in source order. */
export function subtreeOf(node: TreeNode): TreeNode[] {
  const { tree, order: first, end } = decoration(node);
  return tree.slice(first, end);
}

/** An attribute of a node, from the node, its children and other attributes. */
export function synthesized<N extends TreeNode, Value>(
  name: string,
  equation: (node: N) => Value,
): Attribute<N, Value> {
  const slot = attributeNames.push(name) - 1;
  return (node) => {
    const { values } = decoration(node);
    const cached = values[slot];
    if (cached === IN_PROGRESS) throw new Error(`attribute ${name} depends on itself`);
    if (cached !== undefined) return (cached === UNDEFINED ? undefined : cached) as Value;
    values[slot] = IN_PROGRESS;
    try {
      const value = equation(node);
      values[slot] = value === undefined ? UNDEFINED : value;
      return value;
    } finally {
      if (values[slot] === IN_PROGRESS) values[slot] = undefined;
    }
  };
}

/** An attribute that a node gets from the nearest ancestor whose equation gives one. */
export function inheritedFrom<Value>(
  name: string,
  equation: (ancestor: TreeNode, child: TreeNode) => Value | undefined,
): Attribute<TreeNode, Value | undefined> {
  const attribute: Attribute<TreeNode, Value | undefined> = synthesized(name, (node: TreeNode) => {
    const above = parentOf(node);
    return above && (equation(above, node) ?? attribute(above));
  });
  return attribute;
}

/** An attribute to which every node of a subtree contributes. */
export function collectedFrom<Item>(
  name: string,
  contribution: (node: TreeNode) => readonly Item[],
): Attribute<TreeNode, readonly Item[]> {
  return synthesized(name, (root: TreeNode) => subtreeOf(root).flatMap(contribution));
}

/**
 * A circular attribute: the least solution of a monotone equation, which reads the attribute through
 * `self`, by round-robin iteration. It is for extensions, whose lattices have no join for the solver.
 */
export function fixedPoint<N extends TreeNode, Value>(
  name: string,
  lattice: { readonly bottom: Value; readonly equal: (a: Value, b: Value) => boolean },
  equation: (node: N, self: Attribute<N, Value>) => Value,
): Attribute<N, Value> {
  const slot = attributeNames.push(name) - 1;
  const settled = (node: N) => decoration(node).values[slot] as Value | undefined;
  return (start) => {
    const known = settled(start);
    if (known !== undefined) return known;
    const estimates = new Map<N, Value>([[start, lattice.bottom]]);
    const self = (node: N): Value => {
      const value = settled(node) ?? estimates.get(node);
      if (value === undefined) estimates.set(node, lattice.bottom);
      return value ?? lattice.bottom;
    };
    for (let changed = true; changed;) {
      changed = false;
      for (const [node, before] of estimates) {
        const after = equation(node, self);
        if (!lattice.equal(before, after)) changed = true;
        estimates.set(node, after);
      }
    }
    for (const [node, value] of estimates) decoration(node).values[slot] = value;
    return self(start);
  };
}

/** The attributes of a node that have been asked for so far, by name. */
export function evaluated(node: TreeNode): Map<string, unknown> {
  const known = new Map<string, unknown>();
  decoration(node).values.forEach((value, slot) => {
    if (value !== undefined && typeof value !== 'symbol') {
      known.set(attributeNames[slot] as string, value);
    }
  });
  return known;
}
