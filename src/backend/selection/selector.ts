// Tree covering by dynamic programming (Aho, Ganapathi and Tjiang), with the live set as part of
// the question: the cheapest code that delivers a tree to a goal and leaves those locations intact.
//
// For `set(register 2, add(register 3, 1))` the rule `set(register r, A)` asks for the sum in A, and
// `add(A, immediate k)` in turn for register 3. Costs add up, and a part's code depends only on its
// own question, so the best cover is made of best covers, and each answer is kept. By branch
// and bound, a part is asked only for a cost that could still beat the best cover so far.
import { without } from '../../../semantics/base/bitSets.js';
import type { Mark } from '../../../semantics/ir/blocks.js';
import type { Tree } from '../../../semantics/ir/trees.js';
import { footprintOfInstruction, type Operated } from '../../machine/code.js';
import { writesOf } from '../../machine/footprints.js';
import type { LocationSet } from '../../machine/locations.js';
import { Application, matches } from '../../machine/patterns.js';
import type { Rule } from '../../machine/rules.js';
import type { Target } from '../../machine/target.js';
import { instantiate } from '../../machine/templates.js';
import { Candidates, costOf, type Candidate } from './candidates.js';
import { ruleEffects, type RuleEffects } from './hazards.js';
import { isSafe, liveAfterSteps } from './safety.js';
import { Terms, type Term } from './terms.js';

export type Piece =
  | Mark
  | (Operated & { readonly kind: 'instruction'; readonly table?: string })
  | { readonly kind: 'cover'; readonly cover: Cover; readonly target?: string };

export interface Cover {
  /** Absent for a register that is its own goal, which takes no code. */
  readonly rule?: Rule;
  readonly pieces: readonly Piece[];
  readonly bytes: number;
  readonly cost: number;
  /** All that its instructions write. */
  readonly changes: LocationSet;
}

interface Question {
  readonly term: Term;
  readonly goal: number | undefined;
  readonly live: LocationSet;
}

/** A search this deep is set aside and answered first, so that a long sum cannot use up the stack. */
const DEEPEST_SEARCH = 200;
/** Only rules that grow a tree for ever come near this. */
const MOST_SET_ASIDE = 100;
/** Answers are kept from one program to the next, up to this many trees. */
const MOST_TERMS_KEPT = 50_000;

class SetAside {
  constructor(readonly question: Question) {}
}

/** The best cover, or that there is none up to a cost, or the depth of a search still under way. */
type Answer = Cover | { readonly exceeds: number } | { readonly depth: number };

const IN_PLACE: Cover = { pieces: [], bytes: 0, cost: 0, changes: 0n };

/** `inner` has the cover for each step that is a tree. Absent if the chip lacks an instruction. */
function assembled(
  rule: Rule,
  application: Application<Term>,
  inner: readonly (Cover | undefined)[],
  target: Target,
): Cover | undefined {
  const pieces: Piece[] = [];
  let bytes = 0;
  let cost = 0;
  let changes = 0n;
  for (const step of rule.steps) {
    if (step.kind === 'label') pieces.push(step);
    else if (step.kind === 'tree') {
      const cover = inner[pieces.length] as Cover;
      pieces.push({ kind: 'cover', cover, target: step.target });
      bytes += cover.bytes;
      cost += cover.cost;
      changes |= cover.changes;
    } else {
      const made = instantiate(step, application.bindings, target);
      if (!made) return undefined;
      const { form, operands } = made;
      const table = form.readsPage
        ? application.bound.find((term) => term?.op === 'table')?.name
        : undefined;
      pieces.push({ kind: 'instruction', form, operands, target: step.target, table });
      bytes += form.size;
      cost += costOf(form);
      changes |= footprintOfInstruction(made, target).writes;
    }
  }
  return { rule, pieces, bytes, cost, changes };
}

export class Selector {
  private terms: Terms;
  /** By term and goal, and then by live set. */
  private answers: Map<LocationSet, Answer>[] = [];
  private readonly candidates: Candidates;
  private depth = 0;
  /** The least depth at which the current search met a question that is still open. */
  private leansOn = Infinity;

  private readonly effectsOf: (rule: Rule) => RuleEffects;

