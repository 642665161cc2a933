// Chooses between two scratch registers for each address, by a beam search through the program.
//
// The selector takes R0 for every address. In `M := BUS; O := BUS; M := BUS`, giving O to R1 leaves
// the address of M in R0, and value propagation then drops its second load. A web changes sides only
// where the other register is dead, so any choice is right. The search merely guesses what will pay.
import { groupBy } from '../../../semantics/base/support.js';
import { mapSteps } from '../../../semantics/ir/blocks.js';
import { constantOf } from '../../../semantics/ir/trees.js';
import type { CodeAnalysis } from '../../analysis/analyses.js';
import {
  footprintOfForm,
  hasFlow,
  instruction,
  type Code,
  type Instruction,
} from '../../machine/code.js';
import type { LocationSet } from '../../machine/locations.js';
import type { Form } from '../../machine/machine.js';
import { perTarget } from '../../machine/target.js';
import type { CodePass } from '../context.js';
import { offLimits } from '../editing.js';
import { codeBytes } from '../size.js';

/** The instructions from the load of a scratch register to the last use of its value. */
interface Web {
  readonly code: readonly Instruction[];
  /** Which of the two it uses now. */
  readonly side: number;
  readonly address?: number;
}

/** What the two registers hold, as far as it is known. */
type Pair = readonly [number | undefined, number | undefined];

/** One way to assign the webs so far. */
interface Plan {
  readonly bytes: number;
  /** Absent where nothing runs on. */
  readonly pair?: Pair;
  /** What the edges so far bring to blocks further on. */
  readonly ahead: readonly (readonly [block: number, Pair])[];
  readonly swapped?: { readonly web: Web; readonly earlier: Plan['swapped'] };
}

const UNKNOWN: Pair = [undefined, undefined];
const MOST_PLANS = 8;

/** For each instruction, the one that does the same with the two scratch registers exchanged. */
const twinsFor = perTarget((target) => {
  const [first = 0n, second = 0n] = target.machine.scratch.map((number) =>
    target.locations.register(number),
  );
  const swap = (set: LocationSet) =>
    (set & ~(first | second)) | (set & first ? second : 0n) | (set & second ? first : 0n);
  const twins = new Map<Form, Form>();
  for (const family of groupBy(target.forms.values(), (form) => form.family).values()) {
    for (const form of family) {
      const { reads, writes } = footprintOfForm(form, target);
      const mirrors = (other: Form) =>
        footprintOfForm(other, target).reads === swap(reads) &&
        footprintOfForm(other, target).writes === swap(writes);
      const [twin, ...others] =
        (reads | writes) & (first | second) ? family.filter(mirrors) : [form];
      if (twin && others.length === 0) twins.set(form, twin);
    }
  }
  return { sides: [first, second] as const, twins };
});

/** Absent unless a web begins here that may change sides. */
function webAt(
  steps: readonly Code[],
  start: number,
  { liveness, model, target }: CodeAnalysis,
): Web | undefined {
  const { sides, twins } = twinsFor(target);
  const load = steps[start];
  const side =
    hasFlow(load, 'next') && !(load.reads & load.writes) ? sides.indexOf(load.writes) : -1;
  const [own, other] = side === 0 ? sides : [sides[1], sides[0]];
  if (side < 0 || !own || !other) return undefined;

  const code: Instruction[] = [];
  for (let index = start, live = own; live & own; index++) {
    const step = steps[index];
    if (!hasFlow(step, 'next') || !twins.has(step.form)) return undefined;
    live = liveness().after(step);
    const { reads, writes } = model.effectOf(step);
    const aliased = step.safety.loads | step.safety.stores;
    const isBusy =
      (live | reads | writes) & other ||
      (offLimits(step) | aliased) & (own | other) ||
      writes & target.locations.mode;
    if (isBusy) return undefined;
    code.push(step);
  }
  const isConstant = code.slice(1).every(({ writes }) => !(writes & own));
  return { code, side, address: isConstant ? constantOf(code[0]?.operands[0]) : undefined };
}

