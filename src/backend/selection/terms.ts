// IR trees as the selector sees them: shared, so that equal trees are covered once, and each
// carrying what it does to the state.
import type { Operation, OperationTree, Tree } from '../../../semantics/ir/trees.js';
import type { Locations } from '../../machine/machine.js';
import { TARGET, type Traits } from '../../machine/rules.js';
import { NO_TRAITS, operationTraits, sequence } from '../../machine/traits.js';

export type LeafTree = Exclude<Tree, OperationTree>;

export interface Term extends Traits {
  readonly id: number;
  readonly op: Tree['op'];
  readonly args: readonly Term[];
  /** Present when it is no operation. */
  readonly leaf?: LeafTree;
  /** Of a constant or a register. */
  readonly value?: number;
}

function keyOf(leaf: LeafTree): string {
  if (leaf.op === 'address') return `${leaf.part} ${leaf.addend & 0xff} ${leaf.label}`;
  return `${leaf.op} ${'value' in leaf ? leaf.value : leaf.name}`;
}

export class Terms {
  private readonly known = new Map<string, Term>();
  private readonly constants: Term[] = [];
  /** Stands for every label, so that jumps to different places share one cover. */
  readonly target: Term;

  constructor(private readonly locations: Locations) {
    this.target = this.leaf({ op: 'label', name: TARGET });
  }

  get size(): number {
    return this.known.size;
  }

  constant(value: number): Term {
    return (this.constants[value] ??= this.leaf({ op: 'constant', value }));
  }

  leaf(leaf: LeafTree): Term {
    const key = keyOf(leaf);
    const reads = leaf.op === 'register' ? this.locations.memory : 0;
    return this.known.get(key) ?? this.add(key, leaf.op, [], { ...NO_TRAITS, reads }, leaf);
  }

  operation(op: Operation, args: readonly Term[]): Term {
    let key: string = op;
    for (const { id } of args) key += ` ${id}`;
    return this.known.get(`(${key}`) ?? this.add(`(${key}`, op, args, this.traits(op, args));
  }

  from(tree: Tree): Term {
    if ('args' in tree)
      return this.operation(
        tree.op,
        tree.args.map((argument) => this.from(argument)),
      );
    return tree.op === 'label' ? this.target : this.leaf(tree);
  }

  private traits(op: Operation, args: readonly Term[]): Traits {
    const count = args[1];
    const own = operationTraits(op, this.locations, count?.op === 'constant' && count.value !== 0);
    const reads = own.reads | (op === 'ram' ? this.locations.memory : 0);
    return sequence(args.reduce<Traits>(sequence, NO_TRAITS), { ...own, reads });
  }

  private add(
    key: string,
    op: Tree['op'],
    args: readonly Term[],
    traits: Traits,
    leaf?: LeafTree,
  ): Term {
    const { reads, defines, spoils } = traits;
    const value = leaf && 'value' in leaf ? leaf.value : undefined;
    const term = { id: this.known.size, op, args, leaf, value, reads, defines, spoils };
    this.known.set(key, term);
    return term;
  }
}
