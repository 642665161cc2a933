// Sources as people really save them.
import { compile, fromHex, toHex } from '../../../src/index.js';
import { workspace } from '../../support/cli.js';
import { codesOf, diagnosticsOf, onlyDiagnostic, program } from '../../support/diagnostics.js';

const SOURCE = `PROGRAM FORMAT; (* a comment
  of two lines *)
VAR DONE[2] : BOOLEAN; ORDER[3], ENDING[4], IFS[5] : INTEGER;
    NOTE[0,ROM] : ARRAY[1..3] OF CHAR;
VALUE NOTE = ('(*', '''');
BEGIN
  FOR IFS := 1 TO 3 DO
    BEGIN
    ORDER := ORD NOTE[IFS] XOR 16_F;
    DONE := ORDER = ENDING
    END
END.
`;

const eachLine = (change) => SOURCE.trimEnd().split('\n').map(change).join('\n');
const remarked = SOURCE.replace('a comment', 'größer als 5 µs');
const carded = eachLine((line, index) => `${line.padEnd(72)}FORM${String(index).padStart(4, '0')}`);
const utf16 = (text) => Buffer.from(text, 'utf16le');

const FORMS = {
  CRLF: SOURCE.replaceAll('\n', '\r\n'),
  CR: SOURCE.replaceAll('\n', '\r'),
  'a byte-order mark': `\uFEFF${SOURCE}`,
  'a byte-order mark before Latin-1': Buffer.concat([
    Buffer.from('\uFEFF'),
    Buffer.from(remarked, 'latin1'),
  ]),
  'UTF-16': utf16(`\uFEFF${remarked}`),
  'UTF-16, big-endian': utf16(`\uFEFF${remarked}`).swap16(),
  'UTF-16 without a mark': utf16(remarked),
  'UTF-16, big-endian, without a mark': utf16(remarked).swap16(),
  'Latin-1': Buffer.from(remarked, 'latin1'),
  'UTF-8 up to the last column': `(*${'→😀'.repeat(34)}*)\n${SOURCE}`,
  'lower case': SOURCE.toLowerCase(),
  tabs: SOURCE.replaceAll(' ', '\t'),
  'no-break spaces': SOURCE.replaceAll(' ', '\u00A0'),
  'no-break spaces in Latin-1': Buffer.from(SOURCE.replaceAll(' ', '\u00A0'), 'latin1'),
  'form feeds': SOURCE.replace('BEGIN', '\f\n\fBEGIN'),
  'blanks past the last column': eachLine((line) => line.padEnd(100)),
  'a trailing Ctrl-Z': `${SOURCE}\x1a`,
  'a block filled after Ctrl-Z': `${SOURCE}\x1a\x1astale text\0\0`,
  'no last newline': SOURCE.trimEnd(),
  'card sequence numbers': carded,
  'cards with CRLF, a form feed and Ctrl-Z': `\f${carded.replaceAll('\n', '\r\n')}\x1a`,
};

describe('the same object file, and no warning', () => {
  const expected = toHex(compile(SOURCE).image);

  test.each(Object.entries(FORMS))('%s', (_form, content) => {
    const { image, diagnostics } = compile(Buffer.from(content));
    expect(diagnostics).toEqual([]);
    expect(toHex(image)).toBe(expected);
  });

  test.each(['\r\n', '\r', '\n'])('HEX in lower case with the line end %j', (lineEnd) => {
    expect(toHex(fromHex(expected.toLowerCase().replaceAll('\n', lineEnd)))).toBe(expected);
  });
});

test.each(['\r\n', '\r', '\n'])('lines are counted across %j', (lineEnd) => {
  const source = SOURCE.replace('= ENDING', '= ENDNIG').replaceAll('\n', lineEnd);
  expect(onlyDiagnostic(source)).toMatchObject({ line: 10, column: 21 });
});

test.each([
  ['C := ‘A’', '‘', 'typographic quote (U+2018)'],
  ["C := 'A’", '’', 'typographic quote (U+2019)'],
  ['C := “A”', '“', 'typographic double quote'],
  ['X := Y – 1', '–', 'typographic dash'],
  ['B := X ≠ Y', '≠', 'Use <>'],
  ["C := 'é'", 'é', 'printable ASCII'],
  ['SA\u200BVE := 1', 'U+200B', 'invisible'],
  ['X := 1\x1b', 'U+001B', 'invisible'],
])('%j gets one error that names the character', (statement, character, help) => {
  expect(onlyDiagnostic(program(statement))).toMatchObject({
    message: `ILLEGAL CHARACTER ${character}`,
    help: expect.stringContaining(help),
  });
});

describe('an error that the column limit caused says so', () => {
  const cutAfter = (kept, lost) => kept.padStart(72) + lost;

  test.each([
    ['a semicolon', `BEGIN\n${cutAfter('BUS := 1', ';')}\nBUS := 2 END.`],
    ['a name', `BEGIN\n${cutAfter('BUS := POR', 'T1')}\nEND.`],
    ['a declaration', `\n${cutAfter('VAR X[2] : CHAR;', ' Y[3] : CHAR;')}\nBEGIN\n\nX := Y END.`],
    ['the end of a comment', `BEGIN\n${cutAfter('(* remark *', ')')}\nEND.`],
    ['the last END', `BEGIN\n${cutAfter('BUS := 1', ' END.')}`],
  ])('when it took %s, even under W-', (_what, rest) => {
    const error = onlyDiagnostic(`PROGRAM P; ${rest}`, { columns: 72, options: 'W-' });
    expect(error.severity).toBe('error');
    expect(error.notes).toContain(
      'line 2: TEXT AFTER COLUMN 72 IGNORED, which may have caused this error',
    );
    expect(codesOf(`PROGRAM P; ${rest}`)).toEqual([]);
  });

  test('and an error that it did not cause does not', () => {
    const source = `PROGRAM P; BEGIN\n${cutAfter('BUS := NOPE + 1', ' + 2')}\nEND.`;
    expect(diagnosticsOf(source, { columns: 72 }).map(({ notes }) => notes)).toEqual([
      undefined,
      undefined,
    ]);
  });
});

describe('on the terminal', () => {
  const { pas48 } = workspace({
    'good.pas': SOURCE,
    'same.pas': SOURCE,
    'escapes.pas': 'PROGRAM P; (*$\x1b[2J*)\nBEGIN (* \x07\x9b\u202e *) NOPE\x1b END.',
    'long.pas': `PROGRAM P; BEGIN ${'BUS := 1; '.repeat(300)} NOPE; ${'BUS := 1; '.repeat(300)} END.`,
  });

  test('no control character gets through', () => {
    const { stderr } = pas48('check', 'escapes.pas');
    expect(stderr).toContain('escapes.pas:2:17: error[E111]');
    expect(stderr.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cf}]/u);
  });

  test('a long line is shown around the mark', () => {
    const [, text, marks] = pas48('check', '--columns', 'all', 'long.pas').stderr.split('\n');
    expect(text).toMatch(/^ 1 \| \.\.\..{120}\.\.\.$/);
    expect(text.slice(marks.indexOf('^'), marks.length)).toBe('NOPE');
  });

  test("a wrong starting option is the command line's, and is reported once", () => {
    const { stderr, status } = pas48('check', '--options', 'A+, P5', 'good.pas', 'same.pas');
    expect(status).toBe(0);
    expect(stderr.split('\n')).toEqual([
      'pas48: --options: warning[W402]: UNKNOWN OR OUT OF RANGE OPTION P5',
      expect.stringContaining('P11 to P1000'),
      '',
    ]);
  });
});
