import * as ohm from 'ohm-js';
import type { Span } from '../base/source.js';

/** Ohm exports `makeRecipe`, but leaves it out of its type declarations. */
const { makeRecipe } = ohm as unknown as { makeRecipe(recipe: unknown): ohm.Grammar };

/** Loads a grammar that `npm run generate` compiled, a hundred times faster than from its text. */
export function loadGrammar(recipe: string): ohm.Grammar {
  return makeRecipe(JSON.parse(recipe));
}

/** Where a node lies in the text that was matched. */
export const spanOf = ({ source }: ohm.Node): Span => ({
  start: source.startIdx,
  end: source.endIdx,
});
