// All that the assembler and the linker can say. `{}` stands for the next argument.
import type { Problem } from '../../semantics/base/problems.js';
import type { Span } from '../../semantics/base/source.js';

interface Message {
  readonly code: string;
  readonly text: string;
  readonly help: string;
  readonly isWarning?: boolean;
}

export const ASSEMBLY_MESSAGES = {
  unexpected: {
    code: 'A01',
    text: 'unexpected {}',
    help: 'A line is LABEL: MNEMONIC OPERANDS ; COMMENT, and each of its parts may be left out.',
  },
  openString: {
    code: 'A02',
    text: 'the string is not closed',
    help: "End it on the same line. An apostrophe inside one is written twice: 'IT''S'.",
  },
  badString: {
    code: 'A03',
    text: '{} cannot stand in a string',
    help: 'Strings hold ASCII. Between double quotes the escapes are \\0 \\t \\n \\r \\\\ \\" and \\\'.',
  },
  badNumber: {
    code: 'A04',
    text: '{} is not a number',
    help: 'Write 171, 0ABH, $AB, 0xAB, 253Q, 10101011B or %10101011, with at most 32 bits.',
  },
  unknownMnemonic: {
    code: 'A05',
    text: 'the {} has no instruction {}',
    help: 'Check the spelling and --chip. The directives are ORG, DB, DS, EQU, CPU and END.',
  },
  wordData: {
    code: 'A06',
    text: '{} is not taken, since assemblers differ on its order of bytes',
    help: 'Write the bytes out, as in DB HIGH VALUE, LOW VALUE.',
  },
  badOperands: {
    code: 'A07',
    text: 'the {} has no instruction {}',
    help: 'The forms are: {}.',
  },
  undefinedName: {
    code: 'A08',
    text: '{} is not defined',
    help: 'Define it as a label or with EQU. A hexadecimal number begins with a digit, as in 0FFH.',
  },
  redefined: {
    code: 'A09',
    text: '{} is already defined on line {}',
    help: 'Give one of them another name. Letter case does not tell names apart.',
  },
  circular: {
    code: 'A10',
    text: '{} is defined by way of itself',
    help: 'Give one of the names in the circle a value of its own.',
  },
  notYetKnown: {
    code: 'A11',
    text: 'the address of {} is not known yet',
    help: 'ORG and DS can use only those labels that stand before them.',
  },
  notCharacter: {
    code: 'A12',
    text: 'only a string of one character has a value',
    help: 'A longer string can stand by itself in the list of a DB.',
  },
  badArithmetic: {
    code: 'A13',
    text: '{} {} {} has no value',
    help: 'Division by 0, a shift by less than 0 and a result beyond 32 bits are errors.',
  },
  tooLarge: {
    code: 'A14',
    text: '{} does not fit in {} bits',
    help: 'For the place of a label within its page, write LOW LABEL.',
  },
  beyondMemory: {
    code: 'A15',
    text: 'address {} is outside program memory',
    help: 'Program memory ends at {}.',
  },
  outOfPage: {
    code: 'A16',
    text: '{} cannot reach {} from page {}',
    help: 'It stays in the page of its own last byte. Move the code, or go by way of a long jump.',
  },
  straddlesBanks: {
    code: 'A17',
    text: 'the instruction lies across the end of a memory bank',
    help: 'The program counter wraps round within its bank. Continue in the next one with ORG.',
  },
  overlap: {
    code: 'A18',
    text: 'address {} is already taken by line {}',
    help: 'Move one of the two with ORG.',
  },
  unknownProcessor: {
    code: 'A19',
    text: 'unknown processor {}',
    help: 'Name one of these, here or with --chip: {}.',
  },
  limit: {
    code: 'A20',
    text: 'the limit of {} is exceeded',
    help: 'The limits lie far above what program memory can hold. Is this assembly source?',
  },
  noCode: {
    code: 'A21',
    text: 'the file holds no code or data',
    help: 'Check that this is the file that you meant.',
  },
  loneLabel: {
    code: 'A22',
    text: '{} is taken as a label, and nothing uses it',
    help: 'If it is meant as one, end it with a colon. If it is an instruction, check its spelling.',
    isWarning: true,
  },
  otherBank: {
    code: 'A23',
    text: '{} is in the other memory bank, and no instruction selects a bank',
    help: 'Select the bank before the jump or call. Nothing is inserted for you.',
    isWarning: true,
  },
  afterEnd: {
    code: 'A24',
    text: 'the lines after END are ignored',
    help: 'Move END to the last line, or leave it out.',
    isWarning: true,
  },
  outOfReach: {
    code: 'A25',
    text: '{} cannot reach {} from {}',
    help: 'Its operand has too few bits for that. Move the code, or go by way of a longer jump.',
  },
  outsideSpace: {
    code: 'A26',
    text: '{} is no address of the space {}',
    help: 'The machine table lists the addresses of each space.',
  },
  badHex: {
    code: 'A30',
    text: 'malformed Intel HEX: {}',
    help: 'Make the file again. If it holds raw bytes, run and disasm need its name to end in .bin.',
  },
  noSpaces: {
    code: 'A31',
    text: 'the program has no EXTERNAL procedure to link this into',
    help: 'Set space aside for it, as in PROCEDURE NAME; EXTERNAL[20];',
  },
  whichSpace: {
    code: 'A32',
    text: 'this code belongs to no EXTERNAL procedure',
    help: 'Begin it with a label that has the name of one: {}.',
  },
  doesNotFit: {
    code: 'A33',
    text: 'the code for {} takes {} bytes, and its space has {}',
    help: 'Shorten it, or declare the procedure as EXTERNAL[{}].',
  },
  outsideSpaces: {
    code: 'A34',
    text: 'address {} lies in no EXTERNAL space',
    help: 'The spaces are {}. An assembly file without ORG finds its place by itself.',
  },
  noEntry: {
    code: 'A35',
    text: 'the code for {} does not begin at its entry, {}',
    help: 'A call goes to the first byte of the space. An assembly file without ORG begins there.',
  },
  linkedTwice: {
    code: 'A36',
    text: 'the space of {} is already filled by {}',
    help: 'Link one file for each procedure.',
  },
} satisfies Record<string, Message>;

export type AssemblyMessage = keyof typeof ASSEMBLY_MESSAGES;

/** The place of a problem with a whole file. */
export const FILE_START: Span = { start: 0, end: 0 };

export function assemblyProblem(
  which: AssemblyMessage,
  span: Span,
  ...args: (string | number)[]
): Problem {
  const { code, text, help, isWarning }: Message = ASSEMBLY_MESSAGES[which];
  const fill = (template: string) => template.replaceAll('{}', () => String(args.shift()));
  const severity = isWarning ? 'warning' : 'error';
  return { code, severity, message: fill(text), help: fill(help), span };
}

export const isAssemblyMessage = ({ code }: Problem, which: AssemblyMessage) =>
  code === ASSEMBLY_MESSAGES[which].code;

/** Gives up the line at hand. Without a problem, its cause has been reported already. */
export class Refusal extends Error {
  constructor(readonly problem?: Problem) {
    super(problem?.message);
  }
}

export function refuse(which: AssemblyMessage, span: Span, ...args: (string | number)[]): never {
  throw new Refusal(assemblyProblem(which, span, ...args));
}
