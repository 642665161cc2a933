// The spaces that EXTERNAL procedures have been given.
import { routinesOf } from '../../../semantics/ir/blocks.js';
import type { Compilation } from '../../compiler/compile.js';
import type { Image } from '../../machine/code.js';

export interface ExternalSpace {
  /** Its significant characters. */
  readonly name: string;
  /** As it is written in its header, in upper case. */
  readonly fullName: string;
  readonly address: number;
  readonly size: number;
}

export function externalSpaces({ code, layout, source }: Compilation): ExternalSpace[] {
  return (code ? routinesOf(code) : []).flatMap(({ name, label, reserved, site }) => {
    const address = layout?.labels.get(label);
    if (reserved === undefined || address === undefined) return [];
    // An origin may leave a jump at the procedure's label, ahead of the space itself.
    const placed = layout?.placements.find(
      ({ block, content }) => block?.routine.label === label && content.kind === 'reserved',
    );
    const fullName = source.slice(site.span).toUpperCase();
    return { name, fullName, address: placed?.address ?? address, size: reserved };
  });
}

export const isEmpty = ({ address, size }: ExternalSpace, image: Image) =>
  size === 0 || !image.has(address);

export const holds = ({ address, size }: ExternalSpace, at: number) =>
  address <= at && at < address + size;

/** A name that two spaces have stands for neither. */
export function spaceNamed(
  name: string,
  spaces: readonly ExternalSpace[],
): ExternalSpace | undefined {
  const [found, other] = spaces.filter((space) => name === space.name || name === space.fullName);
  return other ? undefined : found;
}
