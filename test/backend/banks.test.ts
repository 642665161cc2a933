import { targetFrom } from '../../src/compiler/request.js';
import { runImage } from '../../src/emulator/run.js';
import { attempt, build, errorsOf, execute, valuesWritten } from '../support/programs.js';
import { expectedSums, source as large } from './largeProgram.js';

const target = targetFrom({ chip: '8050' });
const LEVELS = [false, true];

const instructions = ({ layout }) =>
  layout.placements.flatMap(({ content }) =>
    content.kind === 'instruction' ? [content.form.text] : [],
  );
const selections = (compilation) =>
  instructions(compilation).filter((text) => text.startsWith('SEL MB'));
const written = (source, optimise = false) =>
  valuesWritten(execute(source, { request: { target, optimise }, cycles: 50_000 }));
const padding = (bytes) => `PROCEDURE PAD; EXTERNAL [${bytes}];`;

test.each(LEVELS)(
  'a program of more than 3 KB runs under interrupts (optimised: %s)',
  (optimise) => {
    const compilation = build(large, { target, optimise });
    expect(compilation.image.size).toBeGreaterThan(optimise ? 2048 : 3072);
    const inputs = [{ name: 'INT', value: 0, cycle: 5000 }];
    const { halted, writes } = runImage(compilation.image, target, 100_000, inputs);
    const valuesAt = (name) => writes.filter(({ port }) => port === name).map(({ value }) => value);
    expect(halted).toBe(true);
    expect(valuesAt('P1')).toEqual(expectedSums());

    // The external handler counts once, so the timer's count skips exactly one value.
    const ticks = valuesAt('P2');
    const steps = ticks.slice(1).map((tick, index) => (tick - ticks[index]) & 0xff);
    expect(ticks.length).toBeGreaterThan(100);
    expect(steps.filter((step) => step !== 1)).toEqual([2]);
  },
);

test('jumps, calls, CASE and tables behave wherever the edge of the bank falls', () => {
  const program = (pad) => `PROGRAM EDGE; LABEL 1, 2; VAR X[2], I[3]: INTEGER;
    G[0,ROM]: ARRAY [0..1] OF INTEGER; VALUE G = (70, 71);
    PROCEDURE LOW; BEGIN PORT1 := 1 END;
    PROCEDURE LATER; FORWARD;
    PROCEDURE JUMPER; BEGIN GOTO 2 END;
    (*$O770*) ${padding(pad)}
    PROCEDURE P;
    VAR T[,ROM]: ARRAY [0..2] OF INTEGER; VALUE T = (10, 20, 30);
    BEGIN
      FOR I := 0 TO 2 DO
        CASE I OF 0: PORT1 := T[I]; 1: LOW; 2: BEGIN LATER; PORT1 := T[I] END END;
      X := 2;
      1: IF X BIT 1 THEN PORT1 := G[1] ELSE PORT1 := G[0];
      DECREMENT(X);
      IF X <> 0 THEN GOTO 1;
      DELAY(1);
      2: PORT1 := 99
    END;
    PROCEDURE LATER; BEGIN PORT1 := 2; LOW END;
    BEGIN P; JUMPER; LOW; PORT1 := 3 END.`;

  // The padding starts after the global table.
  for (let pad = 1160; pad <= 1274; pad++) {
    expect([pad, written(program(pad))]).toEqual([pad, [10, 1, 2, 1, 30, 71, 70, 99, 99, 1, 3]]);
  }
});

test('a program that fits one bank selects none, and is that of the smaller chip', () => {
  const source = `PROGRAM P; ${padding(2000)} PROCEDURE Q; BEGIN PORT1 := 1 END; BEGIN Q END.`;
  const compilation = build(source, { target });
  expect(selections(compilation)).toEqual([]);
  expect(compilation.image).toEqual(build(source, { target: targetFrom({ chip: '8049' }) }).image);
});

