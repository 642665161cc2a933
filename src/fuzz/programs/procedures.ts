// Calls. A procedure is written when a call first needs it, in any of the blocks around the call.
import type * as ast from '../../../semantics/syntax/ast.js';
import * as tree from '../../../semantics/syntax/builders.js';
import { establish, statusByte, type Maker } from './actions.js';
import { literal, romPart } from './constants.js';
import { leaving, withExit } from './control.js';
import { selection } from './features.js';
import { spareInteger } from './operands.js';
import {
  has,
  maybeNewPage,
  mayWrite,
  newRoutine,
  noteWrite,
  nothingDefined,
  pinning,
  routinesAround,
  setFlow,
  type Callee,
  type Flow,
  type Plan,
  type Routine,
  type Scope,
} from './scope.js';
import { declare, type Variable } from './variables.js';

const MOST_COST = 400;

export function constantPart({ dice, memories }: Plan) {
  return dice.several(0, 2, () => {
    const type = dice.one(['INTEGER', 'INTEGER', 'CHAR', 'BOOLEAN'] as const);
    const name = memories.nameFor('K');
    const value = literal(dice, type);
    return {
      name,
      type,
      node: tree.make('constantDefinition', { name: tree.identifier(name), value }),
    };
  });
}

export const labelPart = ({ labels }: Routine) =>
  labels.map((label) => tree.make('labelDeclaration', { label: tree.number(label) }));

/** A local may hide an outer variable by taking its name. */
function localsOf(plan: Plan, outer: Routine): Variable[] {
  const { dice, memories } = plan;
  const local = dice.chance(0.4) ? memories.overlay() : undefined;
  const hidden = dice.chance(0.4) ? dice.maybeOne(outer.variables) : undefined;
  return local ? [{ ...local, name: hidden?.name ?? local.name }] : [];
}

interface Request {
  readonly name: string;
  readonly home: Routine;
  readonly needs: Flow;
  readonly hasLocals: boolean;
  readonly write: (scope: Scope) => ast.Statement[];
}

function define(caller: Scope, { name, home, needs, hasLocals, write }: Request): Callee {
  const { plan, dice } = caller;
  const rom = dice.chance(0.3) ? romPart(dice, plan.memories, false) : undefined;
  const locals = [...(hasLocals ? localsOf(plan, home) : []), ...(rom?.variables ?? [])];
  const constants = dice.chance(0.2) ? constantPart(plan) : [];
  const visible = home.variables.filter((outer) => !locals.some((one) => one.name === outer.name));
  const routine = newRoutine({
    outer: home,
    variables: [...visible, ...locals],
    constants: [...home.constants, ...constants],
  });
  const scope: Scope = {
    ...caller,
    routine,
    variables: routine.variables,
    flow: { ...needs },
    ranges: [],
    exits: [],
    passes: 1,
    nesting: 0,
    framesLeft: caller.framesLeft - 1,
  };
  const body = write(scope);
  const parts = {
    labels: labelPart(routine),
    constants: constants.map(({ node }) => node),
    variables: locals.map(declare),
    values: rom?.values,
    procedures: routine.procedures,
  };
  const optionList = maybeNewPage(caller, 0.2);
  if (dice.chance(0.1)) home.procedures.unshift(tree.procedure(name, tree.make('forward', {})));
  home.procedures.push({ ...tree.procedure(name, tree.block(parts, body)), ...{ optionList } });
  const { writes, cost, frames } = routine;
  return { name, needs, leaves: scope.flow, writes, cost, frames: frames + 1 };
}

function calling(scope: Scope, callee: Callee): ast.Statement[] {
  const { routine } = scope;
  const preparation = establish(scope, callee.needs);
  noteWrite(scope, callee.writes);
  setFlow(scope, callee.leaves);
  routine.cost += callee.cost * scope.passes;
  routine.frames = Math.max(routine.frames, callee.frames);
  return [...preparation, tree.call(callee.name)];
}

export function oldCall(scope: Scope): ReturnType<Maker> {
  const callee = scope.dice.maybeOne(
    routinesAround(scope.routine)
      .flatMap(({ callees }) => callees)
      .filter(
        ({ frames, cost, writes }) =>
          frames <= scope.framesLeft &&
          cost * scope.runs <= MOST_COST &&
          mayWrite(scope, [...writes]),
      ),
  );
  return callee && calling(scope, callee);
}

