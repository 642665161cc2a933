// One mistake gets one diagnostic, whose help says what to write instead.
import { codesOf, diagnosticsOf, onlyDiagnostic, program } from '../../support/diagnostics.js';

const heading = (declarations) => `PROGRAM P;\n${declarations}\nBEGIN END.`;

describe('habits of other languages', () => {
  test.each([
    ["{ it's a comment } X := 1", '(* like this *)'],
    ['{ two\nlines } X := 1', '(* like this *)'],
    ['X := 1; // the rest := of ( the line', '(* like this *)'],
    ['/* C */ X := 1', '(* like this *)'],
    ['X := Y * 2 * X', 'no * for multiplication'],
    ['X := Y / 2', 'SHR'],
    ['X := Y div 2', 'no / or DIV'],
    ['X := Y MOD 8', 'no MOD'],
    ['X := $FF', '16_FF'],
    ['X := 0x1f', '16_1F'],
    ['X := 0FFh', '16_FF'],
    ['X := %1010', '2_1010'],
    ['C := #13', 'CHR 13'],
    ['X := 1.5', 'no real numbers'],
    ['X := -1', 'write 255'],
    ['X := -Y', '0 - X'],
    ['C := "A"', 'apostrophes'],
    ["IF ORD C = ORD 'A THEN X := 1", 'not closed'],
    ['IF X == 1 THEN', 'as =.'],
    ['IF X != 1 THEN', 'as <>.'],
    ['IF B && B THEN', 'as AND.'],
    ['X := Y << 2', 'as SHL.'],
    ['X += 2', 'X := X + 2'],
    ['X++', 'INCREMENT(X)'],
    ['X := (X + Y) SHL 1', 'Parentheses stand only after'],
    ['IF (X < Y) AND (Y < I) THEN', 'Parentheses stand only after'],
    ['X := NOT ORD C', 'NOT(ORD C)'],
    ['X := T[I + 1]', 'Compute the index'],
    ['X := T(I)', 'TABLE[I]'],
    ['FOR I := 0 TO N - 1 DO', 'A bound of FOR'],
    ['CASE X OF 1..5: Y := 1 END', 'List the values'],
    ['CASE X OF 1: Y := 1; ELSE Y := 2 END', 'no arm for other values'],
    ['IF B THEN X := 1; ELSE X := 2', 'Remove the one before ELSE'],
    ["WRITELN('HELLO')", 'no console'],
    ['INC(X)', 'INCREMENT'],
    ['X := FFH', '16_FF'],
  ])('%s', (statement, help) => {
    expect(onlyDiagnostic(program(`${statement};\nX := 1`))).toMatchObject({
      line: 2,
      help: expect.stringContaining(help),
    });
  });

  test.each([
    ['FUNCTION F(A : INTEGER) : INTEGER; BEGIN END;', 'no FUNCTION'],
    ['PROCEDURE Q(A : INTEGER; VAR B : CHAR); BEGIN END;', 'no parameters'],
    ['TYPE T = ARRAY[1..2] OF CHAR; VAR X[2] : CHAR;', 'no TYPE'],
    ['VAR X[2] : CHAR; CONST K = 1;', 'in this order'],
    ['VAR X : INTEGER;', 'X[2]'],
    ['VAR X[ROM] : INTEGER;', '[0,ROM]'],
    ['VAR X[2] : BYTE;', 'Write INTEGER'],
    ['VAR X[2] : 0..9;', 'no subranges'],
    ['VAR T[32] : ARRAY[8] OF CHAR;', 'ARRAY[0..7]'],
    ['VAR X[2], TO[3] : CHAR;', 'TO is a reserved word'],
    ['CONST K = 1; L = K + 1;', 'not an expression'],
  ])('%s', (declarations, help) => {
    expect(onlyDiagnostic(heading(declarations))).toMatchObject({
      line: 2,
      help: expect.stringContaining(help),
    });
  });
});

test('a source without a heading is told to have one', () => {
  expect(onlyDiagnostic('VAR X[2] : CHAR; BEGIN END.').help).toContain('PROGRAM NAME;');
});

