// What people write who know standard Pascal, C or assembly, and what Pascal/48 has instead.
// A habit is looked for only at a syntax error, so an extension that allows one silences it.
import { problem, type Lack } from '../../base/problems.js';
import { isOpenString } from '../symbols.js';
import type { Draft } from './draft.js';
import type { Repair } from './edits.js';

interface Habit {
  /** Matched against the reading. The group `it` is the offending text. */
  readonly pattern: RegExp;
  /** Something legal, so that parsing can go on. `$&` stands for the first offending symbol. */
  readonly becomes: string;
  readonly help: string | ((match: RegExpExecArray) => string);
  /** The offending text runs on to the end of its line. */
  readonly takesLine?: boolean;
  /** The pattern also fits sound text, so it counts only where the error shows at its start. */
  readonly failsAtOnce?: boolean;
  readonly lack?: Lack;
}

/** `~` in a pattern stands for the blank that may lie between two symbols. */
function habit(
  before: string,
  it: string,
  after: string,
  becomes: string,
  help: Habit['help'],
): Habit {
  const pattern = `${before}~(?<it>${it})(?=~${after})`.replace(/(?<!\\)~/g, ' ?');
  return { pattern: new RegExp(pattern, 'dy'), becomes, help };
}

const sign = (it: string, meant: string) =>
  habit('', it, '', meant, `Pascal/48 writes this operator as ${meant}.`);
const numeral = (it: string, base: number) =>
  habit('', it, '', '0', ({ 2: digits }) => `Write the base before the digits: ${base}_${digits}.`);

const NAME = String.raw`[A-Z]\w*`;
const OPERAND = String.raw`\w+(?:~\[~\w+~\])?`;
const PARAMETERS = String.raw`\([^()]*\)`;
const OPERATOR = String.raw`(?:[-+*/]|(?:AND|OR|XOR|SH[LR]|DIV|MOD)\b)`;
const UP_TO_NEXT_PART = String.raw`(?:(?!\b(?:CONST|VAR|VALUE|PROCEDURE|FUNCTION|BEGIN)\b)[^])*;`;
const COMMENT_HELP = 'A comment is written (* like this *).';

