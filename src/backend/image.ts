// The bytes of a program that has been laid out.
import { present } from '../../semantics/base/support.js';
import type { Immediate } from '../../semantics/ir/trees.js';
import { encode } from '../machine/encoding.js';
import { pageOf, type Content } from './layout/atoms.js';
import type { Layout } from './layout/layout.js';

/** The placed bytes of program memory, by address. */
export type Image = ReadonlyMap<number, number>;

export function valueOf(immediate: Immediate, labels: Layout['labels']): number {
  if (immediate.op === 'constant') return immediate.value;
  const address = present(labels.get(immediate.label), `label ${immediate.label}`);
  return ((immediate.part === 'page' ? pageOf(address) : address) + immediate.addend) & 0xff;
}

/** Fewer than its size for a ROM variable that lacks values, and none for reserved space. */
export function bytesOf(content: Content, labels: Layout['labels']): readonly number[] {
  const addressOf = (label: string) => present(labels.get(label), `label ${label}`);
  switch (content.kind) {
    case 'instruction': {
      const { form, target, operand } = content;
      return encode(form, target ? addressOf(target) : operand && valueOf(operand, labels));
    }
    case 'inline':
      return content.bytes.map((byte) => valueOf(byte, labels));
    case 'jumpTable':
      return content.targets.map((target) => addressOf(target) & 0xff);
    case 'romTable':
      return content.table.values ?? [];
    case 'reserved':
      return [];
  }
}

export function imageOf({ placements, labels }: Layout): Image {
  const image = new Map<number, number>();
  for (const { address, content } of placements) {
    bytesOf(content, labels).forEach((byte, offset) => image.set(address + offset, byte));
  }
  return image;
}
