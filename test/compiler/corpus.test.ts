import { corpus } from '../support/corpus.js';
import { build, expectRun } from '../support/programs.js';

describe('the corpus', () => {
  const programs = corpus();

  test.each(programs)('$name makes its writes, from RAM full of noise', ({ source, runs }) => {
    const compilation = build(source, { columns: undefined });
    expect(compilation.problems).toEqual([]);
    for (const run of runs) for (const noise of [1, 77]) expectRun(compilation, run, noise);
  });

  test('takes at most 1.05 of the baseline bytes', () => {
    const total = (sizeOf) => programs.reduce((sum, program) => sum + sizeOf(program), 0);
    const placed = total(({ source }) => build(source).image.size);
    expect(placed / total(({ baseline }) => baseline)).toBeLessThanOrEqual(1.05);
  });
});
