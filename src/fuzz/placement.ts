// The page rules, checked on the finished layout. A run shows only the
// jumps that it takes and the bytes that it reads; this sees them all.
import { hex, present } from '../../semantics/base/support.js';
import type { Placement } from '../backend/layout/atoms.js';
import type { Layout } from '../backend/layout/layout.js';
import { encodeTarget } from '../machine/reach.js';

function flawOf(
  { address, size, content }: Placement,
  { labels, machine }: Layout,
): string | undefined {
  const { pageBytes } = machine;
  const inOnePage = (addresses: readonly (number | undefined)[]) =>
    new Set(addresses.map((one = NaN) => Math.floor(one / pageBytes))).size === 1;
  const last = address + size - 1;
  switch (content.kind) {
    case 'instruction': {
      const { form, target, table } = content;
      if (
        target &&
        encodeTarget(form, present(labels.get(target), 'label'), address, machine) === undefined
      ) {
        return `${form.family} cannot reach its target`;
      }
      const isFar = form.readsPage && table && !inOnePage([last + 1, labels.get(table)]);
      return isFar ? `${form.family} cannot reach its table` : undefined;
    }
    case 'jumpTable':
      return inOnePage([address, last, ...content.targets.map((name) => labels.get(name))])
        ? undefined
        : 'a jump table and its targets are not in one page';
    case 'romTable': {
      const { name, offset = address % pageBytes } = content.table;
      if (offset !== address % pageBytes) return `${name} is not at its offset`;
      return inOnePage([address, last]) ? undefined : `${name} is not in one page`;
    }
    default:
      return undefined;
  }
}

/** `plain` is the layout without the optimiser, whose reserved spaces must not move. */
export function misplacement(layout: Layout, plain?: Layout): string | undefined {
  for (const placement of layout.placements) {
    const flaw = flawOf(placement, layout);
    if (flaw) return `at 0x${hex(placement.address, 3)}, ${flaw}`;
  }
  const reserved = ({ placements }: Layout) =>
    placements.flatMap(({ address, content }) => (content.kind === 'reserved' ? address : []));
  const hasMoved = plain && reserved(plain).join() !== reserved(layout).join();
  return hasMoved ? 'an EXTERNAL procedure lies elsewhere than without -O' : undefined;
}
