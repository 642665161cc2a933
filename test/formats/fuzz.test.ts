import { readdirSync } from 'node:fs';
import { workspace } from '../support/cli.js';
import { FAULTY, sample, sampleJson, samplePath } from './samples.js';

const RECORDS = readdirSync(samplePath('fuzz')).filter((name) => name.endsWith('.json'));
const { pas48 } = workspace({ ...FAULTY, 'times.mjs': sample('extensions/times.mjs') });

const replay = (name, ...flags) => pas48('fuzz', '--replay', samplePath(`fuzz/${name}`), ...flags);

test.each(RECORDS)('%s fails as it did, with the tables and modules that it names', (name) => {
  const { summary, trial } = sampleJson(`fuzz/${name}`);
  const { stdout, status } = replay(name);
  const [heading] = stdout.split('\n');
  const described = [trial.oracle, trial.origin, trial.optimise && '-O'].filter(Boolean).join(' ');
  // A wrong value that is noise from RAM depends on where the optimiser leaves things.
  expect(heading).toContain(`FAILURE (${described}): ${summary.replace(/, and is 0x..$/, '')}`);
  expect(status).toBe(1);
});

test.each([
  ['8048-1-43.json', ['--isa', samplePath('tables')], 'passed: plain\n'],
  ['8048-times-word-1-0.json', ['--extension', 'times.mjs'], 'passed: text\n'],
])('%s passes once its fault is mended', (name, flags, verdict) => {
  expect(replay(name, ...flags)).toMatchObject({ stdout: verdict, status: 0 });
});
