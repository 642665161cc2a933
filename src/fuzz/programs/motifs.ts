// Runs of statements that recur word for word, which is what an optimiser merges and outlines.
import * as actions from './actions.js';
import {
  mayWrite,
  newRoutine,
  noteWrite,
  nothingDefined,
  routinesAround,
  setFlow,
  type Motif,
  type Scope,
} from './scope.js';

const MOST_MOTIFS = 3;

/** It uses only what the main block declares, and needs nothing to be defined. */
function newMotif(scope: Scope, globals: Scope['routine']): Motif {
  const { dice } = scope;
  const routine = newRoutine({ variables: globals.variables, constants: globals.constants });
  const inner = {
    ...scope,
    routine,
    variables: routine.variables,
    ranges: [],
    flow: nothingDefined(),
  };
  const makers = [actions.assignment, actions.accumulation, actions.output, actions.update];
  const statements = dice.several(1, 3, () => dice.one(makers)(inner) ?? []).flat();
  return { statements, writes: [...routine.writes], leaves: inner.flow };
}

/** Absent where a local hides a global. */
export function someMotif(scope: Scope): Motif | undefined {
  const { dice, plan, routine, variables } = scope;
  const globals = routinesAround(routine).at(-1) ?? routine;
  if (!globals.variables.every((variable) => variables.includes(variable))) return undefined;
  const known = dice.maybeOne(plan.motifs.filter(({ writes }) => mayWrite(scope, writes)));
  if (known && (plan.motifs.length >= MOST_MOTIFS || dice.chance(0.8))) return known;
  const made = newMotif(scope, globals);
  plan.motifs.push(made);
  return made;
}

export function playing(scope: Scope, motif: Motif | undefined) {
  if (!motif) return [];
  noteWrite(scope, motif.writes);
  setFlow(scope, motif.leaves);
  return [...motif.statements];
}

export const recurring: actions.Maker = (scope) => {
  const motif = someMotif(scope);
  return motif && playing(scope, motif);
};
