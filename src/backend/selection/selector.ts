// Finds the cheapest cover of a tree by the selection rules that leaves what is live intact.
import type { Immediate, Mark, Tree } from '../../../semantics/ir/trees.js';
import type { Form, Mask } from '../../machine/machine.js';
import type { Rule } from '../../machine/rules.js';
import type { Target } from '../../machine/target.js';
import { tracked, writesOf } from '../../machine/traits.js';
import { Candidates } from './candidates.js';
import { Application, matches } from './matching.js';
import { isSafe, liveAfterSteps } from './safety.js';
import { Terms, type Term } from './terms.js';

export type Piece =
  | Mark
  | {
      readonly kind: 'instruction';
      readonly form: Form;
      readonly operand?: Immediate;
      readonly target?: string;
      readonly table?: string;
    }
  | { readonly kind: 'cover'; readonly cover: Cover; readonly target?: string };

export interface Cover {
  readonly rule: Rule;
  readonly pieces: readonly Piece[];
  readonly bytes: number;
  readonly cycles: number;
  /** All that its instructions write. */
  readonly changes: Mask;
}

interface Question {
  readonly term: Term;
  readonly goal: number | undefined;
  readonly live: Mask;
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

/** A cover that is being put together. */
interface Draft extends Cover {
  readonly pieces: Piece[];
  bytes: number;
  cycles: number;
  changes: Mask;
}

const isCheaper = ({ bytes, cycles }: Cover, best: Cover | null) =>
  !best || bytes < best.bytes || (bytes === best.bytes && cycles < best.cycles);

/** Leaves a gap for each step that is a tree. Absent if the chip lacks an instruction. */
function ownInstructions(application: Application): Draft | undefined {
  const { rule } = application;
  const pieces = new Array<Piece>(rule.steps.length);
  const draft: Draft = { rule, pieces, bytes: 0, cycles: 0, changes: 0 };
  for (let index = 0; index < pieces.length; index++) {
    const step = rule.steps[index];
    if (step?.kind === 'label') pieces[index] = step;
    if (step?.kind !== 'instruction') continue;
    const form = application.form(step);
    if (!form) return undefined;
    const table = form.reach === 'table' ? application.table() : undefined;
    const operand = application.operand(step);
    pieces[index] = { kind: 'instruction', form, operand, target: step.target, table };
    draft.bytes += form.size;
    draft.cycles += form.cycles;
    draft.changes |= form.writes;
  }
  return draft;
}

export class Selector {
  private terms: Terms;
  /** By term, then by goal and live set. A number is the depth of a search still under way. */
  private answers: Map<number, Cover | null | number>[] = [];
  private readonly candidates: Candidates;
  private depth = 0;
  /** The least depth at which the current search met a question that is still open. */
  private leansOn = Infinity;

  constructor(
    private readonly target: Target,
    rules: readonly Rule[],
  ) {
    this.candidates = new Candidates(rules, target.chip.groups);
    this.terms = new Terms(target.machine.locations);
  }

  /** `live` is what must hold its right value afterwards. Absent if no cover exists. */
  cover(tree: Tree, live: Mask, goal?: number): Cover | undefined {
    if (this.terms.size > MOST_TERMS_KEPT) {
      this.terms = new Terms(this.target.machine.locations);
      this.answers = [];
    }
    const waiting: Question[] = [{ term: this.terms.from(tree), goal, live }];
    for (
      let question = waiting.at(-1);
      question && waiting.length <= MOST_SET_ASIDE;
      question = waiting.at(-1)
    ) {
      try {
        const cover = this.answer(question);
        if (waiting.length === 1) return cover ?? undefined;
        waiting.pop();
      } catch (error) {
        if (!(error instanceof SetAside)) throw error;
        waiting.push(error.question);
      }
    }
    return undefined;
  }

  private answer({ term, goal, live: asked }: Question): Cover | null {
    const { machine } = this.target;
    const live = asked & tracked(machine.locations) & ~term.spoils & ~this.locationOf(goal);
    const answers = (this.answers[term.id] ??= new Map());
    const key = live * (machine.goals.length + 1) + (goal ?? machine.goals.length);
    const known = answers.get(key);
    if (typeof known === 'number') {
      this.leansOn = Math.min(this.leansOn, known);
      return null;
    }
    if (known !== undefined) return known;
    if (this.depth >= DEEPEST_SEARCH) throw new SetAside({ term, goal, live });

    const outerLeansOn = this.leansOn;
    this.leansOn = Infinity;
    answers.set(key, this.depth++);
    let best: Cover | null = null;
    try {
      for (const rule of this.candidates.for(term, goal))
        best = this.apply(rule, term, live, best) ?? best;
    } catch (error) {
      answers.delete(key);
      throw error;
    } finally {
      this.depth--;
    }
    // An answer that had to do without an open question above it may not be the best by itself.
    if (this.leansOn >= this.depth) answers.set(key, best);
    else answers.delete(key);
    this.leansOn = Math.min(outerLeansOn, this.leansOn >= this.depth ? Infinity : this.leansOn);
    return best;
  }

  private locationOf(goal: number | undefined): Mask {
    return goal === undefined ? 0 : (this.target.machine.goals[goal]?.location ?? 0);
  }

  /** The cover by this rule, if there is one that is cheaper than `best`. */
  private apply(rule: Rule, term: Term, live: Mask, best: Cover | null): Cover | undefined {
    const bindings: Term[] = [];
    if (rule.clobbers & live || !matches(rule.pattern, term, bindings)) return undefined;
    const { machine } = this.target;
    const application = new Application(rule, bindings, this.terms, this.target);
    if (!application.meetsConditions() || !isSafe(rule, bindings, live, machine)) return undefined;

    const cover = ownInstructions(application);
    if (!cover || !isCheaper(cover, best)) return undefined;

    const { steps } = rule;
    const terms = steps.map((step) =>
      step.kind === 'tree' ? application.term(step.template) : undefined,
    );
    const liveAfter = liveAfterSteps(rule, terms, live | this.locationOf(rule.goal), machine);
    const protectedByRule = live & ~writesOf(rule.traits) & ~rule.keeps;
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index];
      if (step?.kind !== 'tree') continue;
      const needed = (liveAfter[index] ?? 0) | (protectedByRule & ~writesOf(term));
      const inner = this.answer({ term: terms[index] as Term, goal: step.goal, live: needed });
      if (!inner || inner.changes & this.locationOf(step.goal) & protectedByRule) return undefined;
      cover.pieces[index] = { kind: 'cover', cover: inner, target: step.target };
      cover.bytes += inner.bytes;
      cover.cycles += inner.cycles;
      cover.changes |= inner.changes;
      if (!isCheaper(cover, best)) return undefined;
    }
    return cover;
  }
}
