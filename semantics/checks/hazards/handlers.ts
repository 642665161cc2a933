// What a handler leaves changed under the code that it interrupts.
import { isAccumulator } from '../../attributes/effects.js';
import { referent } from '../../attributes/scopes.js';
import { isArray, isGlobal, storage } from '../../attributes/storage.js';
import { scalarType } from '../../attributes/types.js';
import { parent } from '../../base/evaluator.js';
import { asWritten, problem, withHelp, withNote, type Problem } from '../../base/problems.js';
import { groupBy } from '../../base/support.js';
import { accessesOf, addressIn, type Access } from '../../flow/accesses.js';
import { ACCUMULATOR_CHANGED, ANY_BANK, type Facts } from '../../flow/facts.js';
import { graph, type Step } from '../../flow/graph.js';
import {
  overwritesAccumulator,
  restoresAccumulator,
  savesToRestore,
  usesScratch,
} from '../../flow/registers.js';
import { handlerThreads, mainThread, type HandlerThread } from '../../flow/threads.js';
import type * as ast from '../../syntax/ast.js';
import { blame } from './undefinedReads.js';

type Steps = readonly (readonly [Step, Facts])[];

interface Clash {
  readonly what: string;
  readonly change: ast.Node;
  readonly need: ast.Node;
  readonly help: string;
}

/** Where the handler overwrites the variable that it restores A from. */
function spoiltSave(serving: Steps): Step | undefined {
  const restores = serving.filter(([step]) => restoresAccumulator(step));
  const saves = new Set(restores.flatMap(([step]) => step.operands.map(referent)));
  return serving.find(
    ([step]) => step.target && saves.has(referent(step.target)) && !savesToRestore(step),
  )?.[0];
}

function accumulatorClash({ root, before }: HandlerThread, interrupted: Steps): Clash[] {
  const { exit } = graph(root);
  const [need] =
    interrupted.find(
      ([step]) => overwritesAccumulator(step) || step.operands.some(isAccumulator),
    ) ?? [];
  const isChanged = (before.get(exit) ?? 0) & ACCUMULATOR_CHANGED;
  const change = isChanged
    ? (blame(ACCUMULATOR_CHANGED, exit, 0)?.node ?? root.name)
    : spoiltSave([...before])?.statement;
  if (!need || !change) return [];
  const help =
    'Begin the handler with SAVE := ACCUMULATOR and end it with ACCUMULATOR := SAVE, where SAVE is a register of its own.';
  return [{ what: 'THE ACCUMULATOR', change, need: need.statement, help }];
}

function scratchClash(serving: Steps, interrupted: Steps): Clash[] {
  const users = (steps: Steps) => steps.filter(([step]) => usesScratch(step));
  const changes = users(serving);
  const banks = changes.reduce((all, [, facts]) => all | (facts & ANY_BANK), 0);
  const need = banks ? users(interrupted).find(([, facts]) => facts & banks) : undefined;
  const change = need && changes.find(([, facts]) => facts & need[1] & ANY_BANK);
  if (!need || !change) return [];
  const help =
    'Code reaches memory above address 7 through R0 and R1. Begin the handler with SELECT(REG_BANK1), which gives it registers of its own.';
  return [{ what: 'R0 OR R1', change: change[0].statement, need: need[0].statement, help }];
}

function isCounting({ reference }: Access): boolean {
  const above = parent(reference);
  return above?.kind === 'for' && above.control === reference;
}

/** Sharing a byte is how a handler talks to the program. These are the ways that cannot be meant. */
function isAccident(store: Access, use: Access): boolean {
  const [mine, theirs] = [store.variable, use.variable];
  if (mine === theirs) return isCounting(use) || (isCounting(store) && use.isStore);
  const [myPlace, theirPlace] = [storage(mine), storage(theirs)];
  const [myBit, theirBit] = [myPlace?.bit, theirPlace?.bit];
  if (myBit !== undefined && theirBit !== undefined && myBit !== theirBit) return false;
  if (myPlace?.isRegister && !theirPlace?.isRegister && !isArray(theirs)) return use.isStore;
  if (!isGlobal(theirs) || (!isGlobal(mine) && !isArray(mine) && myBit === theirBit)) return true;
  const isAlike = scalarType(mine) === scalarType(theirs) && !isArray(mine) && !isArray(theirs);
  return isAlike && myBit === theirBit && use.isStore;
}

/** One access for each variable, set of bytes and manner, which keeps the pairs few. */
function distinct(steps: Steps): Access[] {
  const all = steps.flatMap(([step, facts]) => accessesOf(step, facts));
  return [...groupBy(all, ({ variable }) => variable).values()].flatMap((own) => {
    const manners = groupBy(
      own,
      (access) => `${access.bytes} ${access.isStore} ${isCounting(access)}`,
    );
    return [...manners.values()].flatMap((same) => same.slice(0, 1));
  });
}

function variableClashes(serving: Steps, interrupted: Steps): Clash[] {
  const uses = distinct(interrupted);
  const clashes = new Map<ast.Variable, Clash>();
  for (const store of distinct(serving).filter(({ isStore }) => isStore)) {
    const use = uses.find((other) => store.bytes & other.bytes && isAccident(store, other));
    if (!use || clashes.has(use.variable)) continue;
    const [mine, theirs] = [store.variable.name.text, use.variable.name.text];
    const help =
      store.variable === use.variable
        ? `Both sides work in ${mine}. Give the handler a variable of its own, or DISABLE the interrupt around the other use.`
        : `${mine} and ${theirs} both lie at ${addressIn(store.bytes & use.bytes)}. Move one of them.`;
    clashes.set(use.variable, { what: theirs, change: store.reference, need: use.reference, help });
  }
  return [...clashes.values()];
}

export function handlerProblems(unit: ast.Unit): Problem[] {
  return handlerThreads(unit).flatMap((thread) => {
    const { root, before, interrupt } = thread;
    if (!before.has(graph(root).exit)) return [];
    const serving = [...before];
    const interrupted = [...mainThread(unit).before].filter(
      ([, facts]) => facts & interrupt.evident,
    );
    return [
      ...accumulatorClash(thread, interrupted),
      ...scratchClash(serving, interrupted),
      ...variableClashes(serving, interrupted),
    ].map(({ what, change, need, help }) => {
      const found = problem('handlerChanges', asWritten(change), root.name.text, what);
      return withHelp(withNote(found, 'this uses it while the interrupt is enabled', need), help);
    });
  });
}
