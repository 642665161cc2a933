// Reads the simplifications of the IR. The verifier proves that both sides have one value. What is
// checked here makes that enough, whatever the subtrees that they are given may do.
import { isOperation, OPERATIONS } from '../../semantics/ir/operations.js';
import type { Machine } from '../machine/machine.js';
import { partsIn, treeSlots } from '../machine/patterns.js';
import type { Pattern, Simplification, TreeTemplate } from '../machine/rules.js';
import { refuse, type Faults } from './faults.js';
import { rowOf, type Parsed } from './files.js';
import { RuleReader } from './ruleReader.js';
import { commutations } from './rules.js';
import type { SimplificationEntry } from './written.js';

/** The subtrees in the order of evaluation, if nothing touches a carry ahead of one. */
function subtreesOf(side: Pattern | TreeTemplate, slots: readonly number[]): number[] {
  let touchesCarry = false;
  return partsIn(side).flatMap((part) => {
    if (part.kind === 'operation') {
      const { means, reads, defines, spoils } = OPERATIONS[part.op];
      if (!means)
        refuse(`'${part.op}' depends on the chip, so it has no place in a simplification`);
      touchesCarry ||= Boolean(reads ?? defines ?? spoils);
    }
    if (part.kind !== 'variable' || !slots.includes(part.slot)) return [];
    return touchesCarry
      ? refuse('no operation on the carries may come ahead of a subtree')
      : [part.slot];
  });
}

function readSimplification(
  parsed: Parsed<SimplificationEntry>,
  machine: Machine,
): Simplification[] {
  const { pattern: shape, result: replacement, clauses, isAlways } = parsed.entry;
  const yields =
    shape.kind === 'operation' &&
    isOperation(shape.name.text) &&
    OPERATIONS[shape.name.text].yields;
  if (!yields || yields === 'statement')
    refuse('a simplification begins with an operation that has a value');

  const reader = new RuleReader({ steps: [], clauses }, new Map(), machine, []);
  const written = reader.pattern(shape, yields);
  const conditions = reader.conditions();
  const result = reader.template(replacement, yields);
  const others = clauses.flatMap((clause) => ('names' in clause ? [clause] : []));
  const spoilsCarry = others.length > 0;
  if (
    reader.variables.some((one) => one.class && one.class !== 'constant') ||
    reader.leading.length > 0
  ) {
    refuse('a simplification binds only subtrees and constants');
  }
  if (
    others.some(
      ({ kind, names }) => kind !== 'spoils' || names.some(({ text }) => text !== 'carry'),
    )
  ) {
    refuse("a simplification takes guards, named numbers and 'spoils carry' alone");
  }
  if (spoilsCarry && isAlways) refuse('without -O the carry always counts as live');

  const slots = treeSlots(written);
  const keepsOrder = (pattern: Pattern) =>
    subtreesOf(pattern, slots).join() === subtreesOf(result, slots).join();
  if (!keepsOrder(written)) refuse('each subtree must stay, once and in its order');
  const variables = reader.variables.map(({ name }) => name);
  return commutations(written)
    .filter(keepsOrder)
    .map((pattern) => ({
      ...rowOf(parsed),
      pattern,
      variables,
      conditions,
      result,
      isAlways,
      spoilsCarry,
    }));
}

export function readSimplifications(
  entries: readonly Parsed<SimplificationEntry>[],
  machine: Machine,
  faults: Faults,
): Simplification[] {
  return faults.each(entries, (parsed) => readSimplification(parsed, machine));
}
