// Source text as a careless hand or a bad card reader might leave it.
import type { Dice } from './programs/dice.js';

const STRAYS = [
  '(*',
  '*)',
  '(*$',
  "'",
  '(',
  ')',
  '[',
  ']',
  ';',
  '.',
  '..',
  ':',
  ':=',
  ',',
  '_',
  '\n',
];
const NUMBERS = ['0', '8', '255', '256', '4096', '99999999999999999999', '1_1', '37_Z', '16_'];

/** Words, runs of blanks and single other characters, which together are the whole text. */
export const tokensOf = (text: string): string[] => text.match(/\w+|\s+|[^]/g) ?? [];

export function damaged(text: string, dice: Dice): string {
  const tokens = tokensOf(text);
  const words = tokens.filter((token) => /^\w/.test(token));
  const somewhere = () => dice.between(0, tokens.length - 1);
  const replacing = (pattern: RegExp, make: () => string) => () => {
    const at = dice.maybeOne(
      [...tokens.keys()].filter((index) => pattern.test(tokens[index] ?? '')),
    );
    return at === undefined ? undefined : tokens.splice(at, 1, make());
  };
  for (let count = dice.between(1, 3); count > 0; count--) {
    dice.choose<unknown>([
      [6, replacing(/^[A-Z]+\d+$/, () => dice.one(words.filter((word) => /^[A-Z]/.test(word))))],
      [4, replacing(/^\d/, () => dice.one(NUMBERS))],
      [2, () => tokens.splice(somewhere(), dice.between(1, 8))],
      [2, () => tokens.splice(somewhere(), 0, ` ${dice.one(words)} `)],
      [2, () => tokens.splice(somewhere(), 0, dice.one(STRAYS))],
      [1, () => tokens.splice(somewhere(), 0, String.fromCodePoint(dice.between(0, 0x2ff)))],
      [1, () => tokens.splice(somewhere(), 0, ...tokens.slice(somewhere()).slice(0, 30))],
      [0.5, () => tokens.splice(somewhere())],
    ]);
  }
  return tokens.join('');
}
