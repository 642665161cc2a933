// Every claim that the tables make.
import type { Tables } from '../machine/instructionSet.js';
import type { Claim } from './claims.js';
import { pageClaims } from './pages.js';
import { rewriteClaims } from './rewrites.js';
import { selectionClaims } from './selection.js';
import { simplificationClaims } from './simplifications.js';

/** The most cases of one rule that are all run. */
export const LIMITS = { full: 2 ** 20, quick: 2 ** 10 };

export function claimsOf(tables: Tables): Claim[] {
  return [
    ...selectionClaims(tables),
    ...pageClaims(tables),
    ...rewriteClaims(tables),
    ...simplificationClaims(tables),
  ];
}
