// Statements with others inside them. Every loop has a counter that nothing else may change.
import type * as ast from '../../../semantics/syntax/ast.js';
import { establish, type Maker } from './actions.js';
import { character, LAST_ASCII, numeral, truth } from './constants.js';
import { boolean, within } from './expressions.js';
import { playing, someMotif } from './motifs.js';
import { referenceTo, spareInteger } from './operands.js';
import {
  meet,
  newLabel,
  nothingDefined,
  pinning,
  setFlow,
  spoilCarries,
  type Exit,
  type Flow,
  type Scope,
} from './scope.js';
import * as tree from '../../../semantics/syntax/builders.js';
import type { Range, Variable } from './variables.js';

const MOST_RUNS = 40;

const nested = (scope: Scope, least = 1, most = 3) =>
  scope.plan.statements({ ...scope, nesting: scope.nesting + 1 }, scope.dice.between(least, most));

const repeating = (scope: Scope, passes: number): Scope => ({
  ...scope,
  runs: scope.runs * Math.max(passes, 1),
  passes: scope.passes * Math.max(passes, 1),
});

/** Writes alternatives that each start from the present flow. They may begin or end alike. */
function branches(scope: Scope, count: number, most: number, mayAllBeSkipped: boolean) {
  const before = { ...scope.flow, accumulator: false };
  let after = mayAllBeSkipped ? before : undefined;
  const common = () => (count > 1 && scope.dice.chance(0.12) ? someMotif(scope) : undefined);
  const [head, tail] = [common(), common()];
  const bodies = Array.from({ length: count }, () => {
    setFlow(scope, before);
    const body = tree.asOne([
      ...playing(scope, head),
      ...nested(scope, scope.dice.chance(0.05) ? 0 : 1, head || tail ? 1 : most),
      ...playing(scope, tail),
    ]);
    after = meet(after ?? scope.flow, scope.flow);
    return body;
  });
  setFlow(scope, { ...after, accumulator: false });
  return bodies;
}

export function conditional(scope: Scope): ast.Statement[] {
  const condition = boolean(scope);
  const hasElse = scope.dice.chance(0.45);
  const [whenTrue = tree.empty, whenFalse] = branches(scope, hasElse ? 2 : 1, 3, !hasElse);
  return [tree.ifThen(condition, whenTrue, whenFalse)];
}

function selection(scope: Scope): { selector: ast.Expression; labels: ast.Constant[] } {
  const { dice } = scope;
  if (dice.chance(0.1)) return { selector: boolean(scope), labels: [truth(true), truth(false)] };
  const isCharacter = dice.chance(0.15);
  const top = isCharacter ? LAST_ASCII : 255;
  const width = Math.min(top, dice.chance(0.9) ? dice.one([1, 3, 3, 7, 15]) : dice.one([63, 255]));
  const start = dice.one([0, 0, top - width, dice.between(0, top - width)]);
  const { value, low, high } = within(scope, { low: start, high: start + width });
  const between = dice.several(0, Math.min(width, 14), () => dice.between(low, high));
  const values = new Set(dice.chance(0.5) ? [low, ...between, high] : [...between, high, low]);
  return {
    selector: isCharacter ? tree.monadic('CHR', value) : value,
    labels: [...values].map((code) => (isCharacter ? character(dice, code) : numeral(dice, code))),
  };
}

export function choice(scope: Scope): ast.Statement[] {
  const { dice } = scope;
  const { selector, labels } = selection(scope);
  spoilCarries(scope);
  const count = dice.between(1, Math.min(labels.length, 5));
  const arms = branches(scope, count, 2, true).map((body, index) =>
    tree.make('arm', { labels: labels.filter((_, at) => at % count === index), body }),
  );
  return [tree.make('case', { selector, arms })];
}

/** Sets a variable to a value within a range, and pins it. */
function ranged(scope: Scope, wanted: Range, mayBeCounter: boolean) {
  const variable = spareInteger(scope, mayBeCounter);
  if (!variable) return undefined;
  const { value, ...range } = within(scope, wanted);
  const setting = tree.assign(tree.name(variable.name), value);
  return { variable, range, setting, scope: pinning(scope, variable, range) };
}

function someBounds({ dice, variables }: Scope): Range | undefined {
  return dice.maybeOne(variables.flatMap(({ bounds }) => bounds ?? []));
}

