import { describeLevels } from '../support/levels.js';
import { build, execute, powerUp, valuesWritten } from '../support/programs.js';

const EDGES = [0, 1, 2, 254, 255];
const PAIRS = EDGES.flatMap((first) => EDGES.map((last) => [first, last]));

function passes(first, direction, last) {
  const step = direction === 'TO' ? 1 : -1;
  const length = Math.max(0, (last - first) * step + 1);
  return Array.from({ length }, (_, index) => first + step * index);
}

describeLevels('FOR', (request) => {
  const cases = ['TO', 'DOWNTO'].flatMap((direction) =>
    ['2', '40', '9,XRAM'].map((place) => [direction, place]),
  );

  test.each(cases)(
    '%s on its edge bounds, with the control variable at [%s]',
    (direction, place) => {
      const loop = (first, last) => `FOR I := ${first} ${direction} ${last} DO PORT1 := I`;
      for (const [first, last] of PAIRS) {
        const source = `PROGRAM P; VAR I[${place}], A[3], B[41]: INTEGER; BEGIN A := BUS; B := BUS;
        ${[loop(first, last), loop('A', last), loop(first, 'B'), loop('A', 'B')].join('; PORT1 := 77; ')} END.`;
        const chip = execute(source, { request, reads: { BUS: [first, last] } });
        const once = passes(first, direction, last);
        expect(valuesWritten(chip)).toEqual([...once, 77, ...once, 77, ...once, 77, ...once]);
      }
    },
  );

  test('keeps its control variable after a GOTO out', () => {
    const source = `PROGRAM P; LABEL 1; VAR I[2]: INTEGER; BEGIN
      FOR I := 9 DOWNTO 1 DO IF I = 4 THEN GOTO 1; I := 0; 1: BUS := I END.`;
    expect(valuesWritten(execute(source, { request }))).toEqual([4]);
  });
});

describeLevels('DELAY', (request) => {
  test.each([1_000_000, 1_843_200, 3_579_545, 5_990_400, 7_372_800, 11_000_000])(
    'at %i Hz',
    (hertz) => {
      for (const milliseconds of [0, 1, 2, 100, 255]) {
        for (const argument of ['N', milliseconds]) {
          const source = `(*$M${hertz}*) PROGRAM P; VAR N[2]: INTEGER;
          BEGIN N := BUS; PORT1 := N; DELAY(${argument}); PORT2 := PORT2 OR 1 END.`;
          const [[, , before], [, , after]] = execute(source, {
            request,
            reads: { BUS: [milliseconds] },
          }).writes;
          const lastWrite = 2;
          const error = after - lastWrite - before - (milliseconds * hertz) / 15_000;
          expect(Math.abs(error)).toBeLessThanOrEqual(milliseconds / 2 + 12);
        }
      }
    },
  );
});

describeLevels('CASE', (request) => {
  const range = (length, first = 0) => Array.from({ length }, (_, index) => first + index);
  const LABELS = {
    gaps: [3, 4, 9, 20],
    'far apart': [0, 1, 100, 101, 254, 255],
    'more than a page of arms': range(110, 70),
    'every third value': range(86).map((index) => 3 * index),
  };

  test.each(Object.entries(LABELS))('with %s', (_name, labels) => {
    const arms = labels.map((label) => `${label}: PORT1 := ${label ^ 0x55}`);
    const program = build(
      `(*$R+*) PROGRAM P; BEGIN CASE BUS OF ${arms.join(';\n')} END; PORT1 := 7 END.`,
      request,
    );
    for (let value = labels[0]; value <= labels.at(-1); value++) {
      const chip = powerUp(program, { reads: { BUS: [value] } });
      expect(chip.runTo(1000)).toBe(true);
      expect(valuesWritten(chip)).toEqual(labels.includes(value) ? [value ^ 0x55, 7] : [7]);
    }
  });
});
