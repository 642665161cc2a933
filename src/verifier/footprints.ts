// Which parts of the machine an effect looks at and assigns.
import { leaves } from '../machine/arithmetic.js';
import type { Action, CellLeaf, Effect, StateLeaf, Value, ValueLeaf } from '../machine/machine.js';

/** With those inside an address or a pin number. */
export function leavesOf(value: Value): ValueLeaf[] {
  return leaves(value).flatMap((leaf) => {
    if (leaf.kind === 'cell') return [...leavesOf(leaf.index), leaf];
    return 'pin' in leaf ? [...leavesOf(leaf.pin), leaf] : [leaf];
  });
}

function readByAction(action: Action): ValueLeaf[] {
  if (action.kind === 'if')
    return [...leavesOf(action.test), ...readBy(action.yes), ...readBy(action.no)];
  const isStore = action.kind === 'assign' && action.target.kind === 'cell';
  return [...(isStore ? leavesOf(action.target.index) : []), ...leavesOf(action.value)];
}

/** Without what the effect has itself assigned by then. */
export function readBy(effect: Effect): ValueLeaf[] {
  const assigned = new Set<string>();
  return effect.flatMap((action) => {
    const read = readByAction(action).filter((part) => !assigned.has(JSON.stringify(part)));
    if (action.kind === 'assign') assigned.add(JSON.stringify(action.target));
    return read;
  });
}

export function assignedBy(effect: Effect): (StateLeaf | CellLeaf)[] {
  return effect.flatMap((action) => {
    if (action.kind === 'if') return assignedBy([...action.yes, ...action.no]);
    return action.kind === 'assign' ? [action.target] : [];
  });
}

export const statesAmong = (parts: readonly ValueLeaf[]) =>
  new Set(parts.flatMap((part) => (part.kind === 'state' ? [part.state] : [])));
