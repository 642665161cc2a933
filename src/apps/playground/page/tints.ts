const TINTS = 6;

/** A source line and all that comes from it share a colour. */
export const tintOf = (line: number) => `tint-${line % TINTS}`;
