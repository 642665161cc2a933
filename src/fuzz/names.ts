// Apart from the oracles themselves, so that the command line can list them without loading them.

export const ORACLES = [
  'text',
  'plain',
  'optimised',
  'origin',
  'interrupts',
  'assembly',
  'damage',
] as const;

export type Oracle = (typeof ORACLES)[number];
