// Small turns of phrase that the command line, the editor and the playground share.

export const counted = (count: number, noun: string, numeral = String(count)) =>
  `${numeral} ${noun}${count === 1 ? '' : 's'}`;

/** `expanderPort` becomes `expander port`. */
export const inWords = (name: string) =>
  name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
