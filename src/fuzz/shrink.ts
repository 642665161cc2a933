// Makes a failing case as small as it will go. A step is kept only if the program is still valid
// and defined, and still fails in the same way.
import { tokensOf } from './damage.js';
import type { Inputs } from './inputs.js';
import { judge, type Case, type Failure } from './oracles.js';
import { REDUCTIONS, shorterLists } from './programs/reductions.js';
import type { Program, Setup } from './subject.js';

/** A bound on the work that does not depend on the speed of the machine. */
const MOST_ATTEMPTS = 4000;

export interface Failing extends Case {
  readonly failure: Failure;
}

type Pass = (fuzzCase: Case) => Iterable<Case>;

function* map<From, To>(items: Iterable<From>, change: (item: From) => To): Generator<To> {
  for (const item of items) yield change(item);
}

const onProgram =
  (reduce: (program: Program) => Iterable<Program>): Pass =>
  ({ program, inputs }) =>
    map(reduce(program), (smaller) => ({ program: smaller, inputs }));

const onText = (split: (text: string) => string[]) =>
  onProgram((program) =>
    typeof program === 'string'
      ? map(shorterLists(split(program), 0), (kept) => kept.join(''))
      : [],
  );

function* simplerInputs(inputs: Inputs): Generator<Inputs> {
  for (const requests of shorterLists(inputs.requests, 0)) yield { ...inputs, requests };
  const pins = Object.entries(inputs.pins);
  for (const kept of shorterLists(pins, 0)) yield { ...inputs, pins: Object.fromEntries(kept) };
  for (const [name, values] of pins) {
    for (const kept of shorterLists(values, 1)) {
      yield { ...inputs, pins: { ...inputs.pins, [name]: kept } };
    }
  }
}

export const PASSES: readonly Pass[] = [
  ...REDUCTIONS.map((reduce) =>
    onProgram((program) => (typeof program === 'string' ? [] : reduce(program))),
  ),
  onText((text) => text.split(/(?<=\n)/)),
  onText(tokensOf),
  ({ program, inputs }) => map(simplerInputs(inputs), (simpler) => ({ program, inputs: simpler })),
];

/** Yields the smallest case so far after each attempt, so that the caller can stop at any time. */
export function* shrinking(start: Failing, setup: Setup): Generator<Failing> {
  const { trial, kind } = start.failure;
  const route = trial.oracle === 'text' ? 'text' : 'checked';
  let best = start;
  let attempts = 0;

  /** After a success it goes on from the same position, since the earlier steps have just failed. */
  function* sweep(pass: Pass): Generator<Failing> {
    for (let tried = 0, isBetter = true; isBetter;) {
      isBetter = false;
      let position = 0;
      for (const candidate of pass(best)) {
        if (position++ < tried) continue;
        if (attempts++ >= MOST_ATTEMPTS) return;
        const { failure } = judge(candidate, [trial], route, setup);
        isBetter = failure?.kind === kind;
        if (failure && isBetter) best = { ...candidate, failure };
        yield best;
        if (isBetter) break;
        tried++;
      }
    }
  }

  for (let before; before !== best;) {
    before = best;
    for (const pass of PASSES) yield* sweep(pass);
  }
}

export function shrink(start: Failing, setup: Setup): Failing {
  return [start, ...shrinking(start, setup)].at(-1) ?? start;
}
