// What the author of an extension is told when it is wrong.
import { UsageError } from '../../../semantics/base/support.js';
import { languageFor, shippedMessages } from '../../../src/compiler/languages.js';
import { workspace } from '../../support/cli.js';
import { extension, program, using } from '../../support/extensions.js';

const rules = (text) => `G <: Pascal48 { ${text} }`;
const HALT = {
  reserved: ['HALT'],
  grammar: rules('Plain_stmt += Halt  Halt = halt_'),
  actions: { Halt: (_halt) => ({ kind: 'halt' }) },
};
const operator = { type: 'INTEGER', forward: ({ left }) => left };
const message = (code) => ({ code, text: 'T', help: 'H' });

function refusal(extensions) {
  try {
    languageFor(extensions);
  } catch (error) {
    if (error instanceof UsageError) return error.message;
    throw error;
  }
  return 'loaded';
}

test.each([
  [{ ...HALT, actions: {} }, 'rule Halt has no action'],
  [
    { ...HALT, grammar: rules('Plain_stmt += halt_'), actions: {} },
    'rule Plain_stmt has no action',
  ],
  [{ ...HALT, actions: { Halt: () => 0 } }, 'rule Halt has 1 parts, but its action takes 0'],
  [{ actions: { Nothing: () => 0 } }, 'there is an action for Nothing, but no such rule'],
  [{ grammar: rules('Goto_stmt := goto_') }, 'rule Goto_stmt has 1 parts, but its action takes 2'],
  [{ grammar: rules('Plain_stmt += Missing') }, 'Rule Missing is not declared'],
  [{ grammar: 'G { a = "a" }' }, 'its grammar must inherit from Pascal48'],
  [{ reserved: ['WHILE'] }, 'the language already has WHILE'],
  [{ reserved: ['halt'] }, "'halt' is not a word in upper case"],
  [{ dyadics: { '+': operator } }, 'the language already has +'],
  [{ dyadics: { ';': operator } }, "';' cannot be an operator"],
  [{ dyadics: { '%': { type: 'INTEGER' } } }, 'operator % needs a type and a forward'],
  [{ predeclared: { PORT1: { kind: 'type' } } }, 'the language already has PORT1'],
  [{ predeclared: { N: 3 } }, "N must be { kind: 'type' } or"],
  [{ messages: [message('E101')] }, 'the language already has message E101'],
  [{ forwards: {} }, "unknown field 'forwards'"],
  [{ reserved: 'HALT' }, "'reserved' must be of type array"],
  [{ stage: 'last' }, 'the stages are syntax, types, storage'],
  [() => undefined, 'define must return the definition'],
  [(kit) => kit.temporary(), 'only while forwarding'],
  [(kit) => kit.statement`X := 1`, 'a quotation belongs inside an equation'],
])('a faulty extension is refused by name: %#', (definition, expected) => {
  const text = refusal([extension('mine', definition)]);
  expect(text).toMatch(/^extension 'mine': /);
  expect(text).toContain(expected);
});

test.each([
  ['control', { reserved: ['LOOP'] }, 'both define LOOP'],
  ['arithmetic', { dyadics: { '*': operator } }, 'both define *'],
  ['arithmetic', { reserved: ['MOD'] }, 'both define MOD'],
  ['word', { predeclared: { WORD: { kind: 'type' } } }, 'both define WORD'],
  ['word', { messages: [message('E531')] }, 'both define message E531'],
  ['control', { grammar: rules('Loop_stmt = Statement') }, 'both define rule Loop_stmt'],
  ['control', { grammar: rules('Plain_stmt := Empty_stmt') }, 'both change rule Plain_stmt'],
  ['control', { actions: { Case_stmt: () => 0 } }, 'both have an action for Case_stmt'],
])('a clash with %s names both: %#', (shipped, definition, expected) => {
  expect(refusal([shipped, extension('mine', definition)])).toBe(
    `extensions '${shipped}' and 'mine' clash: ${expected}`,
  );
});

