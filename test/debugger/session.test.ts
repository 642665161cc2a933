import { readFileSync } from 'node:fs';
import { targetFrom } from '../../src/compiler/request.js';
import { breakpointsNamed } from '../../src/debugger/breakpoints.js';
import { Profiler } from '../../src/debugger/profile.js';
import { bareProgram, compiledProgram } from '../../src/debugger/program.js';
import { Session } from '../../src/debugger/session.js';
import { runImage } from '../../src/emulator/run.js';
import { corpus } from '../support/corpus.js';
import { build } from '../support/programs.js';

function sessionOf(source) {
  const compilation = build(source);
  return new Session(compiledProgram(compilation, compilation.image));
}

const valuesIn = ({ variables }) =>
  Object.fromEntries(variables.all.map((one) => [one.fullName, variables.show(one)]));

function hazardsOf(session, cycles = 20_000) {
  session.runTo(cycles);
  return session.hazards.map(({ kind, message }) => `${kind}: ${message}`);
}

const LOOP = `PROGRAM P; VAR I[2] : INTEGER;
  PROCEDURE Q; BEGIN
    PORT1 := I
  END;
  BEGIN
  FOR I := 2 DOWNTO 1 DO BEGIN

    Q; PORT2 := I
  END END.`;

describe('control', () => {
  test('a step by line enters and leaves procedures', () => {
    const session = sessionOf(LOOP);
    const lines = [];
    while (session.stepLine() === 'limit') lines.push(session.line);
    expect(lines).toEqual([5, 6, 8, 3, 4, 8, 9, 8, 3, 4, 8, 9]);
  });

  test.each([
    ['7', 8],
    ['q', 3],
    ['0x009', 3],
  ])('a breakpoint at %s pauses once in each pass, before line %i', (place, line) => {
    const session = sessionOf(LOOP);
    session.setBreakpoints(breakpointsNamed(place, session.program));
    const pauses = [];
    while (session.runTo(1000) === 'breakpoint') pauses.push([session.line, valuesIn(session).I]);
    expect(pauses).toEqual([
      [line, '2'],
      [line, '1'],
    ]);
    expect(session.halted).toBe(true);
  });

  test.each(['99', 'R', '0x3FF'])('there is no breakpoint at %s', (place) => {
    expect(() => breakpointsNamed(place, sessionOf(LOOP).program)).toThrow(place);
  });

  test('a line is low if either side pulls it low, and only changes are told', () => {
    const session = sessionOf('PROGRAM P; BEGIN PORT1 := 16_0F; PORT1 := 16_0F END.');
    const levels = [];
    session.observe({ level: (_pin, level) => levels.push(level) });
    session.drive(session.chip.pin('P1'), 0x7e);
    session.runTo(100);
    expect(levels).toEqual([0x7e, 0x0e]);
  });

  test('the monitored core runs as the plain one does', () => {
    const session = sessionOf(readFileSync('examples/dimmer.pas', 'utf8'));
    const writes = [];
    session.observe({ write: (_pin, value, cycle) => writes.push([value, cycle]) });
    session.runTo(30_000);
    const plain = runImage(session.program.image, session.program.target, 30_000, []);
    expect(writes.length).toBeGreaterThan(10);
    expect([writes, session.chip.report(), session.chip.ram]).toEqual([
      plain.writes.map(({ value, cycle }) => [value, cycle]),
      plain.state,
      plain.ram,
    ]);
  });
});

describe('variables', () => {
  test('are shown by type, in every memory', () => {
    const session = sessionOf(`PROGRAM P;
      VAR C[2] : CHAR; B[32] : BOOLEAN[3]; X[5, XRAM] : INTEGER; A[33] : ARRAY[4..6] OF INTEGER;
        K[0, ROM] : ARRAY[0..1] OF CHAR;
      VALUE K = ('a', CR);
      BEGIN C := K[0]; B := TRUE; X := 200; A[5] := 7 END.`);
    session.runTo(1000);
    expect(valuesIn(session)).toEqual({
      C: "'a'",
      B: 'TRUE',
      X: '200',
      A: '(?, 7, ?)',
      K: "('a', CHR(13))",
    });
  });

  test('a register variable is read in the bank where it is used', () => {
    const session = sessionOf(`PROGRAM P; VAR X[2] : INTEGER;
      PROCEDURE Q; VAR Y[2] : INTEGER; BEGIN SELECT(REG_BANK1); Y := 9; SELECT(REG_BANK0) END;
      BEGIN X := 5; Q END.`);
    session.runTo(1000);
    expect(valuesIn(session)).toEqual({ X: '5', 'Q.Y': '9' });
  });
});

