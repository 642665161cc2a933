import { readFileSync } from 'node:fs';
import { EXAMPLES } from '../../../src/apps/playground/examples.js';
import { Workbench } from '../../../src/apps/playground/worker/workbench.js';
import { compile, toHex } from '../../../src/index.js';

const COPIER = `PROGRAM COPIER;
VAR SEEN[2] : INTEGER;
BEGIN
WHILE TRUE DO BEGIN
SEEN := PORT2;
PORT1 := SEEN + 1
END END.`;

function built(text, settings = {}) {
  const workbench = new Workbench();
  const build = workbench.build({ text, optimise: false, extensions: [], ...settings });
  return { workbench, ...build };
}

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const byName = (values) => Object.fromEntries(values.map(({ name, value }) => [name, value]));

// Between them these have a ROM table, a handler and extensions.
const SAMPLES = EXAMPLES.filter(({ file }) => /^(tally|dimmer|reflex)/.test(file));

describe.each(SAMPLES)('$file', ({ file, extensions = [] }) => {
  const text = readFileSync(`examples/${file}`, 'utf8');

  test.each([false, true])('every view accounts for the image (-O: %s)', (optimise) => {
    const { workbench, program } = built(text, { optimise, extensions });
    const { image } = compile(text, { optimise, extensions });
    expect(program.hex).toBe(toHex(image));
    const listed = program.assembly.flatMap(({ address, bytes }) =>
      bytes.map((byte, offset) => [address + offset, byte]),
    );
    expect(new Map(listed)).toEqual(new Map(image));
    expect(program.assembly.filter(({ rule }) => rule && !rule.text)).toEqual([]);
    const runs = program.pages.flatMap((page) => page.runs);
    expect(sum(runs.map(({ start, end }) => end - start))).toBe(image.size);
    const side = optimise ? 'optimised' : 'plain';
    expect(sum(workbench.comparison().rows.map((row) => row[side].bytes))).toBe(image.size);
  });

  test('every attribute of every node can be shown', () => {
    const { workbench } = built(text, { extensions });
    const values = workbench.tree().flatMap((_, row) => workbench.attributes(row));
    expect(values.length).toBeGreaterThan(100);
    expect(values.filter(({ value }) => /\[object|undefined:|NaN/.test(value))).toEqual([]);
  });
});

test('an instruction has its line, and the rule at the place that it names', () => {
  const { line, rule } = built(COPIER).program.assembly.find(({ text }) => text === 'OUTL P1,A');
  const [file, row] = rule.place.split(':');
  const squeezed = (text) => text.replace(/\s+/g, ' ');
  expect(line).toBe(6);
  expect(squeezed(readFileSync(file, 'utf8').split('\n')[row - 1])).toBe(squeezed(rule.text));
});

test('the tree has attributes, and the IR has lines', () => {
  const { workbench } = built(COPIER);
  const use = workbench.tree().findIndex(({ text, line }) => text === 'SEEN' && line === 6);
  expect(byName(workbench.attributes(use))).toMatchObject({
    meaning: 'variable SEEN (line 2)',
    type: 'INTEGER',
  });
  expect(workbench.ir().find(({ line }) => line === 6).text).toContain('add(SEEN, 1)');
});

test('after an error there is a tree, but nothing of the build before to run', () => {
  const { workbench } = built(COPIER);
  workbench.reset({});
  const text = COPIER.replace('SEEN + 1', 'UNSEEN');
  const { program, diagnostics } = workbench.build({ text, optimise: false, extensions: [] });
  expect(diagnostics).toMatchObject([{ severity: 'error', line: 6, column: 10 }]);
  expect([program, workbench.run(10), workbench.reset({})]).toEqual(Array(3).fill(undefined));
  expect(workbench.tree().map((row) => row.text)).toContain('UNSEEN');
});

test('it runs to a breakpoint, steps, and reads the switches', () => {
  const { workbench, program } = built(COPIER);
  const portOne = program.pins.findIndex(({ name }) => name === 'P1');
  workbench.setBreakpoints([6]);
  expect(byName(workbench.reset({ P2: 0x40 }).variables)).toEqual({ SEEN: '?' });
  const paused = workbench.run(1000);
  expect(paused).toMatchObject({ stop: 'breakpoint', line: 6 });
  expect(byName(paused.variables)).toEqual({ SEEN: '64' });
  expect(byName(paused.registers)).toMatchObject({ A: '40', R2: '40' });
  expect(workbench.step('line').pins[portOne].level).toBe(0x41);

  workbench.setBreakpoints([]);
  workbench.drive({ P2: 0x41 });
  expect(workbench.run(1000).pins[portOne].level).toBe(0x42);
  const { lanes } = workbench.waves({ cycles: 2000, columns: 100, position: 1 });
  expect(lanes.map(({ name }) => name).join(' ')).toBe('P1.7 P1.5 P1.4 P1.3 P1.2 P1.1 P1.0 P2.0');
});

test('fractions of a cycle add up, and a debt too large to pay is dropped', () => {
  const { workbench } = built(COPIER);
  workbench.reset({});
  for (let frame = 0; frame < 400; frame++) workbench.run(0.25);
  expect([100, 101]).toContain(workbench.run(0).cycles);
  const { cycles } = workbench.run(1e15);
  expect(workbench.run(0).cycles - cycles).toBeLessThan(3);
});

test('hazards come with their lines', () => {
  const { workbench } = built('PROGRAM P; VAR X[40]: INTEGER;\nBEGIN PORT1 := X END.');
  workbench.reset({});
  const { hazards, stop } = workbench.run(100);
  expect(stop).toBe('halted');
  expect(hazards).toEqual([expect.stringMatching(/^Line 2: reads X /)]);
});

test('every chip on offer builds, runs, and has pins of its own', () => {
  const pinsOf = (chip) => {
    const { workbench, program } = built(COPIER, { chip });
    workbench.reset({ P2: 6 });
    expect(byName(workbench.run(100).variables)).toEqual({ SEEN: '6' });
    return program.pins.map(({ name }) => name).join();
  };
  expect(new Set(new Workbench().choices().chips.map(pinsOf)).size).toBeGreaterThan(1);
});
