// The claims of the simplifications: both sides have one value, and leave the same carries. They
// name no instruction, so the rows of the operations are all that is needed to judge them.
import { present } from '../../semantics/base/support.js';
import type { Carries } from '../../semantics/ir/arithmetic.js';
import { OPERATIONS, type StateClass } from '../../semantics/ir/operations.js';
import {
  constant,
  constantOf,
  isOperationTree,
  subtrees,
  symbol,
  type Tree,
} from '../../semantics/ir/trees.js';
import { Application, PLAIN_TREES } from '../machine/patterns.js';
import type { Simplification } from '../machine/rules.js';
import type { Tables } from '../machine/instructionSet.js';
import { targetFor } from '../machine/target.js';
import { mismatch } from './bench.js';
import { conduct, Input, Noise, type Attempt } from './cases.js';
import { claimsFor, judgeAll, Objection, type Verdict } from './claims.js';
import { isVariable, partsOf } from './inputs.js';
import { rangeOf } from './specification.js';

/** An undefined carry is absent. */
type Outcome = { readonly value: number } & Partial<Carries>;

const CARRIES = ['carry', 'auxiliary'] as const;

/** `subtrees` has the values of the leaves that stand for whole trees. Absent if it reads an undefined carry. */
function outcomeOf(
  root: Tree,
  before: Carries,
  subtrees: ReadonlyMap<Tree, Input>,
): Outcome | undefined {
  const carries = { ...before };
  const spoiled = new Set<StateClass>();
  let isDefined = true;
  function valueOf(tree: Tree): number {
    if (!isOperationTree(tree))
      return constantOf(tree) ?? present(subtrees.get(tree), 'subtree').value;
    const { means, reads = [], defines = [], spoils = [] } = OPERATIONS[tree.op];
    const [x, y] = tree.args.map(valueOf) as [number, number];
    isDefined &&= !reads.some((read) => spoiled.has(read));
    for (const state of defines) spoiled.delete(state);
    for (const state of spoils) spoiled.add(state);
    return present(means, 'meaning')(x, y, carries);
  }
  const value = valueOf(root);
  const defined = CARRIES.filter((name) => !spoiled.has(name)).map((name) => [name, carries[name]]);
  return isDefined ? { value, ...Object.fromEntries(defined) } : undefined;
}

function checkRanges(tree: Tree): void {
  for (const { op, args } of subtrees(tree).filter(isOperationTree)) {
    args.forEach((operand, position) => {
      const [value = 0, size] = [constantOf(operand), rangeOf(op, position)];
      if (value < 0 || value >= size)
        throw new Objection(`it gives '${op}' the operand ${value}, outside 0..${size - 1}`);
    });
  }
}

function difference(
  wanted: Outcome,
  found: Outcome | undefined,
  { spoilsCarry }: Simplification,
): string | undefined {
  if (!found) return 'it reads a carry that is undefined';
  if (found.value !== wanted.value) return mismatch('the result', found.value, wanted.value);
  const name = CARRIES.find(
    (one) => !spoilsCarry && wanted[one] !== undefined && wanted[one] !== found[one],
  );
  return name && `it leaves another ${name}`;
}

function judgeVariant(rule: Simplification, tables: Tables, limit: number): Verdict {
  const target = targetFor(tables);
  const variables = partsOf(rule, target.machine)
    .filter(isVariable)
    .map(({ pattern, range }) => ({
      pattern,
      input: new Input(rule.variables[pattern.slot] as string, range),
    }));
  const [constants, trees] = [true, false].map((isConstant) =>
    variables.filter(({ pattern }) => Boolean(pattern.class) === isConstant),
  ) as [typeof variables, typeof variables];
  const [carry, auxiliary] = CARRIES.map((name) => new Input(name, 2)) as [Input, Input];
  const fixed = constants.map(({ input }) => input);
  const varying = [...trees.map(({ input }) => input), carry, auxiliary];

  function applied(): Application<Tree> | undefined {
    const bound: Tree[] = [];
    for (const { pattern, input } of variables)
      bound[pattern.slot] = pattern.class ? constant(input.value) : symbol(input.name);
    const application = new Application(bound, PLAIN_TREES, target);
    return application.meets(rule.conditions) ? application : undefined;
  }

  function prepare(): Attempt | undefined {
    const application = applied();
    if (!application) return undefined;
    const subtrees = new Map(
      trees.map(({ pattern, input }) => [application.bound[pattern.slot] as Tree, input]),
    );
    const [pattern, result] = [application.build(rule.pattern), application.build(rule.result)];
    checkRanges(result);
    return () => {
      const before = { carry: carry.value, auxiliary: auxiliary.value };
      const wanted = outcomeOf(pattern, before, subtrees);
      const fault = wanted && difference(wanted, outcomeOf(result, before, subtrees), rule);
      return fault ? `with ${[...fixed, ...varying].join(', ')}: ${fault}` : wanted !== undefined;
    };
  }
  const applies = () => applied() !== undefined;
  return conduct({ fixed, varying, noise: new Noise(), prepare, applies }, limit);
}

export const simplificationClaims = (tables: Tables) =>
  claimsFor(tables.simplifications, (variants, limit) =>
    judgeAll(variants, (rule) => judgeVariant(rule, tables, limit)),
  );
