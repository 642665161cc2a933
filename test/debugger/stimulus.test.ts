import { Source } from '../../semantics/base/source.js';
import { compiledProgram } from '../../src/debugger/program.js';
import { Session } from '../../src/debugger/session.js';
import { Player } from '../../src/debugger/stimulus/player.js';
import { readStimulus } from '../../src/debugger/stimulus/stimulus.js';
import { build } from '../support/programs.js';

function programOf(source) {
  const compilation = build(`(*$M6.0 *) ${source}`);
  return compiledProgram(compilation, compilation.image);
}

// At 6 MHz a millisecond is 400 cycles.
const COUNTING = programOf(`PROGRAM P;
  VAR EDGES_SO_FAR[2], IDLE[3] : INTEGER; TEXT[32] : ARRAY[1..2] OF CHAR;
  PROCEDURE Q; VAR N[4] : INTEGER; BEGIN N := 1 END;
  PROCEDURE R; VAR N[5] : INTEGER; BEGIN N := 2 END;
  BEGIN TEXT[2] := 'A'; Q; R; TIMER := 0; START(COUNTER);
  REPEAT EDGES_SO_FAR := COUNTER; PORT1 := PORT2 UNTIL NOT T0 END.`);

function play(text, limit = 10_000) {
  const { cues, problems } = readStimulus(new Source(text), COUNTING);
  expect(problems).toEqual([]);
  const session = new Session(COUNTING);
  const inputs = [];
  session.observe({ input: (_pin, value, cycle) => inputs.push({ value, cycle }) });
  const player = new Player(session, cues, limit);
  const ending = player.playTo(Infinity);
  player.finish();
  return { ending, inputs, misses: [...player.misses.values()].map(({ found }) => found) };
}

/** An input waits for the start of an instruction, which takes two cycles at most. */
const lateness = (inputs, cycles) =>
  inputs.map(({ cycle }, index) => [0, 1].includes(cycle - cycles[index]));

test('times are cycles or real time, absolute or relative, in any order', () => {
  const { inputs } = play(`format 1
    AT 2MS P2 = 3   # a comment
    after 500 us P2.7 = 1
    at 100 P2 = 16_10; P2.0 = true
    at 0.01s toggle P2.1`);
  expect(inputs.map(({ value }) => value)).toEqual([0x10, 0x11, 3, 0x83, 0x81]);
  expect(lateness(inputs, [100, 100, 800, 1000, 4000])).not.toContain(false);
});

test('a clock whose period is no whole number of cycles does not drift', () => {
  const { inputs } = play('every 26us toggle T1', 100_000);
  expect(
    lateness(
      inputs,
      inputs.map((_, index) => Math.round(10.4 * (index + 1))),
    ),
  ).not.toContain(false);
  expect(inputs).toHaveLength(9615);
});

test.each([
  ['every 100us 20 times', 10],
  ['every 100us from 1ms until 1.2ms', 2],
  ['every 1ms', 12],
])('%s gives the counter %i edges', (when, edges) => {
  expect(play(`${when} toggle T1\nat end expect EDGES_SO_F = ${edges}`).misses).toEqual([]);
});

test('expectations take ports, bits, elements, locals and registers', () => {
  const checks = [
    'P1 = 0x5A',
    'P1.1 = 1',
    "TEXT[2] = 'A'",
    'TEXT[2].6 = 1',
    'Q.N < 2',
    'R.N >= 2',
    'timer <> 9',
    'no hazards',
  ];
  expect(
    play(`at 0 P2 = 0x5a\nat 1ms ${checks.map((check) => `expect ${check}`).join('; ')}`).misses,
  ).toEqual([]);
});

test.each([
  ['at 1ms expect P1 = 0', 'P1 is 255 (0xFF)'],
  ["at 1ms expect TEXT[2] = 'a'", "TEXT[2] is 'A'"],
  ['at 1ms expect IDLE = 0', 'IDLE was never written'],
  ['at 1ms expect halted', 'the program is still running'],
  ['at 1s expect P1 = 255', 'the run ended before cycle 400000'],
  ['at 1ms stop\nat 2ms expect P1 = 255', 'the run ended before cycle 800'],
  ['every 1ms expect P1.0 = 1\nat 5.5ms P2.0 = 0\nat 6.5ms P2.0 = 1', 'P1.0 is 0'],
])('%j is missed', (text, found) => {
  expect(play(text).misses).toEqual([found]);
});

test('a halted chip is judged for any later time', () => {
  expect(play('at 1ms T0 = 0\nat 9s expect halted; expect P1 = 255; expect P1 = 1')).toMatchObject({
    ending: 'halted',
    misses: ['P1 is 255 (0xFF)'],
  });
});

test.each([
  ['at 10mss P2 = 1', 4, 'expected a time'],
  ['P2 = 1', 1, '"at"'],
  ['at 5 P9 = 1', 6, 'named P9'],
  ['at 5 P2.8 = 1', 6, 'no bit 8'],
  ['at 5 T0 = 2', 11, 'from 0 to 1'],
  ['at 5 P1 = 2_3', 11, 'wrong base or digit'],
  ['at 1.5 T0 = 0', 4, 'whole number'],
  ['at 5 IDLE = 1', 6, 'only a port or pin'],
  ['at 5 expect N = 1', 13, 'Q.N or R.N'],
  ['at 5 expect TEXT = 1', 13, 'one element'],
  ['at 5 expect TEXT[3] = 1', 13, 'elements 1 to 2'],
  ['at end T0 = 0', 8, 'only an expectation'],
  ['every 1us toggle T1', 7, 'at least one machine cycle'],
  ['every 9 from 20 until 10 toggle T1', 23, 'never happen'],
  ['format 2', 8, 'reads format 1, not 2'],
])('%j is refused at column %i', (line, column, message) => {
  const source = new Source(`# first\r\n${line}\r\n`);
  const problems = readStimulus(source, COUNTING).problems.map((problem) => ({
    ...problem,
    ...source.position(problem.span.start),
  }));
  expect(problems).toMatchObject([{ line: 2, column, message: expect.stringContaining(message) }]);
});
