// Reads the selection rules. A row gives one rule for each choice of scratch registers, each order
// of commuting operands, and each order in which the goals inside its pattern can be evaluated.
import { product } from '../../semantics/base/support.js';
import { OPERATIONS } from '../../semantics/ir/operations.js';
import { isLocation } from '../machine/locations.js';
import type { Form, Machine } from '../machine/machine.js';
import type { Pattern, Rule, TreeStep } from '../machine/rules.js';
import { refuse, type Faults } from './faults.js';
import { rowOf, type Parsed } from './files.js';
import { RuleReader } from './ruleReader.js';
import type { Clause, RuleEntry, Word } from './written.js';

function scratchChoices(text: string, { scratch }: Machine): Map<string, number>[] {
  if (!/\{[ij]\}/.test(text)) return [new Map()];
  return scratch.flatMap((i) => {
    if (!text.includes('{j}')) return [new Map([['i', i]])];
    return scratch.filter((j) => j !== i).map((j) => new Map(Object.entries({ i, j })));
  });
}

const isAnyTree = (pattern: Pattern) => pattern.kind === 'variable' && !pattern.class;

export function commutations(pattern: Pattern): Pattern[] {
  if (pattern.kind !== 'operation') return [pattern];
  const argumentLists = product(pattern.args.map(commutations));
  const swapped = OPERATIONS[pattern.op].commutes
    ? argumentLists.map((args) => args.toReversed())
    : [];
  return [...argumentLists, ...swapped].map((args) => ({ ...pattern, args }));
}

/** Swapping two plain variables would only find again what the rule's own steps find. */
function distinctPatterns(pattern: Pattern, leading: readonly TreeStep[]): Pattern[] {
  const isSymmetric =
    pattern.kind === 'operation' && leading.length === 0 && pattern.args.every(isAnyTree);
  return isSymmetric ? [pattern] : commutations(pattern);
}

function wordsOf(clauses: readonly Clause[], kind: Clause['kind']): Word[] {
  return clauses.flatMap((clause) =>
    clause.kind === kind && 'names' in clause ? clause.names : [],
  );
}

/** The locations that a rule's clauses of one kind name. */
export function locationsIn(
  clauses: readonly Clause[],
  kind: 'keeps' | 'spoils',
  { states, registers }: Machine,
): string[] {
  const known = [...states.filter(isLocation), ...registers].map(({ name }) => name);
  return wordsOf(clauses, kind).map((word) =>
    known.includes(word.text) ? word.text : refuse(`no location is named '${word.text}'`, word),
  );
}

/** A word in capitals is a mnemonic, and stands for the groups that have such an instruction. */
function groupsNamed(word: Word, forms: readonly Form[]): string[] {
  const isMnemonic = /^[A-Z]/.test(word.text);
  const named = forms.filter(({ group, family }) =>
    isMnemonic ? family.split(/[ {]/)[0] === word.text : group === word.text,
  );
  if (named.length === 0 && !isMnemonic)
    refuse(`no instruction is in the group '${word.text}'`, word);
  return [...new Set(named.map(({ group }) => group))];
}

function variants(
  parsed: Parsed<RuleEntry>,
  reader: RuleReader,
  machine: Machine,
  without: readonly string[],
): Rule[] {
  const { entry } = parsed;
  const { goal, need } = reader.goal(entry.goal);
  const written = reader.pattern(entry.pattern, need);
  const conditions = reader.conditions();
  const body = entry.steps.map((step) => reader.step(step));
  const { leading } = reader;
  const shared = {
    ...rowOf(parsed),
    goal,
    conditions,
    variables: reader.variables.map(({ name }) => name),
    leading: leading.length,
    keeps: locationsIn(entry.clauses, 'keeps', machine),
    spoils: locationsIn(entry.clauses, 'spoils', machine),
    timed: entry.clauses.some(({ kind }) => kind === 'timed'),
    without,
  };
  const orders = leading.length > 1 ? [leading, leading.toReversed()] : [leading];
  return distinctPatterns(written, leading).flatMap((pattern) =>
    orders.map((order) => ({ ...shared, pattern, steps: [...order, ...body] })),
  );
}

export function readRules(
  entries: readonly Parsed<RuleEntry>[],
  machine: Machine,
  forms: readonly Form[],
  faults: Faults,
): Rule[] {
  return faults.each(entries, (parsed) => {
    const without = wordsOf(parsed.entry.clauses, 'without').flatMap((word) =>
      groupsNamed(word, forms),
    );
    return scratchChoices(parsed.text, machine).flatMap((scratch) =>
      variants(parsed, new RuleReader(parsed.entry, scratch, machine, forms), machine, without),
    );
  });
}
