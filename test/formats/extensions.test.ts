import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { workspace } from '../support/cli.js';
import { sampleJson, samplePath } from './samples.js';

const { pas48 } = workspace();
const FLAGS = ['arithmetic', 'control', 'word', 'auto', 'times'].flatMap((name) => [
  '--extension',
  samplePath(`extensions/${name}.mjs`),
]);

test.each([[[]], [['-O']]])('the five extensions work together %j', (level) => {
  const { stdout, stderr } = pas48(
    'run',
    samplePath('extensions/all.pas'),
    ...FLAGS,
    ...level,
    '--json',
  );
  expect(stderr).toBe('');
  // 1000 + 3 * (116 + 133 + 150) is 8 * 256 + 149, and an input that is not driven reads 255.
  expect(JSON.parse(stdout).writes.map(({ value }) => value)).toEqual([5, 8, 149, 55]);
});

test('their fragments pass in the fuzzer', () => {
  const campaign = ['--seed', '1', '--runs', '5', '--workers', '1', '--oracle', 'plain', '--json'];
  const { stdout } = pas48('fuzz', ...FLAGS, ...campaign);
  expect(JSON.parse(stdout)).toMatchObject({ failures: 0, passed: { plain: 5 } });
});

describe('what an extension sees', () => {
  const STAGES = ['syntax', 'types', 'storage'];
  const url = (path) => JSON.stringify(pathToFileURL(path).href);
  // Jest does not load ES modules. Null stands for undefined, so that an empty field must stay so.
  const script = `
    import { readFileSync } from 'node:fs';
    import { compile } from ${url(resolve('dist/index.js'))};
    import times from ${url(samplePath('extensions/times.mjs'))};
    import { observer } from ${url(samplePath('nodes/observer.mjs'))};
    const source = readFileSync(${JSON.stringify(samplePath('nodes/every-kind.pas'))});
    const observations = ${JSON.stringify(STAGES)}.map((stage) => {
      const seen = {};
      seen.diagnostics = compile(source, { extensions: [times, observer(stage, seen)] }).diagnostics;
      return [stage, seen];
    });
    console.log(JSON.stringify(Object.fromEntries(observations), (_, value) => value ?? null));`;

  let seen;
  beforeAll(() => {
    seen = JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', script]));
  });

  test.each(STAGES)('at the %s stage, fields may be added, and none goes or changes', (stage) => {
    expect(seen[stage]).toMatchObject({ ...sampleJson(`nodes/${stage}.json`), diagnostics: [] });
  });
});
