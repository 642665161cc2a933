// What -O must keep where features meet: loops and handlers, tables and origins, flags and a master.
import { routinesOf } from '../../semantics/ir/blocks.js';
import { targetFrom } from '../../src/compiler/request.js';
import { targetFor } from '../../src/machine/target.js';
import { powerUp, valuesWritten } from '../support/programs.js';
import { edited, tablesWith } from '../support/tables.js';
import { both, outcomesOfInterrupt } from './support.js';

function run(compilation) {
  const chip = powerUp(compilation);
  chip.runTo(100_000);
  return chip;
}

const written = (compilation) => valuesWritten(run(compilation));
const padding = (count) =>
  Array.from({ length: count }, (_, index) => `PORT2 := ${((index * 7) % 251) + 2};`).join(' ');

describe('a counted loop', () => {
  test.each(['I[2]', 'I[40]'])('shows %s to a handler that only its body lets in', (control) => {
    const source = `PROGRAM T; VAR ${control}: INTEGER;
      PROCEDURE TIMER_INT; BEGIN PORT1 := I; FLAG1 := TRUE END;
      BEGIN
        START(TIMER);
        FOR I := 0 TO 4 DO BEGIN
          FLAG1 := FALSE; ENABLE(TIMER_INT); REPEAT UNTIL FLAG1; DISABLE(TIMER_INT)
        END
      END.`;
    for (const one of both(source)) expect(written(one)).toEqual([0, 1, 2, 3, 4]);
  });

  test.each(['N[3]', 'N[40]'])('ends at the %s that a handler has lowered', (final) => {
    const source = `PROGRAM T; VAR I[2], ${final}: INTEGER;
      PROCEDURE TIMER_INT; BEGIN N := 3; FLAG1 := TRUE END;
      BEGIN
        N := 6; FLAG1 := FALSE; TIMER := 250; START(TIMER); ENABLE(TIMER_INT);
        FOR I := 0 TO N DO BEGIN REPEAT UNTIL FLAG1; PORT1 := 1 END
      END.`;
    for (const one of both(source)) expect(written(one)).toEqual([1, 1, 1, 1]);
  });

  test("leaves an index in the other bank's register alone", () => {
    const source = `PROGRAM T; VAR I[2]: INTEGER; A[40]: ARRAY[0..2] OF INTEGER;
      BEGIN
        A[0] := 1; A[1] := 2; A[2] := 3;
        SELECT(REG_BANK1); I := 2; SELECT(REG_BANK0);
        FOR I := 0 TO 1 DO BEGIN
          PORT1 := A[I]; SELECT(REG_BANK1); PORT1 := A[I]; SELECT(REG_BANK0)
        END
      END.`;
    for (const one of both(source)) expect(written(one)).toEqual([1, 3, 2, 3]);
  });
});

test('the table of an outer procedure does not push an inner one off its origin', () => {
  const source = `PROGRAM T; VAR I[2]: INTEGER;
    PROCEDURE OUTER;
      VAR CODES[,ROM]: ARRAY[0..3] OF INTEGER; VALUE CODES = (1, 2, 3, 4);
      (*$O64*) PROCEDURE INNER; BEGIN PORT1 := CODES[I] END;
    BEGIN INNER; INCREMENT(I); INNER END;
    BEGIN I := PORT2 AND 1; OUTER END.`;
  for (const one of both(source)) {
    const { label } = routinesOf(one.ir).find(({ name }) => name === 'INNER');
    expect(one.layout.labels.get(label)).toBe(64);
    expect(written(one)).toEqual([2, 3]);
  }
});

test.each([76, 77])(
  'a table read in INLINE stays in the page of its label, beside %i other statements',
  (count) => {
    const source = `PROGRAM T; LABEL 10, 20; VAR I[2]: INTEGER;
      PROCEDURE LOOK;
      BEGIN
        ACCUMULATOR := I + ADDR_WORD 10; INLINE(16_A3); PORT1 := ACCUMULATOR; GOTO 20;
        10: INLINE(11, 22, 33, 44);
        20:
      END;
      BEGIN FOR I := 0 TO 3 DO LOOK; ${padding(count)} END.`;
    for (const one of both(source)) expect(written(one).slice(0, 4)).toEqual([11, 22, 33, 44]);
  },
);

test('the master of a UPI sets FLAG1, and sees FLAG0', () => {
  const source = `PROGRAM T;
    BEGIN
      WHILE TRUE DO BEGIN
        FLAG0 := FALSE; FLAG1 := FALSE;
        REPEAT UNTIL IBF;
        FLAG0 := TRUE;
        IF FLAG1 THEN PORT1 := DBB ELSE PORT2 := DBB
      END
    END.`;
  for (const one of both(source, { target: targetFrom({ chip: '8042' }) })) {
    const chip = powerUp(one);
    const send = (DBB, A0) => {
      chip.runTo(chip.cycles + 50);
      for (const [pin, level] of Object.entries({ DBB, A0, WR: 0 }))
        chip.levels[chip.pin(pin)] = level;
      const busy = Array.from({ length: 20 }, () => (chip.step(), chip.get('F0')));
      chip.levels[chip.pin('WR')] = 1;
      return [busy.includes(1), busy.at(-1)];
    };
    expect(send(5, 1)).toEqual([true, 0]);
    expect(send(6, 0)).toEqual([true, 0]);
    expect(chip.writes.map(([port, value]) => [port, value])).toEqual([
      ['P1', 5],
      ['P2', 6],
    ]);
  }
});

