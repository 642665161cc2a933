import { groupBy } from '../../../semantics/base/support.js';
import { negate } from '../../../semantics/ir/folding.js';
import {
  constant,
  label,
  node,
  type Do,
  type IrStatement,
  type Switch,
  type Tree,
} from '../../../semantics/ir/trees.js';
import { longestJump } from '../../backend/layout/jumps.js';
import { lowerSwitch } from '../../backend/selection/switches.js';
import { mapBodies, type Context, type IrPass } from '../context.js';

/** A value that the accumulator can still have, and where it leads. */
interface Case {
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
  const bits = [0, 1, 2, 3, 4, 5, 6, 7].map((bit) => ({
    truth: node('bit', ACCUMULATOR, constant(bit)),
    holds: (value: number) => ((value >> bit) & 1) === 1,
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

/** Each step takes the test that settles most for its bytes. The commonest target is left over. */
function chain(statement: Switch, context: Context): Do[] | undefined {
  const { selector, cases, otherwise, site, sparesScratch } = statement;
  const perform = (tree: Tree): Do => ({
    kind: 'do',
    tree,
    site,
    sparesScratch,
    spoilsCarry: true,
    keepsAccumulator: true,
  });
  const targetOf = new Map(cases.map(({ value, target }) => [value, target]));
  const [low, high] = [cases[0]?.value ?? 0, cases.at(-1)?.value ?? 0];
  let open: Case[] = Array.from({ length: high - low + 1 }, (_, index) => ({
    value: low + index,
    target: targetOf.get(low + index) ?? otherwise,
  }));

  const steps = [perform(node('setAccumulator', selector))];
  for (let count = 0; count <= MOST_TESTS; count++) {
    const groups = [...groupBy(open, ({ target }) => target).values()];
    const [commonest = [], ...others] = groups.sort((a, b) => b.length - a.length);
    if (others.length === 0)
      return [...steps, perform(node('jump', label(commonest[0]?.target ?? otherwise)))];

    const rare = others.flat().slice(0, MOST_TESTS);
    const options = testsFor(rare.map(({ value }) => value)).flatMap((test) => {
      const taken = open.filter(({ value }) => test.holds(changed(value, test)));
      const target = taken[0]?.target;
      if (!target || taken.some((one) => one.target !== target)) return [];
      const { addend } = test;
      const code = [
        ...(addend ? [node('setAccumulator', node('plus', ACCUMULATOR, constant(addend)))] : []),
        node('jumpIf', test.truth, label(target)),
      ].map(perform);
      const share = taken.length / open.filter((one) => one.target === target).length;
      const worth = target === commonest[0]?.target && share < 1 ? share / 2 : share;
      return [{ test, taken, code, merit: worth / context.cost(code).bytes }];
    });
    const [best] = options.sort((a, b) => b.merit - a.merit);
    if (!best) return undefined;
    steps.push(...best.code);
    open = open
      .filter((one) => !best.taken.includes(one))
      .map(({ value, target }) => ({ value: changed(value, best.test), target }));
  }
  return undefined;
}

function lowered(statement: Switch, romBytes: number, context: Context): IrStatement[] {
  // Beside its jump, the table leaves the last arm free to run on.
  const withTable: IrStatement[] = [statement, { kind: 'switchTable', name: statement.table }];
  const tests = statement.cases.length > 0 && chain(statement, context);
  if (!tests) return withTable;
  const jumpBytes = longestJump(context.target, romBytes);
  const { steps, tables } = lowerSwitch(statement, context.newLabel, jumpBytes);
  const plain = steps.filter((step) => step.kind === 'do');
  const bytes = tables.reduce(
    (sum, { targets }) => sum + targets.length,
    context.cost(plain).bytes,
  );
  // The last jump usually goes, as its arm can follow the tests.
  const isShort = context.cost(tests.slice(0, -1)).bytes <= bytes;
  const isSteady = !(context.offLimits(statement.site) & context.locations.accumulator);
  return isShort && isSteady && context.mayReplace(tests, plain) ? tests : withTable;
}

export const switches: IrPass = {
  name: 'switches',
  purpose: 'replaces a jump table by a chain of tests where that is shorter',
  run: (ir, context) =>
    mapBodies(ir, (body) =>
      body.flatMap((statement) => {
        if (statement.kind === 'switchTable') return [];
        return statement.kind === 'switch' ? lowered(statement, ir.romBytes, context) : [statement];
      }),
    ),
};