  constructor(private readonly target: Target) {
    this.candidates = new Candidates(target);
    this.terms = new Terms(target.locations);
    this.effectsOf = ruleEffects(target);
  }

  /** `live` is what must hold its right value afterwards. Absent if no cover exists. */
  cover(tree: Tree, live: LocationSet, goal?: number): Cover | undefined {
    if (this.terms.size > MOST_TERMS_KEPT) {
      this.terms = new Terms(this.target.locations);
      this.answers = [];
    }
    const waiting: Question[] = [{ term: this.terms.from(tree), goal, live }];
    for (
      let question = waiting.at(-1);
      question && waiting.length <= MOST_SET_ASIDE;
      question = waiting.at(-1)
    ) {
      try {
        const cover = this.answer(question, Infinity);
        if (waiting.length === 1) return cover ?? undefined;
        waiting.pop();
      } catch (error) {
        if (!(error instanceof SetAside)) throw error;
        waiting.push(error.question);
      }
    }
    return undefined;
  }

  /** The best cover, if it costs `most` at most. */
  private answer({ term, goal, live: asked }: Question, most: number): Cover | null {
    const { machine, locations } = this.target;
    const holder = locations.ofGoal(goal);
    if (term.op === 'register' && holder === locations.register(term.value as number))
      return IN_PLACE;
    const live = without(asked & locations.working, term.spoils | holder);
    const answers = (this.answers[
      term.id * (machine.goals.length + 1) + (goal ?? machine.goals.length)
    ] ??= new Map());
    const known = answers.get(live);
    if (known && 'depth' in known) {
      this.leansOn = Math.min(this.leansOn, known.depth);
      return null;
    }
    if (known && 'pieces' in known) return known.cost <= most ? known : null;
    if (known && known.exceeds >= most) return null;
    if (this.depth >= DEEPEST_SEARCH) throw new SetAside({ term, goal, live });

    const outerLeansOn = this.leansOn;
    this.leansOn = Infinity;
    answers.set(live, { depth: this.depth++ });
    let best: Cover | null = null;
    try {
      for (const candidate of this.candidates.for(term, goal)) {
        // Of equal covers, the first is taken.
        const limit: number = best ? best.cost - 1 : most;
        if (candidate.leastCost <= limit) best = this.apply(candidate, term, live, limit) ?? best;
      }
    } catch (error) {
      answers.delete(live);
      throw error;
    } finally {
      this.depth--;
    }
    // An answer that had to do without an open question above it may not be the best by itself.
    if (this.leansOn >= this.depth) answers.set(live, best ?? { exceeds: most });
    else answers.delete(live);
    this.leansOn = Math.min(outerLeansOn, this.leansOn >= this.depth ? Infinity : this.leansOn);
    return best;
  }

  /** The cover by this rule, if it costs `most` at most. */
  private apply(
    { rule, leastCost }: Candidate,
    term: Term,
    live: LocationSet,
    most: number,
  ): Cover | undefined {
    const bound: Term[] = [];
    if (!matches(rule.pattern, term, bound)) return undefined;
    const { target } = this;
    const { locations } = target;
    const application = new Application(bound, this.terms, target);
    if (!application.meets(rule.conditions)) return undefined;
    const effects = this.effectsOf(rule);
    if (effects.clobbers & live || !isSafe(effects, bound, live, locations)) return undefined;

    const inner: Cover[] = [];
    if (effects.treeSteps.length > 0) {
      const terms: Term[] = [];
      for (const { index, template } of effects.treeSteps)
        terms[index] = application.build(template);
      const atEnd = live | locations.ofGoal(rule.goal);
      const liveAfter = liveAfterSteps(rule, effects, terms, atEnd, locations);
      const protectedByRule = without(live, writesOf(effects.traits) | effects.keeps);
      const kept = without(protectedByRule, writesOf(term));
      let left = most - leastCost;
      for (const { index, goal } of effects.treeSteps) {
        const needed = (liveAfter[index] as LocationSet) | kept;
        const part = this.answer({ term: terms[index] as Term, goal, live: needed }, left);
        if (!part || part.changes & locations.ofGoal(goal) & protectedByRule) return undefined;
        inner[index] = part;
        left -= part.cost;
      }
    }
    const cover = assembled(rule, application, inner, target);
    return cover && cover.cost <= most ? cover : undefined;
  }
}
