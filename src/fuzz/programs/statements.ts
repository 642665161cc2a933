// The kinds of statement, with how often each is written.
import type * as ast from '../../../semantics/syntax/ast.js';
import * as actions from './actions.js';
import type { Maker } from './actions.js';
import * as control from './control.js';
import type { Choice } from './dice.js';
import { recurring } from './motifs.js';
import * as procedures from './procedures.js';
import { maybeNewPage, nothingDefined, type Scope } from './scope.js';
import * as tree from '../../../semantics/syntax/builders.js';

type Kinds = Record<string, readonly [weight: number, make: Maker]>;

const DEEPEST_NESTING = 3;

const SIMPLE: Kinds = {
  assignment: [20, actions.assignment],
  accumulation: [6, actions.accumulation],
  output: [9, actions.output],
  latchChange: [2, actions.latchChange],
  flagChange: [4, actions.flagChange],
  update: [6, actions.update],
  accumulatorUse: [3, actions.accumulatorUse],
  statusChange: [1, actions.statusChange],
  bankChange: [3, actions.bankChange],
  interruptChange: [2, actions.interruptChange],
  harmlessCommand: [0.5, actions.harmlessCommand],
  timerRun: [0.3, actions.timerRun],
  delay: [0.7, actions.delay],
  inline: [1, actions.inline],
  recurring: [5, recurring],
  wait: [1, control.wait],
  oldCall: [5, procedures.oldCall],
  leaving: [3, control.leaving],
};

const NESTING: Kinds = {
  conditional: [8, control.conditional],
  choice: [2, control.choice],
  indexing: [5, control.indexing],
  counted: [4, control.counted],
  conditionalLoop: [3, control.conditionalLoop],
  skipping: [1, control.skipping],
  entering: [0.4, control.entering],
  newCall: [4, procedures.newCall],
  externalCall: [0.4, procedures.externalCall],
  recursion: [0.4, procedures.recursion],
  escape: [0.2, procedures.escape],
  fragment: [12, (scope) => scope.plan.fragment?.(scope)],
};

const SIMPLE_KINDS = Object.entries(SIMPLE);
const ALL_KINDS = Object.entries({ ...SIMPLE, ...NESTING });

/** Each program leaves some kinds out and favours others, which finds more than an even mix. */
function liking({ dice, plan }: Scope, kind: string): number {
  const known = plan.taste.get(kind) ?? dice.one([0, 1, 1, 1, 3]);
  plan.taste.set(kind, known);
  return known;
}

function statement(scope: Scope): ast.Statement[] {
  const { dice, plan, routine } = scope;
  plan.statementsLeft--;
  routine.cost += scope.passes;
  const mayNest = scope.nesting < DEEPEST_NESTING && plan.statementsLeft > 0;
  const choices = (mayNest ? ALL_KINDS : SIMPLE_KINDS).map(
    ([kind, [weight, make]]): Choice<ast.Statement[]> => [
      weight * liking(scope, kind),
      () => make(scope),
    ],
  );
  const made = dice.choose([...choices, [0.1, () => [tree.empty]]]);
  const witness = dice.chance(0.12) ? actions.carryWitness(scope) : undefined;
  const optionList = maybeNewPage(scope, scope.nesting > 0 ? 0.4 : 0.02);
  const all = [...made, ...(witness ?? [])];
  return optionList
    ? [tree.make('compound', { statements: tree.compound(all).statements, optionList })]
    : all;
}

export function statements(scope: Scope, count: number): ast.Statement[] {
  return Array.from({ length: count }, () => statement(scope)).flat();
}

/** One statement that can be repeated or left out, wherever it stands in this scope. */
export function harmlessStatement(scope: Scope): ast.Statement {
  const inner = { ...scope, flow: nothingDefined() };
  const made = scope.dice.choose([
    [2, () => actions.assignment(inner)],
    [2, () => actions.output(inner)],
    [1, () => actions.update(inner)],
    [0.1, () => []],
  ]);
  return tree.asOne(made);
}
