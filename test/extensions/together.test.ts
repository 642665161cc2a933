// Extensions with one another, and with the rest of the compiler.
import fc from 'fast-check';
import { referencesTo } from '../../semantics/attributes/scopes.js';
import { isCore } from '../../semantics/syntax/shapes.js';
import { nodesOfKind, subtree } from '../../semantics/syntax/tree.js';
import { languageFor } from '../../src/compiler/languages.js';
import { compile, run } from '../../src/index.js';
import { ALL, extension, program, times, using } from '../support/extensions.js';
import { valuesWritten } from '../support/programs.js';

const MIXED = program(
  'CONST K = 3; VAR TOTAL: WORD; N, DIGIT: INTEGER; T: ARRAY[0..1] OF WORD;',
  `TOTAL := 0; N := 0;
   LOOP
     INCREMENT(N); TOTAL := TOTAL + ORD(N * N);
     EXIT WHEN TOTAL > 500 AND NOT(N MOD K <> 0)
   END;
   T[1] := TOTAL; PORT1 := N; PORT1 := HIGH(T[1]); PORT1 := LOW(TOTAL) DIV 10 * HIGH(TOTAL + 256);
   CASE LOW TOTAL MOD 100 OF 0..29: DIGIT := 1; 30..39: DIGIT := 2 * K OTHERWISE DIGIT := 3 END;
   PORT1 := DIGIT`,
);

test.each([[ALL], [ALL.toReversed()], [['word', 'arithmetic', 'auto', 'control']]])(
  'all four work on one another in the order %s',
  (order) => {
    expect(using(...order).writes(MIXED)).toEqual([12, 2, 39, 6]);
    expect(using(...order).problems(MIXED)).toEqual([]);
  },
);

test('the engines get a core tree, and an editor the tree as written', () => {
  const { unit, written } = using(...ALL).build(MIXED);
  expect(subtree(unit).every(isCore)).toBe(true);
  const [constant] = nodesOfKind(written, 'constantDefinition');
  expect(referencesTo(constant)).toHaveLength(2);
});

test('a WORD cannot slip through the statement or operator of another extension', () => {
  const { problems } = using(...ALL, times);
  for (const statement of [
    'PORT1 := W * 3',
    'PORT1 := W MOD 4',
    'DO W TIMES',
    'CASE W OF OTHERWISE END',
  ]) {
    const messages = problems(program('VAR W: WORD;', `W := 1; ${statement}`));
    expect(messages).toEqual([['WORD TYPE IS UNEXPECTED', expect.stringMatching(/^W/)]]);
  }
});

test('a product that is assigned to a WORD is known to have eight bits', () => {
  expect(using(...ALL).problems(program('VAR W: WORD;', 'W := PORT1 * 10'))).toEqual([
    ['EIGHT-BIT RESULT IS WIDENED', 'W := PORT1 * 10'],
  ]);
});

test('an extension can forward to the syntax and the types of those named before it', () => {
  const swap = extension('swap', (kit) => ({
    reserved: ['SWAP'],
    grammar: 'Swap <: Pascal48 { Plain_stmt += Swap  Swap = swap_ Variable "," Variable }',
    actions: { Swap: (_swap, a, _comma, b) => ({ kind: 'swap', a, b }) },
    forward: {
      swap({ a, b }) {
        const kept = kit.temporary(kit.type(a));
        return kit.statement`LOOP ${kept} := ${a}; ${a} := ${b}; ${b} := ${kept}; EXIT END`;
      },
    },
  }));
  const source = program(
    'VAR V, W: WORD;',
    'V := 256; W := 513; SWAP V, W; PORT1 := HIGH V; PORT1 := HIGH W',
  );
  expect(using(...ALL, swap).writes(source)).toEqual([2, 1]);
  expect(using(...ALL, swap).problems(source)).toEqual([]);
});

test('an operand is read before an operator to its right changes it', () => {
  const bump = extension('bump', ({ after, statement }) => ({
    monadics: {
      '@': {
        type: 'INTEGER',
        forward: ({ operand }) => after([statement`INCREMENT(${operand})`], operand),
      },
    },
    predeclared: { ANSWER: { kind: 'constant', type: 'INTEGER', value: 42 } },
  }));
  const source = program('VAR X[2]: INTEGER;', 'X := ANSWER; PORT1 := X + @X + @X');
  expect(using(bump).writes(source)).toEqual([42 + 43 + 44]);
});

test("syntax is repaired with the extensions' own words", () => {
  const source = program('VAR X: INTEGER;', 'DO 3 PORT1 := 1');
  const messages = using('auto', times)
    .problems(source)
    .map(([message]) => message);
  expect(messages).toContain('EXPECTED SYMBOL : TIMES');
});

test.each([
  `X := X${' * X'.repeat(400)}`,
  `W := W${' + W'.repeat(400)}`,
  `${'CASE X OF 1..2: '.repeat(100)} ${' END'.repeat(100)}`,
])('what grows too deep when it is lowered is refused: %#', (statement) => {
  const messages = using(...ALL).problems(program('VAR X: INTEGER; W: WORD;', statement));
  expect(messages.map(([message]) => message)).toEqual(['STATEMENT TOO COMPLICATED']);
});

test('a long chain of core operators compiles as it does without extensions', () => {
  const source = program('VAR X: INTEGER;', `X := 3; PORT1 := X * X${' + X'.repeat(900)}`);
  expect(valuesWritten(using(...ALL).run(source))).toEqual([(9 + 2700) % 256]);
});

test('the library takes names and modules', () => {
  const source = program('', 'DO 2 TIMES PORT1 := PORT2 DIV 3');
  const compiled = compile(source, { extensions: ['arithmetic', times] });
  expect(run(compiled).writes.map(({ value }) => value)).toEqual([85, 85]);
  expect(compile(source).ok).toBe(false);
});

test.each(ALL)('the fragments of %s pass their own checks', (name) => {
  const kit = { fc, statement: fc.constant('PORT1 := 1'), fail: 'PORT1 := 0' };
  const fragments = languageFor([name]).extensions[0].arbitrary(kit);
  fc.assert(
    fc.property(fragments, ({ variables = [], procedures = [], statement }) => {
      const lines = variables.map(
        (each, index) => `${each.name}${each.unplaced ? '' : `[${40 + 2 * index}]`}: ${each.type};`,
      );
      const source = program(
        `VAR ${lines.join('')} ${[...new Set(procedures)].join('')}`,
        statement,
      );
      expect(using(name).writes(source)).not.toContain(0);
    }),
    { numRuns: 10 },
  );
});

test('two warnings of one kind at one place are both shown', () => {
  const source = program(
    'VAR M[40], N[41]: INTEGER; PROCEDURE TIMER_INT; BEGIN M := N + 1 END;',
    'ENABLE(TIMER_INT); PORT1 := M',
  );
  expect(using().problems(source)).toHaveLength(2);
  expect(using('auto').problems(source)).toEqual(using().problems(source));
});
