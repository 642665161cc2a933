// The times that -O must keep: those of DELAY, and the cycles per pass of a busy wait.
import { powerUp } from '../support/programs.js';
import { both, codeOf } from './support.js';

const program = (declarations, body) => `PROGRAM P; ${declarations} BEGIN ${body} END.`;

const gaps = (compilation) => {
  const chip = powerUp(compilation);
  chip.runTo(1_000_000);
  return chip.writes.slice(1).map(([, , cycle], index) => cycle - chip.writes[index][2]);
};
const PULSE = 'PORT1 := PORT1 AND 1';

test('a shared DELAY takes its time', () => {
  const times = [1, 7, 200, 7];
  const source = program(
    '',
    `${PULSE}; ${times.map((time) => `DELAY(${time}); ${PULSE}`).join(';')}`,
  );
  const [plain, small] = both(source);
  expect(codeOf(small).match(/timed/g)).toHaveLength(1);
  gaps(small).forEach((gap, index) =>
    expect(Math.abs(gap - gaps(plain)[index])).toBeLessThanOrEqual(4),
  );
});

test.each([
  'FOR I := 1 TO # DO',
  'FOR I := 1 TO # DO FOR M := 0 TO 3 DO',
  'FOR I := 1 TO # DO FOR M := 1 TO R DO',
  'FOR I := 1 TO # DO FOR M := N TO 127 DO',
])('%s keeps its cycles per pass', (loop) => {
  const passes = (n) => `${loop.replace('#', n)}; ${PULSE}`;
  const source = program(
    'VAR I[2], N[3], M[40], R[0, ROM]: INTEGER; VALUE R = 5;',
    `N := 120; ${PULSE}; ${passes(10)}; ${passes(110)}`,
  );
  const [plain, small] = both(source).map(gaps);
  expect(small[1] - small[0]).toBe(plain[1] - plain[0]);
});

test('also where an origin parts the loop', () => {
  const gapsFor = (passes) => {
    const body = `${PULSE}; FOR I := 1 TO ${passes} DO (*$O64*) FOR J := 1 TO 9 DO; ${PULSE}`;
    return both(program('VAR I[2], J[3]: INTEGER;', body)).flatMap(gaps);
  };
  const [few, many] = [gapsFor(10), gapsFor(50)];
  expect(many[1] - few[1]).toBe(many[0] - few[0]);
});