export function indexing(scope: Scope): ReturnType<Maker> {
  const bounds = someBounds(scope);
  const index = bounds && ranged(scope, bounds, true);
  return index && [index.setting, ...nested(index.scope, 1, 4)];
}

function loopRange(scope: Scope): Range {
  const { dice } = scope;
  const width = dice.between(0, 4);
  const bounds = dice.chance(0.4) ? someBounds(scope) : undefined;
  const low = bounds?.low ?? dice.one([0, 0, 1, 1, 255 - width, dice.between(0, 255 - width)]);
  return { low, high: Math.min(low + width, bounds?.high ?? 255) };
}

/** A constant, or a variable that is set first and so may give a loop of no pass. */
function loopBound(scope: Scope, fixed: number, range: Range, settings: ast.Statement[]) {
  const wanted = { low: Math.max(0, range.low - 1), high: range.high };
  const variable = scope.dice.chance(0.35) ? ranged(scope, wanted, false) : undefined;
  if (!variable) return { scope, bound: numeral(scope.dice, fixed), low: fixed, high: fixed };
  settings.push(variable.setting);
  return { scope: variable.scope, bound: referenceTo(variable.variable, scope), ...variable.range };
}

export function counted(outer: Scope): ReturnType<Maker> {
  const { dice, plan } = outer;
  const control = outer.runs <= MOST_RUNS ? spareInteger(outer, true) : undefined;
  if (!control) return undefined;
  const isLong = outer.runs === 1 && dice.chance(0.02);
  const range = isLong
    ? { low: dice.between(0, 1), high: dice.between(254, 255) }
    : loopRange(outer);
  const isReversed = dice.chance(0.08);
  const settings: ast.Statement[] = [];
  const reserved = { ...outer, pinned: pinning(outer, control).pinned };
  const lower = loopBound(reserved, isReversed ? range.high : range.low, range, settings);
  const upper = loopBound(lower.scope, isReversed ? range.low : range.high, range, settings);
  const values = { low: lower.low, high: Math.max(lower.low, upper.high) };
  const inner = repeating(pinning(upper.scope, control, values), values.high - values.low + 1);

  setFlow(outer, nothingDefined());
  const body = tree.asOne(dice.chance(0.08) ? [] : nested(inner, 1, isLong ? 1 : 3));
  setFlow(outer, nothingDefined());
  const direction = dice.one(['TO', 'DOWNTO'] as const);
  const [initial, final] = direction === 'TO' ? [lower, upper] : [upper, lower];
  const name = tree.name(control.name);
  const loop = tree.make('for', {
    control: name,
    initial: initial.bound,
    direction,
    final: final.bound,
    body,
  });
  const restoring = plan.counters.includes(control) ? [] : [tree.assign(name, numeral(dice))];
  return [...settings, loop, ...restoring];
}

interface Stepping {
  readonly first: number;
  readonly step: ast.Statement;
  readonly goesOn: ast.Expression;
  readonly isOver: ast.Expression;
  readonly range?: Range;
  readonly keepsCarries: boolean;
}

/** Ways in which a counter reaches its end after so many passes. */
function stepping({ dice }: Scope, { name }: Variable, passes: number): Stepping {
  const counter = tree.name(name);
  const tests = (goesOn: '<>' | '<', isOver: '=' | '>=', limit: number) => ({
    goesOn: tree.dyadic(counter, goesOn, tree.number(limit)),
    isOver: tree.dyadic(counter, isOver, tree.number(limit)),
  });
  const down = { first: passes, range: { low: 1, high: passes }, ...tests('<>', '=', 0) };
  const up = { first: 0, range: { low: 0, high: passes - 1 } };
  const by = (operator: '+' | '-' | 'SHR') =>
    tree.assign(counter, tree.dyadic(counter, operator, tree.number(1)));
  return dice.one<Stepping>([
    { ...down, step: tree.call('DECREMENT', counter), keepsCarries: true },
    { ...down, step: tree.call('DECREMENT', counter), keepsCarries: true },
    { ...down, step: by('-'), keepsCarries: false },
    {
      ...up,
      step: tree.call('INCREMENT', counter),
      ...tests('<>', '=', passes),
      keepsCarries: true,
    },
    { ...up, step: by('+'), ...tests('<', '>=', passes), keepsCarries: false },
    { first: 1 << (passes - 1), step: by('SHR'), ...tests('<>', '=', 0), keepsCarries: false },
  ]);
}