/** A pointer that is there already costs nothing, and one that is a step away costs one byte. */
function taking(plan: Plan, web: Web, chosen: number): Plan {
  const { address, side, code } = web;
  const pair = plan.pair ?? UNKNOWN;
  const distance = Math.abs((pair[chosen] ?? Infinity) - (address ?? -Infinity));
  return {
    bytes: plan.bytes + Math.min(distance, codeBytes(code.slice(0, 1))),
    pair: chosen === 0 ? [address, pair[1]] : [pair[0], address],
    ahead: plan.ahead,
    swapped: chosen === side ? plan.swapped : { web, earlier: plan.swapped },
  };
}

function arriving(plan: Plan, block: number, isOpen: boolean): Plan {
  const pairs = isOpen ? [] : plan.ahead.flatMap(([to, pair]) => (to === block ? [pair] : []));
  const agreed = (side: number) =>
    pairs.every((pair) => pair[side] === pairs[0]?.[side]) ? pairs[0]?.[side] : undefined;
  return { ...plan, pair: [agreed(0), agreed(1)], ahead: plan.ahead.filter(([to]) => to > block) };
}

function passing(plan: Plan, step: Code, { graph, calls, model, target }: CodeAnalysis): Plan {
  const { scratch } = target.locations;
  const callee = graph.calleeOf(step);
  const { writes, clobbered } = model.effectOf(step);
  const lost =
    writes |
    clobbered |
    (callee !== undefined && calls().changes()(callee) & scratch ? scratch : 0n);
  if (!(lost & scratch)) return plan;
  const loaded = hasFlow(step, 'next') && !step.reads ? constantOf(step.operands[0]) : undefined;
  const kept = (side: 0 | 1) => (lost & twinsFor(target).sides[side] ? loaded : plan.pair?.[side]);
  return { ...plan, pair: [kept(0), kept(1)] };
}

function cheapest(plans: Plan[]): Plan[] {
  const byPair = groupBy(
    plans.sort((a, b) => a.bytes - b.bytes),
    ({ pair }) => String(pair),
  );
  return [...byPair.values()].flatMap((alike) => alike.slice(0, 1)).slice(0, MOST_PLANS);
}

function bestPlan(analysis: CodeAnalysis): Plan | undefined {
  const { graph } = analysis;
  let plans: Plan[] = [{ bytes: 0, ahead: [] }];
  graph.blocks.forEach((block, place) => {
    const isOpen =
      graph.isEntry(block) ||
      graph.predecessors(block).some((from) => graph.indexOf(from) >= place);
    plans = plans.map((plan) => arriving(plan, place, isOpen));
    for (let index = 0; index < block.steps.length;) {
      const web = webAt(block.steps, index, analysis);
      const step = block.steps[index] as Code;
      plans = web
        ? cheapest(
            [web.side, 1 - web.side].flatMap((side) =>
              plans.map((plan) => taking(plan, web, side)),
            ),
          )
        : plans.map((plan) => passing(plan, step, analysis));
      index += web?.code.length ?? 1;
    }
    const onward = graph.successors(block).map((next) => graph.indexOf(next));
    plans = plans.map((plan) => ({
      ...plan,
      ahead: [...plan.ahead, ...onward.map((to) => [to, plan.pair ?? UNKNOWN] as const)],
    }));
  });
  return plans[0];
}

export const pointerAssignment: CodePass = {
  name: 'pointer-assignment',
  alias: 'pointers',
  purpose: 'shares addresses between the scratch registers, so that fewer need loading',
  run(program, context) {
    const { target } = context;
    const swapped = new Map<Code, Instruction>();
    for (let swap = bestPlan(context.analyse(program))?.swapped; swap; swap = swap.earlier) {
      for (const one of swap.web.code) {
        swapped.set(
          one,
          instruction({ ...one, form: twinsFor(target).twins.get(one.form) as Form }, one, target),
        );
      }
    }
    return mapSteps(program, (step) => swapped.get(step) ?? step);
  },
};
