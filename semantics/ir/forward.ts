// Forward analysis of a whole program, by value contexts (Padhye and Khedker, 2013).
//
// Facts with different keys are never joined, and a procedure is analysed once for each key that it
// is entered with. If the key is the selected bank, then in
//
//     SELECT(REG_BANK1); P; SELECT(REG_BANK0); P
//
// P has two activations, and each call gets back the bank that it gave. With one key for all facts,
// this is the usual analysis that joins all callers. A return leads only to the calls of its own
// activation, which is right as long as nothing tampers with the stack.
import { flatMap, lazy } from '../base/support.js';
import { areSame, type Block } from './blocks.js';
import type { FlowGraph } from './graph.js';
import { solve, type Edges, type Join } from './solver.js';

/** The facts at the returns of a procedure that is entered with this fact. */
export type Enter<Fact> = (label: string, fact: Fact) => readonly Fact[];

export interface ForwardAnalysis<Step, Fact> {
  readonly seeds: readonly (readonly [label: string, Fact])[];
  key(fact: Fact): number | string;
  /** Of facts with one key. It may be left out if the key is the whole fact. */
  readonly join?: Join<Fact>;
  /** A fact, and all that any number of interrupts can turn it into. */
  close?(fact: Fact, enter: Enter<Fact>): readonly Fact[];
  /** What is left of a fact by the time that a step begins. */
  arrive?(step: Step, fact: Fact): Fact;
  /** For a call, it is up to this to enter the callee. */
  transfer(step: Step, fact: Fact, enter: Enter<Fact>): readonly Fact[];
  /** After the last step of a block. Absent if control does not take that edge. */
  follow?(step: Step, fact: Fact, target: string, isTaken: boolean): Fact | undefined;
}

/** The code that runs from one entry, with one key, until it returns. */
export interface Activation<Step, Fact> {
  readonly entry: Block<Step>;
  /** Each step that is reached, with each fact that can hold before it. */
  readonly visits: readonly Visit<Step, Fact>[];
  readonly exits: readonly Fact[];
}

export interface Visit<Step, Fact> {
  readonly step: Step;
  readonly fact: Fact;
}

export interface ForwardResult<Step, Fact> {
  readonly activations: readonly Activation<Step, Fact>[];
  /** Absent if that procedure is never entered with such a fact. */
  activationOf(label: string, fact: Fact): Activation<Step, Fact> | undefined;
  /** Empty for a step that cannot be reached. */
  before(step: Step): readonly Fact[];
  /** After its last step, and before any edge. */
  after(block: Block<Step>): readonly Fact[];
}

/** A node of the solver: the top of a block in one context, or without a block the context's exit. */
interface Point<Step, Fact> {
  readonly context: Context<Step, Fact>;
  readonly block?: Block<Step>;
  visits: Visit<Step, Fact>[];
  ends: { readonly block: Block<Step>; readonly facts: readonly Fact[] }[];
}

class Context<Step, Fact> {
  readonly points = new Map<Block<Step> | undefined, Point<Step, Fact>>();

  constructor(readonly entry: Block<Step>) {}

  at(block?: Block<Step>): Point<Step, Fact> {
    let point = this.points.get(block);
    if (!point) this.points.set(block, (point = { context: this, block, visits: [], ends: [] }));
    return point;
  }
}

