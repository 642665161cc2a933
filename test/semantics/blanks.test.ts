import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import * as ohm from 'ohm-js';
import { recipe } from '../../grammar/generated/pascal48.js';
import { Source } from '../../semantics/base/source.js';
import { quickenBlanks } from '../../semantics/syntax/blanks.js';
import { Options } from '../../semantics/syntax/options.js';
import { read } from '../../semantics/syntax/reader.js';
import { loadGrammar } from '../../semantics/syntax/recipes.js';

const { text } = read(new Source(readFileSync('examples/dice.pas', 'utf8')), new Options());
const outcome = (match) => match.succeeded() || match.getRightmostFailurePosition();

test('skipping blanks directly matches as Ohm itself does, after an edit too', () => {
  const [plain, quick] = [loadGrammar(recipe), loadGrammar(recipe)];
  quickenBlanks(quick);
  expect(quick._matchStateInitializer).toBeDefined();
  const edits = fc.tuple(fc.nat(text.length - 2), fc.nat(2), fc.constantFrom('', ' ', ';', 'X'));
  fc.assert(
    fc.property(edits, ([start, length, inserted]) => {
      const matcher = quick.matcher().setInput(text);
      matcher.match();
      matcher.replaceInputRange(start, start + length, inserted);
      expect(outcome(matcher.match())).toBe(outcome(plain.match(matcher.getInput())));
    }),
    { numRuns: 60 },
  );
});

test('a grammar with other spaces keeps them', () => {
  const grammar = ohm.grammar('G { Pair = "a" "b"  spaces := "_"* }');
  quickenBlanks(grammar);
  expect(grammar.match('a__b').succeeded()).toBe(true);
  expect(grammar.match('a b').succeeded()).toBe(false);
});
