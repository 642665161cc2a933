import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { COMMAND, workspace } from '../../support/cli.js';

const space = workspace({
  'sum.pas': 'PROGRAM P; VAR X[2]: INTEGER; BEGIN X := PORT1; PORT2 := X + 1 END.',
  'unset.pas': 'PROGRAM P; VAR X[2]: INTEGER; BEGIN PORT2 := X END.',
  'newer.pas': 'PROGRAM P; BEGIN END.',
  'newer.json': '{"format": 99}',
  'broken.pas': 'PROGRAM P; BEGIN END.',
  'broken.json': '{"format": 1, "trial": {"oracle": "plain"}, "inputs": []}',
});
const fuzz = (line) => space.pas48('fuzz', ...line.split(' '));
const resultOf = (line) => ({ ...JSON.parse(fuzz(`${line} --json`).stdout), seconds: 0 });

test('a short campaign finds nothing', () => {
  const result = resultOf('--seed 1984 --runs 20 --workers 1');
  expect(result).toMatchObject({ programs: 20, failures: 0 });
  expect(Object.keys(result.passed)).toEqual(
    expect.arrayContaining(['plain', 'optimised', 'text']),
  );
  const { total, missed } = result.coverage.selectionRules;
  expect(missed.length).toBeLessThan(total / 2);
});

test('workers and shards do not change which programs run', () => {
  const common = '--seed 5 --runs 12 --oracle plain';
  const whole = resultOf(`${common} --workers 1`);
  expect(resultOf(`${common} --workers 2`)).toEqual(whole);
  const [first, second] = ['1/2', '2/2'].map((shard) => resultOf(`${common} --shard ${shard}`));
  const missed = ({ coverage }) => coverage.opcodes.missed;
  expect([first.programs, second.programs]).toEqual([6, 6]);
  expect(missed(first).filter((opcode) => missed(second).includes(opcode))).toEqual(missed(whole));
});

test('a wrong rule is found, shrunk, saved and replayed', () => {
  space.pas48('isa', 'init', 'tables');
  const file = 'tables/selection/arithmetic.isa';
  const sound = space.read(file);
  space.write(file, sound.replace('XRL A,#{k}', 'ORL A,#{k}'));
  const { status, stdout } = fuzz('--isa tables --seed 1 --oracle plain --workers 1 --json');
  const [saved] = JSON.parse(stdout).saved;
  expect([status, saved.statements <= 4]).toEqual([1, true]);

  const record = JSON.parse(space.read(saved.file.replace(/pas$/, 'json')));
  expect(record).toMatchObject({ format: 1, command: `pas48 fuzz --replay ${saved.file}` });
  expect(record.rules.join()).toMatch(/xor\(A, immediate k\) => ORL/);
  expect(fuzz(`--replay ${saved.file}`)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(saved.summary),
  });
  space.write(file, sound);
  expect(fuzz(`--replay ${saved.file}`).status).toBe(0);
});

test('any source can be replayed, through every oracle', () => {
  expect(fuzz('--replay sum.pas').stdout).toMatch(/plain, optimised, origin.*interrupts.*assembly/);
});

test('Ctrl-C ends a campaign with its report', async () => {
  const child = spawn(process.execPath, [
    COMMAND,
    'fuzz',
    '--time',
    '1h',
    '--workers',
    '1',
    '--oracle',
    'text',
  ]);
  let output = '';
  child.stdout.on('data', (text) => (output += text));
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect(await once(child, 'close')).toEqual([0, null]);
  expect(output).toMatch(/\d+ programs .* 0 failures/);
});

test('--time ends a campaign', () => {
  expect(resultOf('--time 0.01 --workers 1 --oracle text').programs).toBeLessThan(100);
});

test.each([
  ['--shard 1/2', 'needs --seed'],
  ['--shard 3/2 --seed 1', 'I from 1 to N'],
  ['--time soon', 'such as 30s'],
  ['--oracle delphi', 'The oracles are'],
  ['--replay unset.pas', 'X is undefined'],
  ['--replay newer.pas', 'format 99'],
  ['--replay broken.pas', '"inputs" is missing or malformed'],
])('%s is wrong usage', (line, message) => {
  expect(fuzz(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
