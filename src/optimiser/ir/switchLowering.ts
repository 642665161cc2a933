// Lowers a switch to a chain of tests, greedily: each step takes the test that settles the most for
// its bytes, and the commonest target is left over for the jump at the end. The values that the
// accumulator can still have are followed one by one, so each is sent where the table would send it.
import { groupBy, range, sum } from '../../../semantics/base/support.js';
import { bitOf } from '../../../semantics/ir/arithmetic.js';
import { blocksOf, mapBlocks, mark } from '../../../semantics/ir/blocks.js';
import { negate } from '../../../semantics/ir/folding.js';
import {
  flowOfStatement,
  switchTargets,
  type Do,
  type Statement,
  type Switch,
} from '../../../semantics/ir/statements.js';
import { constant, label, node, type Tree } from '../../../semantics/ir/trees.js';
import { lowerSwitch } from '../../backend/selection/switches.js';
import type { Target } from '../../machine/target.js';
import type { Context, IrPass } from '../context.js';
import { costOf, mayReplace } from './costs.js';

/** A value that the accumulator can still have, and where it leads. */
interface Outcome {
  readonly value: number;
  readonly target: string;
}

/** Adds to the accumulator, perhaps, and jumps for some of its values. */
interface Test {
  readonly addend?: number;
  readonly truth: Tree;
  readonly holds: (value: number) => boolean;
}

const ACCUMULATOR = node('accumulator');
const IS_ZERO = node('eq', ACCUMULATOR, constant(0));
/** A longer chain would cost more time than its bytes are worth. */
const MOST_TESTS = 12;

const changed = (value: number, { addend = 0 }: Test) => (value + addend) & 0xff;

function testsFor(values: readonly number[]): Test[] {
  const zero = { truth: IS_ZERO, holds: (value: number) => value === 0 };
  const bits = range(0, 8).map((bit) => ({
    truth: node('bit', ACCUMULATOR, constant(bit)),
    holds: (value: number) => bitOf(value, bit) === 1,
  }));
  // Between equals the first wins, and a test for zero tells its arm the most.
  return [
    zero,
    ...bits,
    { truth: negate(IS_ZERO), holds: (value) => value !== 0 },
    ...[0xff, 1].map((addend) => ({ ...zero, addend })),
    ...values.map((value) => ({ ...zero, addend: -value & 0xff })),
  ];
}

/** The tests, and where control goes if none holds. Absent if it would take too many. */
function chainFor(statement: Switch, target: Target): { tests: Do[]; rest: string } | undefined {
  const { site, sparesScratch, spoilsCarry, exposure } = statement;
  const perform = (tree: Tree): Do => ({
    kind: 'do',
    tree,
    site,
    exposure,
    sparesScratch,
    spoilsCarry,
    keepsAccumulator: true,
  });
  const tests = [perform(node('setAccumulator', statement.tree))];
  let open: Outcome[] = switchTargets(statement);

  for (let made = 0; made <= MOST_TESTS; made++) {
    const groups = [...groupBy(open, (one) => one.target).values()];
    const [[commonest] = [], ...others] = groups.sort((a, b) => b.length - a.length);
    if (!commonest) return undefined;
    if (others.length === 0) return { tests, rest: commonest.target };

    const rare = others.flat().slice(0, MOST_TESTS);
    const options = testsFor(rare.map(({ value }) => value)).flatMap((test) => {
      const taken = open.filter(({ value }) => test.holds(changed(value, test)));
      const arm = taken[0]?.target;
      if (!arm || taken.some((one) => one.target !== arm)) return [];
      const adding = test.addend
        ? [node('setAccumulator', node('plus', ACCUMULATOR, constant(test.addend)))]
        : [];
      const code = [...adding, node('jumpIf', test.truth, label(arm))].map(perform);
      const share = taken.length / open.filter((one) => one.target === arm).length;
      const worth = arm === commonest.target && share < 1 ? share / 2 : share;
      return [{ test, taken, code, merit: worth / costOf(code, target).bytes }];
    });
    const [best] = options.sort((a, b) => b.merit - a.merit);
    if (!best) return undefined;
    tests.push(...best.code);
    open = open
      .filter((one) => !best.taken.includes(one))
      .map((one) => ({ ...one, value: changed(one.value, best.test) }));
  }
  return undefined;
}

/** The jump at the end of a chain does not count, as its arm can usually follow the tests. */
function isWorthwhile(
  tests: readonly Do[],
  statement: Switch,
  romBytes: number,
  { target, newLabel }: Context,
): boolean {
  const byTable = lowerSwitch(statement, newLabel, romBytes, target).filter(
    (step) => step.kind === 'do',
  );
  const bytes =
    costOf(byTable, target).bytes +
    sum(byTable, (step) => ('cases' in step ? step.cases.length : 0));
  return costOf(tests, target).bytes <= bytes && mayReplace(tests, byTable, target);
}

export const switchLowering: IrPass = {
  name: 'switch-lowering',
  alias: 'switches',
  purpose: 'replaces a jump table by a chain of tests where that is shorter',
  run: (program, context) =>
    mapBlocks(program, (block) => {
      const last = block.steps.at(-1);
      const chain = last?.kind === 'switch' && chainFor(last, context.target);
      if (!chain || !isWorthwhile(chain.tests, last, program.romBytes, context)) return block;
      const jump: Do = { ...(chain.tests[0] as Do), tree: node('jump', label(chain.rest)) };
      const items = [
        ...block.ahead,
        mark(block.label),
        ...block.steps.slice(0, -1),
        ...chain.tests,
        jump,
      ];
      return blocksOf<Statement>(
        items,
        { routine: block.routine },
        flowOfStatement,
        context.newLabel,
      );
    }),
};
