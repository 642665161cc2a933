// What can be running at one time, and which memory is free: all that placing a variable needs.
import { fixedPoint, nodesOfKind, subtree, synthesized, unitOf } from '../base/evaluator.js';
import type * as ast from '../syntax/ast.js';
import { isStatement } from '../syntax/ast.js';
import { actionOf, callees, destinations, predeclaredVariable } from './effects.js';
import {
  definedProcedures,
  interruptOf,
  labelledStatement,
  labelRole,
  referencesTo,
  routineOf,
} from './scopes.js';
import { capacity, REGISTERS, SECOND_BANK, STACK, storage, TEMPORARIES } from './storage.js';

const isInline = (node: ast.Node) => node.kind === 'call' && actionOf(node)?.kind === 'inline';
const isMachineCode = (node: ast.Node) => node.kind === 'external' || isInline(node);
const ownNodes = ({ body }: ast.Routine) => subtree(body.kind === 'block' ? body.body : body);

/** The other routines whose labels a routine jumps to, or takes the address of. */
const jumpTargets = synthesized('jumpTargets', (routine: ast.Routine) =>
  ownNodes(routine)
    .flatMap((node) => (node.kind === 'number' && labelRole(node) === 'refers' ? [node] : []))
    .flatMap((label) => labelledStatement(label) ?? [])
    .map(routineOf)
    .filter((target) => target !== routine),
);

/** Without a way back in, a jump to the main program abandons whatever was running. */
const jumpsIntoProcedures = synthesized('jumpsIntoProcedures', (unit: ast.Unit) =>
  [unit.program, ...definedProcedures(unit)]
    .flatMap(jumpTargets)
    .some(({ kind }) => kind === 'procedure'),
);

/** Machine code is the only thing that can call these. */
const unreferenced = synthesized('unreferenced', (unit: ast.Unit) =>
  definedProcedures(unit).filter((each) => !interruptOf(each) && referencesTo(each).length === 0),
);

/** The routines that a routine itself can pass control to, and get it back from. */
const successors = synthesized('successors', (routine: ast.Routine): ast.Routine[] => {
  const unit = unitOf(routine);
  return [
    ...callees(routine),
    ...(jumpsIntoProcedures(unit) ? jumpTargets(routine) : []),
    ...(ownNodes(routine).some(isMachineCode) ? unreferenced(unit) : []),
  ];
});

/** A routine, and all that can run before it returns, interrupts aside. */
export const activated = fixedPoint<ast.Routine, ReadonlySet<ast.Routine>>(
  'activated',
  { bottom: new Set(), equal: (a, b) => a.size === b.size },
  (routine, self) => new Set([routine, ...successors(routine).flatMap((next) => [...self(next)])]),
);

/** The routines that a node can pass control to directly, other than by a call. */
export function leavesOtherwise(node: ast.Node): ast.Routine[] {
  const unit = unitOf(node);
  if (isInline(node)) return unreferenced(unit);
  if (node.kind !== 'number' || !jumpsIntoProcedures(unit)) return [];
  const target = labelRole(node) === 'refers' ? labelledStatement(node) : undefined;
  return target && routineOf(target) !== routineOf(node) ? [routineOf(target)] : [];
}

const threads = synthesized('threads', (unit: ast.Unit) => {
  const handlers = definedProcedures(unit).filter(interruptOf);
  // Interrupts do not nest, until a handler calls a handler: its return lets them in again.
  const reopening = handlers.filter((handler) =>
    [...activated(handler)].some((routine) => [...callees(routine)].some(interruptOf)),
  );
  const below = (roots: ast.Routine[]) => new Set(roots.flatMap((root) => [...activated(root)]));
  return { interrupting: below(handlers), interruptible: below([unit.program, ...reopening]) };
});

/** Whether an interrupt can start either routine in the middle of the other. */
export function mayInterleave(a: ast.Routine, b: ast.Routine): boolean {
  const { interrupting, interruptible } = threads(unitOf(a));
  return (
    (interrupting.has(a) && interruptible.has(b)) || (interrupting.has(b) && interruptible.has(a))
  );
}

/** Whether one routine can run while the other has begun and not yet returned. */
export function mayOverlap(a: ast.Routine, b: ast.Routine): boolean {
  return activated(a).has(b) || activated(b).has(a) || mayInterleave(a, b);
}

function mayChangeBank(node: ast.Node): boolean {
  if (node.kind === 'name') return node.text === 'REG_BANK1';
  const isStatus = (target: ast.Reference) => predeclaredVariable(target)?.role === 'status';
  return isMachineCode(node) || (isStatement(node) && destinations(node).some(isStatus));
}

const range = (first: number, size: number) => Array.from({ length: size }, (_, at) => first + at);

const occupied = synthesized('occupied', (unit: ast.Unit) => {
  // Both banks are left alone where either may be selected, or machine code may use them.
  const lowest = subtree(unit).some(mayChangeBank)
    ? range(0, SECOND_BANK + REGISTERS)
    : [TEMPORARIES, STACK].flatMap(({ first, last }) => range(first, last - first + 1));
  const taken = { RAM: new Set(lowest), XRAM: new Set<number>() };
  for (const place of nodesOfKind(unit, 'variable').map(storage)) {
    if (place?.address === undefined || place.memory === 'ROM') continue;
    for (const address of range(place.address, place.size)) taken[place.memory].add(address);
  }
  return taken;
});

/** The addresses that nothing uses, in ascending order, for a variable declared at `node`. */
export function freeAddresses(node: ast.Node, memory: 'RAM' | 'XRAM'): number[] {
  const taken = occupied(unitOf(node))[memory];
  return range(0, capacity(node, memory)).filter((address) => !taken.has(address));
}