test.each([70, 90])(
  'busy waits that read a table keep their cycles per pass, %i statements apart',
  (count) => {
    const wait = 'PORT1 := 1; FOR I := 1 TO LIMITS[J] DO; PORT1 := 2;';
    const source = `PROGRAM T; VAR I[2], J[3]: INTEGER;
      PROCEDURE P;
        VAR LIMITS[,ROM]: ARRAY[0..1] OF INTEGER; VALUE LIMITS = (100, 200);
      BEGIN ${wait} ${padding(count)} ${wait} END;
      BEGIN J := PORT2 AND 1; P END.`;
    const [plain, small] = both(source).map((one) => {
      const marks = run(one).writes.filter(([port]) => port === 'P1');
      return [0, 2].map((start) => Math.round((marks[start + 1][2] - marks[start][2]) / 200));
    });
    expect(small).toEqual(plain);
  },
);

test.each([
  ['registers', 'READY[2]: BOOLEAN; DATA[3]', ''],
  ['cells', 'READY[40]: BOOLEAN; DATA[41]', 'SELECT(REG_BANK1);'],
])('%s that a handler changes are read in the order of the source', (_, variables, opening) => {
  // READY is never set while DATA is 5, but it would seem so if DATA were read first.
  const source = `PROGRAM T; VAR ${variables}, SAVE[7]: INTEGER;
    PROCEDURE EXTERN_INT;
    BEGIN
      ${opening} SAVE := ACCUMULATOR; DISABLE(EXTERN_INT); DATA := 9; READY := TRUE;
      ACCUMULATOR := SAVE
    END;
    BEGIN
      READY := FALSE; DATA := 5; ENABLE(EXTERN_INT);
      IF READY AND NOT(DATA <> 5) THEN PORT1 := 1 ELSE PORT1 := 2
    END.`;
  for (const one of both(source)) expect(outcomesOfInterrupt(one)).toEqual(['P1=2']);
});

test('a store that its own rule reads back is not dead', () => {
  const rule = 'set(ram(R{i}), A) => MOV @R{i},#{0}; ORL A,@R{i}; MOV @R{i},A';
  const stores = /^set\(ram\((a|R\{i\})\), [xA]\).*\n/gm;
  const files = edited('selection/moves.isa', stores, (_, address) =>
    address === 'a' ? '' : `${rule}\n`,
  );
  const source = `PROGRAM T; VAR M[40]: INTEGER;
    BEGIN M := 200; PORT1 := M; M := BUS AND 1; PORT1 := M END.`;
  const request = {
    target: targetFor(tablesWith(files)),
    optimiser: { skip: ['value-propagation'] },
  };
  for (const one of both(source, request)) expect(written(one)).toEqual([200, 1]);
});

test('a load that was dead, and gets a use, keeps the store that it reads', () => {
  const source = `PROGRAM T; VAR I[52], M[43]: INTEGER;
    BEGIN M := 0; FOR I := 0 DOWNTO 0 DO ACCUMULATOR := M; I := M END.`;
  for (const one of both(source)) expect(run(one).ram[52]).toBe(0);
});

test('a branch to a jump beyond an origin does not cost the program its optimisation', () => {
  const source = `PROGRAM T; VAR N[20]: INTEGER; B[61]: BOOLEAN[6];
    PROCEDURE EXTERN_INT; BEGIN IF B THEN PORT1 := 0 ELSE (*$O+*) BEGIN END; PORT1 := N END;
    BEGIN ENABLE(EXTERN_INT, COUNT_INT); DISABLE(EXTERN_INT, COUNT_INT) END.`;
  const [plain, small] = both(source);
  expect(small.problems).toEqual(plain.problems);
});

test('a short jump that shrinks onto the end of a page may push INLINE code along', () => {
  // The jump in INLINE spells page 1, so P must stay where it is.
  const source = `PROGRAM T; LABEL 10; VAR X[2]: INTEGER;
    PROCEDURE FILL; BEGIN ${'X := 1; '.repeat(120)} END;
    PROCEDURE P;
    BEGIN
      X := 1; X := 2; PORT1 := ORD INT; INLINE(16_24, ADDR_WORD 10); PORT1 := 9;
      10: PORT1 := X
    END;
    BEGIN FILL; P END.`;
  const [plain, small] = both(source);
  expect(small.problems).toEqual(plain.problems);
  expect(small.image.size).toBeLessThan(plain.image.size);
  expect(written(small)).toEqual([1, 2]);
});

test('a CASE that is never reached leaves no table behind in code that keeps its place', () => {
  const source = `PROGRAM T; LABEL 10; VAR X[2]: INTEGER;
    PROCEDURE FILL; BEGIN ${'X := 1; '.repeat(125)} END;
    BEGIN
      FILL; X := 1;
      IF X = 0 THEN CASE PORT2 AND 3 OF 0: PORT1 := 4; 1: PORT1 := 5; 2, 3: INLINE(0) END;
      INLINE(16_24, ADDR_WORD 10); PORT1 := 9;
      10: PORT1 := 2
    END.`;
  const [plain, small] = both(source);
  expect(small.problems).toEqual(plain.problems);
  expect(written(small)).toEqual([2]);
});
