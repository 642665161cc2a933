import { interpret } from '../../../semantics/interpreter/index.js';
import { analyse } from '../../../src/compiler/frontEnd.js';
import { targetFrom } from '../../../src/compiler/request.js';
import { corpus } from '../../support/corpus.js';

const target = targetFrom({});
const { pins } = target;

/** `reads` lists what successive reads of each pin give, and the last repeats. */
function runSource(text, { reads = {}, cycles = 100_000, ...surroundings } = {}) {
  const { unit, problems, source } = analyse(text, { target });
  expect(problems.filter(({ severity }) => severity === 'error')).toEqual([]);
  const queues = Object.fromEntries(Object.entries(reads).map(([pin, all]) => [pin, [...all]]));
  const level = (pin) => queues[pin]?.[0] ?? 2 ** pins.find(({ name }) => name === pin).bits - 1;
  const writes = [];
  const result = interpret(
    unit,
    {
      level,
      read: (pin) => (queues[pin]?.length > 1 ? queues[pin].shift() : level(pin)),
      write: (pin, value) => writes.push([pin, value]),
      ...surroundings,
    },
    { cycles },
  );
  const line = result.node && source.position(result.node.span.start).line;
  return { ...result, writes, values: writes.map(([, value]) => value), line };
}

/** The statements are on line 6. */
const run = (statements, { procedures = '', ...options } = {}) =>
  runSource(
    `(*$C120*) PROGRAM T; LABEL 1;
     VAR X[2], Y[3], I[4], M[40], LOW[0], FRAME[8], E[5,XRAM]: INTEGER; B[41]: BOOLEAN;
       TOP[40]: BOOLEAN[7]; FAR[5,XRAM]: BOOLEAN[1]; A[42]: ARRAY [1..2] OF INTEGER; SAME[4]: INTEGER;
       R[0,ROM]: ARRAY [0..2] OF INTEGER; RB[1,ROM]: BOOLEAN[3]; VALUE R = (7, 8);
     ${procedures} BEGIN
     ${statements}
     END.`,
    options,
  );

test.each([
  ['200 + 100', 44, 1],
  ['5 - 0', 5, 1],
  ['5 - 6', 255, 0],
  ['5 -- 2', 2, 1],
  ['255 + 1 ++ 0', 1, 0],
  ['DEC_ADJ(16_99 + 1)', 0, 1],
  ['DEC_ADJ(16_19 + 16_28)', 0x47, 0],
  ['16_81 SHL 1', 2, 1],
  ['1 SHL 8', 0, 1],
  ['255 + 255 SHR 9', 0, 0],
  ['255 + 2 SHR 0', 1, 1],
  ['16_81 ROTR 9', 0xc0, 0],
  ['16_81 ROTLC 1', 2, 1],
  ['16_81 ROTRC 9', 0x81, 0],
  ['ORD(NOT 128 BIT 7)', 0, 0],
  ['R[1] + ORD RB', 9, 0],
])('%s is %d with a carry of %d', (expression, value, carry) => {
  expect(run(`PORT1 := ${expression}; PORT1 := ORD CARRY`).values).toEqual([value, carry]);
});

test.each([
  ['M := 1; TOP := TRUE; PORT1 := M', [129]],
  ['FOR I := 254 TO 255 DO PORT1 := I', [254, 255]],
  ['X := 0; FOR I := X DOWNTO 1 DO PORT1 := I', []],
  ['FOR I := 3 TO 9 DO GOTO 1; 1: PORT1 := I', [3]],
  ['X := 2; CASE X OF 1: PORT1 := 1; 3: PORT1 := 3 END', []],
  ['X := 1; SELECT(REG_BANK1); X := 2; SELECT(REG_BANK0); PORT1 := X', [1]],
  ['ACCUMULATOR := 4; X := ACCUMULATOR; INCREMENT(ACCUMULATOR); PORT1 := ACCUMULATOR + X', [9]],
  ['X := ACCUMULATOR; ACCUMULATOR := X; PORT1 := 1', [1]],
  ['PORT4 := 255; PORT1 := PSW', [15, 8]],
  [
    'TIMER := 250; START(TIMER); DELAY(1); STOP(TIMER); PORT1 := ORD TIMER_FLAG + ORD TIMER_FLAG',
    [1],
  ],
])('%s', (statements, values) => {
  expect(run(statements)).toMatchObject({ outcome: 'ended', values, dependsOnTime: false });
});

test('masking a port reads no pins, and any other form does', () => {
  const { values } = run('PORT1 := PORT1 AND 15; PORT1 := PORT1 AND NOT 1', { reads: { P1: [3] } });
  expect(values).toEqual([15, 2]);
});

