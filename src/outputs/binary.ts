import type { Image } from '../machine/code.js';

/** From address 0 to the last placed byte. A blank EPROM of this family reads 0. */
export function toBinary(image: Image, fill = 0): Uint8Array {
  const bytes = new Uint8Array(Math.max(-1, ...image.keys()) + 1).fill(fill);
  for (const [address, byte] of image) bytes[address] = byte;
  return bytes;
}
