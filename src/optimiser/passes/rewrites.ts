import type { Instruction } from '../../backend/code.js';
import type { Form, Mask } from '../../machine/machine.js';
import {
  fillingsOf,
  instantiate,
  meetsGuards,
  valueIn,
  type Rewrite,
  type RewriteStep,
} from '../../machine/rewrites.js';
import { perTarget } from '../../machine/target.js';
import type { Graph } from '../analyses/graph.js';
import type { Access } from '../analyses/interpreter.js';
import type { State } from '../analyses/states.js';
import { same } from '../analyses/values.js';
import type { CodePass, Context } from '../context.js';
import { instruction, totalBytes, type Item } from '../items.js';
import { sweep } from '../sweep.js';

const matcherFor = perTarget(({ tables }) => {
  const fillings = new Map<RewriteStep, Map<Form, string[] | undefined>>();
  const byFirst = new Map<Form, Rewrite[]>();
  function fit(step: RewriteStep, form: Form): string[] | undefined {
    const known = fillings.get(step) ?? new Map<Form, string[] | undefined>();
    if (!known.has(form)) fillings.set(step, known.set(form, fillingsOf(step, form)));
    return known.get(form);
  }
  function rulesFrom(form: Form): Rewrite[] {
    const rules =
      byFirst.get(form) ??
      tables.rewrites.filter(({ pattern }) => pattern[0] && fit(pattern[0], form));
    byFirst.set(form, rules);
    return rules;
  }
  return { fit, rulesFrom };
});

interface Match {
  readonly matched: Instruction[];
  /** That of a label is the index of the item that it stands ahead of. */
  readonly bindings: number[];
}

function match(rule: Rewrite, start: number, graph: Graph, context: Context): Match | undefined {
  const { fit } = matcherFor(context.target);
  const matched: Instruction[] = [];
  const bindings: number[] = [];
  for (const step of rule.pattern) {
    const item = graph.items[start + matched.length];
    const fillings = item?.kind === 'instruction' && fit(step, item.form);
    if (!fillings || item.operand?.op === 'address') return undefined;
    const operand = item.target ? graph.landing(item.target) : (item.operand?.value ?? 0);
    for (const [index, hole] of step.holes.entries()) {
      const isOperand = index === step.operand;
      const actual = isOperand ? operand : Number(fillings[index]);
      if (hole.kind === 'leaf') bindings[hole.leaf] ??= actual;
      const cut = isOperand && !item.target ? 0xff : ~0;
      if ((valueIn(hole, bindings) & cut) !== actual) return undefined;
    }
    matched.push(item);
  }
  const isFollowed =
    rule.follows === undefined ||
    bindings[rule.follows] === graph.skipLabels(start + matched.length);
  return isFollowed && meetsGuards(rule, bindings) ? { matched, bindings } : undefined;
}

function replacementFor(
  rule: Rewrite,
  { matched, bindings }: Match,
  graph: Graph,
  context: Context,
) {
  const code: Instruction[] = [];
  for (const step of rule.replacement) {
    const made = instantiate(step, bindings, context.target);
    if (!made) return undefined;
    const { form, operand } = made;
    const { site } = matched.find((one) => one.form === form) ?? (matched[0] as Instruction);
    const target = matched.find(
      (one) => one.target && graph.landing(one.target) === operand,
    )?.target;
    const fresh =
      form.flow === 'next'
        ? instruction(form, site, operand)
        : { ...instruction(form, site), target };
    code.push({ ...fresh, rule: rule.place });
  }
  return code;
}

function volatileAccesses(code: readonly Instruction[], before: State, context: Context): Access[] {
  let state = before;
  return code.flatMap((one) => {
    const outcome = context.interpreter.run(state, one);
    state = outcome;
    return outcome.accesses.filter(({ isVolatile }) => isVolatile);
  });
}

/** A rule is proved for a machine that is left alone, in which no pointer leads to a register. */
function isUndisturbed(
  matched: readonly Instruction[],
  code: readonly Instruction[],
  known: () => State,
  context: Context,
): boolean {
  const { facts, locations } = context;
  const both = [...matched, ...code];
  const touched = both.reduce((mask, { form }) => mask | form.reads | form.writes, 0);
  if (matched.some(({ site }) => touched & facts.unsteadyAt(site) & ~facts.volatile)) return false;
  if (touched & locations.memory && touched & facts.overlaid) return false;
  const watched = facts.volatile | (facts.volatileCells.size > 0 ? locations.memory : 0);
  if (!(touched & watched)) return true;
  const state = known();
  const [old, fresh] = [
    volatileAccesses(matched, state, context),
    volatileAccesses(code, state, context),
  ];
  const isAlike = ({ place, stored }: Access, index: number) => {
    const other = fresh[index];
    return (
      other && same(place, other.place) && (stored === undefined) === (other.stored === undefined)
    );
  };
  return old.length === fresh.length && old.every(isAlike);
}

export const rewrites: CodePass = {
  name: 'rewrites',
  purpose: 'applies the rewrite rules of the tables',
  run(items, context) {
    const graph = context.graph(items);
    const { rulesFrom } = matcherFor(context.target);
    // Most rules fail at their second instruction, which its text shows at little cost.
    const mayGoOn = ({ pattern }: Rewrite, next?: Item) =>
      !pattern[1] ||
      (next?.kind === 'instruction' && next.form.text.startsWith(pattern[1].parts[0] ?? ''));

    function liveOnExits(start: number, matched: readonly Instruction[]): Mask {
      const { before, after } = context.liveness(items);
      const atTarget = ({ target }: Instruction) =>
        target ? (before[graph.indexOf(target)] ?? ~0) : 0;
      return matched.reduce(
        (mask, one) => mask | atTarget(one),
        after[start + matched.length - 1] ?? ~0,
      );
    }

    return sweep(items, context, (index, known) => {
      for (const rule of rulesFrom((items[index] as Instruction).form)) {
        if (!mayGoOn(rule, items[index + 1])) continue;
        const found = match(rule, index, graph, context);
        if (!found || (rule.spoils && rule.spoils & liveOnExits(index, found.matched))) continue;
        const code = replacementFor(rule, found, graph, context);
        if (!code || totalBytes(code) > totalBytes(found.matched)) continue;
        if (!isUndisturbed(found.matched, code, known, context)) continue;
        context.fired.set(rule.place, (context.fired.get(rule.place) ?? 0) + 1);
        return { count: found.matched.length, code };
      }
      return undefined;
    });
  },
};
