// What holds of a program as a whole, and limits every pass. It is found once, from the IR and
// the plain code.
import { STACK } from '../../../semantics/attributes/storage.js';
import { present } from '../../../semantics/base/support.js';
import {
  node,
  type Do,
  type Inline,
  type IrProgram,
  type IrRoutine,
  type Site,
} from '../../../semantics/ir/trees.js';
import { selectorFor } from '../../backend/selection/program.js';
import { evaluate, leaves } from '../../machine/arithmetic.js';
import type { Effect, Form, Interrupt, Mask } from '../../machine/machine.js';
import { perTarget, type Target } from '../../machine/target.js';
import { footprint } from '../../tables/locations.js';
import { instructionsIn, isExternal, type Items } from '../items.js';
import { Explorer } from './explorer.js';
import { followed, sharing, type Sharing } from './sharing.js';
import { namedIn, treesIn, untimed } from './trees.js';

export interface Facts extends Sharing {
  /** The label of the main program. */
  readonly main: string;
  /** Those that can be taken. */
  readonly interrupts: readonly Interrupt[];
  /** The labels of their handlers. */
  readonly handlers: readonly string[];
  /** The labels whose addresses the program takes. */
  readonly taken: readonly string[];
  /** Labels that control can reach from outside the code. */
  readonly entries: readonly string[];
  /** The site of the code that sets the chip as reset does. */
  readonly opening?: Site;
  /** The program has machine code of the user's that may jump, or use the stack. */
  readonly hasWildCode: boolean;
  /** A return may not lead back to its call. */
  readonly isUnruly: boolean;
  /** No call may be added or taken away. */
  readonly keepsFrames: boolean;
}

/** Absent unless the bytes are whole instructions that run on and leave the stack alone. */
function tameForms({ bytes }: Inline, { byOpcode, machine }: Target): Form[] | undefined {
  const forms: Form[] = [];
  for (let index = 0; index < bytes.length;) {
    const opcode = bytes[index];
    const form = opcode?.op === 'constant' ? byOpcode[opcode.value] : undefined;
    const usesStack = form && (form.reads | form.writes) & machine.locations.stack;
    if (form?.flow !== 'next' || form.reach !== 'none' || usesStack) return undefined;
    forms.push(form);
    index += form.size;
    if (index > bytes.length) return undefined;
  }
  return forms;
}

function canEnable({ enabled }: Interrupt, forms: ReadonlySet<Form>, { machine }: Target): boolean {
  const parts = leaves(enabled);
  const states = parts.flatMap((part) => (part.kind === 'state' ? [part.state] : []));
  const initial = (state: number) => machine.states[state]?.initial ?? 0;
  const changes = (effect: Effect): boolean =>
    effect.some((action) => {
      if (action.kind === 'if') return changes(action.yes) || changes(action.no);
      if (action.kind !== 'assign' || action.target.kind !== 'state') return false;
      const { state } = action.target;
      const resets = action.value.kind === 'number' && action.value.value === initial(state);
      return states.includes(state) && !resets;
    });
  return (
    states.length < parts.length ||
    evaluate(enabled, (part) => (part.kind === 'state' ? initial(part.state) : 0)) !== 0 ||
    [...forms].some(({ effect }) => changes(effect))
  );
}

/** What the chip uses between instructions. A master that can set one flag can look at them all. */
const sharedWithOutside = perTarget(({ machine }) => {
  const { reads, writes } = footprint(machine.tick, machine);
  const used = (reads | writes) & followed(machine.locations);
  return used & machine.locations.flags ? used | machine.locations.flags : used;
});

function usageBySite(plain: Items): Map<Site, { reads: Mask; writes: Mask }> {
  const usage = new Map<Site, { reads: Mask; writes: Mask; kills: Mask }>();
  for (const { form, site } of plain.flatMap(instructionsIn)) {
    if (form.flow === 'call' || form.flow === 'return') continue;
    const { reads = 0, writes = 0, kills = 0 } = usage.get(site) ?? {};
    usage.set(site, {
      reads: reads | (form.reads & ~kills),
      writes: writes | form.writes,
      kills: form.flow === 'next' ? kills | form.kills : 0,
    });
  }
  return usage;
}

