// The size and the cycles of optimised code.
import { requestFrom } from '../../src/compiler/request.ts';
import { corpus, readCorpus } from '../../test/support/corpus.ts';
import { hasManual, readManual } from '../../test/support/manual.ts';
import { build, powerUp } from '../../test/support/programs.ts';
import { geometricMean } from './measure.js';

const OPTIMISE = { optimise: true };
const EXTENSIONS = ['arithmetic', 'control', 'word', 'auto'];
/** A program that waits for a time would hide any change in the speed of its code. */
const WAITS = /\b(DELAY|TIMER|COUNTER)\b/;

function cyclesToLastWrite(compilation, { reads, writes }) {
  const chip = powerUp(compilation, { reads });
  while (chip.writes.length < writes.length) {
    if (chip.runTo(chip.cycles + 1000) || chip.cycles > 10_000_000) break;
  }
  return chip.writes[writes.length - 1][2];
}

function* stopwatchSizes() {
  const stopwatch = readManual('programs/stopwatch-7218.pas');
  yield ['stopwatch, plain', `${build(stopwatch).image.size} bytes`, '164'];
  yield ['stopwatch with -O', `${build(stopwatch, OPTIMISE).image.size} bytes`, 'at most 125'];
}

export function* sizes() {
  if (hasManual) yield* stopwatchSizes();
  else yield ['the stopwatch', 'skipped: needs the manual', ''];

  for (const name of ['thermometer', 'alarm-clock']) {
    const request = requestFrom({ ...OPTIMISE, extensions: EXTENSIONS });
    yield [
      `${name} with -O`,
      `${build(readCorpus(`firmware/${name}.pas`), request).image.size} bytes`,
      '',
    ];
  }

  const programs = corpus().map((program) => ({
    ...program,
    plain: build(program.source),
    small: build(program.source, OPTIMISE),
  }));
  const total = (sizeOf) => programs.reduce((sum, program) => sum + sizeOf(program), 0);
  const plain = total((program) => program.plain.image.size) / total(({ baseline }) => baseline);
  yield ['corpus, plain, total over baseline', plain.toFixed(3), 'at most 1.05'];
  const ratios = programs.map(({ small, baseline }) => small.image.size / baseline);
  yield [
    'corpus with -O over baseline, geometric mean',
    geometricMean(ratios).toFixed(3),
    'at most 0.80',
  ];
  yield ['  worst program', Math.max(...ratios).toFixed(3), 'at most 1'];

  const slowdowns = programs
    .filter(({ source }) => !WAITS.test(source.replace(/\(\*.*?\*\)/gs, '')))
    .flatMap(({ plain, small, runs }) =>
      runs
        .filter(({ writes }) => writes.length > 0)
        .map((run) => cyclesToLastWrite(small, run) / cyclesToLastWrite(plain, run)),
    );
  yield [
    `cycles with -O over without, geometric mean of ${slowdowns.length} runs`,
    geometricMean(slowdowns).toFixed(3),
    'at most 1.05',
  ];
  yield ['  worst run', Math.max(...slowdowns).toFixed(3), ''];
}
