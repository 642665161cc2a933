import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { grammar } from 'ohm-js';
import { Source } from '../../../semantics/base/source.js';
import { coreActions } from '../../../semantics/syntax/actions.js';
import { Options } from '../../../semantics/syntax/options.js';
import { coreParser, Parser } from '../../../semantics/syntax/parser.js';
import { read } from '../../../semantics/syntax/reader.js';
import { corpus } from '../../support/corpus.js';
import { codesOf, diagnosticsOf, onlyDiagnostic, program } from '../../support/diagnostics.js';
import { attempt } from '../../support/programs.js';
import { damaged } from './damage.js';

const lines = (...parts) => parts.join('\n');

test('an error names its repair, and the place of detection in a note', () => {
  expect(onlyDiagnostic(program('X := 1\n\n\nY := 2'))).toMatchObject({
    message: 'EXPECTED SYMBOL : ;',
    line: 2,
    column: 7,
    notes: ['line 5: RECOVERY ATTEMPTED AT SYMBOL : <IDENT>'],
  });
});

test('the repaired tree is kept, but neither checked nor compiled', () => {
  const { unit, image, problems } = attempt(program('X = NOPE;\nY := 2'));
  expect(problems.map(({ code }) => code)).toEqual(['E206']);
  expect(unit.program.body.body.statements.map(({ kind }) => kind)).toEqual([
    'assignment',
    'assignment',
  ]);
  expect(image).toBeUndefined();
});

test('a stray word at the end of a line is blamed, not the name that begins the next', () => {
  const source = lines('PROGRAM P; CONST', 'DARK = 0; x', 'LIT = 255;', 'BEGIN END.');
  expect(onlyDiagnostic(source)).toMatchObject({ line: 2, help: 'Remove x.' });
});

test('a period in place of a semicolon does not end the program', () => {
  const source = lines('PROGRAM P;', 'PROCEDURE Q; BEGIN END.', 'BEGIN Q END.');
  expect(onlyDiagnostic(source)).toMatchObject({ line: 2, message: 'SUBSTITUTED SYMBOL : ;' });
});

describe('the indentation shows where a BEGIN or END is missing', () => {
  const STYLES = {
    'level with its statements': ['IF T0 THEN', '  BEGIN', '  BUS := 1;', '  BUS := 2', '  END;'],
    'outside its statements': ['IF T0 THEN', 'BEGIN', '  BUS := 1;', '  BUS := 2', 'END;'],
  };
  const around = (inner) =>
    lines(
      'PROGRAM P;',
      'PROCEDURE Q;',
      'BEGIN',
      ...inner.map((line) => `  ${line}`),
      '  BUS := 3;',
      '  BUS := 4',
      'END;',
      'BEGIN',
      '  Q',
      'END.',
    );

  test.each(Object.entries(STYLES))('with BEGIN %s', (_style, inner) => {
    const without = (word) => around(inner.map((line) => line.replace(word, '')));
    expect(onlyDiagnostic(without('BEGIN'))).toMatchObject({
      message: 'EXPECTED SYMBOL : BEGIN',
      line: 6,
    });
    expect(onlyDiagnostic(without('END'))).toMatchObject({
      message: 'EXPECTED SYMBOL : END',
      line: 7,
    });
  });
});

describe('an inherited grammar', () => {
  const extended = grammar(
    `Extended <: Pascal48 {
      Plain_stmt += Loop_stmt
      Loop_stmt = "LOOP" Statement "FOREVER"
      reserved += "FOREVER" | "LOOP"
      dyadic_op += "**"
    }`,
    { Pascal48: coreParser().grammar },
  );
  const parser = new Parser(extended, (spanOf) => ({
    ...coreActions(spanOf),
    Loop_stmt: (_loop, body, _forever) => body.ast(),
  }));
  const messagesOf = (statements) =>
    parser
      .parse(read(new Source(program(statements)), new Options({ columns: Infinity })))
      .problems.map(({ message }) => message);

  test('has its own words inserted and substituted', () => {
    expect(messagesOf('LOOP X := 1; Y := 2')).toEqual(['EXPECTED SYMBOL : FOREVER']);
    expect(messagesOf('LOOP X := 1 FORVER; Y := 2')).toEqual(['SUBSTITUTED SYMBOL : FOREVER']);
  });

  test('has its own signs read as single symbols', () => {
    expect(messagesOf('X := Y ** 2')).toEqual([]);
    expect(messagesOf('X := Y ** ** 2')).toEqual(['UNEXPECTED SYMBOL : **']);
  });
});

test('no syntax error is ever compiled, however it was repaired', () => {
  const soup = fc.array(
    fc.constantFrom(...'BEGIN END IF THEN X := 1 ; ( ) [ { } * . \' "'.split(' ')),
    { maxLength: 12 },
  );
  const isProgram = (text) =>
    coreParser()
      .grammar.match(read(new Source(text), new Options({ columns: 999 })).text)
      .succeeded();
  fc.assert(
    fc.property(soup, (symbols) => {
      const text = program(symbols.join(' '));
      fc.pre(!isProgram(text));
      expect(codesOf(text).join()).toMatch(/E[12]/);
    }),
    { numRuns: 40 },
  );
});

const DAMAGES = Number(process.env.PAS48_DAMAGES ?? 60);

/** The share of broken programs that get exactly one error, within a line of the damage. */
function preciseShare(sources) {
  const outcomes = fc.sample(fc.noBias(damaged(sources)), DAMAGES).flatMap(({ text, line }) => {
    const errors = diagnosticsOf(text).filter(({ severity }) => severity === 'error');
    const isBroken = errors.some(({ code }) => /^E(2|114|135)/.test(code));
    return isBroken ? [errors.length === 1 && Math.abs(errors[0].line - line) <= 1] : [];
  });
  const precise = outcomes.filter(Boolean).length;
  if (process.env.PAS48_DAMAGES) console.info(`${precise} of ${outcomes.length} broken programs`);
  expect(outcomes.length).toBeGreaterThan(DAMAGES * 0.8);
  return precise / outcomes.length;
}

test('one damaged token gets one error, near it', () => {
  expect(preciseShare([readFileSync('examples/dice.pas', 'utf8')])).toBeGreaterThanOrEqual(0.9);
});

describe('the corpus', () => {
  test('one damaged token gets one error, near it', () => {
    expect(preciseShare(corpus().map(({ source }) => source))).toBeGreaterThanOrEqual(0.9);
  });
});
