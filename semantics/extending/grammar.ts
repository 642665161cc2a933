// One grammar from many: each extension's inherits from that of the extension before it.
import * as ohm from 'ohm-js';
import { UsageError } from '../base/support.js';
import type { LoadedExtension } from './definition.js';
import { blaming, fault, isWord } from './faults.js';

export interface Layer {
  readonly extension: LoadedExtension;
  readonly grammar: ohm.Grammar;
}

/** Ohm's parsing expressions, as far as they are read here. */
export interface Body {
  readonly terms?: readonly Body[];
  readonly ruleName?: string;
}

/** The rules that a grammar itself defines, extends or overrides. */
export const ownRules = ({ rules }: ohm.Grammar) => Object.keys(rules);
export const ruleBody = ({ rules }: ohm.Grammar, rule: string) =>
  rules[rule]?.body as Body | undefined;

const token = (text: string) => JSON.stringify(text) + (isWord(text) ? ' ~word_character' : '');

/** The longest comes first, so that `**` is never read as `*`. */
function extended(rule: string, texts: readonly string[]): string[] {
  const tokens = texts.toSorted((a, b) => b.length - a.length).map(token);
  return tokens.length > 0 ? [`${rule} += ${tokens.join(' | ')}`] : [];
}

/** The words and operators of all the extensions, so that their order does not matter. */
function withTokens(core: ohm.Grammar, extensions: readonly LoadedExtension[]): ohm.Grammar {
  const reserved = [...new Set(extensions.flatMap((extension) => extension.reserved ?? []))];
  const dyadics = extensions.flatMap((extension) => Object.keys(extension.dyadics ?? {}));
  const monadics = extensions.flatMap((extension) => Object.keys(extension.monadics ?? {}));
  const symbols = dyadics.filter((operator) => !isWord(operator));
  const rules = [
    ...reserved.map((word) => `${word.toLowerCase()}_ = ${token(word)}`),
    ...extended('reserved', reserved),
    ...extended('dyadic_op', symbols),
    ...extended('dyadic_word', dyadics.filter(isWord)),
    ...extended('monadic_op', monadics),
  ];
  if (rules.length === 0) return core;
  return ohm.grammar(`Tokens <: ${core.name} {\n${rules.join('\n')}\n}`, { [core.name]: core });
}

function includes(body: Body | undefined, part: Body | undefined): boolean {
  return body === part || (body?.terms ?? []).some((term) => includes(term, part));
}

/** `+=` and `...` keep what a rule had. Anything else would undo an earlier extension's work. */
function checkOverrides(
  { extension, grammar }: Layer,
  below: ohm.Grammar,
  core: ohm.Grammar,
  earlier: readonly Layer[],
) {
  for (const rule of ownRules(grammar)) {
    const inherited = ruleBody(below, rule);
    if (inherited === ruleBody(core, rule) || includes(ruleBody(grammar, rule), inherited))
      continue;
    const owner = earlier.findLast((layer) => ownRules(layer.grammar).includes(rule));
    if (!owner) throw fault(extension.name, `overriding ${rule} loses the words of extensions`);
    throw clash(owner, extension, `both change rule ${rule}`);
  }
}

const clash = (first: Layer, second: LoadedExtension, what: string) =>
  new UsageError(`extensions '${first.extension.name}' and '${second.name}' clash: ${what}`);

function inherit(
  extension: LoadedExtension,
  text: string,
  below: ohm.Grammar,
  core: ohm.Grammar,
  earlier: readonly Layer[],
): ohm.Grammar {
  try {
    return ohm.grammar(text, { [core.name]: below });
  } catch (error) {
    const rule = /Duplicate declaration for rule '(\w+)'/.exec(String(error))?.[1] ?? '';
    const owner = earlier.find((layer) => ownRules(layer.grammar).includes(rule));
    throw owner && !(rule in core.rules)
      ? clash(owner, extension, `both define rule ${rule}`)
      : error;
  }
}

export function composeGrammars(core: ohm.Grammar, extensions: readonly LoadedExtension[]) {
  const layers: Layer[] = [];
  let below = withTokens(core, extensions);
  for (const extension of extensions) {
    const { name, grammar: text } = extension;
    if (text === undefined) continue;
    const grammar = blaming(name, () => inherit(extension, text, below, core, layers));
    if (grammar.superGrammar !== below) {
      throw fault(name, `its grammar must inherit from ${core.name}: Name <: ${core.name} { ... }`);
    }
    checkOverrides({ extension, grammar }, below, core, layers);
    layers.push({ extension, grammar });
    below = grammar;
  }
  return { grammar: below, layers };
}
