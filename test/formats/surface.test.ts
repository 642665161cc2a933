// The commands, flags, JSON fields and exports of release 0.1.0. Any may be added to, and none may
// go. test/package/types.sh does the same for the type declarations.
import { execFileSync } from 'node:child_process';
import { basename } from 'node:path';
import { compile } from '../../src/index.js';
import { workspace } from '../support/cli.js';
import { fieldsOf } from './fields.js';
import { FAULTY, sample, sampleJson } from './samples.js';

const INPUTS = [
  ...['lamp.pas', 'lamp.stim', 'twice.pas', 'unset.pas'].map((name) => `surface/${name}`),
  ...['pas', 'json'].map((ending) => `fuzz/8048-times-word-1-0.${ending}`),
];
const { pas48 } = workspace({
  ...FAULTY,
  ...Object.fromEntries(INPUTS.map((name) => [basename(name), sample(name)])),
});

const missing = (released, present) => released.filter((one) => !present.includes(one));

/** The arguments, and each spelling of a flag with whether it takes a value. */
function syntaxIn(help) {
  const [usage] = help.split('\n');
  const flags = [...help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <)?/gm)].flatMap(
    ([, short, long, value]) => [short, long].flatMap((flag) => (flag ? flag + (value ?? '') : [])),
  );
  return [usage.replace(' [options]', '').replace(/([<[])\w+/g, '$1'), ...flags];
}

const PAGES = sample('surface/help.txt')
  .split(/^(?=Usage: )/m)
  .map((help) => [/^Usage: (pas48[ a-z]*) [<[]/.exec(help)[1], help]);

test.each(PAGES)('%s has its arguments and flags', (command, released) => {
  const { stdout } = pas48(...command.split(' ').slice(1), '--help');
  expect(missing(syntaxIn(released), syntaxIn(stdout))).toEqual([]);
});

// In this order, since one runs what another built.
test.each(Object.entries(sampleJson('surface/fields.json')))(
  '%s --json has its fields',
  (command, released) => {
    const { stdout, status } = pas48(...command.split(' '), '--json');
    expect(missing(released.fields, fieldsOf(JSON.parse(stdout)))).toEqual([]);
    expect(status).toBe(released.status);
  },
);

test('a built-in rule is picked by the path that it had', () => {
  const { stdout } = pas48('isa', 'verify', '--quick', '--json', '--only', 'isa/selection/control');
  const files = new Set(JSON.parse(stdout).rules.map(({ file }) => basename(file)));
  expect([...files]).toEqual(['control.isa']);
});

describe('the names of passes', () => {
  const NAMES = sample('surface/passes.txt').match(/^\w+/gm);
  const source = sample('surface/lamp.pas');
  const sizeWithout = (skipPasses) =>
    compile(source, { extensions: ['arithmetic'], optimise: true, skipPasses }).image.size;

  test('leave out passes', () => {
    expect(sizeWithout(NAMES)).toBeGreaterThan(sizeWithout([]));
  });

  test('are taken by --skip-pass and --after', () => {
    const skipping = NAMES.flatMap((name) => ['--skip-pass', name]);
    const after = ['translate', 'select', ...NAMES].flatMap((name) => ['--after', name]);
    for (const flags of [skipping, after]) {
      const result = pas48('passes', 'lamp.pas', '--extension', 'arithmetic', ...flags);
      expect(result).toMatchObject({ status: 0, stderr: '' });
    }
  });
});

test('the library has its exports, and their results have their fields', () => {
  const script = ['test/formats/1/surface/library.mjs'];
  const results = JSON.parse(execFileSync(process.execPath, script));
  expect(results).toMatchObject(sampleJson('surface/library.json'));
});
