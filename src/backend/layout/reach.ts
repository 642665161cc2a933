// What can be reached from where.
import type { Machine } from '../../machine/machine.js';
import { encodeTarget, isBanked, pageOf, programBytes, romBankOf } from '../../machine/reach.js';
import { labelOf, sizeOf, type Atom, type Content } from './atoms.js';

/** A label that is absent is taken to be within reach. */
export type Labels = ReadonlyMap<string, number>;

/**
 * The address that this content needs and cannot reach from `address`, if there is one. Where jumps
 * select banks, no other kind may leave its own: the code there would run with the wrong one selected.
 */
export function unreached(
  content: Content,
  address: number,
  labels: Labels,
  machine: Machine,
  selectsBanks = false,
): number | undefined {
  const outside = (from: number, addresses: (number | undefined)[]) =>
    addresses.find(
      (needed) => needed !== undefined && pageOf(needed, machine) !== pageOf(from, machine),
    );
  const end = address + sizeOf(content);
  if (content.kind === 'romTable') return outside(address, [end - 1]);
  if (content.kind !== 'instruction') return undefined;

  const { form, target, table, cases = [] } = content;
  if (target !== undefined) {
    const needed = labels.get(target);
    // Beyond the end of memory there is another error to report.
    const isFar =
      needed !== undefined &&
      !isBanked(form) &&
      needed < programBytes(machine) &&
      (encodeTarget(form, needed, address, machine) === undefined ||
        (selectsBanks && romBankOf(needed, machine) !== romBankOf(address, machine)));
    return isFar ? needed : undefined;
  }
  if (table === undefined) return undefined;
  const start = labels.get(table);
  const last = start === undefined ? start : start + Math.max(cases.length - 1, 0);
  return outside(end, [start, last, ...cases.map((name) => labels.get(name))]);
}

/** Whether atoms that lie together from `start` all reach one another. */
export function holdTogether(atoms: readonly Atom[], start: number, machine: Machine): boolean {
  const labels = new Map<string, number>();
  const contents: [Content, number][] = [];
  let address = start;
  for (const atom of atoms) {
    const label = labelOf(atom);
    if (label) labels.set(label, address);
    if (atom.kind !== 'label') contents.push([atom, address]);
    address += sizeOf(atom);
  }
  return contents.every(([content, at]) => unreached(content, at, labels, machine) === undefined);
}
