// FOR. The test for the last pass is one of equality, so that 0 and 255 are bounds like any other.
import { valueOf } from '../attributes/constants.js';
import { predeclaredVariable, sparesScratch } from '../attributes/effects.js';
import { apply, negate } from '../ir/folding.js';
import {
  constant,
  label,
  node,
  type CountedLoop,
  type Do,
  type IrStatement,
  type Promises,
  type Tree,
} from '../ir/trees.js';
import type * as ast from '../syntax/ast.js';
import { store } from './assignments.js';
import { endOf, jumpIf, labelFor, mark, perform, siteOf } from './builders.js';
import { stepped } from './calls.js';
import { cell, value } from './expressions.js';

/** Whether a loop only passes time: its body is empty, or just another such loop. */
export function isBusyWait(loop: ast.For): boolean {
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
  return is(lower, 1) ? apply('eq', upper, constant(0)) : apply('gt', lower, upper);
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

export function translateFor(loop: ast.For, body: readonly IrStatement[]): IrStatement[] {
  const { control, initial, final } = loop;
  const site = siteOf(loop);
  const [top, end] = [labelFor(loop, 'pass'), labelFor(loop, 'end')];
  // The final value is a right-hand term, and a device there has to wait in a scratch register.
  const spares = sparesScratch(control, initial, final) && !predeclaredVariable(final);
  const promises = { spoilsCarry: true, sparesScratch: spares };
  const counted: CountedLoop = {
    control: cell(control),
    initial: value(initial),
    final: value(final),
    by: loop.direction === 'TO' ? 1 : -1,
    top,
    end,
    isBusyWait: isBusyWait(loop),
  };
  const ofLoop = (statement: Do): Do => ({ ...statement, loop: counted });
  return [
    ofLoop(perform(store(control, value(initial)), site, promises)),
    ...jumpIf(isEmptyRange(loop), end, site, promises).map(ofLoop),
    mark(top),
    ...body,
    ...nextPass(loop, top, promises).map(ofLoop),
    mark(end),
  ];
}
