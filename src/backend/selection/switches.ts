// Lowers a switch to jumps through tables, each of which can be made to fit one page.
import type { Mark } from '../../../semantics/ir/blocks.js';
import { switchTargets, type Do, type Switch } from '../../../semantics/ir/statements.js';
import { address, constant, label, node, table, type Tree } from '../../../semantics/ir/trees.js';
import { longestJump } from '../../machine/jumps.js';
import type { Target } from '../../machine/target.js';

/** What a page keeps for the code around a table and its far jumps. */
const PAGE_MARGIN = 16;
/** A run of equal targets that is cheaper to step over than to hold in a table. */
const LONG_RUN = 12;

/** The statement that jumps through a table, with the label of each entry. */
export interface Dispatch extends Do {
  readonly table: string;
  readonly cases: readonly string[];
}

/** Consecutive values, from `low`. */
interface Range {
  readonly low: number;
  readonly targets: readonly string[];
}

/** At an end of the longest run of equal targets, or else in the middle. */
function splitPoint({ targets }: Range): number {
  let longest = { start: 0, end: 0 };
  for (let start = 0, end = 1; end <= targets.length; end++) {
    if (targets[end] === targets[start]) continue;
    if (end - start > longest.end - longest.start) longest = { start, end };
    start = end;
  }
  if (longest.end - longest.start < LONG_RUN) return targets.length >> 1;
  return longest.start > 0 ? longest.start : longest.end;
}

export function lowerSwitch(
  statement: Switch,
  newLabel: (purpose: string) => string,
  romBytes: number,
  target: Target,
): (Do | Dispatch | Mark)[] {
  const { tree: selector, otherwise, site, sparesScratch, spoilsCarry, exposure } = statement;
  const steps: (Do | Dispatch | Mark)[] = [];
  const performing = (tree: Tree, keepsAccumulator = false): Do => ({
    kind: 'do',
    tree,
    site,
    exposure,
    sparesScratch,
    keepsAccumulator,
    spoilsCarry: tree.op === 'setAccumulator' ? undefined : spoilsCarry,
  });
  const perform = (tree: Tree, keepsAccumulator?: boolean) =>
    steps.push(performing(tree, keepsAccumulator));

  /** With a jump for each of its targets, in case they lie in other pages. */
  const fitsPage = ({ targets }: Range) =>
    targets.length + longestJump(target, romBytes) * (new Set(targets).size + 1) <=
    target.machine.pageBytes - PAGE_MARGIN;

  function dispatch(value: Tree, { low, targets }: Range): void {
    const name = steps.some((step) => 'cases' in step) ? newLabel('table') : statement.table;
    steps.push({
      ...performing(node('dispatch', table(name), value, address(name, 'word', -low))),
      table: name,
      cases: targets,
    });
  }

  /** The accumulator holds the selector less `base`. */
  function divide(range: Range, base: number): void {
    const { low, targets } = range;
    const [only, ...others] = new Set(targets);
    if (only && others.length === 0) return void perform(node('jump', label(only)));
    const isSparse = targets.filter((target) => target === otherwise).length >= 2 * LONG_RUN;
    if (fitsPage(range) && !(isSparse && splitPoint(range) !== targets.length >> 1)) {
      return dispatch(node('accumulator'), { low: low - base, targets });
    }
    const count = splitPoint(range);
    const upper = newLabel('upper');
    const middle = low + count;
    const step = (base - middle) & 0xff;
    // The sum carries exactly for the upper part, as long as the accumulator is not below zero.
    perform(node('setAccumulator', node('add', node('accumulator'), constant(step))), true);
    perform(node('jumpIf', node('carry'), label(upper)), true);
    divide({ low, targets: targets.slice(0, count) }, middle - 256);
    steps.push({ kind: 'label', name: upper });
    divide({ low: middle, targets: targets.slice(count) }, middle);
  }

  const cases = switchTargets(statement);
  const whole = cases[0] && { low: cases[0].value, targets: cases.map((one) => one.target) };
  if (whole && (fitsPage(whole) || !site.mendsPages)) {
    dispatch(selector, whole);
  } else {
    perform(node('setAccumulator', selector), true);
    if (whole) divide(whole, 0);
  }
  return steps;
}