test('a call within the second bank selects nothing', () => {
  const source = `PROGRAM P; (*$O2100*) PROCEDURE Q; BEGIN PORT1 := 1 END; BEGIN Q; Q END.`;
  expect(selections(build(source, { target }))).toEqual(['SEL MB1']);
  expect(written(source)).toEqual([1, 1]);
});

test.each(LEVELS)('origins lead from bank to bank (optimised: %s)', (optimise) => {
  const source = `PROGRAM P; PROCEDURE Q; BEGIN PORT1 := 1; (*$O3000*) PORT1 := 2 END;
    BEGIN (*$O3100*) Q; (*$O100*) Q; PORT1 := 3; (*$O2048*) PORT1 := 4 END.`;
  expect(written(source, optimise)).toEqual([1, 2, 1, 2, 3, 4]);
});

test.each(LEVELS)('a handler returns to a label of its choice (optimised: %s)', (optimise) => {
  const source = `PROGRAM P; LABEL 1, 2;
    PROCEDURE EXTERN_INT; VAR I[3], J[4]: INTEGER; STACK[8]: ARRAY [0..15] OF INTEGER;
    BEGIN
      I := PSW - 1 AND 7 SHL 1; STACK[I] := ADDR_WORD 1; INCREMENT(I);
      J := STACK[I] AND 16_F0 + ADDR_PAGE 1; STACK[I] := J; DISABLE(EXTERN_INT)
    END;
    PROCEDURE SAY; BEGIN PORT1 := 7 END;
    BEGIN
      ENABLE(EXTERN_INT); GOTO 2;
      1: PORT1 := 1; SAY; SAY; PORT1 := 2; WHILE TRUE DO;
      (*$O16_900*) 2: WHILE T0 DO
    END.`;
  const { image } = build(source, { target, optimise });
  const { writes } = runImage(image, target, 1000, [{ name: 'INT', value: 0, cycle: 100 }]);
  expect(writes.map(({ value }) => value)).toEqual([1, 7, 7, 2]);
});

test('a CASE whose arms lie in both banks', () => {
  const arm = (value) => `${value}: BEGIN ${'X := X + 1; '.repeat(3)} PORT1 := ${value} END`;
  const values = [...Array(75).keys()];
  const source = `PROGRAM P; VAR X[2], I[3]: INTEGER; ${padding(1900)}
    BEGIN X := 0; FOR I := 0 TO 74 DO CASE I OF ${values.map(arm).join(';')} END END.`;
  expect(written(source)).toEqual(values);
});

describe('what cannot be done is refused', () => {
  const errors = (source) => errorsOf(attempt(source, { target }));

  test('a handler that an origin holds in the second bank', () => {
    expect(errors('PROGRAM P; (*$O2304*) PROCEDURE TIMER_INT; BEGIN END; BEGIN END.')).toEqual([
      'INTERRUPT CODE AT 900 LIES BEYOND 7FF',
    ]);
  });

  test('a procedure there that a handler calls', () => {
    const source = `PROGRAM P; PROCEDURE Q; FORWARD; PROCEDURE TIMER_INT; BEGIN Q END;
      (*$O2304*) PROCEDURE Q; BEGIN END; BEGIN END.`;
    expect(errors(source)).toEqual(['INTERRUPT CODE AT 900 LIES BEYOND 7FF']);
  });

  test.each([
    [
      'a crossing under B-',
      `(*$B-*) PROGRAM P; ${padding(2030)} BEGIN PORT1 := 1; PORT1 := 2; PORT1 := 3 END.`,
    ],
    ['an origin on the last byte of the bank', 'PROGRAM P; BEGIN (*$O2047*) PORT1 := 1 END.'],
  ])('%s', (_, source) => {
    expect(errors(source)[0]).toMatch(/^PAGE BOUNDARY ERROR/);
  });

  test('more than the chip holds', () => {
    expect(
      errors(`PROGRAM P; ${padding(2000)} PROCEDURE B; EXTERNAL [2047]; BEGIN END.`)[0],
    ).toMatch(/EXCEEDS RANGE FOR ROM/);
  });
});
