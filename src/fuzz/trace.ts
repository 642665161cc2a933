// What the outside sees of a run.
import { hex } from '../../semantics/base/support.js';

export interface Access {
  readonly kind: 'read' | 'write';
  /** A pin's name, or an address of the external memory. */
  readonly place: string | number;
  readonly value: number;
  /** In the interpreter's trace: a mask of the bits that are defined. */
  readonly known?: number;
  /** In the interpreter's trace: the least and most cycles since the access before. */
  readonly after?: readonly [number, number];
  /** In the emulator's trace. */
  readonly cycle?: number;
}

export function describeByte(value: number, known = 0xff): string {
  return known === 0xff ? `0x${hex(value)}` : `0x${hex(value & known)} in bits 0x${hex(known)}`;
}

export function describeAccess({ kind, place, value, known }: Access): string {
  const where = typeof place === 'number' ? `XRAM[${place}]` : place;
  return `${kind} ${where} = ${describeByte(value, known)}`;
}
