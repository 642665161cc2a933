// Appendix D's three repairs: delete, insert or replace one symbol.
import { clipped, problem, withHelp, type Problem } from '../../base/problems.js';
import { nearest } from '../../base/spelling.js';
import { CONSTANT, IDENTIFIER, isWord } from '../symbols.js';
import type { Draft, Edit } from './draft.js';

export interface Repair extends Edit {
  /** Of the repairs that let parsing go equally far, the cheapest is the likeliest. */
  readonly cost: number;
  /** How many tokens must parse after it. */
  readonly proof: number;
  readonly report: () => Problem;
}

const COSTS = {
  slip: 0,
  insertSign: 2,
  deleteSign: 2,
  insertWord: 3,
  insertOperand: 3,
  deleteWord: 4,
  unlikelyInsertion: 5,
  replace: 6,
  stepBack: 2,
};
const PROOF = 3;

/** These finish what stands before them, so that is where they are missed. */
const TRAILING_WORDS = ['THEN', 'DO', 'OF', 'END'];
const PUNCTUATION = [',', ':', ':=', '=', '(', ')', '[', ']', '.', '..'];
const CONFUSED_SIGNS = [
  [':=', '=', ':'],
  [';', ',', '.', ':'],
  ['(', '['],
  [')', ']'],
];

export function described(draft: Draft, text: string): string {
  const name = draft.vocabulary.nameOf(text);
  if (name === IDENTIFIER) return 'a name';
  if (name === CONSTANT) return 'a constant';
  return isWord(text) ? text : `"${text}"`;
}

function quoted(draft: Draft, index: number): string {
  const text = clipped(draft.reading.source.slice(draft.span(index)));
  return /^[\w']/.test(text) ? text : `"${text}"`;
}

function insertionCost(draft: Draft, at: number, text: string): number {
  if (text === ';') return draft.beginsLine(at) ? COSTS.slip : COSTS.unlikelyInsertion;
  if (PUNCTUATION.includes(text)) return COSTS.insertSign;
  if (draft.vocabulary.nameOf(text) !== text) return COSTS.insertOperand;
  return isWord(text) ? COSTS.insertWord : COSTS.unlikelyInsertion;
}

export function insertion(draft: Draft, at: number, text: string): Repair {
  const report = () => {
    const name = draft.vocabulary.nameOf(text);
    const trails = isWord(name) ? TRAILING_WORDS.includes(name) : draft.textAt(at - 1) !== ';';
    const isAfter = at > 0 && (trails || at === draft.tokens.length);
    const side = isAfter ? `after ${quoted(draft, at - 1)}` : `before ${quoted(draft, at)}`;
    return withHelp(
      problem('expectedSymbol', isAfter ? draft.span(at, at) : draft.span(at), name),
      `Insert ${described(draft, text)} ${side}.`,
    );
  };
  return { from: at, to: at, text, cost: insertionCost(draft, at, text), proof: PROOF, report };
}

export function deletion(draft: Draft, at: number): Repair {
  const old = draft.textAt(at);
  const isRepeated = old === draft.textAt(at - 1);
  const isStray = draft.textAt(at - 1) === ';' && !draft.beginsLine(at) && draft.beginsLine(at + 1);
  const cost =
    isRepeated || isStray ? COSTS.slip : /^\w/.test(old) ? COSTS.deleteWord : COSTS.deleteSign;
  const report = () =>
    withHelp(
      problem('unexpectedSymbol', draft.span(at), draft.vocabulary.nameOf(old)),
      `Remove ${quoted(draft, at)}.`,
    );
  return { from: at, to: at + 1, text: '', cost, proof: PROOF, report };
}

function replacement(draft: Draft, at: number, text: string): Repair {
  const old = draft.textAt(at);
  const name = draft.vocabulary.nameOf(text);
  const isSlip = isWord(name)
    ? nearest(old, [text]) !== undefined
    : CONFUSED_SIGNS.some((signs) => signs.includes(old) && signs.includes(text));
  const report = () =>
    withHelp(
      problem('substitutedSymbol', draft.span(at), name),
      name === IDENTIFIER && isWord(old)
        ? `${old} is a reserved word, and a name must stand here.`
        : `Write ${described(draft, text)} in place of ${quoted(draft, at)}.`,
    );
  const cost = isSlip ? COSTS.slip : COSTS.replace;
  return { from: at, to: at + 1, text, cost, proof: PROOF, report };
}

/** Every repair of the token that lies `back` tokens ahead of a failure. */
export function repairsNear(draft: Draft, failure: number, back: number): Repair[] {
  const at = failure - back;
  if (at < 0) return [];
  const allowed = draft.allowedAt(at).sort((a, b) => a.length - b.length);
  const repairs = allowed.map((text) => insertion(draft, at, text));
  if (at < draft.tokens.length) {
    const others = allowed.filter((text) => text !== draft.textAt(at));
    repairs.push(deletion(draft, at), ...others.map((text) => replacement(draft, at, text)));
  }
  return repairs.map((repair) => {
    const penalty = repair.cost === COSTS.slip ? back / 2 : back * COSTS.stepBack;
    return { ...repair, cost: repair.cost + penalty };
  });
}
