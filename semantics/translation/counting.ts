// FOR. The test for the last pass is one of equality, so that 0 and 255 are bounds like any other.
import { valueOf } from '../attributes/constants.js';
import { predeclaredVariable, sparesScratch } from '../attributes/effects.js';
import { synthesized } from '../base/evaluator.js';
import { mark } from '../ir/blocks.js';
import { folded, negate } from '../ir/folding.js';
import type { CountedLoop, Do, Promises } from '../ir/statements.js';
import { constant, label, node, type Tree } from '../ir/trees.js';
import type * as ast from '../syntax/ast.js';
import { store } from './assignments.js';
import { causedBy, endOf, jumpIf, labelFor, perform, siteOf, type IrItem } from './builders.js';
import { stepped } from './calls.js';
import { cell, value } from './expressions.js';

/** Whether a loop only passes time: its body is empty, or just another such loop. */
function isBusyWait(loop: ast.For): boolean {
  const doings = (statement: ast.Statement): ast.Statement[] => {
    if (statement.kind === 'compound') return statement.statements.flatMap(doings);
    return statement.kind === 'empty' ? [] : [statement];
  };
  const [only, ...others] = doings(loop.body);
  return !only || (others.length === 0 && only.kind === 'for' && isBusyWait(only));
}

/** True when the loop makes no pass. It is tested once the control variable is set. */
function isEmptyRange({ control, initial, direction, final }: ast.For): Tree {
  const first = valueOf(initial) === undefined ? value(control) : value(initial);
  const [lower, upper] = direction === 'TO' ? [first, value(final)] : [value(final), first];
  const is = (bound: Tree, byte: number) => bound.op === 'constant' && bound.value === byte;
  const isUnseen = (bound: Tree) => bound.op === 'constant' || bound === first;
  if ((is(lower, 0) && isUnseen(upper)) || (is(upper, 0xff) && isUnseen(lower)))
    return node('false');
  return folded(is(lower, 1) ? node('eq', upper, constant(0)) : node('gt', lower, upper));
}

function nextPass(loop: ast.For, top: string, promises: Promises): Do[] {
  const { control, direction, final } = loop;
  const site = endOf(loop);
  const by = direction === 'TO' ? 1 : -1;
  const last = valueOf(final);
  if (by < 0 && last === 1) {
    return [perform(node('countDown', cell(control), label(top)), site, promises)];
  }
  const isDone =
    last === undefined
      ? node('eq', node('plus', value(control), constant(-by & 0xff)), value(final))
      : node('eq', value(control), constant((last + by) & 0xff));
  return [
    perform(stepped(control, by), site, promises),
    ...jumpIf(negate(isDone), top, site, promises),
  ];
}

export const countedLoop = synthesized('countedLoop', (loop: ast.For): CountedLoop => ({
  control: cell(loop.control),
  initial: value(loop.initial),
  final: value(loop.final),
  by: loop.direction === 'TO' ? 1 : -1,
  preheader: labelFor(loop, 'for'),
  top: labelFor(loop, 'pass'),
  latch: labelFor(loop, 'step'),
  end: labelFor(loop, 'end'),
}));

export function translateFor(loop: ast.For, body: readonly IrItem[]): IrItem[] {
  const { control, initial, final } = loop;
  const { preheader, top, latch, end } = countedLoop(loop);
  const site = siteOf(loop);
  // The final value is a right-hand term, and a device there has to wait in a scratch register.
  const spares = sparesScratch(control, initial, final) && !predeclaredVariable(final);
  const promises = { spoilsCarry: causedBy(loop, 'FOR'), sparesScratch: spares };
  const items = [
    mark(preheader),
    perform(store(control, value(initial)), site, promises),
    ...jumpIf(isEmptyRange(loop), end, site, promises),
    mark(top),
    ...body,
    mark(latch),
    ...nextPass(loop, top, promises),
    mark(end),
  ];
  if (!isBusyWait(loop)) return items;
  const timed = items.map((item) => (item.kind === 'label' ? { ...item, wait: site } : item));
  return [...timed, mark(labelFor(loop, 'waited'))];
}
