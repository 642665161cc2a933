import { match } from 'ts-pattern';
import {
  actionOf,
  calledProcedure,
  isAccumulator,
  predeclaredVariable,
  sparesScratch,
  storageOf,
} from '../attributes/effects.js';
import { settingsAt } from '../attributes/storage.js';
import { present } from '../base/support.js';
import { negate } from '../ir/folding.js';
import type { Do } from '../ir/statements.js';
import { constant, label, node, type Tree } from '../ir/trees.js';
import type * as ast from '../syntax/ast.js';
import { unitOf } from '../syntax/tree.js';
import { store } from './assignments.js';
import { causedBy, entryLabel, perform, siteOf, TOUCHES_NOTHING, type IrItem } from './builders.js';
import { cell, literal, value } from './expressions.js';

export function stepped(variable: ast.Reference, by: 1 | -1): Tree {
  if (!predeclaredVariable(variable))
    return node(by > 0 ? 'increment' : 'decrement', cell(variable));
  return store(variable, node('plus', value(variable), constant(by & 0xff)));
}

function complemented(variable: ast.Reference): Tree {
  if (predeclaredVariable(variable)) return store(variable, negate(value(variable)));
  const bit = storageOf(variable)?.bit;
  return node('invert', cell(variable), constant(bit === undefined ? 0xff : 1 << bit));
}

function delayed(milliseconds: ast.Expression): Do {
  const { crystalHertz } = settingsAt(milliseconds);
  const cycles = Math.round(crystalHertz / unitOf(milliseconds).chip.clocksPerCycle / 1000);
  const delay = node('delay', value(milliseconds), constant(cycles));
  return perform({ ...delay, cause: causedBy(milliseconds, 'DELAY') }, siteOf(milliseconds));
}

function updated(argument: ast.Expression, update: (variable: ast.Reference) => Tree): Do {
  return perform(update(argument as ast.Reference), siteOf(argument), {
    keepsAccumulator: isAccumulator(argument),
    sparesScratch: sparesScratch(argument),
  });
}

export function translateCall(call: ast.Call): IrItem[] {
  const site = siteOf(call);
  const action = actionOf(call);
  if (!action) {
    const entry = entryLabel(present(calledProcedure(call), 'procedure'));
    return [perform(node('call', label(entry)), site, TOUCHES_NOTHING)];
  }
  const { args } = call;
  return match(action)
    .returnType<IrItem[]>()
    .with({ kind: 'command' }, ({ words }) =>
      args.map((word) =>
        perform(present(words[(word as ast.Name).text], 'word'), siteOf(word), TOUCHES_NOTHING),
      ),
    )
    .with({ kind: 'step' }, ({ by }) =>
      args.map((argument) => updated(argument, (variable) => stepped(variable, by))),
    )
    .with({ kind: 'complement' }, () => args.map((argument) => updated(argument, complemented)))
    .with({ kind: 'delay' }, () => args.map(delayed))
    .with({ kind: 'inline' }, () => [{ kind: 'inline', bytes: args.map(literal), site }])
    .exhaustive();
}
