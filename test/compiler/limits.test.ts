import { LIMITS } from '../../semantics/base/limits.js';
import { compile } from '../../src/index.js';
import { codesOf, diagnosticsOf, onlyDiagnostic, program } from '../support/diagnostics.js';
import { execute, valuesWritten } from '../support/programs.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');

describe.each([false, true])('with optimise %s', (optimise) => {
  const written = (statements) =>
    valuesWritten(execute(program(statements), { request: { optimise }, reads: { P2: [99] } }));

  test('a sum of 900 terms is right', () => {
    expect(written(`Y := PORT2; PORT1 := Y${' + Y'.repeat(899)}`)).toEqual([(900 * 99) % 256]);
  });

  test('a chain of 100 ELSE IFs is right', () => {
    const chain = times(100, (n) => `IF X = ${n} THEN Y := ${n + 1} ELSE\n`);
    expect(written(`X := PORT2; ${chain} Y := 0; PORT1 := Y`)).toEqual([100]);
  });
});

describe('nesting', () => {
  const NESTS = {
    BEGIN: (depth) => program(`${'BEGIN '.repeat(depth)} X := 1 ${'END '.repeat(depth)}`),
    REPEAT: (depth) => program(`${'REPEAT '.repeat(depth)} X := 1 ${'UNTIL T0 '.repeat(depth)}`),
    parentheses: (depth) => program(`X := ${'ORD('.repeat(depth)} Y ${')'.repeat(depth)}`),
  };

  test.each(Object.entries(NESTS))('of %s is refused exactly past the limit', (_name, nest) => {
    expect(codesOf(nest(LIMITS.nesting))).toEqual([]);
    for (const depth of [LIMITS.nesting + 1, 3000]) {
      expect(onlyDiagnostic(nest(depth))).toMatchObject({
        code: 'E140',
        line: 2,
        help: expect.stringContaining(`${LIMITS.nesting} deep`),
      });
    }
  });
});

test('an expression is refused past its limit, and never overflows the stack within it', () => {
  expect(codesOf(program(`X := Y${' + Y'.repeat(LIMITS.operators + 1)}`))).toEqual(['E140']);
  const longest = `B := TRUE; IF B${' AND B'.repeat(LIMITS.operators)} THEN PORT1 := 7`;
  const chip = execute(`(*$R+*) ${program(longest)}`);
  expect(valuesWritten(chip)).toEqual([7]);
});

test.each(
  [
    [`${LIMITS.characters} CHARACTERS`, `(*${' '.repeat(LIMITS.characters)}*)`],
    [`${LIMITS.programCharacters} CHARACTERS OF PROGRAM`, 'X'.repeat(LIMITS.programCharacters)],
    [
      `${LIMITS.optionCharacters} CHARACTERS OF OPTIONS`,
      `(*$${'A+,'.repeat(LIMITS.optionCharacters)}*)`,
    ],
    [`${LIMITS.symbols} SYMBOLS`, ';'.repeat(LIMITS.symbols)],
  ].map(([limit, text]) => ({ limit, text })),
)('a source of more than $limit is refused', ({ limit, text }) => {
  expect(onlyDiagnostic(program(text)).message).toBe(`SOURCE EXCEEDS ${limit}`);
});

test.each(
  [
    [
      'noise',
      Uint8Array.from(
        { length: 50_000 },
        (_, index) => Math.imul(index, index * 2654435761) >>> 24,
      ),
    ],
    ['zeros', new Uint8Array(1024)],
    [
      'an object file',
      Uint8Array.from([4, 9, 0, 4, 3, 0, 0, 4, 7, 0x27, 0xd7, 0x23, 1, 0x39, 4, 14]),
    ],
  ].map(([name, bytes]) => ({ name, bytes })),
)('$name is refused with one error', ({ bytes }) => {
  expect(compile(bytes).diagnostics.map(({ code }) => code)).toEqual(['E403']);
});

describe('a flood', () => {
  const more = LIMITS.problems + 100;
  const ending = (source) => {
    const diagnostics = diagnosticsOf(source);
    return [diagnostics.length, diagnostics.at(-1).message];
  };

  test('of semantic errors is cut short', () => {
    expect(ending(program(times(more, (n) => `Q${n};\n`)))).toEqual([
      LIMITS.problems + 1,
      'PARSE TERMINATED',
    ]);
  });

  test('of illegal characters is cut short', () => {
    expect(ending(program('é;\n'.repeat(more)))).toEqual([LIMITS.problems + 1, 'PARSE TERMINATED']);
  });

  test('of syntax errors is cut short', () => {
    expect(ending(program('X := 1\n'.repeat(more)))).toEqual([
      LIMITS.syntaxErrors + 1,
      'PARSE TERMINATED',
    ]);
  });

  test('of warnings is counted', () => {
    expect(ending(program('(*$Z*)\n'.repeat(more)))).toEqual([
      LIMITS.problems + 1,
      '100 MORE WARNINGS NOT SHOWN',
    ]);
  });
});