/** WHILE, REPEAT, or a GOTO backwards. The carries may be live all the way round. */
export function conditionalLoop(scope: Scope): ReturnType<Maker> {
  const { dice, flow } = scope;
  const counter = scope.runs <= MOST_RUNS ? spareInteger(scope, true) : undefined;
  if (!counter) return undefined;
  const passes = dice.between(1, 4);
  const { first, step, goesOn, isOver, range, keepsCarries } = stepping(scope, counter, passes);
  const kind = dice.one(['while', 'while', 'repeat', 'repeat', 'goto'] as const);
  const atHead: Flow = keepsCarries ? { ...flow, accumulator: false } : nothingDefined();
  setFlow(scope, atHead);
  const hasMore = kind === 'while' && dice.chance(0.25);
  const condition = hasMore ? tree.dyadic(goesOn, 'AND', plainTruth(scope)) : goesOn;
  const afterTest = { ...flow };

  const inner = repeating(pinning(scope, counter, range), passes);
  const body = [...nested(inner), ...establish(inner, atHead), step];
  if (!keepsCarries) spoilCarries(scope);
  flow.accumulator = false;
  const setting = tree.assign(tree.name(counter.name), numeral(dice, first));
  if (kind === 'repeat')
    return [setting, tree.make('repeat', { statements: body, condition: isOver })];
  if (kind === 'while') {
    setFlow(scope, afterTest);
    return [setting, tree.make('while', { condition, body: tree.compound(body) })];
  }
  const label = newLabel(scope);
  return [setting, tree.labelled(label, tree.asOne(body)), tree.ifThen(goesOn, tree.goTo(label))];
}

function plainTruth(scope: Scope): ast.Expression {
  return tree.monadic('NOT', boolean(scope, { depth: 1, isPlain: true }), true);
}

/** The inputs give every pin both levels, so the wait ends. */
export function wait(scope: Scope): ReturnType<Maker> {
  const { dice, plan } = scope;
  const pin = dice.maybeOne(
    plan.devices.filter(({ role, reads, pin }) => role === 'input' && reads && pin !== undefined),
  );
  if (!pin) return undefined;
  const level = tree.name(pin.name);
  const condition = dice.chance(0.5) ? level : tree.monadic('NOT', level);
  scope.flow.accumulator = false;
  return [
    dice.chance(0.5)
      ? tree.make('while', { condition, body: tree.empty })
      : tree.make('repeat', { statements: [tree.empty], condition }),
  ];
}

/** Writes statements from which a GOTO may lead to the label that follows them. */
export function withExit(
  scope: Scope,
  write: (inner: Scope, exit: Exit) => ast.Statement[],
  marked = () => nested(scope, 0, 1),
) {
  const exit: Exit = { label: newLabel(scope) };
  const body = write({ ...scope, exits: [...scope.exits, exit] }, exit);
  setFlow(scope, meet(scope.flow, exit.flow ?? scope.flow));
  return [...body, tree.labelled(exit.label, tree.asOne(marked()))];
}

export function leaving(scope: Scope, exit = scope.dice.maybeOne(scope.exits)): ReturnType<Maker> {
  if (!exit) return undefined;
  const condition = scope.dice.chance(0.9) ? boolean(scope) : undefined;
  exit.flow = meet(exit.flow ?? scope.flow, scope.flow);
  return [condition ? tree.ifThen(condition, tree.goTo(exit.label)) : tree.goTo(exit.label)];
}

export function skipping(scope: Scope): ast.Statement[] {
  return withExit(scope, (inner, exit) => [
    ...nested(inner, 0, 2),
    ...(leaving(inner, exit) ?? []),
    ...nested(inner),
  ]);
}

/** A GOTO into the middle of an IF. */
export function entering(scope: Scope): ast.Statement[] {
  let jump: ast.Statement[] = [];
  let condition: ast.Expression = truth(true);
  let whenSkipped = scope.flow;
  const body = withExit(scope, (inner, exit) => {
    jump = leaving(inner, exit) ?? [];
    condition = boolean(scope);
    whenSkipped = { ...scope.flow };
    return nested(scope);
  });
  setFlow(scope, meet(scope.flow, whenSkipped));
  return [...jump, tree.ifThen(condition, tree.compound(body))];
}
