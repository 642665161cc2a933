import { program, using } from '../support/extensions.js';
import { powerUp, valuesWritten } from '../support/programs.js';

const { build, writes, problems } = using('arithmetic');
const VARIABLES = 'VAR X[2], Y[40]: INTEGER; B[41]: BOOLEAN; A[48]: ARRAY[0..7] OF INTEGER;';
const inMain = (statements) => program(VARIABLES, statements);
const BYTES = Array.from({ length: 256 }, (_, value) => value);
const results = (x, y) => [(x * y) % 256, y ? Math.floor(x / y) : 255, y ? x % y : x];

function expectForEveryLeft(right, value) {
  const source = inMain(`Y := ${value};
    FOR X := 0 TO 255 DO BEGIN PORT1 := X * ${right}; PORT1 := X DIV ${right}; PORT1 := X MOD ${right} END`);
  expect(writes(source)).toEqual(BYTES.flatMap((x) => results(x, value)));
}

test('every pair of bytes gives the product, the quotient and the remainder', () => {
  const chip = powerUp(
    build(
      inMain(`FOR X := 0 TO 255 DO FOR Y := 0 TO 255 DO
        BEGIN PORT1 := X * Y; PORT1 := X DIV Y; PORT1 := X MOD Y END`),
    ),
  );
  expect(chip.runTo(100_000_000)).toBe(true);
  const expected = BYTES.flatMap((x) => BYTES.flatMap((y) => results(x, y)));
  expect(Buffer.from(valuesWritten(chip)).equals(Buffer.from(expected))).toBe(true);
});

test.each([1, 2, 3, 10, 128, 255])('the constant %i on the right', (value) =>
  expectForEveryLeft(value, value),
);

test('operators apply from left to right', () => {
  expect(writes(inMain('X := 5; PORT1 := X + 2 * 3 - 1 DIV 3 MOD 4'))).toEqual([2]);
});

test('constants and powers of two need no storage, and constants can stand in INLINE', () => {
  const source = inMain('INLINE(16_23, 2 * 3 * 7); X := ACCUMULATOR; PORT1 := X * 4 DIV 2 MOD 32');
  expect(writes(source)).toEqual([20]);
  expect(build(source).unit.program.body.variables).toHaveLength(3);
});

test('a condition is computed again for each pass', () => {
  const source = inMain(`X := 0; WHILE X * X < 10 DO BEGIN PORT1 := X; INCREMENT(X) END;
    REPEAT INCREMENT(X) UNTIL X MOD 7 = 0; PORT1 := X;
    CASE X DIV 3 OF 1: PORT1 := 11; 2: PORT1 := 22 END`);
  expect(writes(source)).toEqual([0, 1, 2, 3, 7, 22]);
});

test('ports are read once each, the index first and then from left to right', () => {
  const source = inMain('A[PORT2] := PORT2 - ORD(PORT2 DIV PORT2); PORT1 := A[1]');
  expect(writes(source, { reads: { P2: [1, 100, 21, 3, 0] } })).toEqual([93]);
});

test('a port that is taken modulo a power of two is read, not masked', () => {
  expect(writes(inMain('PORT1 := PORT1 MOD 8'), { reads: { P1: [13] } })).toEqual([5]);
});

test('the accumulator and the carry are read before a loop spoils them', () => {
  const source = inMain(`X := 3; Y := 5; ACCUMULATOR := 7; PORT1 := ACCUMULATOR * X;
    ACCUMULATOR := 7; PORT1 := ACCUMULATOR + ORD(X * Y);
    CARRY := TRUE; B := CARRY AND NOT(X * Y = 0); PORT1 := ORD B`);
  expect(writes(source)).toEqual([21, 22, 1]);
});

test('DELAY takes a computed time', () => {
  const cycles = (time) => using('arithmetic').run(inMain(`X := 3; DELAY(1, ${time})`)).cycles;
  expect(Math.round((cycles('X * 7') - cycles('1')) / 400)).toBe(20);
});

test('a program may declare the names that the loops use', () => {
  const source = program(
    `CONST ORD = 1; VAR X[2], INCREMENT[3]: INTEGER; PROCEDURE INTEGER; BEGIN END;`,
    'INTEGER; X := 100; INCREMENT := 7; PORT1 := X DIV INCREMENT * 2',
  );
  expect(writes(source)).toEqual([28]);
});

test.each([
  ['X := Y DIV 0', 'DIVISION BY ZERO', '0'],
  ['X := 4 MOD 0', 'DIVISION BY ZERO', '0'],
  ['X := B * Y', 'INTEGER TYPE IS EXPECTED', 'B'],
  ["X := Y DIV 'A'", 'INTEGER TYPE IS EXPECTED', "'A'"],
  ['B := X * Y', 'BOOLEAN TYPE IS EXPECTED', 'X * Y'],
  ['X := 300 * 0', 'CONSTANT 300 EXCEEDS RANGE FOR INTEGER', '300'],
  ['X := Y MOD Z', 'IDENTIFIER Z NOT DECLARED', 'Z'],
  ['INLINE(X * Y)', 'INVALID EXPRESSION REFERENCE', 'X * Y'],
])('%s is refused once, in the text as written', (statement, ...expected) => {
  expect(problems(inMain(`X := 1; Y := 1; B := TRUE; ${statement}`))).toEqual([expected]);
});
