// What -O must keep where control does not come back as it left: a program may read and forge the
// frames of its stack, and may end anywhere.
import { build } from '../support/programs.js';
import { behaviour, both, interruptedAt, outcomesOfInterrupt, trace } from './support.js';

const program = (place, procedures, body) =>
  `PROGRAM P; LABEL 1; VAR X[${place}], LO[8], HI[9]: INTEGER; ${procedures} BEGIN ${body} END.`;
const handler = (body) => `PROCEDURE EXTERN_INT; BEGIN DISABLE(EXTERN_INT); ${body} END;`;
const RETURN_TO_1 = 'LO := ADDR_WORD 1; HI := ADDR_PAGE 1';

function expectWrites(source, writes) {
  for (const one of both(source)) expect(behaviour(one).writes).toEqual(writes);
}

/** Runs to the end, with INT pulled low from the first write on. */
function interruptedAfterWrite(compilation) {
  return trace(compilation, (chip) => {
    chip.levels[chip.pin('INT')] = Number(chip.writes.length === 0);
  });
}

describe.each([2, 40])('a variable at %i', (place) => {
  const STORES = 'X := 0; ENABLE(EXTERN_INT); X := 77; PORT1 := 1; PORT1 := 9; X := 33';

  test('has its value where a forged return leads', () => {
    const skip = `PROCEDURE SKIP; BEGIN X := 5; ${RETURN_TO_1} END;`;
    expectWrites(program(place, skip, 'SKIP; X := 77; 1: PORT1 := X'), ['P1=5']);
  });

  test.each([
    ['forges its return', RETURN_TO_1],
    ['jumps to the end', 'GOTO 1'],
    ['never returns', 'WHILE TRUE DO'],
  ])('keeps what it held when the interrupt came, if the handler %s', (_, body) => {
    for (const one of both(program(place, handler(body), `${STORES}; 1:`)))
      expect(interruptedAfterWrite(one).ram[place]).toBe(77);
  });

  test('likewise if the handler drops a frame', () => {
    const procedures = `${handler('PSW := PSW - 1')} PROCEDURE Q; BEGIN ${STORES} END;`;
    for (const one of both(program(place, procedures, 'Q; 1:')))
      expect(interruptedAfterWrite(one).ram[place]).toBe(77);
  });

  test('counts a loop as written, if a handler can leave that loop', () => {
    const body = 'ENABLE(EXTERN_INT); FOR X := 20 TO 24 DO BEGIN PORT1 := 1; PORT1 := 9 END; 1:';
    for (const one of both(program(place, handler(RETURN_TO_1), body)))
      expect(interruptedAfterWrite(one).ram[place]).toBe(20);
  });

  test.each([
    ['in a procedure', 'X := 20; HALT; X := 6; HALT; X := 77; HALT'],
    ['in a loop', 'FOR X := 20 TO 24 DO IF T0 THEN WHILE TRUE DO'],
    ['in a procedure that a loop calls', 'FOR X := 20 TO 24 DO HALT'],
  ])('has its value at an end %s', (_, body) => {
    const halt = 'PROCEDURE HALT; BEGIN PORT1 := BUS; IF T0 THEN WHILE TRUE DO END;';
    for (const one of both(program(place, halt, `${body}; 1:`)))
      expect(behaviour(one, {}, [place]).variables).toEqual([20]);
  });
});

describe('the flags in a frame', () => {
  const whileSet = (between) =>
    `FLAG0 := TRUE; CARRY := TRUE; ${between}; FLAG0 := FALSE; CARRY := FALSE; 1:`;

  test('are those of the call', () => {
    const show = 'PROCEDURE SHOW; BEGIN PORT1 := HI AND 16_A0 END;';
    expectWrites(program(2, show, whileSet('SHOW')), ['P1=160']);
    expectWrites(program(2, show, 'X := BUS SHL 4; SHOW; CARRY := FALSE; 1:'), ['P1=128']);
  });

  test('are those of the interrupted code', () => {
    const body = `ENABLE(EXTERN_INT); ${whileSet('PORT1 := 1; PORT1 := 9')}`;
    for (const one of both(program(2, handler('PORT2 := HI AND 16_A0'), body)))
      expect(interruptedAfterWrite(one).writes[1].slice(0, 2)).toEqual(['P2', 0xa0]);
  });

  test.each([
    ['FLAG0', '16_20'],
    ['CARRY', '16_80'],
  ])('give %s what a handler has put there', (flag, mask) => {
    const body = `${flag} := FALSE; ENABLE(EXTERN_INT); REPEAT UNTIL ${flag}; PORT1 := 1; 1:`;
    for (const one of both(program(2, handler(`HI := HI OR ${mask}`), body)))
      expect(interruptedAt(one, 20)).toEqual(['P1=1']);
  });
});

test('a forged return to address 0 starts the program with an empty stack', () => {
  const source = `PROGRAM P; VAR LO[10], HI[11]: INTEGER;
    PROCEDURE RESTART; BEGIN LO := 0; HI := 0 END;
    PROCEDURE Q; BEGIN RESTART; PORT2 := 9 END;
    BEGIN PORT1 := 1; Q END.`;
  for (const one of both(source)) {
    const { writes } = trace(one, (chip) => chip.writes.length === 4);
    expect(writes.map(([port]) => port)).toEqual(['P1', 'P1', 'P1', 'P1']);
  }
});

test('a program that starts itself again may do so with an interrupt enabled', () => {
  const source = `PROGRAM P; VAR X[2], Y[3], Z[4], N[40]: INTEGER; ${handler('N := BUS')}
    BEGIN
      X := 9; Y := 9; Z := 9; DISABLE(EXTERN_INT); PORT1 := X OR Y OR Z;
      IF FLAG1 THEN WHILE TRUE DO;
      FLAG1 := TRUE; ENABLE(EXTERN_INT); INLINE(16_04, 0)
    END.`;
  for (const one of both(source)) expect(outcomesOfInterrupt(one)).toEqual(['P1=9 P1=9']);
});

test('a variable on the stack puts no handler on calls that are made with interrupts off', () => {
  const source = `PROGRAM P; VAR V[22]: INTEGER; ${handler('')} PROCEDURE Q; BEGIN V := 1 END;
    BEGIN Q; Q; ENABLE(EXTERN_INT) END.`;
  expect(build(source).stack.frames).toBe(1);
});