test('names and formats are checked, and naming one twice is harmless', () => {
  expect(refusal(['nope'])).toMatch(/unknown extension 'nope'.*arithmetic, control, word, auto/);
  expect(refusal([{ ...extension('x', {}), format: 2 }])).toContain('needs a newer pas48');
  expect(refusal([{ name: 'x' }])).toContain('an extension is { format: 1');
  expect(refusal(['word', extension('word', {})])).toBe("two extensions are named 'word'");
  expect(languageFor(['word', 'word'])).toBe(languageFor(['word']));
});

test('the longer of two operators is read, in whichever order they are named', () => {
  const power = extension('power', { dyadics: { '**': operator } });
  expect(using(power, 'arithmetic').writes(program('', 'PORT1 := 5 ** 9 * 3'))).toEqual([15]);
});

test.each([
  [() => ({}), 'NO EXTENSION FORWARDS halt'],
  [
    () => ({ halt: (node) => node.body.kind }),
    expect.stringMatching(/^EXTENSION mine FAILED: Cannot read/),
  ],
  [
    () => ({
      halt: function again() {
        return again() + 1;
      },
    }),
    expect.stringMatching(/^EXTENSION mine FAILED: Maximum call/),
  ],
  [() => ({ halt: () => 'text' }), expect.stringContaining('something that is no node')],
  [
    (kit) => ({ halt: () => kit.statement`IF THEN` }),
    expect.stringContaining('cannot read the quotation'),
  ],
  [
    (kit) => ({ halt: ({ body }) => kit.statement`1: ${body}` }),
    expect.stringContaining('hole 1 of'),
  ],
  [
    (kit) => ({ halt: () => kit.statement`PORT1 := ${kit.statement`PORT2 := 1`}` }),
    'AN EXTENSION PUT THE WRONG KIND OF NODE IN assignment.value',
  ],
])("a faulty equation is an error at the user's statement: %#", (forward, expected) => {
  const mine = extension('mine', (kit) => ({ ...HALT, forward: forward(kit) }));
  expect(using(mine).problems(program('', 'PORT1 := 1; HALT'))).toEqual([[expected, 'HALT']]);
});

test('a type that is never forwarded is refused, not taken for a byte', () => {
  const real = extension('real', { predeclared: { REAL: { kind: 'type' } } });
  expect(using(real).problems(program('VAR X[2]: REAL;', ''))).toEqual([
    ['NO EXTENSION FORWARDS REAL', 'REAL'],
  ]);
});

test('each shipped message has a code of its own', () => {
  const codes = shippedMessages().map(({ code }) => code);
  expect(codes).toEqual(expect.arrayContaining(['E501', 'E511', 'E521', 'W531', 'E541']));
  expect(new Set(codes).size).toBe(codes.length);
});

describe('the command', () => {
  const constant = (name) =>
    `{ format: 1, name: '${name}', define: () => ({ predeclared: { ${name}: { kind: 'constant', type: 'INTEGER', value: 3 } } }) }`;
  const { pas48 } = workspace({
    'p.pas': program('', 'PORT1 := A * B * C'),
    'a.mjs': `export default ${constant('A')}`,
    'b.cjs': `module.exports = ${constant('B')}`,
    'node_modules/pas48-c/package.json': '{ "type": "module", "exports": "./c.js" }',
    'node_modules/pas48-c/c.js': `export default ${constant('C')}`,
    'broken.mjs': 'export default {',
  });

  test('loads shipped extensions, files and packages', () => {
    const flags = ['arithmetic', 'a.mjs', './b.cjs', 'pas48-c'].flatMap((each) => [
      '--extension',
      each,
    ]);
    expect(JSON.parse(pas48('run', 'p.pas', '--json', ...flags).stdout).writes[0].value).toBe(27);
  });

  test.each([
    ['missing.mjs', "extension 'missing.mjs': no such file or package"],
    ['broken.mjs', "extension 'broken.mjs': cannot be loaded: SyntaxError"],
  ])('refuses %s as wrong usage', (module, expected) => {
    expect(pas48('check', 'p.pas', '--extension', module)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(expected),
    });
  });
});
