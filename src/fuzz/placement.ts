// The page rules, stated a second time and checked on the finished layout. A run shows only the
// jumps that it takes and the bytes that it reads; this sees them all.
import { PAGE_BYTES } from '../../semantics/attributes/storage.js';
import { hex } from '../../semantics/base/support.js';
import type { Placement } from '../backend/layout/atoms.js';
import type { Layout } from '../backend/layout/layout.js';

const inOnePage = (addresses: readonly (number | undefined)[]) =>
  new Set(addresses.map((address = NaN) => Math.floor(address / PAGE_BYTES))).size === 1;

function flawOf({ address, size, content }: Placement, { labels }: Layout): string | undefined {
  const last = address + size - 1;
  switch (content.kind) {
    case 'instruction': {
      const { form, target, table } = content;
      if (form.reach === 'page' && target && !inOnePage([last, labels.get(target)])) {
        return `${form.family} cannot reach its target`;
      }
      const isFar = form.reach === 'table' && table && !inOnePage([last + 1, labels.get(table)]);
      return isFar ? `${form.family} cannot reach its table` : undefined;
    }
    case 'jumpTable':
      return inOnePage([address, last, ...content.targets.map((name) => labels.get(name))])
        ? undefined
        : 'a jump table and its targets are not in one page';
    case 'romTable': {
      const { name, offset = address % PAGE_BYTES } = content.table;
      if (offset !== address % PAGE_BYTES) return `${name} is not at its offset`;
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
