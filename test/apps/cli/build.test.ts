import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { workspace } from '../../support/cli.js';

const GOOD = 'PROGRAM GOOD; BEGIN PORT1 := 1 END.\n';
const BAD = 'PROGRAM BAD; BEGIN PORT1 := NONE END.\n';
const OPEN = 'PROGRAM OPEN; PROCEDURE SEND; EXTERNAL[3]; BEGIN SEND END.\n';
const GOOD_BYTES = '0409--0403----040727d7230139040e';

const filesIn = ({ folder }) => readdirSync(folder, { recursive: true }).sort();

describe('build', () => {
  test('writes one file beside each source, and goes on after one that fails', () => {
    const space = workspace({ 'bad.pas': BAD, 'bad.hex': 'old', 'sub/good.pas': GOOD });
    const { status, stdout, stderr } = space.pas48('build', 'bad.pas', 'sub/good.pas');
    expect(status).toBe(1);
    expect(stderr).toMatch(/^bad\.pas:1:29: error\[/);
    expect(stdout).toMatch(/^sub\/good\.hex: 13 of 1024 bytes\n {2}page 0 .* 13\/256\n/);
    expect(space.read('bad.hex')).toBe('old');
    expect(space.read('sub/good.hex')).toContain(GOOD_BYTES.replaceAll('-', '0').toUpperCase());
    expect(filesIn(space)).toEqual(['bad.hex', 'bad.pas', 'sub', 'sub/good.hex', 'sub/good.pas']);
  });

  test('an unreadable file gives status 2, and the others are still built', () => {
    const space = workspace({ 'good.pas': GOOD });
    const { status, stderr } = space.pas48(
      'build',
      'none.pas',
      'good.pas',
      '--format',
      'bin',
      '--fill',
      '0xff',
    );
    expect([status, stderr]).toEqual([
      2,
      'pas48: error: cannot read none.pas: no such file or directory\n',
    ]);
    expect(readFileSync(space.path('good.bin'), 'hex')).toBe(GOOD_BYTES.replaceAll('-', 'f'));
  });

  test('of a source with errors, only the listing is written', () => {
    const space = workspace({ 'bad.pas': BAD, 'bad.hex': 'old', 'a.asm': 'old', 'a.lst': 'old' });
    expect(space.pas48('build', 'bad.pas', '--listing', 'a.lst', '--asm', 'a.asm').status).toBe(1);
    expect([space.read('bad.hex'), space.read('a.asm')]).toEqual(['old', 'old']);
    expect(space.read('a.lst')).toContain('SEMANTIC ERROR AT LINE 1');
  });

  test('if one output cannot be written, none is', () => {
    const space = workspace({ 'good.pas': GOOD, 'good.hex': 'old' });
    const { status, stderr } = space.pas48(
      'build',
      'good.pas',
      '--asm',
      'a.asm',
      '--listing',
      'no/a.lst',
    );
    expect([status, space.read('good.hex')]).toEqual([2, 'old']);
    expect(stderr).toContain('cannot write no/a.lst');
    expect(filesIn(space)).toEqual(['good.hex', 'good.pas']);
  });

  test.each([
    ['a.pas -o alias', 'alias is an input'],
    ['a.pas --link a.hex', 'a.hex is an input'],
    ['--listing a.pas b.pas', 'named like a source'],
    ['a.pas --asm out --listing ./out', 'two outputs'],
    ['a.pas b.pas --asm out', '--asm takes a single source'],
    ['a.pas --listing - --json', 'standard output'],
    ['a.pas --asm out --dialect tasm', 'the dialects are as, asm48, naken, sbasm'],
  ])('refuses %s, and writes nothing', (command, message) => {
    const space = workspace({ 'a.pas': GOOD, 'b.pas': GOOD, 'a.hex': 'old' });
    symlinkSync('a.pas', space.path('alias'));
    const { status, stderr } = space.pas48('build', ...command.split(' '));
    expect(stderr).toContain(message);
    expect([status, space.read('a.pas'), space.read('a.hex')]).toEqual([2, GOOD, 'old']);
    expect(filesIn(space)).toEqual(['a.hex', 'a.pas', 'alias', 'b.pas']);
  });

  test('an output named - goes to standard output, with nothing else', () => {
    const { stdout } = workspace({ 'a.pas': GOOD }).pas48('build', 'a.pas', '-o', '-');
    expect(stdout).toMatch(/^(:[\dA-F]+\n){2}$/);
  });

  test('names the stack depth and an empty EXTERNAL space, which --link fills or refuses to overfill', () => {
    const space = workspace({
      'a.pas': OPEN,
      'fits.asm': ' OUTL P1,A\n RET',
      'big.asm': ' DB 1,2,3,4',
    });
    expect(space.pas48('build', 'a.pas').stdout).toContain(
      '  stack   1 of 8 frames: OPEN > SEND\n  EXTERNAL SEND is empty: 3 bytes at 009H',
    );
    expect(space.pas48('build', 'a.pas', '--link', 'fits.asm').stdout).not.toContain('EXTERNAL');
    const { status, stderr } = space.pas48('build', 'a.pas', '--link', 'big.asm');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^big\.asm:1:2: error\[A33\]/)]);
    expect(space.read('a.hex')).toContain('0407398300');
  });
});

