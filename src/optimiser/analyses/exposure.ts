// Which statements can run while an interrupt is enabled, and under which banks.
import { foldLiteral, knownTruth } from '../../../semantics/ir/folding.js';
import { constant, type IrStatement, type Tree } from '../../../semantics/ir/trees.js';
import { bankAfter, BANKS, switched, type Scene } from './handlers.js';
import { constantOf, destinationOf, mapTree, operandsOf } from './trees.js';

/** For each statement that is exposed, its banks, one bit each. */
export type Exposure = ReadonlyMap<IrStatement, number>;

/** Following a variable multiplies the states. Beyond so many for each statement it is given up. */
const STATES_PER_STATEMENT = 16;

interface Situation {
  readonly bank: number;
  /** One bit for each interrupt. */
  readonly enabled: number;
  /** Of the register that is followed. */
  readonly value?: number;
}

const pack = ({ bank, enabled, value = 0x100 }: Situation) => value | (bank << 9) | (enabled << 10);
const unpack = (state: number): Situation => ({
  value: state & 0x100 ? undefined : state & 0xff,
  bank: (state >> 9) & 1,
  enabled: state >> 10,
});

/** The value of one register, through the statements that set and test it. */
class Follower {
  constructor(private readonly register?: number) {}

  private readonly isFollowed = (tree?: Tree) =>
    tree?.op === 'register' && tree.value === this.register;

  evaluate(tree: Tree | undefined, value: number | undefined): number | undefined {
    if (!tree || this.register === undefined) return undefined;
    const fill = (part: Tree) =>
      value !== undefined && this.isFollowed(part) ? constant(value) : part;
    const folded = foldLiteral(mapTree(tree, fill));
    const truth = knownTruth(folded);
    return truth === undefined ? constantOf(folded) : Number(truth);
  }

  after(statement: IrStatement, value: number | undefined): number | undefined {
    if (statement.kind !== 'do') return value;
    const { op } = statement.tree;
    if (!this.isFollowed(destinationOf(statement))) return op === 'select' ? undefined : value;
    if (op === 'set') return this.evaluate(operandsOf(statement.tree)[1], value);
    if (value === undefined || (op !== 'increment' && op !== 'decrement')) return undefined;
    return (value + (op === 'increment' ? 1 : -1)) & 0xff;
  }
}

/**
 * A state machine often enables an interrupt in one state and disables it in another. To see that,
 * the search can follow the value of a register that no handler changes. Absent if it gave up.
 */
export function exposure(
  scene: Scene,
  enabledByHandlers: number,
  followed?: number,
): Exposure | undefined {
  const exposed = new Map<IrStatement, number>();
  const follower = new Follower(followed);
  const widened = (enabled: number) => enabled && enabled | enabledByHandlers;

  function situationsAfter(statement: IrStatement, before: Situation): Situation[] {
    if (statement.kind === 'inline') {
      return BANKS.map((bank) => ({ bank, enabled: 2 ** scene.interrupts.length - 1 }));
    }
    const enabled = before.enabled | switched(statement, 'enable', scene);
    return [
      {
        bank: bankAfter(statement, before.bank),
        enabled: widened(enabled & ~switched(statement, 'disable', scene)),
        value: follower.after(statement, before.value),
      },
    ];
  }

  function after(statement: IrStatement, state: number): number[] {
    const before = unpack(state);
    const situations = situationsAfter(statement, before);
    for (const { bank, enabled } of [before, ...situations]) {
      if (enabled) exposed.set(statement, (exposed.get(statement) ?? 0) | (1 << bank));
    }
    return situations.map(pack);
  }

  function decide(statement: IrStatement, state: number): number | undefined {
    const { value } = unpack(state);
    if (statement.kind === 'switch') return follower.evaluate(statement.selector, value);
    const isTest = statement.kind === 'do' && statement.tree.op === 'jumpIf';
    return isTest ? follower.evaluate(operandsOf(statement.tree)[0], value) : undefined;
  }

  const { explorer, main } = scene;
  const budget =
    followed === undefined ? Infinity : STATES_PER_STATEMENT * explorer.statements.length;
  const isDone = explorer.explore(main, pack({ bank: 0, enabled: 0 }), { after, decide }, budget);
  return isDone ? exposed : undefined;
}
