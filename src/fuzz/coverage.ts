// Which grammar rules, table rules and opcodes a campaign reached. Each has a key, by which the
// tallies of several workers can be joined.
import type { Grammar } from 'ohm-js';
import { Source } from '../../semantics/base/source.js';
import { hex, present } from '../../semantics/base/support.js';
import { Options } from '../../semantics/syntax/options.js';
import { coreParser } from '../../semantics/syntax/parser.js';
import { read } from '../../semantics/syntax/reader.js';
import type { Translation } from '../compiler/backEnd.js';
import { opcodes } from '../machine/encoding.js';
import type { Place } from '../machine/machine.js';
import { placeKey } from '../machine/rules.js';
import type { Target } from '../machine/target.js';
import type { Setup } from './subject.js';

const grammarOf = ({ language }: Setup) => (language?.parser ?? coreParser()).grammar;

/** Without those that every Ohm grammar has. */
function rulesOf(grammar: Grammar): string[] {
  const parent: Grammar | undefined = grammar.superGrammar;
  return parent?.superGrammar ? [...rulesOf(parent), ...Object.keys(grammar.rules)] : [];
}

export function noteTranslation({ fired, layout, image }: Translation, reached: Set<string>): void {
  for (const place of fired.keys()) reached.add(placeKey(place));
  for (const { address, content } of layout?.placements ?? []) {
    if (content.kind === 'instruction')
      reached.add(opcodeKey(present(image?.get(address), 'opcode')));
  }
}

const OPCODE_KEYS = Array.from({ length: 256 }, (_, opcode) => `opcode ${opcode}`);
const opcodeKey = (opcode: number) => OPCODE_KEYS[opcode] as string;

export function noteSyntax(text: string, setup: Setup, reached: Set<string>): void {
  const grammar = grammarOf(setup);
  const result = grammar.match(read(new Source(text), new Options()).text);
  if (result.failed()) return;
  const semantics = grammar.createSemantics().addOperation('note', {
    _nonterminal(...parts) {
      reached.add(`syntax ${this.ctorName}`);
      for (const part of parts) part.note();
    },
    _iter: (...parts) => parts.forEach((part) => part.note()),
    _terminal: () => undefined,
  });
  semantics(result).note();
}

export interface Coverage {
  readonly total: number;
  readonly missed: readonly string[];
}

/** One row of a table gives several rules, of which any will do. */
function rows(rules: readonly { place: Place; text: string }[]): [string, string][] {
  const byPlace = new Map(rules.toReversed().map(({ place, text }) => [placeKey(place), text]));
  return [...byPlace].toReversed().map(([key, text]) => [key, `${key}: ${text}`]);
}

function opcodeRows({ forms }: Target): [string, string][] {
  return [...forms.values()].flatMap((form) =>
    opcodes(form).map((opcode): [string, string] => [
      opcodeKey(opcode),
      `${hex(opcode)} ${form.text}`,
    ]),
  );
}

export function coverageOf(reached: ReadonlySet<string>, setup: Setup): Record<string, Coverage> {
  const { rules, pageRules, rewrites } = setup.target.tables;
  const measure = (all: [key: string, text: string][]) => ({
    total: all.length,
    missed: all.filter(([key]) => !reached.has(key)).map(([, text]) => text),
  });
  return {
    grammarRules: measure(
      [...new Set(rulesOf(grammarOf(setup)))].map((rule) => [`syntax ${rule}`, rule]),
    ),
    selectionRules: measure(rows(rules)),
    pageRules: measure(rows(pageRules)),
    rewriteRules: measure(rows(rewrites)),
    opcodes: measure(opcodeRows(setup.target)),
  };
}
