import fc from 'fast-check';
import { findDifference, programs } from '../../src/fuzz/index.js';
import { countStatements } from '../../src/fuzz/programs/reductions.js';
import { attempt } from '../support/programs.js';

const NO_INPUTS = { pins: {}, requests: [], memory: 0 };

test('a seed gives the same programs again', () => {
  const sources = () => fc.sample(programs(), { seed: 7, numRuns: 3 }).map(({ source }) => source);
  expect(new Set([...sources(), ...sources()]).size).toBe(3);
});

test('programs keep to what their chip has', () => {
  const samples = fc.sample(programs({ chip: '8021' }), { numRuns: 10 });
  expect(samples.map(({ source }) => source).join()).not.toMatch(/\b(XRAM|PSW|FLAG0|BUS|T0)\b/);
});

test('a counterexample shrinks to a small program that is still valid and defined', () => {
  const writesToPort = ({ accesses = [] }) => accesses.some(({ kind }) => kind === 'write');
  const { counterexample } = fc.check(fc.property(programs(), (sample) => !writesToPort(sample)));
  const [sample] = counterexample;
  expect(countStatements(sample.tree)).toBeLessThanOrEqual(2);
  expect(attempt(sample.source).image).toBeDefined();
  expect(findDifference(sample)).toBeUndefined();
  expect(fc.stringify(sample)).toContain(sample.source);
});

test('an undefined program is refused as a test', () => {
  const source = 'PROGRAM P; VAR X[2]: INTEGER; BEGIN PORT1 := X END.';
  expect(() => findDifference({ source, inputs: NO_INPUTS })).toThrow('X is undefined');
});