describe('type errors', () => {
  test.each([
    ['IF X < Y AND Y < I THEN', 'X < Y AND NOT(Y >= I)', 'IF # THEN'],
    ['IF X BIT 1 OR Y BIT 2 THEN', 'X BIT 1 OR NOT(NOT(Y) BIT 2)', 'IF # THEN'],
    ['IF X = Y + 1 THEN', 'X = ORD(Y + 1)', 'IF # THEN'],
    ["IF C = 'A' THEN", "ORD C = ORD 'A'", 'IF # THEN'],
    ['WHILE X AND 1 DO', 'X AND 1 <> 0', 'WHILE # DO'],
    ['C := X + 1', 'CHR(X + 1)', 'C := #'],
    ['X := C', 'ORD C', 'X := #'],
  ])('%s is told to write %s, which compiles', (statement, advice, mended) => {
    expect(onlyDiagnostic(program(statement)).help).toContain(advice);
    expect(codesOf(program(mended.replace('#', advice)))).toEqual([]);
  });
});

describe('undeclared names', () => {
  test.each([
    ['PROT1 := 1', 'PORT1'],
    ['SVAE := 1', 'SAVE'],
    ['B := TURE', 'TRUE'],
    ['INCREMNT(X)', 'INCREMENT'],
    ['ENABLE(TIMERINT)', 'TIMER_INT'],
  ])('%s is near %s', (statement, name) => {
    expect(onlyDiagnostic(program(statement)).help).toBe(`Did you mean ${name}?`);
  });

  test('nothing is suggested that is far off, or could not stand there', () => {
    expect(onlyDiagnostic(program('QUUX := 1')).help).not.toContain('mean');
    expect(onlyDiagnostic(program('SAVES')).help).not.toContain('mean');
  });

  test('a later procedure needs FORWARD, and is not also unreferenced', () => {
    const procedures = 'PROCEDURE A; BEGIN Z END;\nPROCEDURE Z; BEGIN END;';
    expect(onlyDiagnostic(program('A', procedures))).toMatchObject({
      help: expect.stringContaining('PROCEDURE Z; FORWARD;'),
      notes: ['line 2: it is declared here'],
    });
  });

  test('a local of another procedure is placed', () => {
    const { help } = onlyDiagnostic(
      program('A; L := 1', 'PROCEDURE A; VAR L[2] : INTEGER; BEGIN END;'),
    );
    expect(help).toContain('only inside A');
  });
});

test('a name that is declared twice is one error, whichever declaration its uses mean', () => {
  const source = program('SAVE; IF SAVE THEN', 'PROCEDURE SAVE; BEGIN END;');
  expect(onlyDiagnostic(source).code).toBe('E110');
});

test('one run reports every independent error, several to a line too', () => {
  const found = diagnosticsOf(program('X := TRUE; T[9] := NOPE;\nINCREMENT(B, C, T0)'));
  expect(found.map(({ line, code }) => `${line} ${code}`)).toEqual([
    ...['2 E142', '2 E117', '2 E111'],
    ...['3 E142', '3 E142', '3 E136'],
  ]);
});

test.each([
  ['arithmetic', program('X := X * 3')],
  ['arithmetic', program('X := X MOD 3')],
  ['control', program('CASE X OF 1..3: Y := 1 END')],
  ['word', 'PROGRAM P; VAR W[32]: WORD; BEGIN END.'],
  ['auto', 'PROGRAM P; VAR V: INTEGER; BEGIN V := 1 END.'],
])('help points to the extension %s, which then compiles the program', (name, source) => {
  expect(onlyDiagnostic(source).help).toContain(`--extension ${name}.`);
  expect(diagnosticsOf(source, { extensions: [name] })).toEqual([]);
});

test('a DELAY that is too long is told how to wait longer', () => {
  expect(onlyDiagnostic(program('DELAY(1000)')).help).toContain('DELAY(250, 250)');
});

test('a full ROM is blamed on option R where that overrides the chip', () => {
  const source = program('(*$O2100*) X := 1');
  expect(codesOf(source, { chip: '8050' })).toEqual([]);
  const { help } = onlyDiagnostic(source, { chip: '8050', options: 'R+' });
  expect(help).toContain('take out option R, which sets 2048 bytes');
});
