import { targetFor } from '../../src/machine/target.js';
import { program, using } from '../support/extensions.js';
import { valuesWritten } from '../support/programs.js';
import { edited, tablesWith } from '../support/tables.js';

const { run, writes, problems } = using('word');
const VARIABLES = `CONST K = 1000;
  VAR W[2], V[32], E[10,XRAM]: WORD; X[4]: INTEGER; B[5]: BOOLEAN; A[40]: ARRAY[1..3] OF WORD;`;
const inMain = (statements) => program(VARIABLES, statements);
const show = (word) => `PORT1 := HIGH(${word}); PORT1 := LOW(${word})`;
const halves = (value) => [(value >> 8) & 255, value & 255];
const EDGES = [0, 1, 255, 256, 257, 511, 32767, 32768, 65280, 65535];

test.each([
  ['W', 'V'],
  ['E', 'A[2]'],
])('every operator on %s and %s agrees with plain numbers', (left, right) => {
  const comparisons = ['=', '<>', '<', '<=', '>', '>='];
  const source = program(
    `${VARIABLES} I[6], J[7]: INTEGER; R[50]: WORD; T[0,ROM]: ARRAY[0..9] OF WORD; VALUE T = (${EDGES});`,
    `FOR I := 0 TO 9 DO FOR J := 0 TO 9 DO BEGIN
      ${left} := T[I]; ${right} := T[J];
      ${['+', '-', 'AND', 'OR', 'XOR'].map((each) => `R := ${left} ${each} ${right}; ${show('R')};`).join('')}
      ${comparisons.map((each) => `PORT1 := ORD(${left} ${each} ${right});`).join('')}
    END`,
  );
  const expected = (a, b) => [
    ...[a + b, a - b, a & b, a | b, a ^ b].flatMap(halves),
    ...[a === b, a !== b, a < b, a <= b, a > b, a >= b].map(Number),
  ];
  expect(writes(source)).toEqual(EDGES.flatMap((a) => EDGES.flatMap((b) => expected(a, b))));
});

test.each([
  ['W := K', 1000],
  ['X := 200; W := X', 200],
  ['X := 200; W := WORD(X) + X + X', 600],
  ['X := 200; W := X - K', 64736],
  ['W := 300; W := K - W + W - 1', 999],
  ['ACCUMULATOR := 9; W := ACCUMULATOR', 9],
  ['V := 16_1FF; ACCUMULATOR := 9; W := ACCUMULATOR AND V', 9],
  ['HIGH(W) := 2; LOW(W) := HIGH K', 515],
  ['W := 255; INCREMENT(W)', 256],
  ['W := 0; X := 0; DECREMENT(X, W, W)', 65534],
  ['X := 3; A[X] := 511; INCREMENT(A[X]); W := A[3]', 512],
])('after %s, W is %i', (statements, value) => {
  const source = inMain(`${statements}; ${show('W')}`);
  expect(writes(source)).toEqual(halves(value));
  expect(problems(source)).toEqual([]);
});

test('the low byte comes first, and an array holds its low bytes before its high ones', () => {
  const { ram } = run(inMain('V := 16_1234; A[1] := 16_0104; A[2] := 16_0205; A[3] := 16_0306'));
  expect([...ram.slice(32, 34), ...ram.slice(40, 46)]).toEqual([0x34, 0x12, 4, 5, 6, 1, 2, 3]);
});

test('the carry is the seventeenth bit of a sum, and an assignment or a step keeps it', () => {
  const source = inMain(`V := 65000; W := V + K; V := 255; INCREMENT(V); PORT1 := ORD CARRY;
    W := V + K; PORT1 := ORD CARRY`);
  expect(writes(source)).toEqual([1, 0]);
});

test('a port is read once, also as an index', () => {
  const source = inMain(`A[PORT2] := K + PORT2 - PORT2; ${show('A[2]')}`);
  expect(writes(source, { reads: { P2: [2, 30, 5, 1] } })).toEqual(halves(1025));
});

test('WORDs that overlap by a byte are read before they are written', () => {
  const source = program('VAR V[32], W[33]: WORD;', `V := 16_1234; W := V; ${show('W')}`);
  expect(writes(source)).toEqual([0x12, 0x34]);
  const overArray = program(
    'VAR V[33]: WORD; A[32]: ARRAY[0..3] OF WORD;',
    `V := 16_1234; A[2] := V; ${show('A[2]')}`,
  );
  expect(writes(overArray)).toEqual([0x12, 0x34]);
});

