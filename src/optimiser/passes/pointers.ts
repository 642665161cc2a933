import { groupBy } from '../../../semantics/base/support.js';
import type { Instruction } from '../../backend/code.js';
import type { Form, Mask } from '../../machine/machine.js';
import { perTarget } from '../../machine/target.js';
import { changesByCalls } from '../analyses/knowledge.js';
import { constantOf } from '../analyses/trees.js';
import type { CodePass, Context } from '../context.js';
import { Edits, hasFlow, runsOn, type Items } from '../items.js';

/** The instructions from the load of a scratch register to the last use of its value. */
interface Web {
  readonly code: readonly Instruction[];
  /** Which of the two it uses now. */
  readonly side: number;
  readonly address?: number;
  readonly mayChangeSide: boolean;
}

/** What the two registers hold, as far as it is known. */
type Pair = readonly [number | undefined, number | undefined];

/** One way to assign the webs so far. */
interface Plan {
  readonly bytes: number;
  /** Absent where nothing runs on. */
  readonly pair?: Pair;
  /** What the jumps so far bring to labels further on. */
  readonly ahead: readonly (readonly [label: number, Pair])[];
  readonly swapped?: { readonly start: number; readonly earlier: Plan['swapped'] };
}

const UNKNOWN: Pair = [undefined, undefined];
const MOST_PLANS = 8;

/** For each instruction, the one that does the same with the two scratch registers exchanged. */
const twinsFor = perTarget(({ forms, machine }) => {
  const sides = machine.scratch
    .slice(0, 2)
    .map((number) => machine.locations.registers[number] ?? 0);
  const [first = 0, second = 0] = sides;
  const swap = (mask: Mask) =>
    (mask & ~(first | second)) | (mask & first ? second : 0) | (mask & second ? first : 0);
  const twins = new Map<Form, Form>();
  for (const family of groupBy(forms.values(), (form) => form.family).values()) {
    for (const form of family) {
      const alike = family.filter(
        ({ reads, writes }) => reads === swap(form.reads) && writes === swap(form.writes),
      );
      const isTouched = (form.reads | form.writes) & (first | second);
      const twin = isTouched ? alike.length === 1 && alike[0] : form;
      if (twin) twins.set(form, twin);
    }
  }
  return { sides, twins };
});

function webAt(items: Items, start: number, context: Context): Web | undefined {
  const { sides, twins } = twinsFor(context.target);
  const load = items[start];
  const side = hasFlow(load, 'next') ? sides.indexOf(load.form.writes) : -1;
  if (!hasFlow(load, 'next') || side < 0 || load.form.reads & load.form.writes) return undefined;
  const { after } = context.liveness(items);
  const [own = 0, other = 0] = [sides[side], sides[1 - side]];
  const code: Instruction[] = [];
  let mayChangeSide = other !== 0;
  for (let index = start, live = own; live & own; index++) {
    const item = items[index];
    if (!hasFlow(item, 'next')) return undefined;
    code.push(item);
    live = after[index] ?? ~0;
    const { reads, writes } = item.form;
    const isBusy = (live | reads | writes) & other || context.offLimits(item.site) & (own | other);
    mayChangeSide &&= !isBusy && twins.has(item.form) && !(writes & context.locations.mode);
  }
  const isConstant = code.slice(1).every(({ form }) => !(form.writes & (own | other)));
  const address = isConstant ? constantOf(load.operand) : undefined;
  return { code, side, address, mayChangeSide };
}

/** A pointer that is there already costs nothing, and one that is a step away costs one byte. */
function taking(plan: Plan, { address, side, code }: Web, chosen: number, start: number): Plan {
  const pair = plan.pair ?? UNKNOWN;
  const distance = Math.abs((pair[chosen] ?? Infinity) - (address ?? -Infinity));
  return {
    bytes: plan.bytes + Math.min(distance, code[0]?.form.size ?? 0),
    pair: chosen === 0 ? [address, pair[1]] : [pair[0], address],
    ahead: plan.ahead,
    swapped: chosen === side ? plan.swapped : { start, earlier: plan.swapped },
  };
}

function arriving(plan: Plan, label: number): Plan {
  const pairs = plan.ahead.flatMap(([to, pair]) => (to === label ? [pair] : []));
  if (plan.pair) pairs.push(plan.pair);
  const agreed = (side: number) =>
    pairs.every((pair) => pair[side] === pairs[0]?.[side]) ? pairs[0]?.[side] : undefined;
  return { ...plan, pair: [agreed(0), agreed(1)], ahead: plan.ahead.filter(([to]) => to > label) };
}

function cheapest(plans: Plan[]): Plan[] {
  const byPair = groupBy(
    plans.sort((a, b) => a.bytes - b.bytes),
    ({ pair }) => String(pair),
  );
  return [...byPair.values()].flatMap((alike) => alike.slice(0, 1)).slice(0, MOST_PLANS);
}

// The plans only guess at what the pass `values` will be able to save afterwards.
export const pointers: CodePass = {
  name: 'pointers',
  purpose: 'shares addresses between the scratch registers, so that fewer need loading',
  run(items, context) {
    const graph = context.graph(items);
    const { sides, twins } = twinsFor(context.target);
    const changes = changesByCalls(graph, context.interpreter);
    const webs = new Map<number, Web>();
    let plans: Plan[] = [{ bytes: 0, ahead: [] }];

    function passing(plan: Plan, index: number): Plan {
      const item = graph.item(index);
      const isEntered =
        graph.procedures().has(index) || graph.predecessors()[index]?.some((from) => from > index);
      if (isEntered) return { ...plan, pair: UNKNOWN };
      if (item.kind === 'label') return arriving(plan, index);
      const called = (changes.get(graph.callee(index) ?? -1) ?? 0) & context.locations.scratch;
      const lost = context.interpreter.changes(item) | (called && context.locations.scratch);
      const loaded =
        hasFlow(item, 'next') && !item.form.reads ? constantOf(item.operand) : undefined;
      const kept = (side: number) => (lost & (sides[side] ?? 0) ? loaded : plan.pair?.[side]);
      const pair: Pair = [kept(0), kept(1)];
      const jumps = graph.next(index).filter((next) => next > index + 1 || !runsOn(item));
      const ahead =
        jumps.length > 0 ? [...plan.ahead, ...jumps.map((to) => [to, pair] as const)] : plan.ahead;
      return { ...plan, pair: runsOn(item) ? pair : undefined, ahead };
    }

    for (let index = 0; index < items.length; index++) {
      const web = webAt(items, index, context);
      const item = items[index];
      if (web?.mayChangeSide) {
        const choices = [web.side, 1 - web.side];
        plans = cheapest(
          choices.flatMap((side) => plans.map((plan) => taking(plan, web, side, index))),
        );
        webs.set(index, web);
        index += web.code.length - 1;
      } else if (!hasFlow(item, 'next') || item.form.writes & context.locations.scratch) {
        plans = plans.map((plan) => passing(plan, index));
      }
    }

    const edits = new Edits(items);
    for (let swap = plans[0]?.swapped; swap; swap = swap.earlier) {
      const code = webs.get(swap.start)?.code ?? [];
      edits.replace(
        swap.start,
        code.map((one) => ({ ...one, form: twins.get(one.form) ?? one.form })),
        code.length,
      );
    }
    return edits.result();
  },
};
