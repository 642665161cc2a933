// What statements do to the chip's own state and to its ports.
import { describeLevels } from '../support/levels.js';
import { execute, valuesWritten } from '../support/programs.js';

describeLevels('statements', (request) => {
  const run = (block, reads = {}) => execute(`PROGRAM P; ${block}.`, { request, reads });
  const written = (block, reads) => valuesWritten(run(block, reads));

  test('AND and OR with a constant act on the latch, and any other form reads the pins', () => {
    const block = 'BEGIN PORT1 := PORT1 AND 16_FE; PORT1 := PORT1 OR 1; PORT1 := PORT1 XOR 1 END';
    expect(written(block, { P1: [0x0f] })).toEqual([0xfe, 0xff, 0x0e]);
  });

  test('an expander port has four bits, and takes a variable as its mask', () => {
    const block = `VAR M[40]: INTEGER; BEGIN M := BUS;
      PORT5 := 16_F9; PORT5 := PORT5 OR M; PORT5 := PORT5 AND 3; BUS := PORT6 END`;
    expect(written(block, { BUS: [6], P5: [0], P6: [5] })).toEqual([9, 15, 3, 5]);
  });

  test('each read happens once and in order, even where the result is known', () => {
    const block = `VAR T[40]: ARRAY[0..3] OF INTEGER; BEGIN
      PORT1 := BUS - BUS; T[BUS] := BUS; PORT1 := T[2];
      IF FALSE AND NOT(BUS BIT 0) THEN PORT1 := 0; PORT1 := BUS END`;
    expect(written(block, { BUS: [9, 4, 2, 77, 0, 33] })).toEqual([5, 77, 33]);
  });

  test.each(['3', '40', '40,XRAM'])(
    'a bit at [%s] changes alone, and its overlay sees it',
    (place) => {
      const block = `VAR BYTE[${place}]: INTEGER; FIVE[${place}]: BOOLEAN[5]; BEGIN BYTE := BUS;
      FIVE := T0; PORT1 := BYTE; COMPLEMENT(FIVE); PORT1 := BYTE; FIVE := FALSE; PORT1 := BYTE END`;
      expect(written(block, { BUS: [0xff], T0: [0] })).toEqual([0xdf, 0xff, 0xdf]);
    },
  );

  test('a scalar at 2..7 follows the bank, and an array does not', () => {
    const block = `VAR R[2], OTHER[26]: INTEGER; T[2]: ARRAY[0..0] OF INTEGER; BEGIN
      R := 1; SELECT(REG_BANK1); R := 2; BUS := T[0]; BUS := OTHER; SELECT(REG_BANK0); BUS := R END`;
    expect(written(block)).toEqual([1, 2, 1]);
  });

  test('the accumulator survives calls, commands and being saved', () => {
    const block = `VAR V[40], W[3,XRAM]: INTEGER; PROCEDURE Q; BEGIN STOP(TIMER) END; BEGIN
      ACCUMULATOR := BUS; Q; V := ACCUMULATOR; W := ACCUMULATOR; INCREMENT(ACCUMULATOR);
      PORT1 := ACCUMULATOR; PORT1 := V; PORT1 := W END`;
    expect(written(block, { BUS: [41] })).toEqual([42, 41, 41]);
  });

  test('INCREMENT and DECREMENT wrap, and keep the carry', () => {
    const block = `VAR R[2], M[40], X[1,XRAM]: INTEGER; BEGIN R := BUS; M := R; X := R; CARRY := FALSE;
      INCREMENT(R, M, X); PORT1 := R OR M OR X OR ORD CARRY; CARRY := TRUE;
      DECREMENT(R, M, X); PORT1 := R AND M AND X; PORT1 := ORD CARRY END`;
    expect(written(block, { BUS: [255] })).toEqual([0, 255, 1]);
  });

  test('PSW holds the carry and FLAG0', () => {
    const block =
      'BEGIN PSW := 16_A0; BUS := ORD CARRY + ORD FLAG0; COMPLEMENT(F0); BUS := PSW END';
    expect(written(block)).toEqual([2, 0x08]);
  });

  test('INLINE places its bytes, and may name a label', () => {
    const block = `LABEL 1; BEGIN INLINE(16_23, 7); BUS := ACCUMULATOR;
      INLINE(16_04); INLINE(ADDR_WORD 1); BUS := 8; 1: BUS := 9 END`;
    expect(written(block)).toEqual([7, 9]);
  });

  test('procedures nest, hide names, and recurse through FORWARD', () => {
    const block = `VAR N[2]: INTEGER;
      PROCEDURE DOWN; FORWARD;
      PROCEDURE SHOW; CONST N = 9; PROCEDURE INNER; BEGIN BUS := N END; BEGIN INNER; DOWN END;
      PROCEDURE DOWN; BEGIN DECREMENT(N); IF N <> 0 THEN SHOW; BUS := N END;
      BEGIN N := 3; DOWN END`;
    expect(written(block)).toEqual([9, 9, 0, 0, 0]);
  });

  test('GOTO out of a procedure leaves its frame on the stack', () => {
    const block =
      'LABEL 1; PROCEDURE Q; BEGIN GOTO 1 END; BEGIN Q; BUS := 9; 1: BUS := PSW AND 7 END';
    expect(written(block)).toEqual([1]);
  });

  test('a handler runs on the overflow, and gives back the carry and the bank', () => {
    const block = `VAR DONE[40]: BOOLEAN; SAVED[7]: INTEGER;
      PROCEDURE TIMER_INT; BEGIN SELECT(REG_BANK1); SAVED := ACCUMULATOR;
        CARRY := FALSE; DONE := TRUE; ACCUMULATOR := SAVED END;
      BEGIN DONE := FALSE; TIMER := 254; CARRY := TRUE; START(TIMER); ENABLE(TIMER_INT);
      REPEAT UNTIL DONE; DISABLE(TIMER_INT);
      BUS := PSW AND 16_90; BUS := ORD TIMER_FLAG; BUS := ORD TIMER_FLAG END`;
    expect(written(block)).toEqual([0x80, 1, 0]);
  });

  test('VALUE takes strings, names and repeats', () => {
    const block = `VAR I[2]: INTEGER; T[9,ROM]: ARRAY[1..7] OF CHAR;
      VALUE T = (2 OF 'a''', CR, LC_Z, 'Q');
      BEGIN FOR I := 1 TO 7 DO BUS := ORD T[I] END`;
    expect(String.fromCharCode(...written(block))).toBe("a'a'\rzQ");
  });

  test('constants take any base, and names count to ten characters', () => {
    const block = `const long_enough_1 = 36_Z;
      begin bus := LONG_ENOUGH_2; bus := 2_101; bus := 8_17; bus := 16_fF end`;
    expect(written(block)).toEqual([35, 5, 15, 255]);
  });

  test('option D gives more RAM', () => {
    const block =
      '(*$D2*) VAR LOW[36], HIGH[100]: INTEGER; BEGIN LOW := 1; HIGH := 2; BUS := LOW END';
    expect([...run(block).ram].filter((_, address) => address % 64 === 36)).toEqual([1, 2]);
  });
});