function namedBy({ body }: IrRoutine, ops: readonly string[]): string[] {
  return untimed(body).flatMap((statement) =>
    statement.kind === 'do' && ops.includes(statement.tree.op) ? [namedIn(statement)] : [],
  );
}

function jumpsOut(routine: IrRoutine): boolean {
  const own = new Set(untimed(routine.body).map((one) => one.kind === 'label' && one.name));
  return namedBy(routine, ['jump', 'jumpIf']).some((label) => !own.has(label));
}

function recurses(callees: ReadonlyMap<string, readonly string[]>): boolean {
  const isOpen = new Map<string, boolean>();
  const visit = (label: string): boolean => {
    if (isOpen.has(label)) return isOpen.get(label) === true;
    isOpen.set(label, true);
    if (callees.get(label)?.some(visit)) return true;
    isOpen.set(label, false);
    return false;
  };
  return [...callees.keys()].some(visit);
}

export function factsOf(ir: IrProgram, plain: Items, target: Target): Facts {
  const { routines } = ir;
  const main = present(
    routines.find(({ role }) => role === 'main'),
    'main program',
  ).label;
  const trees = routines.flatMap(({ body }) => body.flatMap(treesIn));
  const labels = new Set(plain.map((item) => item.kind === 'label' && item.name));
  const taken = trees.flatMap((tree) =>
    tree.op === 'address' && labels.has(tree.label) ? [tree.label] : [],
  );

  const inlined = plain.flatMap((item) =>
    item.kind === 'inline' ? [tameForms(item, target)] : [],
  );
  const hasWildInline = inlined.includes(undefined);
  const hasExternal = plain.some(isExternal);
  const hasWildCode = hasWildInline || hasExternal;
  const forms = new Set(plain.flatMap(instructionsIn).map(({ form }) => form));
  for (const form of inlined.flat()) if (form) forms.add(form);
  const interrupts = target.interrupts.filter(
    (interrupt) => hasWildCode || canEnable(interrupt, forms, target),
  );

  const callees = new Map(routines.map((routine) => [routine.label, namedBy(routine, ['call'])]));
  const called = new Set([...callees.values()].flat());
  const hasJumpsOut = routines.some(jumpsOut);
  const hasHandler = routines.some(({ role }) => role === 'handler');
  const isUnruly =
    hasWildInline ||
    (hasExternal && (taken.length > 0 || routines.some(({ origins }) => origins.length > 0))) ||
    trees.some(({ op }) => op === 'setStatus') ||
    ir.ram.some(({ addresses }) => addresses.some((at) => at >= STACK.first && at <= STACK.last)) ||
    routines.some(({ role, label }) => role === 'handler' && called.has(label)) ||
    // A jump may lead a call to the end of a handler.
    (hasJumpsOut && hasHandler);

  const scene = {
    ir,
    main,
    explorer: new Explorer(ir),
    locations: target.machine.locations,
    interrupts: interrupts.map(({ name }) => name),
    restored: selectorFor(target).cover(node('resume'), 0)?.changes ?? 0,
    usage: usageBySite(plain),
  };
  const handlers = interrupts.flatMap(({ name }) => ir.handlers.get(name) ?? []);
  const readsStatus = trees.some(({ op }) => op === 'status');
  const shared = sharing(scene, isUnruly);
  return {
    ...shared,
    volatile: shared.volatile | sharedWithOutside(target),
    main,
    interrupts,
    handlers,
    taken,
    entries: [main, ...handlers, ...taken],
    opening: scene.explorer.statements.find(
      (one): one is Do => one.kind === 'do' && one.tree.op === 'start',
    )?.site,
    hasWildCode,
    isUnruly,
    keepsFrames: isUnruly || hasExternal || hasJumpsOut || readsStatus || recurses(callees),
  };
}