test.each([24, 32])('a WORD in registers may overlap one in the bank at %i', (bank) => {
  const moved = () => targetFor(tablesWith(edited('machine.isa', 'BS * 24', `BS * ${bank}`)));
  const request = bank === 24 ? {} : { target: moved() };
  for (const [declarations, from, to] of [
    [`V[2], W[${bank + 3}]: WORD;`, 'V', 'W'],
    [`V[${bank + 2}], W[3]: WORD;`, 'V', 'W'],
    [`V[4]: WORD; A[${bank + 4}]: ARRAY[0..1] OF WORD;`, 'V', 'A[1]'],
  ]) {
    const statements = `SELECT(REG_BANK1); ${from} := 16_1234; ${to} := ${from}; ${show(to)}`;
    const chip = run(program(`VAR ${declarations}`, statements), { request });
    expect(valuesWritten(chip)).toEqual([0x12, 0x34]);
  }
});

test('a comparison can be stored through a variable index', () => {
  const source = program(
    `${VARIABLES} F[50]: ARRAY[200..203] OF BOOLEAN;`,
    'W := 1; V := 300; X := 202; F[X] := W < V; PORT1 := ORD F[X]; F[X] := V < W; PORT1 := ORD F[X]',
  );
  expect(writes(source)).toEqual([1, 0]);
});

test('a local ROM table, and an inner INTEGER of the same name', () => {
  const source = program(
    `${VARIABLES} PROCEDURE Q; VAR W[6]: INTEGER; T[,ROM]: ARRAY[0..2] OF WORD; VALUE T = (2 OF 300, K);
     BEGIN W := 2; V := T[W] + T[0] END;`,
    `Q; ${show('V')}`,
  );
  expect(writes(source)).toEqual(halves(1300));
});

test.each([
  ['X := W', 'WORD TYPE IS UNEXPECTED', 'W'],
  ['X := X + 300', 'WORD TYPE IS UNEXPECTED', 'X + 300'],
  ['X := ORD A[1]', 'WORD TYPE IS UNEXPECTED', 'A[1]'],
  ['W := W SHL 1', 'WORD TYPE IS UNEXPECTED', 'W'],
  ['W := A[W]', 'WORD TYPE IS UNEXPECTED', 'W'],
  ['FOR W := 1 TO 2 DO', 'WORD TYPE IS UNEXPECTED', 'W'],
  ['CASE W OF 1: END', 'WORD TYPE IS UNEXPECTED', 'W'],
  ['DELAY(W)', 'WORD TYPE IS UNEXPECTED', 'W'],
  ['W := 65536', 'CONSTANT 65536 EXCEEDS RANGE FOR WORD', '65536'],
  ['X := K', 'CONSTANT 1000 EXCEEDS RANGE FOR INTEGER', 'K'],
  ['W := TRUE', 'INTEGER TYPE IS EXPECTED', 'TRUE'],
  ['X := HIGH B', 'INTEGER TYPE IS EXPECTED', 'B'],
  ['W := A', 'ARRAY REFERENCE EXPECTED FOR A', 'A'],
  ['W := A[4]', 'INDEX 4 OUT OF BOUNDS FOR A', '4'],
  ['HIGH(X) := 1', 'WORD VARIABLE IS EXPECTED', 'X'],
  ['W := X + X', 'EIGHT-BIT RESULT IS WIDENED', 'W := X + X'],
])('%s is reported once, in the text as written', (statement, ...expected) => {
  expect(problems(inMain(`W := 1; X := 1; B := TRUE; ${statement}`))).toEqual([expected]);
});

test('both bytes must fit the memory, and the high one is warned of too', () => {
  expect(problems(program('VAR W[63]: WORD;', ''))).toEqual([
    ['CONSTANT 64 EXCEEDS RANGE FOR RAM', 'W[63]'],
  ]);
  expect(problems(program('VAR W[7]: WORD;', ''))).toEqual([
    ['W.HIGH LOCATED WITHIN PROGRAM STACK', 'W'],
  ]);
});
