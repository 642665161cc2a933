// pas48 run, as a user meets it.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { compile, run, toBinary, toHex } from '../../../src/index.js';
import { recordedTraces } from '../../emulator/recordings.js';
import { COMMAND, testWith, workspace } from '../../support/cli.js';

const BUTTON = readFileSync('examples/button.pas', 'utf8');
const { image } = compile(BUTTON);
const { pas48, write, read, path } = workspace({
  'button.pas': BUTTON,
  'button.stim': readFileSync('examples/button.stim'),
  'button.hex': toHex(image),
  'button.bin': toBinary(image),
  'chatty.pas':
    'PROGRAM P; VAR X[2] : INTEGER; BEGIN X := 0; WHILE TRUE DO BEGIN INCREMENT(X); PORT1 := X END END.'.replaceAll(
      ';',
      ';\n',
    ),
  'unset.pas': 'PROGRAM P; VAR X[2] : INTEGER;\nBEGIN PORT1 := 7;\n  PORT2 := X END.',
});

test('the example passes its test, and a miss exits with 1 at its line', () => {
  const passed = pas48('run', 'button.pas', '-O', '--stimulus', 'button.stim');
  expect(passed).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringContaining('6 met, 0 missed'),
  });
  write('wrong.stim', read('button.stim').replace('expect COUNT = 1', 'expect COUNT = 3'));
  const failed = pas48('run', 'button.pas', '--stimulus', 'wrong.stim', '--json');
  expect(failed).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^wrong.stim:9:13: error\[expect\]: COUNT is 1/),
  });
  expect(JSON.parse(failed.stdout).misses).toMatchObject([{ line: 9, found: 'COUNT is 1 (0x01)' }]);
});

test('a person is shown writes with times, why it stopped, and variables', () => {
  const { stdout } = pas48('run', 'button.pas', '--set', 'P2=0@100', '--watch', 'count');
  expect(stdout).toMatch(
    / 80\d\d +20\.\d+ ms {2}COUNT is 1\n +80\d\d +20\.\d+ ms {2}P1 {2}= 0x01 {2}00000001\n/,
  );
  expect(stdout).toContain('stopped at the default limit of 1000000 cycles');
  expect(stdout).toMatch(/COUNT += 1\n/);
});

test.each(['button.pas', 'button.hex', 'button.bin'])(
  'the JSON of %s is what the library gives',
  (file) => {
    const inputs = [
      { name: 'P2', value: 0, cycle: 100 },
      { name: 'T0', value: 0, cycle: 20_000 },
    ];
    const sets = inputs.flatMap(({ name, value, cycle }) => ['--set', `${name}=${value}@${cycle}`]);
    const { state, ram, xram, ...rest } = run(image, { cycles: 20_000, inputs });
    const text = (bytes) => Buffer.from(bytes).toString('hex');
    const json = JSON.parse(pas48('run', file, '--cycles', '20000', ...sets, '--json').stdout);
    expect(json).toEqual({ ...rest, ...state, ram: text(ram), xram: text(xram) });
    expect(json.xram).toHaveLength(512);
  },
);

describe('against a recorded trace', () => {
  test('--json --trace gives its rows', () => {
    const { rom, trace, writes, final } = recordedTraces()[0];
    write('recorded.hex', toHex(new Map(rom)));
    const { stdout } = pas48(
      'run',
      'recorded.hex',
      '--cycles',
      String(final.cycles),
      '--json',
      '--trace',
    );
    expect(JSON.parse(stdout)).toMatchObject({ ...final, trace, writes });
  });
});

test('--trace, --break and --profile speak of source lines', () => {
  const { stdout } = pas48('run', 'button.pas', '--trace', '--profile', '--break', '23');
  expect(stdout).toMatch(
    /33: HISTORY := 2_111;\n +6 +0\.015 ms {2}\w{3} {2}MOV +R3,#07H +HISTORY=7\n/,
  );
  expect(stdout).toMatch(/no change, for \d{4} instructions\n.* ms {2}timer interrupt {2}RAM\[8\]/);
  expect(stdout).toMatch(/stopped at a breakpoint: .*line 23 in TIMER_INT/);
  expect(stdout).toContain('lines never run: 23-29');
});

test('a hazard is a warning at its line, and the interpreter stops there', () => {
  expect(pas48('run', 'unset.pas')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('unset.pas:3:3: warning[unwritten-ram]: reads X (RAM 2)'),
  });
  const { status, stdout, stderr } = pas48('run', 'unset.pas', '--interpret', '--json');
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/unset.pas:3:\d+: error\[undefined\]/),
  ]);
  expect(JSON.parse(stdout)).toMatchObject({
    outcome: 'undefined',
    writes: [{ port: 'P1', value: 7 }],
  });
});

