// Lowers a switch to jumps through tables, each of which can be made to fit one page.
import {
  address,
  constant,
  label,
  node,
  table,
  type Do,
  type Mark,
  type Switch,
  type Tree,
} from '../../../semantics/ir/trees.js';
import type { JumpTable } from '../code.js';

/** A table, with a jump for each of its targets in case they lie in other pages. */
const MOST_BYTES = 240;
/** A run of equal targets that is cheaper to step over than to hold in a table. */
const LONG_RUN = 12;

export interface LoweredSwitch {
  readonly steps: readonly (Do | Mark)[];
  readonly tables: readonly JumpTable[];
}

/** Consecutive values, from `low`. */
interface Range {
  readonly low: number;
  readonly targets: readonly string[];
}

function fitsPage({ targets }: Range, jumpBytes: number): boolean {
  return targets.length + jumpBytes * (new Set(targets).size + 1) <= MOST_BYTES;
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
  jumpBytes: number,
): LoweredSwitch {
  const { selector, cases, otherwise, site, sparesScratch } = statement;
  const steps: (Do | Mark)[] = [];
  const tables: JumpTable[] = [];
  const perform = (tree: Tree, keepsAccumulator = false) =>
    steps.push({
      kind: 'do',
      tree,
      site,
      sparesScratch,
      keepsAccumulator,
      spoilsCarry: tree.op !== 'setAccumulator',
    });

  function dispatch(value: Tree, { low, targets }: Range): void {
    const name = tables.length === 0 ? statement.table : newLabel('table');
    tables.push({ kind: 'jumpTable', name, targets, site });
    perform(node('dispatch', table(name), value, address(name, 'word', -low)));
  }

  /** The accumulator holds the selector less `base`. */
  function divide(range: Range, base: number): void {
    const { low, targets } = range;
    const [only, ...others] = new Set(targets);
    if (only && others.length === 0) return void perform(node('jump', label(only)));
    const isSparse = targets.filter((target) => target === otherwise).length >= 2 * LONG_RUN;
    if (fitsPage(range, jumpBytes) && !(isSparse && splitPoint(range) !== targets.length >> 1)) {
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

  const low = cases[0]?.value ?? 0;
  const targetOf = new Map(cases.map(({ value, target }) => [value, target]));
  const length = (cases.at(-1)?.value ?? -1) - low + 1;
  const range = {
    low,
    targets: Array.from({ length }, (_, index) => targetOf.get(low + index) ?? otherwise),
  };
  if (length > 0 && (fitsPage(range, jumpBytes) || !site.mendsPages)) {
    dispatch(selector, range);
  } else {
    perform(node('setAccumulator', selector), true);
    if (length > 0) divide(range, 0);
  }
  return { steps, tables };
}
