// The attribute evaluator: lazy, cached, and blind to what the attributes mean.
import type { Node, NodeOf, Unit } from '../syntax/ast.js';

interface Decoration {
  readonly parent: Node | undefined;
  /** Every node of the tree, in source order. */
  readonly tree: readonly Node[];
  readonly order: number;
  /** The order of the first node after this subtree. */
  end: number;
  /** By attribute number. */
  readonly values: unknown[];
}

export type Attribute<N extends Node, Value> = (node: N) => Value;

/** A hidden property of each node. In a WeakMap, every tree would outlive a minor collection. */
const DECORATION = Symbol('decoration');
type Decorated = Node & { readonly [DECORATION]?: Decoration };

const attributeNames: string[] = [];
const IN_PROGRESS = Symbol('in progress');
const UNDEFINED = Symbol('undefined');

export function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null && 'kind' in value && 'span' in value;
}

/** Found by shape, so a new kind of node needs no registration. Fields are in source order. */
export function children(node: Node): Node[] {
  const found: Node[] = [];
  for (const field of Object.values(node) as unknown[]) {
    if (Array.isArray(field)) {
      for (const item of field) if (isNode(item)) found.push(item);
    } else if (isNode(field)) found.push(field);
  }
  return found;
}

/** Makes a tree ready for attributes. A node belongs to the tree that was last planted with it. */
export function plant(unit: Unit): Unit {
  const tree: Node[] = [];
  const waiting: [Decorated, Node | undefined][] = [[unit, undefined]];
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
    for (const child of children(node).reverse()) waiting.push([child, node]);
  }
  for (const node of tree.toReversed()) {
    const { parent, end } = decoration(node);
    if (parent) decoration(parent).end = Math.max(decoration(parent).end, end);
  }
  return unit;
}

function decoration(node: Decorated): Decoration {
  const found = node[DECORATION];
  if (!found) throw new Error(`a ${node.kind} node is in no planted tree`);
  return found;
}

export const parent = (node: Node): Node | undefined => decoration(node).parent;
export const unitOf = (node: Node): Unit => decoration(node).tree[0] as Unit;

/** A number unique in the tree, which grows in source order. */
export const order = (node: Node): number => decoration(node).order;

/** The order of the last node of a subtree. */
export const lastOrder = (node: Node): number => decoration(node).end - 1;

export function contains(outer: Node, inner: Node): boolean {
  const { order: first, end } = decoration(outer);
  return first <= order(inner) && order(inner) < end;
}

/** The node and everything below it, in source order. */
export function subtree(node: Node): Node[] {
  const { tree, order: first, end } = decoration(node);
  return tree.slice(first, end);
}

/** The nodes of the same tree from one order to another, both included. */
export function between(node: Node, first: number, last: number): Node[] {
  return decoration(node).tree.slice(first, last + 1);
}

export function nodesOfKind<Kind extends Node['kind']>(root: Node, kind: Kind): NodeOf<Kind>[] {
  return subtree(root).filter((node): node is NodeOf<Kind> => node.kind === kind);
}

/** An attribute of a node, from the node, its children and other attributes. */
export function synthesized<N extends Node, Value>(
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
export function inherited<Value>(
  name: string,
  equation: (ancestor: Node, child: Node) => Value | undefined,
): Attribute<Node, Value | undefined> {
  const attribute: Attribute<Node, Value | undefined> = synthesized(name, (node: Node) => {
    const above = parent(node);
    return above && (equation(above, node) ?? attribute(above));
  });
  return attribute;
}

/** An attribute to which every node of a subtree contributes. */
export function collected<Item>(
  name: string,
  contribution: (node: Node) => readonly Item[],
): Attribute<Node, readonly Item[]> {
  return synthesized(name, (root: Node) => subtree(root).flatMap(contribution));
}

/**
 * An attribute that may depend on itself: the least solution of a monotone equation, which reads
 * the attribute through `self`.
 */
export function fixedPoint<N extends Node, Value>(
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
export function evaluated(node: Node): Map<string, unknown> {
  const known = new Map<string, unknown>();
  decoration(node).values.forEach((value, slot) => {
    if (value !== undefined && typeof value !== 'symbol') {
      known.set(attributeNames[slot] ?? '', value);
    }
  });
  return known;
}
