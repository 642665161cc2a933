// The speed of the compiler, the emulator and the fuzzer.
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { corpusPath } from '../../test/support/corpus.ts';
import { hasManual, manualPath, readManual } from '../../test/support/manual.ts';
import { build } from '../../test/support/programs.ts';
import {
  execute,
  median,
  milliseconds,
  pas48,
  peakMegabytes,
  temporary,
  wholeProcess,
} from './measure.js';

const STOPWATCH = 'programs/stopwatch-7218.pas';
const shown = (time) => `${time.toFixed(time < 10 ? 1 : 0)} ms`;

function* stopwatchSpeed(output) {
  const hasSdcc = spawnSync('sdcc', ['--version']).status === 0;
  const [node, own, sdcc] = wholeProcess(
    [
      [process.execPath, '-e', '0'],
      pas48('build', manualPath(STOPWATCH), '-o', output),
      ...(hasSdcc ? [['sdcc', resolve('scripts/bench/counter.c')]] : []),
    ],
    21,
  );
  yield ['node -e 0', shown(node), ''];
  yield [
    'pas48 build of the stopwatch',
    `${shown(own)}, ${(own / node).toFixed(2)} times node`,
    'at most 2.5 times',
  ];
  yield ['sdcc on a like C program', hasSdcc ? shown(sdcc) : 'sdcc is not installed', ''];

  const source = readManual(STOPWATCH);
  const times = Array.from({ length: 1500 }, () => milliseconds(() => build(source)));
  yield ['the same compile in a warm process', shown(median(times.slice(1000))), 'at most 5 ms'];
}

export function* compilerSpeed() {
  const output = temporary('out.hex');
  if (hasManual) yield* stopwatchSpeed(output);
  else yield ['the stopwatch', 'skipped: needs the manual', ''];

  const large = pas48('build', '-O', resolve(corpusPath('monitor.pas')), '-o', output);
  const [time] = wholeProcess([large], 7);
  yield [
    'a 1 KB program with -O',
    `${shown(time)}, ${peakMegabytes(large).toFixed(0)} MB`,
    'under 1 s and 200 MB',
  ];
}

/** The constants differ with `salt`, so that little is answered from the selector's cache. */
function sourceOf(procedures, salt) {
  const names = Array.from({ length: procedures }, (_, index) => `P${index}`);
  const bodies = names.map((name, index) => {
    const constant = (factor) => ((salt * 97 + index) * factor) % 251;
    return `PROCEDURE ${name}; BEGIN
      X := PORT1 + ${constant(3)} XOR Y;
      IF X > ${constant(5)} THEN T[${index % 8}] := X SHR 2 ELSE Y := Y - ${constant(7)};
      FOR I := ${1 + (constant(11) % 8)} DOWNTO 1 DO BUS := T[I] AND ${constant(13)} END;`;
  });
  return `(*$R+*) PROGRAM SCALE; VAR X[2], Y[3], I[4]: INTEGER; T[32]: ARRAY[0..8] OF INTEGER;
    ${bodies.join('\n')} BEGIN ${names.join(';\n')} END.`;
}

function heapUsed() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/** Measured as the results are let go, since caches and compiled code change while they are made. */
function heapKeptBy(make) {
  const COPIES = 20;
  const kept = Array.from({ length: COPIES }, make);
  const withResults = heapUsed();
  kept.length = 0;
  return (withResults - heapUsed()) / COPIES;
}

export function* scaling() {
  const SMALL = 4;
  for (const [name, request] of Object.entries({ plain: {}, 'with -O': { optimise: true } })) {
    const rounds = Array.from({ length: 40 }, (_, salt) =>
      [SMALL, 10 * SMALL].map((size) =>
        milliseconds(() => build(sourceOf(size, salt + size), request)),
      ),
    ).slice(15);
    const [small, large] = [0, 1].map((index) => median(rounds.map((round) => round[index])));
    const [little, much] = [SMALL, 10 * SMALL].map((size) =>
      heapKeptBy(() => build(sourceOf(size, size), request)),
    );
    const growth = `${(large / small).toFixed(1)} times the time, ${(much / little).toFixed(1)} the memory`;
    yield [`ten times the source, ${name}`, growth, 'about 12 at most'];
  }
}

export function* emulatorSpeed() {
  const CYCLES = 300_000_000;
  const file = temporary(
    'busy.pas',
    `PROGRAM BUSY;
    VAR I[2], SUM[3], SAVED[7], TICKS[40]: INTEGER;
      T[32]: ARRAY[1..8] OF INTEGER;
    PROCEDURE TIMER_INT; BEGIN SELECT(REG_BANK1);
      SAVED := ACCUMULATOR; INCREMENT(TICKS); ACCUMULATOR := SAVED END;
    PROCEDURE MIX; BEGIN
      IF SUM BIT 0 THEN SUM := SUM SHR 1 XOR 184 ELSE SUM := SUM + I;
      T[I] := SUM XOR PORT1 END;
    BEGIN SUM := 1; TICKS := 0; TIMER := 0;
    START(TIMER); ENABLE(TIMER_INT);
    WHILE TRUE DO FOR I := 8 DOWNTO 1 DO MIX END.`,
  );
  const [time] = wholeProcess([pas48('run', file, '--cycles', String(CYCLES))], 3);
  yield [
    'emulator, pas48 run',
    `${(CYCLES / time / 1000).toFixed(0)} million cycles a second`,
    'at least 60',
  ];
}

export function* fuzzerSpeed() {
  const { programs, seconds, meanBytes } = JSON.parse(
    execute(pas48('fuzz', '--seed', '1', '--runs', '10000', '--json')).stdout,
  );
  yield [
    'fuzzer, on all cores',
    `${(programs / seconds).toFixed(0)} programs a second`,
    'at least 100 on two',
  ];
  yield ['  mean size', `${Math.round(meanBytes)} bytes`, 'at least 200'];
}
