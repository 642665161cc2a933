// Peephole optimisation by the rewrite rules of the tables, such as `CPL C; JC t => JNC t`, which
// spoils the carry. The verifier proves each rule by itself. What is checked here is what that
// proof takes for granted: that all which the rule spoils is dead, and that no handler or overlay
// can tell the difference.
import { union } from '../../../semantics/base/bitSets.js';
import { count, groupBy } from '../../../semantics/base/support.js';
import type { CodeAnalysis } from '../../analysis/analyses.js';
import { instruction, type Instruction } from '../../machine/code.js';
import type { LocationSet } from '../../machine/locations.js';
import type { Rewrite } from '../../machine/rules.js';
import { same } from '../../machine/symbolic.js';
import { perTarget, type Target } from '../../machine/target.js';
import {
  boundTo,
  formulaValue,
  instantiate,
  matchInstruction,
  type InstructionTemplate,
} from '../../machine/templates.js';
import type { CodePass } from '../context.js';
import { landing, standingFor } from '../editing.js';
import { codeBytes } from '../size.js';
import { sweep, type Position } from '../sweep.js';
import { executorFor, type Access, type Executor } from '../values/execution.js';
import type { Contents } from '../values/states.js';

/** By the id of the form that they can begin with. */
const rulesByForm = perTarget(({ tables }) => {
  const starts = tables.rewrites.flatMap((rule) =>
    (rule.pattern[0]?.choices ?? []).map(({ form }) => ({ form, rule })),
  );
  return new Map(
    [...groupBy(starts, ({ form }) => form)].map(([form, all]) => [
      form,
      all.map(({ rule }) => rule),
    ]),
  );
});

interface Match {
  readonly matched: readonly Instruction[];
  readonly numbers: readonly number[];
  /** By the names that the rule gives them. */
  readonly labels: ReadonlyMap<string, string>;
}

function matchAt(
  rule: Rewrite,
  { steps, index, following }: Position,
  { graph, target }: CodeAnalysis,
): Match | undefined {
  const { pattern, follows, guards } = rule;
  const fitsForm = ({ choices }: InstructionTemplate, offset: number) => {
    const step = steps[index + offset];
    return (
      step?.kind === 'instruction' &&
      !step.escapes &&
      choices.some(({ form }) => form === step.form.id)
    );
  };
  if (!pattern.every(fitsForm)) return undefined;

  const matched = steps.slice(index, index + pattern.length) as Instruction[];
  const numbers: number[] = [];
  const labels = new Map<string, string>();
  const bindLabel = (name: string, label: string) => {
    const known = labels.get(name);
    if (known === undefined) labels.set(name, label);
    return known === undefined || landing(known, graph) === landing(label, graph);
  };
  const fits = pattern.every((template, offset) => {
    const step = matched[offset] as Instruction;
    return (
      matchInstruction(template, step, numbers, target) &&
      (!template.target || bindLabel(template.target, step.target as string))
    );
  });
  const isAtEnd = index + pattern.length === steps.length && following?.ahead.length === 0;
  const isFollowed =
    fits && (follows === undefined || (isAtEnd && bindLabel(follows, following.label)));
  return isFollowed && guards.every((guard) => formulaValue(guard, boundTo(numbers), target))
    ? { matched, numbers, labels }
    : undefined;
}

/** Absent if the chip lacks an instruction. */
function replacementFor(
  { replacement, place }: Rewrite,
  { matched, numbers, labels }: Match,
  target: Target,
): Instruction[] | undefined {
  const [first] = matched as [Instruction];
  const merged = standingFor(first, matched).safety;
  // A rule may read back what the pattern only stored.
  const safety = { ...merged, loads: merged.loads | merged.stores };
  const code = replacement.map((template) => {
    const made = instantiate(template, boundTo(numbers), target);
    const { site } = matched.find((one) => one.form === made?.form) ?? first;
    return (
      made &&
      instruction(
        { ...made, target: made.target && labels.get(made.target) },
        { site, safety, rule: place },
        target,
      )
    );
  });
  return code.every((one) => one !== undefined) ? code : undefined;
}

function volatileAccesses(
  code: readonly Instruction[],
  before: Contents,
  executor: Executor,
): Access[] {
  let contents = before;
  return code.flatMap((one) => {
    const outcome = executor.run(contents, one, one.safety);
    contents = outcome;
    return outcome.accesses.filter(({ isVolatile }) => isVolatile);
  });
}

/** A rule is proved for a machine that is left alone, in which no pointer leads to a register. */
function isUndisturbed(
  matched: readonly Instruction[],
  code: readonly Instruction[],
  { known }: Position,
  target: Target,
): boolean {
  const { memory, allRegisters } = target.locations;
  const { clobbered, volatile, loads, stores } = standingFor(
    matched[0] as Instruction,
    matched,
  ).safety;
  const touched = union([...matched, ...code], ({ reads, writes }) => reads | writes);
  if (touched & clobbered & ~volatile || (touched & memory && (loads | stores) & allRegisters))
    return false;
  if (!volatile) return true;

  const [old, fresh] = [matched, code].map((side) =>
    volatileAccesses(side, known(), executorFor(target)),
  ) as [Access[], Access[]];
  const isAlike = ({ place, stored }: Access, other?: Access) =>
    other && same(place, other.place) && (stored === undefined) === (other.stored === undefined);
  return old.length === fresh.length && old.every((access, index) => isAlike(access, fresh[index]));
}

export const peephole: CodePass = {
  name: 'peephole',
  alias: 'rewrites',
  purpose: 'applies the rewrite rules of the tables',
  run(program, context) {
    const { target, locations } = context;
    const analysis = context.analyse(program);
    const { graph, liveness } = analysis;

    function liveOnExits(matched: readonly Instruction[]): LocationSet {
      const last = matched.at(-1) as Instruction;
      const atTargets = union(matched, (one) =>
        one.target ? liveness().before(graph.block(one.target)) : 0n,
      );
      return atTargets | (last.form.flow === 'jump' ? 0n : liveness().after(last));
    }

    return sweep(program, context, (position) => {
      const first = position.steps[position.index] as Instruction;
      for (const rule of rulesByForm(target).get(first.form.id) ?? []) {
        const found = matchAt(rule, position, analysis);
        if (
          !found ||
          (rule.spoils.length > 0 && locations.withNames(rule.spoils) & liveOnExits(found.matched))
        )
          continue;
        const code = replacementFor(rule, found, target);
        if (
          !code ||
          codeBytes(code) > codeBytes(found.matched) ||
          !isUndisturbed(found.matched, code, position, target)
        )
          continue;
        count(context.fired, rule.place);
        return { count: found.matched.length, code };
      }
      return undefined;
    });
  },
};
