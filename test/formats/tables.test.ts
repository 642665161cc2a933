import { dialectNamed, parseDialects } from '../../src/assembler/dialects.js';
import { compile, loadIsa, run } from '../../src/index.js';
import { builtInTables } from '../../src/tables/builtIn.js';
import { targetFor } from '../../src/machine/target.js';
import { workspace } from '../support/cli.js';
import { corpus } from '../support/corpus.js';
import { build, expectRun } from '../support/programs.js';
import { filesIn } from '../support/tables.js';
import { inFolder, replaced, sample, sampleJson, samplePath, TABLES } from './samples.js';

let isa;
beforeAll(async () => (isa = await loadIsa(TABLES)));

test.each(corpus())('$name has the plain code that the built-in tables give', ({ source }) => {
  expect(build(source, { target: targetFor(isa) }).image).toEqual(build(source).image);
});

const QUICK_TO_OPTIMISE = ['crc8', 'encoder', 'multiply', 'rpn', 'uart'];

test.each(corpus().filter(({ name }) => QUICK_TO_OPTIMISE.includes(name)))(
  '$name is small and behaves with -O',
  ({ source, runs, baseline }) => {
    const optimised = build(source, { target: targetFor(isa), optimise: true });
    expect(optimised.image.size).toBeLessThan(baseline);
    for (const one of runs) expectRun(optimised, one);
  },
);

test.each([
  {
    chip: '8048',
    bytes: 'BUS PORT1 PORT2 PORT4 PORT5 PORT6 PORT7 TIMER COUNTER',
    truths: 'T0 T1 INT TIMER_FLAG FLAG0 FLAG1 F0 F1',
    commands: `ENABLE(TIMER_INT); ENABLE(COUNT_INT); ENABLE(EXTERN_INT); ENABLE(CLOCK_OUT);
      SELECT(REG_BANK1); SELECT(REG_BANK0)`,
  },
  { chip: '8041A', bytes: 'DBB', truths: 'IBF OBF', commands: 'ENABLE(DMA)' },
  { chip: '8021', bytes: 'PORT0', truths: 'T1', commands: 'START(COUNTER)' },
])(
  'the $chip has the names that format 1 took for granted',
  ({ chip, bytes, truths, commands }) => {
    const source = `PROGRAM P; BEGIN
    ${bytes.replace(/\w+/g, '$& := $& + 1;')}
    ${truths.replace(/\w+/g, 'IF $& THEN PORT1 := 1;')}
    ${commands} END.`;
    const imageWith = (tables) => build(source, { target: targetFor(tables, chip) }).image;
    expect(imageWith(isa)).toEqual(imageWith(builtInTables()));
  },
);

test('a chip table of format 2 can be added to them', async () => {
  const chips = 'format 2\ntable chips\nMINE 1024 64 15 core\nport LAMPS on P1 is PORT1\n';
  const mixed = await loadIsa({ ...TABLES, 'mine.isa': chips });
  const source = 'PROGRAM P; BEGIN PORT2 := 1; LAMPS := 2 END.';
  const { writes } = run(compile(source, { isa: mixed, chip: 'MINE' }));
  expect(writes.map(({ port, value }) => `${port}=${value}`)).toEqual(['P2=1', 'P1=2']);
});

test('each of its chips is still built in', () => {
  const namesIn = ({ chips }) => chips.flatMap(({ names }) => names);
  expect(namesIn(builtInTables())).toEqual(expect.arrayContaining(namesIn(isa)));
});

describe('the tutorial of format 1', () => {
  const mine = inFolder('mine', filesIn(samplePath('tutorial/mine')));
  const gap = sample('tutorial/gap.pas');

  test('adds an instruction and a chip, and proves the rule', () => {
    const { pas48 } = workspace({ ...inFolder('tables', { ...TABLES, ...mine }), 'gap.pas': gap });
    expect(pas48('isa', 'check', 'tables').stdout).toMatch(/^tables: no faults in /);
    const chip = ['--isa', 'tables', '--chip', '8048S'];
    expect(pas48('build', 'gap.pas', ...chip).stdout).toContain('17 of 1024 bytes');
    const ran = pas48('run', 'gap.hex', ...chip, '--set', 'P1=50', '--set', 'P2=8', '--json');
    expect(JSON.parse(ran.stdout).writes).toMatchObject([{ port: 'BUS', value: 42 }]);
    expect(pas48('isa', 'verify', 'tables', '--only', 'mine').stdout).toContain(': 1 proved');
  });

  test('takes an instruction away, and changes the cycles of another', async () => {
    const withoutJb = replaced(TABLES['instructions.isa'], /^.*JB\{b\}.*$/m, '');
    const slower = replaced(withoutJb, /(DJNZ R\{r\},\{t\} +)2/, '$13');
    const changed = await loadIsa({ ...TABLES, 'instructions.isa': slower });
    const source = 'PROGRAM P; BEGIN\nPORT1 := 0; DELAY(10); IF PORT2 BIT 3 THEN PORT1 := 1 END.';
    const times = (tables, value) => {
      const { writes } = run(compile(source, { isa: tables }), { inputs: [{ name: 'P2', value }] });
      return writes.map(({ cycle }) => cycle);
    };
    expect(times(changed, 0xf7)).toHaveLength(1);
    expect(Math.abs(times(changed, 8)[1] - times(isa, 8)[1])).toBeLessThan(20);
  });
});

test('a dialects.json in a folder of tables is used', () => {
  const { format, dialects } = sampleJson('tables/dialects.json');
  // Under their own names, the built-in rows would hide a file that was not read.
  const renamed = dialects.map((row) => ({ ...row, name: `my-${row.name}`, aliases: [] }));
  const { pas48 } = workspace({
    ...inFolder('tables', TABLES),
    'tables/dialects.json': JSON.stringify({ format, dialects: renamed }),
    'code.hex': ':03000000232A3977\n:00000001FF\n',
  });
  const { stdout } = pas48('disasm', 'code.hex', '--isa', 'tables', '--dialect', 'my-naken');
  expect(stdout).toMatch(/\.8048\n[^]*\.org[^]*MOV +A,#/);
  expect(stdout).toBe(pas48('disasm', 'code.hex', '--dialect', 'naken').stdout);
});

test('every row of dialects.json is read whole, and its names still name a built-in dialect', () => {
  const rows = parseDialects(sample('tables/dialects.json'), 'dialects.json');
  expect(rows).toEqual(sampleJson('tables/dialects.json').dialects);
  for (const { name, aliases = [], assembler } of rows) {
    for (const word of [name, ...aliases]) expect(dialectNamed(word).assembler).toBe(assembler);
  }
});
