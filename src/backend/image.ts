// The bytes of a program that has been laid out.
import { present } from '../../semantics/base/support.js';
import { address, type Immediate } from '../../semantics/ir/trees.js';
import type { Image } from '../machine/code.js';
import { encodeAt } from '../machine/encoding.js';
import { pageOf } from '../machine/reach.js';
import type { Placement } from './layout/atoms.js';
import type { Layout } from './layout/layout.js';

type Addresses = Pick<Layout, 'labels' | 'machine'>;

function valueOf(immediate: Immediate, { labels, machine }: Addresses): number {
  if (immediate.op === 'constant') return immediate.value;
  const address = present(labels.get(immediate.label), `label ${immediate.label}`);
  const part = immediate.part === 'page' ? pageOf(address, machine) : address % machine.pageBytes;
  return (part + immediate.addend) & 0xff;
}

/** Fewer than its size for a ROM variable that lacks values, and none for reserved space. */
export function bytesOf({ content, address: at }: Placement, layout: Addresses): readonly number[] {
  const values = (bytes: readonly Immediate[]) => bytes.map((byte) => valueOf(byte, layout));
  switch (content.kind) {
    case 'instruction': {
      const { form, operands, target } = content;
      return encodeAt(
        at,
        form,
        values(operands),
        target === undefined ? target : layout.labels.get(target),
        layout.machine,
      );
    }
    case 'inline':
      return values(content.bytes);
    case 'jumpTable':
      return values(content.targets.map((target) => address(target, 'word')));
    case 'romTable':
      return content.table.values ?? [];
    case 'reserved':
      return [];
  }
}

export function imageOf(layout: Layout): Image {
  const image = new Map<number, number>();
  for (const placement of layout.placements) {
    bytesOf(placement, layout).forEach((byte, offset) =>
      image.set(placement.address + offset, byte),
    );
  }
  return image;
}