export function analyseForward<Step, Fact>(
  graph: FlowGraph<Step>,
  analysis: ForwardAnalysis<Step, Fact>,
): ForwardResult<Step, Fact> {
  type Facts = readonly Fact[];
  const { key, join, close, arrive, transfer, follow } = analysis;
  const contexts = new Map<string, Context<Step, Fact>>();
  const nameOf = (label: string, fact: Fact) => `${label} ${key(fact)}`;

  function entryOf(label: string, fact: Fact): Point<Step, Fact> {
    const name = nameOf(label, fact);
    let context = contexts.get(name);
    if (!context) contexts.set(name, (context = new Context(graph.block(label))));
    return context.at(context.entry);
  }

  function joinAll(known: Facts, incoming: Facts): Facts {
    let all = known;
    for (const fact of incoming) {
      if (all.includes(fact)) continue;
      const wanted = key(fact);
      const index = all.findIndex((other) => key(other) === wanted);
      const old = all[index];
      if (old === undefined) all = [...all, fact];
      else {
        const joined = join ? join(old, fact) : old;
        if (joined !== old) all = all.with(index, joined);
      }
    }
    return all;
  }

  function each(facts: Facts, change: (fact: Fact) => Facts): Facts {
    const changed = facts.length === 1 ? change(facts[0] as Fact) : flatMap(facts, change);
    if (areSame(changed, facts)) return facts;
    return facts.length === 1 ? changed : joinAll([], changed);
  }

  /** Goes on into the blocks that have no other way in, since nothing is to be joined there. */
  function walk(
    point: Point<Step, Fact>,
    incoming: Facts,
    { send, read }: Edges<Point<Step, Fact>, Facts>,
  ): void {
    const { context } = point;
    const enter: Enter<Fact> = (label, fact) => {
      const entry = entryOf(label, fact);
      send(entry, [fact]);
      return read(entry.context.at()) ?? [];
    };
    point.visits = [];
    point.ends = [];
    const paths = point.block ? [{ block: point.block, facts: incoming }] : [];
    /** Most steps leave the facts as they are, and closed ones need no closing again. */
    let closed: Facts | undefined;
    for (let path = paths.pop(); path; path = paths.pop()) {
      const { block } = path;
      let { facts } = path;
      for (const step of block.steps) {
        if (close && facts !== closed) facts = closed = each(facts, (fact) => close(fact, enter));
        if (arrive) facts = each(facts, (fact) => [arrive(step, fact)]);
        for (const fact of facts) point.visits.push({ step, fact });
        facts = each(facts, (fact) => transfer(step, fact, enter));
      }

      point.ends.push({ block, facts });

      const { flow, escapes } = graph.exitOf(block);
      const last = block.steps.at(-1);
      if (flow === 'return') send(context.at(), facts);
      graph.successors(block).forEach((next, order) => {
        const isTaken = order > 0 || block.next === undefined;
        const onward =
          follow && last !== undefined && flow !== 'next'
            ? flatMap(facts, (fact) => follow(last, fact, next.label, isTaken) ?? [])
            : facts;
        if (onward.length === 0) return;
        // A GOTO into another routine is a tail call.
        if (escapes)
          send(
            context.at(),
            each(onward, (fact) => enter(next.label, fact)),
          );
        else if (graph.isJoin(next)) send(context.at(next), onward);
        else paths.push({ block: next, facts: onward });
      });
    }
  }

  const solution = solve<Point<Step, Fact>, Facts>({
    seeds: analysis.seeds.map(([label, fact]) => [entryOf(label, fact), [fact]]),
    join: joinAll,
    transfer: walk,
    rank: ({ block }) => (block ? graph.indexOf(block) : Infinity),
  });

  const activations = new Map<string, Activation<Step, Fact>>();
  for (const [name, context] of contexts) {
    const visits = flatMap([...context.points.values()], (point) => point.visits);
    activations.set(name, {
      entry: context.entry,
      visits,
      exits: solution.get(context.at()) ?? [],
    });
  }
  const byStep = lazy(() => {
    const facts = new Map<Step, Facts>();
    for (const { visits } of activations.values()) {
      for (const { step, fact } of visits) {
        const known = facts.get(step);
        facts.set(step, known ? joinAll(known, [fact]) : [fact]);
      }
    }
    return facts;
  });
  const byBlock = lazy(() => {
    const all = new Map<Block<Step>, Facts>();
    for (const { block, facts } of flatMap([...solution.keys()], ({ ends }) => ends))
      all.set(block, joinAll(all.get(block) ?? [], facts));
    return all;
  });
  return {
    after: (block) => byBlock().get(block) ?? [],
    activations: [...activations.values()],
    activationOf: (label, fact) => activations.get(nameOf(label, fact)),
    before: (step) => byStep().get(step) ?? [],
  };
}
