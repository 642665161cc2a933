// IR trees as the selector sees them: hash-consed, so that equal trees are covered once, and each
// carrying what it does to the state.
import { isOperation, type Operation } from '../../../semantics/ir/operations.js';
import {
  constant,
  isOperationTree,
  label,
  nameIn,
  type Immediate,
  type NamedTree,
  type RegisterTree,
  type Tree,
} from '../../../semantics/ir/trees.js';
import { inSequence, NO_TRAITS, operationTraits, type Traits } from '../../machine/footprints.js';
import type { Locations } from '../../machine/locations.js';
import type { Subject, TreeBuilder } from '../../machine/patterns.js';
import { TARGET } from '../../machine/templates.js';

type Leaf = Immediate | RegisterTree | NamedTree;

export interface Term extends Subject, Traits {
  readonly id: number;
  readonly args: readonly Term[];
  /** Present when it is no operation. */
  readonly leaf?: Leaf;
  /** It is an access that keeps its order, as a device's does. */
  readonly isRacing: boolean;
}

function keyOf(leaf: Leaf): string {
  if (leaf.op === 'address') return `${leaf.part} ${leaf.addend & 0xff} ${leaf.label}`;
  return `${leaf.op} ${'value' in leaf ? leaf.value : leaf.name}`;
}

export class Terms implements TreeBuilder<Term> {
  private readonly known = new Map<string, Term>();
  private readonly constants: Term[] = [];

  constructor(private readonly locations: Locations) {}

  get size(): number {
    return this.known.size;
  }

  leaf(leaf: Leaf): Term {
    if (leaf.op === 'constant')
      return (this.constants[leaf.value] ??= this.add(keyOf(leaf), leaf.op, [], false, leaf));
    const isRacing = leaf.op === 'register' && leaf.isRacing === true;
    const key = isRacing ? `!${keyOf(leaf)}` : keyOf(leaf);
    return this.known.get(key) ?? this.add(key, leaf.op, [], isRacing, leaf);
  }

  operation(op: Operation, args: readonly Term[], isRacing = false): Term {
    let key = `${isRacing ? '!' : ''}(${op}`;
    for (const { id } of args) key += ` ${id}`;
    return this.known.get(key) ?? this.add(key, op, args, isRacing);
  }

  immediate({ leaf }: Term): Immediate {
    return leaf?.op === 'register' ? constant(leaf.value) : (leaf as Immediate);
  }

  /** Every label becomes TARGET, so that jumps to different places share one cover. */
  from(tree: Tree): Term {
    if (tree.op === 'variable') throw new Error(`${tree.variable.name} has no addressing mode`);
    if (!isOperationTree(tree)) return this.leaf(tree.op === 'label' ? label(TARGET) : tree);
    return this.operation(
      tree.op,
      tree.args.map((operand) => this.from(operand)),
      tree.isRacing,
    );
  }

  private traits(op: Term['op'], args: readonly Term[], isRacing: boolean): Traits {
    const { locations } = this;
    const count = args[1]?.op === 'constant' ? args[1].value : undefined;
    let own = isOperation(op) ? operationTraits(op, locations, count) : NO_TRAITS;
    if (op === 'ram' || op === 'register') own = { ...own, reads: locations.memory };
    if (isRacing) own = { ...own, defines: own.defines | locations.outside };
    return inSequence(args.reduce<Traits>(inSequence, NO_TRAITS), own);
  }

  private add(
    key: string,
    op: Term['op'],
    args: readonly Term[],
    isRacing: boolean,
    leaf?: Leaf,
  ): Term {
    const { reads, defines, spoils } = this.traits(op, args, isRacing);
    const value = leaf && 'value' in leaf ? leaf.value : undefined;
    const term = {
      id: this.known.size,
      op,
      args,
      leaf,
      value,
      name: nameIn(leaf),
      isRacing,
      reads,
      defines,
      spoils,
    };
    this.known.set(key, term);
    return term;
  }
}
