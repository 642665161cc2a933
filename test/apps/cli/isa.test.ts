import { existsSync } from 'node:fs';
import { workspace } from '../../support/cli.js';
import { SHIPPED } from '../../support/tables.js';

test('init copies every table, and never overwrites', () => {
  const { pas48, read, path } = workspace({ 'used/pages.isa': 'mine' });
  expect(pas48('isa', 'init', 'new/tables').status).toBe(0);
  for (const [name, text] of Object.entries(SHIPPED)) expect(read(`new/tables/${name}`)).toBe(text);

  expect(pas48('isa', 'init', 'used')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('exists already'),
  });
  expect(read('used/pages.isa')).toBe('mine');
  expect(existsSync(path('used/chips.isa'))).toBe(false);
});

test('faults are shown by file, line and column, and stop a build', () => {
  const { pas48, path } = workspace({
    't/a.isa': 'format 1\ntable chips\n8048 1024 sixty 15 core',
    'p.pas': 'PROGRAM P; BEGIN END.',
  });
  const fault = expect.stringContaining('t/a.isa:3:11: error: expected a number');
  expect(pas48('isa', 'check', 't')).toMatchObject({ status: 1, stderr: fault });
  expect(pas48('build', 'p.pas', '--isa', 't')).toMatchObject({ status: 2, stderr: fault });
  expect(existsSync(path('p.hex'))).toBe(false);
});

test.each([
  [['check', 'nowhere'], 'cannot read the folder nowhere'],
  [['check', '--isa', '.'], 'holds no .isa file'],
  [['verify', '--only', 'no such rule'], "no rule matches 'no such rule'"],
])('isa %j is wrong usage', (args, message) => {
  expect(workspace().pas48('isa', ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test('chips lists each row', () => {
  const rows = JSON.parse(workspace().pas48('isa', 'chips', '--json').stdout);
  expect(rows.at(-1)).toEqual({
    names: ['8021'],
    romBytes: 1024,
    ramBytes: 64,
    clocksPerCycle: 30,
    groups: ['core', 'port0'],
    predeclared: ['PORT0'],
  });
});

test('verify gives a verdict for each rule that it is asked about', () => {
  const { status, stdout } = workspace().pas48('isa', 'verify', '--only', 'rotl(A, 4)', '--json');
  const rule = 'A <- rotl(A, 4) => SWAP A';
  expect(status).toBe(0);
  expect(JSON.parse(stdout).rules).toEqual([
    {
      file: 'isa/mcs48/selection/shifts.isa',
      line: expect.any(Number),
      rule,
      verdict: 'proved',
      cases: 512,
    },
  ]);
});
