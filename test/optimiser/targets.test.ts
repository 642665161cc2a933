import { corpus } from '../support/corpus.js';
import { describeWithManual, readManual } from '../support/manual.js';
import { expectRun, powerUp } from '../support/programs.js';
import { both } from './support.js';

describe('the corpus under -O', () => {
  const programs = corpus().map((program) => {
    const [plain, small] = both(program.source, { columns: undefined });
    return { ...program, plain, small };
  });

  test.each(programs)(
    '$name makes its writes in at most 1.05 of the cycles',
    ({ plain, small, runs }) => {
      for (const run of runs) {
        const lastWrite = (compilation) =>
          expectRun(compilation, run, 77).writes[run.writes.length - 1]?.[2] ?? 1;
        expect(lastWrite(small) / lastWrite(plain)).toBeLessThanOrEqual(1.05);
      }
    },
  );

  test('takes at most 0.80 of the baseline bytes, and no program more than its own', () => {
    const ratios = programs.map(({ small, baseline }) => small.image.size / baseline);
    expect(Math.max(...ratios)).toBeLessThanOrEqual(1);
    expect(ratios.reduce((a, b) => a * b) ** (1 / ratios.length)).toBeLessThanOrEqual(0.8);
  });
});

describeWithManual('the stopwatch under -O', () => {
  const [plain, small] = both(readManual('programs/stopwatch-7218.pas'));

  /** Presses the button a few times, each time between two ticks of the timer. */
  function writesOf(compilation) {
    const chip = powerUp(compilation);
    for (const ticks of [3, 130, 5, 2, 7]) {
      const frames = chip.writes.length + ticks * 11;
      const limit = chip.cycles + ticks * 4400;
      while (chip.writes.length < frames && chip.cycles < limit) chip.runTo(chip.cycles + 500);
      for (const level of [0x7f, 0xff]) {
        chip.levels[chip.pin('P2')] = level;
        chip.runTo(chip.cycles + 400);
      }
    }
    return chip.writes.map(([port, value]) => [port, value]);
  }

  test('takes at most 125 bytes', () => expect(small.image.size).toBeLessThanOrEqual(125));

  test('shows the same times', () => {
    expect(writesOf(plain).length).toBeGreaterThan(130 * 11);
    expect(writesOf(small)).toEqual(writesOf(plain));
  });
});
