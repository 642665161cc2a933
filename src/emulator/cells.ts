// Which memory the instructions read, as their effects show.
import { leaves } from '../machine/arithmetic.js';
import type { CellLeaf, Effect, Value, ValueLeaf } from '../machine/machine.js';
import { perTarget } from '../machine/target.js';

/** Inner ones first: a pointer is read before the cell that it points to. */
function leavesWithin(value: Value): ValueLeaf[] {
  return leaves(value).flatMap((leaf) =>
    leaf.kind === 'cell' ? [...leavesWithin(leaf.index), leaf] : [leaf],
  );
}

/** The cells that an effect always reads, at addresses that are known before it starts. */
export function cellsRead(effect: Effect): CellLeaf[] {
  const changed = new Set<number>();
  const isKnown = (leaf: ValueLeaf) =>
    leaf.kind === 'state' ? !changed.has(leaf.state) : !['local', 'input'].includes(leaf.kind);
  return effect.flatMap((action) => {
    const target = action.kind === 'assign' ? action.target : undefined;
    const values = [action.kind === 'if' ? action.test : action.value];
    if (target?.kind === 'cell') values.push(target.index);
    const cells = values
      .flatMap(leavesWithin)
      .filter((leaf) => leaf.kind === 'cell')
      .filter(({ index }) => leavesWithin(index).every(isKnown));
    if (target?.kind === 'state') changed.add(target.state);
    return cells;
  });
}

/** The index of the memory outside the chip that a program can address. Latches are not that. */
export const externalMemory = perTarget(({ tables, machine }) => {
  const cells = tables.forms.flatMap(({ effect }) => cellsRead(effect));
  const addressed = cells.filter(({ index }) => index.kind !== 'number');
  return addressed.find(({ memory }) => machine.memories[memory]?.role === 'outside')?.memory;
});
