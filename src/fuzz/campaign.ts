// A campaign is a numbered series of programs. Each depends on the seed and its number alone, so
// that any part of the series can be run anywhere.
import { count, UsageError } from '../../semantics/base/support.js';
import { chooseTrials, generateCase } from './cases.js';
import { noteSyntax, noteTranslation } from './coverage.js';
import { damaged } from './damage.js';
import type { Oracle } from './names.js';
import { judge, type Verdict } from './oracles.js';
import { Dice } from './programs/dice.js';
import type { Failing } from './shrink.js';
import { textOf, type Setup } from './subject.js';

export interface Campaign {
  readonly seed: number;
  /** Absent for all of them, each on its share of the programs. */
  readonly oracles?: readonly Oracle[];
}

export interface Found extends Failing {
  readonly number: number;
}

/** Plain data, which a worker can send. */
export interface Tally {
  programs: number;
  bytes: number;
  /** By reason: programs that were no test, and were replaced by others. */
  readonly discarded: Map<string, number>;
  readonly passed: Map<Oracle, number>;
  readonly reached: Set<string>;
  readonly failures: Found[];
}

const MOST_ATTEMPTS = 50;
/** Such a program goes through every oracle, so that even the shortest campaign uses them all. */
const ALL_ORACLES_EVERY = 251;
/** Grammar coverage costs a parse of its own, so it is taken from a sample of the early programs. */
const SYNTAX = { allUpTo: 10, every: 25, sampledUpTo: 10_000 };

function givesSyntaxCoverage(number: number): boolean {
  return number <= SYNTAX.allUpTo || (number % SYNTAX.every === 0 && number <= SYNTAX.sampledUpTo);
}

export const emptyTally = (): Tally => ({
  programs: 0,
  bytes: 0,
  discarded: new Map(),
  passed: new Map(),
  reached: new Set(),
  failures: [],
});

export function addTally(sum: Tally, part: Tally): void {
  sum.programs += part.programs;
  sum.bytes += part.bytes;
  for (const [reason, times] of part.discarded) count(sum.discarded, reason, times);
  for (const [oracle, times] of part.passed) count(sum.passed, oracle, times);
  for (const key of part.reached) sum.reached.add(key);
  sum.failures.push(...part.failures);
}

function note({ passed, translations }: Verdict, tally: Tally): void {
  for (const { oracle } of passed) count(tally.passed, oracle);
  for (const translation of translations) noteTranslation(translation, tally.reached);
  tally.bytes += translations[0]?.image?.size ?? 0;
}

/** False if the program turns out to be no test. */
function attempt(
  number: number,
  dice: Dice,
  campaign: Campaign,
  setup: Setup,
  tally: Tally,
): boolean {
  const fuzzCase = generateCase(dice, setup);
  const chosen = chooseTrials(dice, setup, campaign.oracles, number % ALL_ORACLES_EVERY === 0);
  const trials = chosen.filter(({ oracle }) => oracle !== 'damage');
  const isParsed = trials.some(({ oracle }) => oracle === 'text');
  const verdict = judge(fuzzCase, trials, isParsed ? 'text' : 'direct', setup);
  if (verdict.unfit && !verdict.failure) {
    count(tally.discarded, verdict.unfit.replace(/\b[A-Z]*\d+\b(?<!E\d{3})/g, '_'));
    return false;
  }
  note(verdict, tally);
  if (givesSyntaxCoverage(number)) noteSyntax(textOf(fuzzCase.program), setup, tally.reached);
  if (verdict.failure) tally.failures.push({ ...fuzzCase, failure: verdict.failure, number });

  const damage = chosen.filter(({ oracle }) => oracle === 'damage');
  if (damage.length > 0 && !verdict.failure) {
    const broken = { ...fuzzCase, program: damaged(textOf(fuzzCase.program), dice) };
    const { failure, passed } = judge(broken, damage, 'text', setup);
    note({ passed, translations: [] }, tally);
    if (failure) tally.failures.push({ ...broken, failure, number });
  }
  return true;
}

/** Runs the programs with these numbers, up to the first that fails. */
export function runPrograms(numbers: readonly number[], campaign: Campaign, setup: Setup): Tally {
  const tally = emptyTally();
  for (const number of numbers) {
    let tries = 0;
    while (!attempt(number, new Dice(campaign.seed, number, tries), campaign, setup, tally)) {
      if (++tries < MOST_ATTEMPTS) continue;
      const reasons = [...tally.discarded.keys()].join('; ');
      throw new UsageError(`${MOST_ATTEMPTS} programs in a row were no test: ${reasons}`);
    }
    tally.programs++;
    if (tally.failures.length > 0) break;
  }
  return tally;
}
