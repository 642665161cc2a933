import { workspace } from '../support/cli.js';
import { replaced, sample, sampleJson, samplePath } from './samples.js';

const EVERY_LINE = sample('stimulus/every-line.stim');

// Plain code is fixed, and so is the cycle of each input, write and miss.
test.each([
  ['halted', EVERY_LINE],
  ['stopped', replaced(EVERY_LINE, /.*T0 = false/, '')],
])('a file with every kind of line gives the same run, which is %s', (ending, text) => {
  const { pas48 } = workspace({ 'test.stim': text });
  const program = samplePath('stimulus/echo.pas');
  const { stdout, status } = pas48('run', program, '--stimulus', 'test.stim', '--json');
  expect(JSON.parse(stdout)).toMatchObject(sampleJson(`stimulus/${ending}.json`));
  expect(status).toBe(1);
});
