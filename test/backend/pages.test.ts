// Code and tables at every offset of a page.
import { describeLevels } from '../support/levels.js';
import { attempt, errorsOf, execute, powerUp, valuesWritten } from '../support/programs.js';

const OFFSETS = Array.from({ length: 256 }, (_, offset) => offset);

const SLIDES = {
  'loops and conditions': {
    source: (origin) => `PROGRAM P; VAR I[2], N[3]: INTEGER; BEGIN N := BUS; ${origin}
      FOR I := N DOWNTO 1 DO BUS := I;
      WHILE N <> 0 DO BEGIN IF N BIT 0 THEN BUS := 1 SHL N; DECREMENT(N) END;
      FLAG1 := T1;
      REPEAT INCREMENT(N); COMPLEMENT(FLAG1) UNTIL FLAG1 AND INT;
      IF NOT TIMER_FLAG THEN BUS := N END.`,
    writes: [3, 2, 1, 8, 2, 2],
  },
  CASE: {
    source: (origin) => `PROGRAM P; VAR I[2]: INTEGER; BEGIN ${origin}
      FOR I := 2 TO 8 DO CASE I OF 2, 7: BUS := 20; 3: BUS := I; 5: BUS := 50; 6: BUS := 60; 8: END END.`,
    writes: [20, 3, 50, 60, 20],
  },
  'local ROM tables': {
    source: (origin) => `PROGRAM P; VAR I[2]: INTEGER; ${origin}
      PROCEDURE OUTER;
        VAR T[,ROM], U[,ROM]: ARRAY[1..4] OF INTEGER;
        VALUE T = (11, 12, 13, 14); U = (21, 22, 23, 24);
        PROCEDURE INNER; BEGIN BUS := U[I] END;
        BEGIN FOR I := 1 TO 4 DO BEGIN BUS := T[I]; INNER END END;
      BEGIN OUTER END.`,
    writes: [11, 21, 12, 22, 13, 23, 14, 24],
  },
  'a ROM table with an address, in the way of the code': {
    source: (origin) => `PROGRAM P; VAR I[2]: INTEGER;
      ${origin} PROCEDURE BEFORE; BEGIN BUS := 1 END;
      PROCEDURE SHOW;
        VAR T[16,ROM]: ARRAY[0..2] OF INTEGER;
        VALUE T = (7, 8, 9);
        BEGIN FOR I := 0 TO 2 DO BUS := T[I]; BEFORE END;
      BEGIN BEFORE; SHOW END.`,
    writes: [1, 7, 8, 9, 1],
  },
  'code that meets the global tables': {
    page: 2,
    source: (origin) => `PROGRAM P; VAR I[2]: INTEGER; T[2,ROM]: ARRAY[0..2] OF INTEGER;
      VALUE T = (7, 8, 9);
      BEGIN ${origin} FOR I := 0 TO 2 DO IF I <> 1 THEN BUS := T[I] ELSE BUS := T[I] + 10 END.`,
    writes: [7, 18, 9],
  },
};

const originAt = (page, offset) => `(*$O${page * 256 + offset}*)`;
const READS = { BUS: [3] };

describeLevels('at each of the 256 offsets of a page', (request) => {
  test.each(Object.entries(SLIDES))('%s', (_name, { source, writes, page = 1 }) => {
    for (const offset of OFFSETS) {
      const chip = execute(source(originAt(page, offset)), { request, reads: READS });
      expect([offset, valuesWritten(chip)]).toEqual([offset, writes]);
    }
  });

  test('DELAY keeps its time, and an empty FOR its cycles per pass', () => {
    for (const offset of OFFSETS) {
      const source = `(*$M6000000*) PROGRAM P; VAR I[2], N[3]: INTEGER; BEGIN N := BUS; ${originAt(1, offset)}
        PORT1 := N; DELAY(N); PORT1 := PORT1 OR 1; FOR I := 200 DOWNTO 1 DO; PORT1 := PORT1 OR 1 END.`;
      const [start, delayed, counted] = execute(source, {
        request,
        reads: { BUS: [20] },
      }).writes.map(([, , cycle]) => cycle);
      expect(Math.abs(delayed - start - 20 * 400)).toBeLessThanOrEqual(20 / 2 + 12);
      expect(Math.abs(counted - delayed - 200 * 2)).toBeLessThanOrEqual(12);
    }
  });
});

test.each(['loops and conditions', 'CASE', 'local ROM tables'])(
  'under B-, %s: right or refused',
  (name) => {
    const { source, writes } = SLIDES[name];
    const refusals = OFFSETS.slice(176).flatMap((offset) => {
      const compilation = attempt(source(originAt(1, offset)), { options: 'B-' });
      if (!compilation.image) return errorsOf(compilation);
      const chip = powerUp(compilation, { reads: READS });
      chip.runTo(10_000);
      expect(valuesWritten(chip)).toEqual(writes);
      return [];
    });
    expect(refusals.length).toBeGreaterThan(0);
    for (const message of refusals) expect(message).toMatch(/^PAGE BOUNDARY ERROR/);
  },
);
