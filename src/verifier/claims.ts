// What the verifier judges: one row of the tables at a time.
import { groupBy } from '../../semantics/base/support.js';
import type { Place } from '../machine/machine.js';
import { placeKey, type Row } from '../machine/rules.js';

export interface Verdict {
  readonly cases: number;
  readonly isSampled: boolean;
  readonly counterexample?: string;
  /** Why no case could be run. */
  readonly untried?: string;
}

export interface Claim {
  readonly place: Place;
  readonly text: string;
  /** Tries every case if there are at most `limit`, and else a sample. */
  judge(limit: number): Verdict;
}

export const untried = (reason: string): Verdict => ({
  cases: 0,
  isSampled: false,
  untried: reason,
});

/** A fault of a rule that shows without running it. */
export class Objection extends Error {}

/** Judges the parts of a claim in turn, up to the first that is wrong. */
export function judgeAll<Part>(parts: Iterable<Part>, judge: (part: Part) => Verdict): Verdict {
  let [cases, isSampled] = [0, false];
  try {
    for (const part of parts) {
      const verdict = judge(part);
      cases += verdict.cases;
      isSampled ||= verdict.isSampled;
      if (verdict.counterexample) return { ...verdict, cases, isSampled };
    }
  } catch (error) {
    if (!(error instanceof Objection)) throw error;
    return { cases, isSampled, counterexample: error.message };
  }
  return cases > 0 ? { cases, isSampled } : untried('no chip has a case that it applies to');
}

/** One claim for each row of the tables, which may have several variants. */
export function claimsFor<R extends Row>(
  rules: readonly R[],
  judge: (variants: readonly R[], limit: number) => Verdict,
): Claim[] {
  return [...groupBy(rules, ({ place }) => placeKey(place)).values()].map((variants) => {
    const { place, text } = variants[0] as R;
    return { place, text, judge: (limit) => judge(variants, limit) };
  });
}
