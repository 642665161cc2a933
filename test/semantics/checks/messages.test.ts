// Each file in messages/ names all the diagnostics that it gets, in comments on their lines.
import { readdirSync, readFileSync } from 'node:fs';
import { MESSAGES } from '../../../semantics/base/messages.js';
import { reportFailure } from '../../../src/apps/cli/failures.js';
import { messagePage } from '../../../src/compiler/explanations.js';
import { workspace } from '../../support/cli.js';
import { diagnosticsOf } from '../../support/diagnostics.js';
import { describeWithManual, readManual } from '../../support/manual.js';

const FOLDER = 'test/semantics/checks/messages';
const EXPECTATION = /\(\* expect (\w+)(?: at line (\d+))?: (.*) \*\)/;

/** What no small source can provoke. The first is tested below, the rest in limits.test.ts. */
const WITHOUT_A_FILE = ['E301', 'W414', 'W416', 'E403', 'E404'];

const samples = readdirSync(FOLDER).map((name) => {
  const text = readFileSync(`${FOLDER}/${name}`, 'utf8');
  const expected = text.split('\n').flatMap((line, index) => {
    const [, code, at, message] = EXPECTATION.exec(line) ?? [];
    return code ? [{ code, line: Number(at ?? index + 1), message }] : [];
  });
  return { name, text, expected, chip: /\(\* chip (\w+) \*\)/.exec(text)?.[1] };
});

const table = Object.values(MESSAGES);

test.each(samples)('$name', ({ text, expected, chip }) => {
  const found = diagnosticsOf(text, { chip });
  expect(found.map(({ code, line, message }) => ({ code, line, message }))).toEqual(expected);
  for (const { help } of found) expect(help).not.toMatch(/^$|undefined\b.*undefined|\[object/);
});

test('every message that can arise has a sample', () => {
  const sampled = new Set(samples.flatMap(({ expected }) => expected.map(({ code }) => code)));
  const unsampled = table.filter(({ code, arises }) => arises && !sampled.has(code));
  expect(unsampled.map(({ code }) => code)).toEqual(WITHOUT_A_FILE);
});

test('E301 is for a fault of ours, and asks for a report', () => {
  const write = jest.spyOn(process.stderr, 'write').mockReturnValue(true);
  reportFailure(new TypeError('oops'));
  const [printed, status] = [write.mock.calls.join(''), process.exitCode];
  write.mockRestore();
  process.exitCode = undefined;
  expect([printed, status]).toEqual([
    expect.stringMatching(/COMPILER ERROR: oops\n.*report it/),
    70,
  ]);
});

test('codes are unique, and seventy are from Appendix D', () => {
  expect(new Set(table.map(({ code }) => code)).size).toBe(table.length);
  expect(table.filter(({ code }) => Number(code.slice(1)) < 400)).toHaveLength(70);
});

test('docs/messages.md is what `pas48 explain --markdown` prints', () => {
  expect(readFileSync('docs/messages.md', 'utf8')).toBe(`${messagePage()}\n`);
});

describeWithManual('Appendix D', () => {
  test('has the wording of the table', () => {
    // The scan runs words together, and misreads "num" once.
    const squeezed = (text) =>
      text.toUpperCase().replace(/\s/g, '').replace('NUMBERHUM', 'NUMBERNUM');
    const manual = squeezed(readManual('reference-manual.txt'));
    const own = table.filter(({ code }) => Number(code.slice(1)) < 400);
    expect(own.filter(({ text }) => !manual.includes(squeezed(text)))).toEqual([]);
  });
});

describe('pas48 explain', () => {
  const { pas48 } = workspace();

  test('knows the hazards of a run, and shows no bare placeholder of the assembler', () => {
    expect(pas48('explain', 'warning[unwritten-ram]:').stdout).toContain('Assign it first');
    expect(pas48('explain', 'a30').stdout).toContain('A30: malformed Intel HEX: <...>');
  });

  test('takes a code as it was printed', () => {
    const { stdout, status } = pas48('explain', 'error[e111]');
    expect(status).toBe(0);
    expect(stdout).toMatch(/^E111: IDENTIFIER id NOT DECLARED\n[^]+\nhelp: Declare it/);
  });

  test('says why a message cannot arise', () => {
    expect(pas48('explain', 'W009').stdout).toMatch(/cannot arise\. A string is never truncated/);
  });

  test('lists the codes of the compiler, the extensions and the assembler', () => {
    expect(pas48('explain').stdout).toMatch(/^E101 [^]+^W001 [^]+^E501 [^]+^A01 /m);
  });

  test('refuses an unknown code', () => {
    const { stderr, status } = pas48('explain', 'E999');
    expect([status, stderr]).toEqual([2, expect.stringContaining('no message has the code E999')]);
  });
});
