// Fits the pattern of a rule to a tree, and builds the trees that the rule names.
import type { Operation } from '../../semantics/ir/operations.js';
import {
  constant,
  label,
  node,
  symbol,
  type ConstantTree,
  type Immediate,
  type NamedTree,
  type Tree,
} from '../../semantics/ir/trees.js';
import type { Condition, OperandClass, Pattern, TreeTemplate } from './rules.js';
import type { InstructionSet } from './instructionSet.js';
import { formulaValue, TARGET, type Bindings } from './templates.js';

/** As much of a tree as a pattern looks at. */
export interface Subject {
  readonly op: Tree['op'];
  readonly args?: readonly Subject[];
  readonly value?: number;
  readonly name?: string;
}

export interface TreeBuilder<T extends Subject> {
  leaf(leaf: ConstantTree | NamedTree): T;
  operation(op: Operation, args: T[]): T;
  /** A constant, an address, or the number of a register. */
  immediate(tree: T): Immediate;
}

export const PLAIN_TREES: TreeBuilder<Tree> = {
  leaf: (leaf) => leaf,
  operation: (op, args) => node(op, ...args),
  immediate: (tree) => tree as Immediate,
};

export function isOfClass(op: Tree['op'], wanted: OperandClass | undefined): boolean {
  if (wanted === 'immediate') return op === 'constant' || op === 'address';
  return wanted === undefined || wanted === op;
}

export function matches<T extends Subject>(pattern: Pattern, tree: T, bound: T[]): boolean {
  switch (pattern.kind) {
    case 'operation':
      if (pattern.slot !== undefined) bound[pattern.slot] = tree;
      return (
        pattern.op === tree.op &&
        pattern.args.every((part, index) => matches(part, tree.args?.[index] as T, bound))
      );
    case 'number':
      return tree.op === 'constant' && tree.value === pattern.value;
    case 'symbol':
      return tree.op === 'symbol' && tree.name === pattern.name;
    case 'variable':
      bound[pattern.slot] = tree;
      return isOfClass(tree.op, pattern.class);
  }
}

/** A rule whose pattern has matched. */
export class Application<T extends Subject> {
  constructor(
    readonly bound: T[],
    private readonly builder: TreeBuilder<T>,
    private readonly target: InstructionSet,
  ) {}

  readonly bindings: Bindings = (slot) => this.builder.immediate(this.bound[slot] as T);

  /** Also binds the names that the conditions define. */
  meets(conditions: readonly Condition[]): boolean {
    return conditions.every((condition) => {
      const value = formulaValue(condition.value, this.bindings, this.target);
      if (condition.kind === 'binding')
        this.bound[condition.slot] = this.builder.leaf(constant(value));
      return condition.kind === 'binding' || value !== 0;
    });
  }

  /** Of a template, or of the pattern itself. */
  build(shape: TreeTemplate | Pattern): T {
    const { builder } = this;
    switch (shape.kind) {
      case 'operation':
        return builder.operation(
          shape.op,
          shape.args.map((part) => this.build(part)),
        );
      case 'number':
        return builder.leaf(constant(shape.value));
      case 'computed':
        return builder.leaf(constant(formulaValue(shape.value, this.bindings, this.target)));
      case 'symbol':
        return builder.leaf(symbol(shape.name));
      case 'variable':
        return this.bound[shape.slot] as T;
      case 'target':
        return builder.leaf(label(TARGET));
    }
  }
}

/** A pattern or a template and all its parts, in the order of evaluation. */
export function partsIn<Shape extends Pattern | TreeTemplate>(shape: Shape): Shape[] {
  return shape.kind === 'operation'
    ? [...(shape.args as Shape[]).flatMap(partsIn), shape]
    : [shape];
}

/** The slots that take whole trees, in the order of evaluation. */
export const treeSlots = (pattern: Pattern): number[] =>
  partsIn(pattern).flatMap((part) => (part.kind === 'variable' && !part.class ? [part.slot] : []));
