// The control-flow graph of a whole program, for the IR and the machine code alike.
import { flatMap, lazy, present } from '../base/support.js';
import { endsBlock, GOES_ON, isPinned, type Block, type Control, type Program } from './blocks.js';

/** A pass leaves most blocks as they are, so this is kept from one graph to the next. */
const calleesBySteps = new WeakMap<readonly unknown[], readonly string[]>();

export class FlowGraph<Step> {
  readonly blocks: readonly Block<Step>[];
  private readonly indexes = new Map<string, number>();

  constructor(
    readonly program: Program<Step>,
    readonly controlOf: (step: Step) => Control,
  ) {
    this.blocks = program.blocks;
    this.blocks.forEach(({ label }, index) => this.indexes.set(label, index));
  }

  has(label: string): boolean {
    return this.indexes.has(label);
  }

  /** The place of a block in the order of placement. */
  indexOf({ label }: Pick<Block<Step>, 'label'>): number {
    return this.indexes.get(label) ?? present<number>(undefined, `label ${label}`);
  }

  block(label: string): Block<Step> {
    return this.blocks[this.indexOf({ label })] as Block<Step>;
  }

  /** How control leaves a block other than by going on. A call in last place does not count. */
  exitOf({ steps }: Block<Step>): Control {
    const last = steps.at(-1);
    const control = last && this.controlOf(last);
    return control && endsBlock(control.flow) ? control : GOES_ON;
  }

  /** The label that a step calls, if it is a call. */
  calleeOf(step: Step): string | undefined {
    const { flow, targets } = this.controlOf(step);
    return flow === 'call' ? targets[0] : undefined;
  }

  /** The labels that a block calls. */
  calleesOf({ steps }: Block<Step>): readonly string[] {
    let callees = calleesBySteps.get(steps);
    if (!callees)
      calleesBySteps.set(steps, (callees = flatMap(steps, (step) => this.calleeOf(step) ?? [])));
    return callees;
  }

  /** `next` comes first. */
  successors(block: Block<Step>): readonly Block<Step>[] {
    return this.edges().successors[this.indexOf(block)] as Block<Step>[];
  }

  /** One for each edge, so a block that leads here in two ways counts twice. */
  predecessors(block: Block<Step>): readonly Block<Step>[] {
    return this.edges().predecessors[this.indexOf(block)] as Block<Step>[];
  }

  private readonly edges = lazy(() => {
    const predecessors = this.blocks.map((): Block<Step>[] => []);
    const successors = this.blocks.map((block) => {
      const { targets } = this.exitOf(block);
      const labels = block.next === undefined ? targets : [block.next, ...targets];
      for (const label of labels) predecessors[this.indexOf({ label })]?.push(block);
      return labels.map((label) => this.block(label));
    });
    return { successors, predecessors };
  });

  /** The blocks that only the user's machine code, or a forged return address, can enter. */
  readonly exported = lazy((): readonly Block<Step>[] => [
    ...new Set([
      ...this.program.taken.map((label) => this.block(label)),
      ...this.blocks.filter(isPinned),
    ]),
  ]);

  /** Where control can come from outside the graph: reset, interrupts, and what is exported. */
  readonly roots = lazy((): ReadonlySet<Block<Step>> => {
    const { main, handlers } = this.program;
    const entries = [main, ...handlers.values()].map(({ label }) => this.block(label));
    return new Set([...entries, ...this.exported()]);
  });

  private readonly called = lazy(
    () => new Set(flatMap(this.blocks, (block) => this.calleesOf(block))),
  );

  /** Whether control can come to a block other than along an edge. */
  isEntry(block: Block<Step>): boolean {
    return this.roots().has(block) || this.called().has(block.label);
  }

  /** Whether control can come to a block in any way but along one edge. */
  isJoin(block: Block<Step>): boolean {
    return this.predecessors(block).length !== 1 || this.isEntry(block);
  }

  /** These blocks, and all that `onward` leads to from them. By default that is along the edges. */
  reachable(
    starts: Iterable<Block<Step>>,
    onward = (block: Block<Step>) => this.successors(block),
  ): Set<Block<Step>> {
    return closure(starts, onward);
  }
}

/** The starts, and all that follows from them. */
export function closure<T>(starts: Iterable<T>, onward: (item: T) => Iterable<T>): Set<T> {
  const found = new Set(starts);
  // A set's iterator also visits what is added on the way.
  for (const item of found) for (const next of onward(item)) found.add(next);
  return found;
}

/** Each item that the roots lead to, ahead of all that it leads to but along a back edge. */
export function reversePostorder<T>(roots: readonly T[], onward: (item: T) => readonly T[]): T[] {
  const finished: T[] = [];
  const seen = new Set<T>();
  // An explicit stack, since a chain of calls may be longer than the host's.
  const path: { item?: T; untried: T[] }[] = [{ untried: roots.toReversed() }];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const item = top.untried.pop();
    if (item === undefined) {
      path.pop();
      if (top.item !== undefined) finished.push(top.item);
    } else if (!seen.has(item)) {
      seen.add(item);
      path.push({ item, untried: onward(item).toReversed() });
    }
  }
  return finished.reverse();
}