test('a store to a bit in XRAM is one read and one write, after the expression', () => {
  const accesses = [];
  const externalAccess = (kind, _address, { value }) => accesses.push(`${kind} ${value}`);
  run('E := 1; FAR := E = 1; COMPLEMENT(FAR)', { externalAccess });
  expect(accesses).toEqual(['write 1', 'read 1', 'read 1', 'write 3', 'read 3', 'write 1']);
});

test('a GOTO out of a procedure leaves its frame', () => {
  const procedures = 'PROCEDURE P; BEGIN GOTO 1 END;';
  expect(run('P; PORT1 := 0; 1: PORT1 := PSW AND 7', { procedures }).values).toEqual([1]);
});

test('a handler restores the carry and the bank, but not the accumulator', () => {
  const procedures =
    'PROCEDURE EXTERN_INT; BEGIN SELECT(REG_BANK1); X := 255 + 1; DISABLE(EXTERN_INT) END;';
  const options = { procedures, reads: { INT: [0] } };
  const kept = run('X := 1; ENABLE(EXTERN_INT); PORT1 := X ++ 0', options);
  expect(kept).toMatchObject({ outcome: 'ended', values: [1], dependsOnTime: true });
  const lost = run('ACCUMULATOR := 1; ENABLE(EXTERN_INT); PORT1 := ACCUMULATOR', options);
  expect(lost.outcome).toBe('undefined');
});

test.each([
  ['PORT1 := X', 'X is undefined'],
  ['LOW := 1; PORT1 := LOW', 'LOW is undefined'],
  ['TOP := TRUE; PORT1 := M', 'M is undefined'],
  ['PORT1 := R[2]', 'R is undefined'],
  ['B := FLAG1', 'FLAG1 is undefined'],
  ['X := TIMER', 'TIMER is undefined'],
  ['B := 1 < 2; X := 1 ++ 1', 'the carry is undefined'],
  ['I := 1; A[1] := 0; X := 1 ++ A[I]', 'the carry is undefined'],
  ['I := 1; A[I] := 1 + 1; X := 1 ROTLC 0', 'the carry is undefined'],
  ['X := DEC_ADJ(2 - 1)', 'the auxiliary carry is undefined'],
  ['ACCUMULATOR := 1; X := 1 + ACCUMULATOR', 'ACCUMULATOR is undefined'],
  ['ACCUMULATOR := 1; X := 1; PORT1 := ACCUMULATOR', 'ACCUMULATOR is undefined'],
  ['ACCUMULATOR := TRUE; PORT1 := ACCUMULATOR', 'ACCUMULATOR is undefined'],
  ['IF TRUE THEN ACCUMULATOR := 1; PORT1 := ACCUMULATOR', 'ACCUMULATOR is undefined'],
  ['I := 3; X := A[I]', 'index 3 is outside the bounds of A'],
  ['X := 4; CASE X OF 1: ; 3: END', 'the selector 4 is outside the labels'],
  ['FOR I := 1 TO 2 DO; PORT1 := I', 'I is undefined'],
  ['FOR I := 1 TO 2 DO SAME := 1', 'changed its control variable'],
  ['X := 2; FOR I := 1 TO X DO X := 3', 'changed its final value'],
  ['FOR I := 1 TO SAME DO', 'depends on the control variable'],
  ['FOR I := 1 TO PORT1 DO', 'is a predeclared variable'],
  ['GOTO 1; FOR I := 1 TO 2 DO 1:', 'into the body of a FOR'],
  ['PORT4 := 0; X := PORT2', 'the latch of PORT2 is undefined'],
])('%s is undefined', (statements, reason) => {
  expect(run(statements)).toMatchObject({
    outcome: 'undefined',
    reason: expect.stringContaining(reason),
    line: 6,
  });
});

test('a return through an overwritten frame is undefined', () => {
  const { outcome, reason } = run('P', { procedures: 'PROCEDURE P; BEGIN FRAME := 0 END;' });
  expect([outcome, reason]).toEqual(['undefined', expect.stringContaining('overwritten frame')]);
});

test.each(['INLINE(0)', '1: X := ADDR_WORD 1'])('%s needs the compiled program', (statement) => {
  expect(run(statement).outcome).toBe('unknowable');
});

test('an endless loop meets the limit', () => {
  expect(run('1: GOTO 1', { cycles: 100 })).toMatchObject({ outcome: 'limit', cycles: 100 });
});

describe('the corpus', () => {
  test.each(corpus())('$name makes its writes', ({ source, runs }) => {
    for (const { reads, writes, halts } of runs) {
      const made = [];
      const isDone = new Error('enough writes');
      const write = (port, value) => {
        if (made.push([port, value]) === writes.length && !halts) throw isDone;
      };
      const start = () => runSource(source, { reads, write, cycles: 5_000_000 });
      if (halts) expect(start().outcome).toBe('ended');
      else expect(start).toThrow(isDone);
      expect(made).toEqual(writes);
    }
  });
});