export function newCall(scope: Scope): ReturnType<Maker> {
  const { dice, plan } = scope;
  if (scope.framesLeft < 1) return undefined;
  const home = dice.one(routinesAround(scope.routine));
  const callee = define(scope, {
    name: plan.memories.nameFor('P'),
    home,
    needs: dice.chance(0.5) ? { ...scope.flow } : nothingDefined(),
    hasLocals: true,
    write: (inner) => inner.plan.statements(inner, dice.between(dice.chance(0.05) ? 0 : 1, 6)),
  });
  home.callees.push(callee);
  return [...calling(scope, callee), ...(dice.chance(0.3) ? calling(scope, callee) : [])];
}

export function externalCall(scope: Scope): ReturnType<Maker> {
  const { dice, plan, routine } = scope;
  if (scope.framesLeft < 1) return undefined;
  const name = plan.memories.nameFor('P');
  const size = tree.number(dice.between(1, 20));
  routine.procedures.push(tree.procedure(name, tree.make('external', { size })));
  const needs = { ...scope.flow };
  return calling(scope, { name, needs, leaves: needs, writes: new Set(), cost: 1, frames: 1 });
}

export function recursion(scope: Scope): ReturnType<Maker> {
  const { dice, plan, routine } = scope;
  const depth = Math.min(dice.between(2, 4), scope.framesLeft);
  const counter = depth >= 2 && scope.runs <= 4 ? spareInteger(scope, true) : undefined;
  if (!counter) return undefined;
  const [name, count] = [plan.memories.nameFor('P'), tree.name(counter.name)];
  const part = (inner: Scope) => {
    setFlow(inner, nothingDefined());
    return inner.plan.statements(inner, dice.between(0, 2));
  };
  const framesLeft = scope.framesLeft - depth + 1;
  const callee = define(
    { ...pinning(scope, counter), framesLeft, runs: scope.runs * depth },
    {
      name,
      home: routine,
      needs: nothingDefined(),
      hasLocals: false,
      write: (inner) => [
        ...part(inner),
        tree.call('DECREMENT', count),
        tree.ifThen(tree.dyadic(count, '<>', tree.number(0)), tree.call(name)),
        ...part(inner),
      ],
    },
  );
  const whole = { ...callee, cost: callee.cost * depth, frames: callee.frames + depth - 1 };
  return [tree.assign(count, tree.number(depth)), ...calling(scope, whole)];
}

/** A GOTO out of a procedure, after which the main program drops the frames. */
export function escape(scope: Scope): ReturnType<Maker> {
  const { dice, plan, routine } = scope;
  const holdsDepth = plan.memories.geometry.statusWord?.unpack(0).depth !== -1;
  const mayReset = has(scope, 'writing PSW') && holdsDepth && !plan.usesBanks;
  if (routine.outer || scope.nesting > 0 || !mayReset) return undefined;
  const write = (outer: Scope) => (inner: Scope) => [
    ...inner.plan.statements(inner, dice.between(0, 2)),
    ...(leaving(inner, outer.exits.at(-1)) ?? []),
    ...inner.plan.statements(inner, dice.between(0, 2)),
  ];
  const reset = tree.assign(tree.name('PSW'), tree.number(statusByte(scope, () => 0, 0)));
  const call = (outer: Scope) => {
    const name = plan.memories.nameFor('P');
    const request = { name, home: routine, needs: nothingDefined(), hasLocals: true };
    return calling(outer, define(outer, { ...request, write: write(outer) }));
  };
  const made = withExit(scope, call, () => [reset]);
  setFlow(scope, { carry: true, auxiliary: true, accumulator: false });
  return made;
}

/** Handlers store only to the shared cells. Some save the accumulator, and some do not. */
export function defineHandler(main: Scope, name: string): void {
  const { dice, plan, routine } = main;
  const cells = [...routine.variables, ...plan.counters].flatMap((variable) => variable.cells);
  const pinned = new Set([0, ...cells.filter((cell) => !plan.shared.has(cell))]);
  const saveName = plan.memories.nameFor('S');
  const saved = dice.chance(0.5)
    ? plan.memories.fresh('RAM', { name: saveName, type: 'INTEGER' }, false)
    : undefined;
  if (saved) plan.extras.push(declare(saved));
  const [accumulator, copy] = [tree.name('ACCUMULATOR'), tree.name(saveName)];
  define(
    { ...main, pinned, runs: 4, isInHandler: true },
    {
      name,
      home: routine,
      needs: nothingDefined(),
      hasLocals: true,
      write: (inner) => [
        ...(plan.usesBanks && dice.chance(0.7) ? [selection(plan.features, 1)] : []),
        ...(saved ? [tree.assign(copy, accumulator)] : []),
        ...inner.plan.statements(inner, dice.between(1, 5)),
        ...(saved ? [tree.assign(accumulator, copy)] : []),
      ],
    },
  );
}
