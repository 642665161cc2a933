// The messages of the extension mechanism itself.
import type { Message } from '../base/messages.js';

export const FORWARDING_MESSAGES = {
  failed: {
    code: 'E501',
    text: 'EXTENSION id FAILED: sym',
    help: 'An equation of the extension threw this error. The fault lies in the extension.',
  },
  notForwarded: {
    code: 'E502',
    text: 'NO EXTENSION FORWARDS id',
    help: 'An extension made this node, and none that is lowered from then on has an equation for it.',
  },
  noRam: {
    code: 'E503',
    text: 'NO RAM LEFT FOR A TEMPORARY',
    help: 'This needs RAM that no variable occupies. Free a few bytes, or choose a larger chip.',
  },
  sharedWithHandler: {
    code: 'E504',
    text: 'TEMPORARY OF id IS SHARED WITH AN INTERRUPT HANDLER',
    help: 'An interrupt could start this again while it is half done. Give the handler its own copy of the procedure.',
  },
  heldAcrossRecursion: {
    code: 'E505',
    text: 'TEMPORARY OF id IS HELD ACROSS RECURSION',
    help: 'The inner call would overwrite it. Use a core statement here.',
  },
  misshapen: {
    code: 'E506',
    text: 'AN EXTENSION PUT THE WRONG KIND OF NODE IN id.id',
    help: 'A generated tree must have the shape that the grammar would give it. The fault lies in the extension.',
  },
} satisfies Record<string, Message>;