describe('hazards', () => {
  const nested = (depth) => `PROGRAM P; VAR N[2] : INTEGER;
    PROCEDURE Q; BEGIN DECREMENT(N); IF N <> 0 THEN Q END;
    BEGIN N := ${depth}; Q; N := ${depth}; Q END.`;

  test('eight frames fit, and the ninth wraps', () => {
    expect(hazardsOf(sessionOf(nested(8)))).toEqual([]);
    expect(hazardsOf(sessionOf(nested(9)))).toEqual([
      'stack-overflow: the stack wraps: a call with all 8 levels in use',
      'stack-underflow: the stack wraps: a return with no level in use',
    ]);
  });

  test('an interrupt takes a level', () => {
    const session = sessionOf(`PROGRAM P; VAR N[2] : INTEGER;
      PROCEDURE EXTERN_INT; BEGIN DISABLE(EXTERN_INT) END;
      PROCEDURE Q; BEGIN DECREMENT(N); IF N <> 0 THEN Q ELSE ENABLE(EXTERN_INT) END;
      BEGIN N := 8; Q END.`);
    session.drive(session.chip.pin('INT'), 0);
    expect(hazardsOf(session)[0]).toContain('an interrupt with all 8 levels');
  });

  test('a program that resets its stack pointer leaks no frames', () => {
    const leaving = (reset) =>
      sessionOf(`PROGRAM P; LABEL 1; PROCEDURE Q; BEGIN GOTO 1 END; BEGIN 1: ${reset}; Q END.`);
    expect(hazardsOf(leaving('PSW := 0'))).toEqual([]);
    expect(hazardsOf(leaving(''))).toHaveLength(1);
  });

  const using = (statements) =>
    sessionOf(`PROGRAM P; VAR X[2], Y[3], M[32] : INTEGER; B[33] : BOOLEAN[5]; A[40] : ARRAY[1..4] OF INTEGER;
      BEGIN ${statements} END.`);

  test.each([
    ['PORT1 := X', 'X (RAM 2)'],
    ['Y := M', 'M (RAM 32)'],
    ['INCREMENT(X)', 'X (RAM 2)'],
    ['IF M = 77 THEN PORT1 := 0', 'M (RAM 32)'],
    ['DELAY(X)', 'X (RAM 2)'],
    ['COMPLEMENT(B)', 'B (RAM 33)'],
    ['A[1] := 0; FOR X := 1 TO 4 DO PORT1 := A[X]', 'A[2] (RAM 41)'],
  ])('%s reads what was never written', (statements, what) => {
    expect(hazardsOf(using(statements))).toEqual([
      `unwritten-ram: reads ${what}, which was never written`,
    ]);
  });

  test.each([
    'X := 0; PORT1 := X',
    'B := TRUE; IF B THEN PORT1 := 1',
    'B := T0',
    'ACCUMULATOR := 1; INLINE(16_2A); PORT1 := X',
  ])('%s does not', (statements) => expect(hazardsOf(using(statements))).toEqual([]));

  test('an EXTERNAL procedure without code is unplaced ROM, which is blamed on its call', () => {
    const session = sessionOf('PROGRAM P; PROCEDURE E; EXTERNAL[8];\nBEGIN\nE END.');
    expect(hazardsOf(session, 30)).toEqual(['unplaced-rom: runs into unplaced ROM at 0x009']);
    expect(session.program.debug.map.at(session.hazards[0].address).line).toBe(3);
  });

  test.each([
    [[0x00, 0x01, 0x04, 0x01], 'undefined-opcode: undefined opcode 0x01 at 0x001'],
    [[0x00, 0x23], 'unplaced-rom: runs into unplaced ROM at 0x002'],
    [[], 'unplaced-rom: runs into unplaced ROM at 0x000'],
  ])('the bytes %j give one report', (bytes, report) => {
    expect(hazardsOf(new Session(bareProgram(new Map(bytes.entries()), targetFrom({}))))).toEqual([
      report,
    ]);
  });

  describe('the corpus', () => {
    test('raises no false alarm', () => {
      for (const { name, source } of corpus())
        expect([name, hazardsOf(sessionOf(source))]).toEqual([name, []]);
    });
  });
});

test('a profile accounts for every cycle', () => {
  const session = sessionOf(`PROGRAM P;
    PROCEDURE Q; BEGIN PORT1 := 1 END;
    PROCEDURE EXTERN_INT; BEGIN Q; DISABLE(EXTERN_INT) END;
    BEGIN ENABLE(EXTERN_INT); Q;
    IF NOT T0 THEN
      Q
    END.`);
  const profiler = new Profiler(session);
  session.drive(session.chip.pin('INT'), 0);
  session.runTo(1000);
  const { procedures, handlers, addresses, lines, neverRun } = profiler.profile();
  // Q is MOV, OUTL and RET at two cycles each. The handler is CALL, DIS and RETR.
  expect(procedures).toContainEqual({ name: 'Q', calls: 2, cycles: 12 });
  expect(procedures).toContainEqual({ name: 'EXTERN_INT', calls: 1, cycles: 5 });
  expect(lines[0]).toEqual({ line: 2, cycles: 12 });
  // The entry and the jump at the vector take two cycles each.
  expect(handlers).toEqual([
    { interrupt: 'external', entries: 1, longest: 2 + 2 + 5 + 6, longestAt: 5 },
  ]);
  expect(addresses.reduce((sum, { cycles }) => sum + cycles, 2)).toBe(session.cycles);
  expect(neverRun).toEqual([6]);
});