test('the interpreter takes inputs', () => {
  expect(
    pas48('run', 'button.pas', '--interpret', '--set', 'P2=0@100', '--cycles', '20000').stdout,
  ).toMatch(/P1 {2}= 0x01[^]*COUNT += 1/);
});

test('--link supplies an EXTERNAL procedure', () => {
  write('outer.pas', 'PROGRAM P; PROCEDURE E; EXTERNAL[4]; BEGIN E END.');
  write('e.asm', ' MOV A,#42\n OUTL P1,A\n RET\n');
  expect(pas48('run', 'outer.pas', '--link', 'e.asm')).toMatchObject({
    stderr: '',
    stdout: expect.stringContaining('P1  = 0x2A'),
  });
});

test.each([
  [['button.pas', '--vcd', 'button.stim', '--stimulus', 'button.stim'], 'is an input'],
  [['button.pas', '--vcd', 'button.hex', '--watch', 'NOTHING'], 'named NOTHING'],
  [['button.pas', '--interpret', '--stimulus', 'button.stim'], 'cannot judge'],
  [['button.hex', '--break', 'TIMER_INT'], 'give an address'],
])('%j is wrong usage, and harms no file', (args, message) => {
  const before = [read('button.stim'), read('button.hex')];
  expect(pas48('run', ...args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
  expect([read('button.stim'), read('button.hex')]).toEqual(before);
});

/** The [tick, value] pairs of one signal of a dump. */
function changesOf(dump, name) {
  const code = new RegExp(`\\$var wire \\d+ (\\S+) ${name} `).exec(dump)[1];
  let tick = 0;
  return dump.split('\n').flatMap((line) => {
    if (line.startsWith('#')) tick = Number(line.slice(1));
    const [, value, of] = /^b([01x]+) (\S+)$/.exec(line) ?? /^([01x])(\S+)$/.exec(line) ?? [];
    return of === code ? [[tick, parseInt(value, 2)]] : [];
  });
}

testWith('vcd2fst')('GTKWave reads the waveform back', () => {
  pas48(
    'run',
    'button.pas',
    '--stimulus',
    'button.stim',
    '--watch',
    'COUNT,P2.7',
    '--vcd',
    'out.vcd',
  );
  execFileSync('vcd2fst', [path('out.vcd'), path('out.fst')]);
  const dump = execFileSync('fst2vcd', [path('out.fst')], { encoding: 'utf8' });
  expect(dump).toMatch(/\$timescale\s+100ns/);
  expect(changesOf(dump, 'P1').map(([, value]) => value)).toEqual([255, 0, 1, 2]);
  expect(changesOf(dump, 'COUNT').map(([, value]) => value)).toEqual([NaN, 0, 1, 2]);
  const [tick, level] = changesOf(dump, 'P2_7')[1];
  expect([Math.round(tick / 100), level]).toEqual([1500, 0]);
});

test('--vcd-bits has no vectors', () => {
  pas48('run', 'button.pas', '--stimulus', 'button.stim', '--vcd', 'bits.vcd', '--vcd-bits');
  expect(read('bits.vcd')).not.toMatch(/^b|wire [^1]/m);
  expect(changesOf(read('bits.vcd'), 'P1_1').map(([, value]) => value)).toEqual([1, 0, 1]);
});

test.each([[[]], [['--json']]])(
  'output larger than the heap reaches a slow reader whole: %j',
  async (flags) => {
    const args = [
      '--max-old-space-size=16',
      COMMAND,
      'run',
      path('chatty.pas'),
      '--cycles',
      '3500000',
      ...flags,
    ];
    const child = spawn(process.execPath, args);
    const closed = once(child, 'close');
    await once(child.stdout, 'readable');
    await new Promise((resolve) => setTimeout(resolve, 300));
    let [bytes, tail] = [0, ''];
    for await (const chunk of child.stdout)
      [bytes, tail] = [bytes + chunk.length, (tail + chunk).slice(-200)];
    expect(await closed).toEqual([0, null]);
    expect(bytes).toBeGreaterThan(20e6);
    expect(tail).toMatch(/(X = \d+|"cycle":\d{7}\}\]\})\n$/);
  },
  60_000,
);

test('a reader that has had enough ends an endless run', async () => {
  const child = spawn(
    process.execPath,
    [COMMAND, 'run', path('chatty.pas'), '--cycles', '999999999999'],
    { timeout: 30_000 },
  );
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await once(child, 'exit')).toEqual([0, null]);
}, 60_000);