// prettier-ignore
const HABITS: readonly Habit[] = [
  habit('', String.raw`\{[^}]*\}`, '', '', COMMENT_HELP),
  habit('', String.raw`/\*[^]*?\*/`, '', '', COMMENT_HELP),
  { ...habit('', '//', '', '', COMMENT_HELP), takesLine: true },
  habit('', String.raw`\*\)`, '', '', 'No comment is open here. One begins with (*, without a blank between.'),
  habit('', `"[^"]*"`, '', '0', "Characters and strings are quoted with apostrophes, as in 'A'."),
  habit('', String.raw`(?:'[^'\n]*')*'[^'\n]*\n`, '', '0', "This string is not closed on its line. The apostrophe itself is written ''''."),

  numeral(String.raw`(?:\$|0X)([\dA-F]+)\b`, 16),
  numeral(String.raw`0?([\dA-F]+)H\b`, 16),
  numeral(String.raw`(?:%|0B)([01]+)\b`, 2),
  numeral(String.raw`([01]+)B\b`, 2),
  habit('', String.raw`#(\d+)\b`, '', '0', ({ 2: code }) => `A number needs no sign before it, and the character with this code is CHR ${code}.`),
  habit('', String.raw`\d+\.\d+`, '', '0', 'There are no real numbers. An INTEGER is a whole number from 0 to 255.'),

  { ...habit('', String.raw`\*`, '', '+', 'There is no * for multiplication. X SHL 1 doubles, and X SHL 2 + X is five times X.'), lack: 'multiplication' },
  { ...habit('', String.raw`/|DIV\b`, '', '+', 'There is no / or DIV for division. X SHR 1 halves, and X SHR 3 divides by 8.'), lack: 'division' },
  { ...habit('', String.raw`%|MOD\b`, '', '+', 'There is no MOD for a remainder. X AND 7 is X modulo 8.'), lack: 'division' },
  sign('==', '='), sign('!=|><|#', '<>'), sign('=<', '<='), sign('=>', '>='), sign('<<', 'SHL'), sign('>>', 'SHR'),
  sign('&&?', 'AND'), sign(String.raw`\|\|?`, 'OR'), sign(String.raw`\^`, 'XOR'), sign(String.raw`!|\~`, 'NOT'),
  habit('', '[-+]=', '', ':=', 'Write the assignment out, as in X := X + 2, or use INCREMENT(X) or DECREMENT(X).'),
  habit(OPERAND, String.raw`\+\+|--`, String.raw`(?:;|END\b)`, '', 'Write INCREMENT(X) or DECREMENT(X). ++ and -- add and subtract with the carry.'),
  habit('', ': =', '', ':=', 'Write := without a blank inside it.'),
  habit('', '-', String.raw`(\d+)\b`, '', ({ 2: size }) => `There are no negative numbers. Arithmetic is modulo 256, so write ${-Number(size) & 0xff} for -${size}.`),
  habit('', '-', NAME, '', 'There is no minus before a single operand. Write 0 - X.'),

  habit('', String.raw`\(`, '[^;]*\\)', 'ORD(', 'Parentheses stand only after NOT, ORD, CHR and DEC_ADJ, and operators apply from left to right. Leave them out, or group with one of those: X - ORD(Y + Z), A < B AND NOT(C >= D).'),
  habit('(?:NOT|ORD|CHR|DEC_ADJ)', String.raw`(?:NOT|ORD|CHR|DEC_ADJ)\b`, '', '', 'An operator that applies to another needs parentheses, as in NOT(ORD C).'),
  habit(String.raw`\[~\w+`, String.raw`${OPERATOR}[^\];]*|\[[^\];]*\]`, String.raw`\]`, '', 'Brackets hold one constant or one plain variable. Compute the index into a variable first.'),
  habit(String.raw`(?:TO|DOWNTO|:=)~${OPERAND}`, `(?:~${OPERATOR}~${OPERAND})+`, String.raw`(?:DO|TO|DOWNTO)\b`, '', 'A bound of FOR is one constant or variable. Compute it into a variable first.'),
  habit(String.raw`${NAME}~=~\w+`, `${OPERATOR}[^;]*`, ';', '', 'A constant is one number, character or name, not an expression. Write its value.'),
  { ...habit('', String.raw`\.\.~(?:\w+|'.')`, '[:,]', '', 'A CASE label is one constant. List the values, as in 1, 2, 3.'), lack: 'ranges' },
  habit('', ';', String.raw`ELSE\b`, '', 'A semicolon ends the whole IF. Remove the one before ELSE.'),
  { ...habit('', String.raw`(?:ELSE|OTHERWISE|DEFAULT)\b(?:~:)?`, '', ';0:', 'CASE has no arm for other values, and one outside its labels is undefined. Test the range with IF first.'), lack: 'otherwise' },
  habit('', String.raw`(?:ELSIF|ELSEIF|ELIF)\b`, '', 'ELSE IF', 'Write ELSE IF.'),

  habit('', String.raw`FUNCTION~${NAME}(?:~${PARAMETERS})?(?:~:~\w+)?`, ';', 'PROCEDURE F', 'There is no FUNCTION. Write a PROCEDURE that leaves its result in a variable.'),
  habit(`PROCEDURE~${NAME}`, PARAMETERS, '', '', 'A procedure has no parameters. Pass values in variables.'),
  habit('^', String.raw`(?:LABEL|CONST|VAR|PROCEDURE|BEGIN)\b`, '', 'PROGRAM P; $&', 'A source begins with its heading: PROGRAM NAME;'),
  habit(`PROGRAM~${NAME}`, PARAMETERS, '', '', 'A program has no parameters. Its heading is PROGRAM NAME;'),
  habit(NAME, String.raw`\(~\)`, '', '', 'A procedure is called by its name alone, without parentheses.'),
  habit(NAME, PARAMETERS, '(?!:=)', '', 'There are no functions other than NOT, ORD, CHR and DEC_ADJ. An index goes in brackets, as in TABLE[I].'),
  habit('', String.raw`TYPE\b${UP_TO_NEXT_PART}`, '', '', 'There is no TYPE part. The types are INTEGER, BOOLEAN, CHAR and arrays of them.'),
  habit('', String.raw`USES\b[^;]*;`, '', '', 'There are no units. A program is one file.'),
  habit(':', String.raw`\w+~\.\.~\w+`, ';', 'INTEGER', 'There are no subranges. Write INTEGER, which holds 0..255.'),
  habit(String.raw`ARRAY~\[`, String.raw`\w+`, String.raw`\]`, '0..0', 'An array has two bounds, as in ARRAY[0..7].'),
  { ...habit(';', String.raw`(?:LABEL|CONST|VAR|VALUE)\b${UP_TO_NEXT_PART}`, '', '', 'A block has each part once, in this order: LABEL, CONST, VAR, VALUE, procedures, BEGIN.'), failsAtOnce: true },
];

/** How many tokens ahead of a failure a habit may begin. */
const LONGEST_LEAD = 7;

function endOfLine(draft: Draft, from: number): number {
  let to = from + 1;
  while (to < draft.tokens.length && !draft.beginsLine(to)) to++;
  return to;
}

function repairOf(draft: Draft, failure: number, found: Habit, start: number): Repair[] {
  const { pattern, becomes, help, takesLine, failsAtOnce, lack } = found;
  pattern.lastIndex = draft.tokens[start]?.start ?? Infinity;
  const match = pattern.exec(draft.reading.text);
  const [first, end] = match?.indices?.groups?.it ?? [];
  if (!match || first === undefined || end === undefined) return [];
  const from = draft.tokenAt(first);
  const to = takesLine ? endOfLine(draft, from) : draft.tokenAt(end - 1) + 1;
  if (from > failure || to < failure || (failsAtOnce && from < failure)) return [];
  const report = () => {
    const [text, span] = [draft.textAt(from), draft.span(from, to)];
    const error = isOpenString(text)
      ? problem('expectedSymbol', span, "'")
      : draft.vocabulary.isForeign(text)
        ? problem('illegalCharacter', span, text)
        : problem('unexpectedSymbol', span, text);
    return { ...error, help: typeof help === 'string' ? help : help(match), lack };
  };
  return [
    { from, to, text: becomes.replace('$&', draft.textAt(from)), cost: -1, proof: 0, report },
  ];
}

/** A habit is known by its looks, so it needs no proof. */
export const isHabit = ({ proof }: Repair) => proof === 0;

export function repairsOfHabits(draft: Draft, failure: number): Repair[] {
  const starts = Array.from({ length: LONGEST_LEAD + 1 }, (_, back) => failure - back);
  return HABITS.flatMap((found) =>
    starts.flatMap((start) => repairOf(draft, failure, found, start)).slice(0, 1),
  );
}