test('check --json prints a line for each source, and writes nothing', () => {
  const space = workspace({ 'bad.pas': BAD, 'good.pas': GOOD });
  const { status, stdout } = space.pas48(
    'check',
    'bad.pas',
    'good.pas',
    '--json',
    '--asm',
    'a.asm',
  );
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    {
      file: 'bad.pas',
      ok: false,
      diagnostics: [{ file: 'bad.pas', severity: 'error', line: 1, column: 29 }],
    },
    { file: 'good.pas', ok: true, diagnostics: [], bytes: 13 },
  ]);
  expect([status, filesIn(space)]).toEqual([1, ['bad.pas', 'good.pas']]);
});

test.each([
  [['build', 'a.pas', '-O2'], 2, 'pas48: error: -O takes no level'],
  [['build', 'a.pas', '--optimize'], 2, "pas48: error: unknown option '--optimize'"],
  [['build', '.'], 2, 'pas48: error: cannot read .: it is a folder'],
  [['build', 'b.asm'], 1, 'Assembly source is for "pas48 asm"'],
  [['asm', 'a.pas'], 1, 'Pascal/48 is for "pas48 build"'],
])('the slip %j is named, and nothing is written', (args, status, text) => {
  const space = workspace({ 'a.pas': GOOD, 'b.asm': ' NOP\n' });
  expect(space.pas48(...args)).toMatchObject({ status, stderr: expect.stringContaining(text) });
  expect(filesIn(space)).toEqual(['a.pas', 'b.asm']);
});

describe('asm and disasm', () => {
  test('give the object file back, as HEX or binary', () => {
    const space = workspace({ 'a.pas': GOOD });
    space.pas48('build', 'a.pas', '--asm', 'b.asm', '--dialect', 'sbasm');
    expect(space.read('b.asm')).toContain('.cr 8048');
    space.pas48('asm', 'b.asm', '-o', 'b.bin');
    space.write('c.asm', space.pas48('disasm', 'b.bin').stdout);
    expect(space.pas48('asm', 'c.asm').status).toBe(0);
    expect(space.read('c.hex')).toBe(space.read('a.hex'));
  });

  test('report an error with its place, and leave the old output', () => {
    const space = workspace({ 'a.asm': ' NOP\n JMP \x1b[2J', 'a.hex': ':00000001FE\n' });
    const { status, stderr } = space.pas48('asm', 'a.asm');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^a\.asm:2:6: error\[A01\]/)]);
    expect(stderr).not.toContain('\x1b');
    expect(space.pas48('disasm', 'a.hex')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/^a\.hex:1:1: error\[A30\].*checksum/),
    });
  });
});
