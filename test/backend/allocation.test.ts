// The storage of generated code, seen through the extensions that use it.
import { scopesOf } from '../../src/outputs/symbols.js';
import { program, times, using } from '../support/extensions.js';
import { powerUp, valuesWritten } from '../support/programs.js';

const { build, writes, problems } = using('arithmetic', 'control', times);
const temporariesOf = (source) =>
  scopesOf(build(source))[0]
    .variables.map(({ name }) => name)
    .filter((name) => name.startsWith('TEMP.'));

test('statements share their temporaries, which avoid the variables and the stack', () => {
  const source = program(
    'VAR X[2], Y[4]: INTEGER; A[5]: ARRAY[0..2] OF INTEGER;',
    'X := X * Y; Y := Y * X',
  );
  expect(temporariesOf(source)).toEqual(['TEMP.3', 'TEMP.24', 'TEMP.25']);
});

test('a program that selects a bank keeps them out of both', () => {
  const source = program('VAR X[2]: INTEGER;', 'SELECT(REG_BANK1); X := 5; PORT1 := X * X');
  expect(temporariesOf(source)).toEqual(['TEMP.32', 'TEMP.33', 'TEMP.34']);
  expect(writes(source)).toEqual([25]);
});

test('one that is held across a call or a loop is clear of all that runs meanwhile', () => {
  const source = program(
    'VAR X[40]: INTEGER; PROCEDURE Q; BEGIN DO 2 TIMES PORT1 := X * X END;',
    'X := 3; DO X DIV 3 + 1 TIMES BEGIN Q; X := X * 3 MOD 7 END',
  );
  expect(writes(source)).toEqual([9, 9, 4, 4]);
});

test('a handler can multiply in the middle of a multiplication', () => {
  const source = program(
    `VAR X[40], Y[41], SAVED[7], TICKS[43]: INTEGER;
     PROCEDURE TIMER_INT;
     BEGIN
       SELECT(REG_BANK1); SAVED := ACCUMULATOR; Y := 201; Y := Y * Y; INCREMENT(TICKS);
       TIMER := 254; ACCUMULATOR := SAVED
     END;`,
    `TICKS := 0; TIMER := 255; START(TIMER); ENABLE(TIMER_INT);
     FOR X := 200 TO 219 DO PORT1 := X * X;
     DISABLE(TIMER_INT); PORT1 := ORD(TICKS > 20)`,
  );
  const chip = powerUp(build(source));
  expect(chip.runTo(100_000)).toBe(true);
  const squares = Array.from({ length: 20 }, (_, index) => (200 + index) ** 2 % 256);
  expect(valuesWritten(chip)).toEqual([...squares, 1]);
});

const SQUARE = 'VAR X[2]: INTEGER; PROCEDURE Q; BEGIN X := X * X END;';
const errors = (source) => problems(source).filter(([message]) => /TEMPORARY/.test(message));

test('a procedure that a handler and the main program both call is refused, and only that', () => {
  const handlers = 'PROCEDURE TIMER_INT; BEGIN Q END; PROCEDURE EXTERN_INT; BEGIN Q END;';
  expect(errors(program(SQUARE + handlers, 'Q'))).toEqual([
    ['TEMPORARY OF Q IS SHARED WITH AN INTERRUPT HANDLER', 'X * X'],
  ]);
  expect(errors(program(SQUARE + handlers, ''))).toEqual([]);
});

test('a handler that jumps to the main program abandons it', () => {
  const declarations = 'LABEL 1; VAR X[2]: INTEGER; PROCEDURE EXTERN_INT; BEGIN GOTO 1 END;';
  expect(errors(program(declarations, '1: X := X * X'))).toEqual([]);
});

test('recursion is refused only where a temporary is held across it', () => {
  const recursive = (statement) =>
    program(
      `VAR X[2]: INTEGER; PROCEDURE Q; BEGIN INCREMENT(X); PORT1 := X; ${statement} END;`,
      'X := 0; Q',
    );
  expect(writes(recursive('IF X * X < 9 THEN Q'))).toEqual([1, 2, 3]);
  expect(writes(recursive('CASE X OF 0..2: Q OTHERWISE END'))).toEqual([1, 2, 3]);
  expect(errors(recursive('DO 2 TIMES Q'))).toEqual([
    ['TEMPORARY OF Q IS HELD ACROSS RECURSION', 'DO 2 TIMES Q'],
  ]);
});

test('full RAM is an error at the operator', () => {
  const declarations = 'VAR R[2]: ARRAY[0..5] OF INTEGER; M[24]: ARRAY[0..37] OF INTEGER;';
  expect(errors(program(declarations, 'PORT1 := PORT2 * PORT2'))).toEqual([
    ['NO RAM LEFT FOR A TEMPORARY', 'PORT2 * PORT2'],
  ]);
});

test('one is held where a GOTO comes back into its loop', () => {
  const source = program(
    'LABEL 1, 2; VAR X[40]: INTEGER; PROCEDURE Q; BEGIN GOTO 1 END;',
    'X := 3; DO 2 TIMES BEGIN PORT1 := X * X; Q; GOTO 2; 1: END; 2:',
  );
  expect(writes(source)).toEqual([9, 9]);
});

test('the locals of a procedure that a forged return enters are clear of the globals', () => {
  const source = program(
    `LABEL 1, 2; VAR LO[8], HI[9], G: INTEGER;
     PROCEDURE FORGE; BEGIN LO := ADDR_WORD 1; HI := ADDR_PAGE 1 END;
     PROCEDURE TASK; VAR L: INTEGER; BEGIN 1: L := 9; PORT1 := L; GOTO 2 END;`,
    'G := 1; FORGE; 2: PORT1 := G',
  );
  expect(using('auto').writes(source)).toEqual([9, 1]);
});

test('an origin is no ground to refuse one, although machine code could call it there', () => {
  const source = program(
    `VAR X[40]: INTEGER; PROCEDURE TIMER_INT; BEGIN INLINE(0) END;
     (*$O64*) PROCEDURE Q; BEGIN DO 2 TIMES BEGIN INLINE(0); PORT1 := X * X END END;`,
    'X := 3; Q',
  );
  expect(writes(source)).toEqual([9, 9]);
});

test('arrays that fit in no order but the largest first are placed', () => {
  const source = program(
    'VAR A: ARRAY[0..3] OF INTEGER; B: ARRAY[0..35] OF INTEGER; C: ARRAY[0..4] OF INTEGER;',
    'A[3] := 1; B[35] := 2; C[4] := 3; PORT1 := A[3]; PORT1 := B[35]; PORT1 := C[4]',
  );
  expect(using('auto').writes(source)).toEqual([1, 2, 3]);
});
