// Each warning of the flow analysis, beside the nearest program that must not get it.
import fc from 'fast-check';
import { interpret } from '../../semantics/interpreter/index.js';
import { targetFor } from '../../src/machine/target.js';
import { corpus } from '../support/corpus.js';
import { codesOf, diagnosticsOf, onlyDiagnostic, program } from '../support/diagnostics.js';
import { describeWithManual, readManual } from '../support/manual.js';
import { attempt, build } from '../support/programs.js';

const procedure = (name, body, locals = '') => `PROCEDURE ${name}; ${locals} BEGIN ${body} END;`;

/** Procedures Q1 to Qn, each of which calls the one before. */
const chain = (length, first = procedure('Q1', '')) =>
  first +
  Array.from({ length: length - 1 }, (_, n) => procedure(`Q${n + 2}`, `Q${n + 1}`)).join('');

function cases(rows) {
  test.each(rows)('%s: %s %s', (expected, statements, procedures) => {
    expect(codesOf(program(statements, procedures)).join() || 'quiet').toBe(expected);
  });
}

describe('the stack', () => {
  const handler = procedure('TIMER_INT', '');
  const other = procedure('EXTERN_INT', 'Q1');
  cases([
    ['quiet', 'Q8', chain(8)],
    ['W403', 'Q9', chain(9)],
    ['quiet', 'ENABLE(TIMER_INT); Q7', chain(7) + handler],
    ['W403', 'ENABLE(TIMER_INT); Q8', chain(8) + handler],
    ['quiet', 'Q8; ENABLE(TIMER_INT); Q7', chain(8) + handler],
    ['quiet', 'ENABLE(TIMER_INT); DISABLE(COUNT_INT); Q8', chain(8) + handler],
    ['W403', 'WHILE T0 DO BEGIN Q8; ENABLE(TIMER_INT) END', chain(8) + handler],
    ['W403', 'INLINE(16_25); Q8', chain(8) + handler],
    ['W403', 'Q9', chain(9, 'PROCEDURE Q1; EXTERNAL[1];')],
    ['quiet', 'ENABLE(TIMER_INT, EXTERN_INT); Q6', chain(6) + handler + other],
    [
      'W403',
      'ENABLE(TIMER_INT); Q7',
      chain(7) + procedure('TIMER_INT', 'ENABLE(EXTERN_INT)') + other,
    ],
    ['W404', 'Q', `PROCEDURE Q; FORWARD; ${procedure('R', 'Q')} ${procedure('Q', 'IF T0 THEN R')}`],
  ]);

  test('the warning shows the chain, and the compilation has it', () => {
    const source = program('ENABLE(EXTERN_INT); Q1; Q7', chain(7) + other);
    const names = ['P', 'Q7', 'Q6', 'Q5', 'Q4', 'Q3', 'Q2', 'Q1', 'EXTERN_INT', 'Q1'];
    expect(onlyDiagnostic(source).notes).toEqual([names.join(' -> ')]);
    expect(build(source).stack).toMatchObject({ frames: 9, chain: names, recursive: false });
  });

  test('with -O the warning and the depth are those of the optimised code', () => {
    const inlined = build(program('Q9', chain(9)), { optimise: true });
    expect([inlined.problems, inlined.stack.frames]).toEqual([[], 0]);

    const twice = (n) => procedure(`Q${n + 2}`, `Q${n + 1}; PORT1 := ${n}; Q${n + 1}; BUS := ${n}`);
    const ten = procedure('Q1', 'PORT2 := 1') + [...Array(9).keys()].map(twice).join('\n');
    const kept = build(program('Q10; PORT1 := 9; Q10; BUS := 9', ten), { optimise: true });
    expect(kept.stack.chain.join()).toBe('P,Q10,Q9,Q8,Q7,Q6,Q5,Q4,Q3,Q2');
    expect(kept.problems.map(({ code }) => code)).toEqual(['W403']);
  });

  test('a table read from another page takes a frame', () => {
    const reader = (origin) =>
      procedure(
        'Q1',
        `X := 1; ${origin} X := K[I]`,
        'VAR K[,ROM] : ARRAY[0..1] OF INTEGER; VALUE K = (1, 2);',
      );
    expect(codesOf(program('Q8', chain(8, reader(''))))).toEqual([]);
    expect(codesOf(program('Q8', chain(8, reader('(*$O+*)'))))).toEqual(['W403']);
  });
});

describe('handlers', () => {
  const saving = (body) => `SAVE := ACCUMULATOR; ${body}; ACCUMULATOR := SAVE`;
  const timer = (body, locals = '') => procedure('TIMER_INT', body, locals);
  const forever = (body) => `ENABLE(TIMER_INT); WHILE TRUE DO BEGIN ${body} END`;

  test.each([
    ['DEC R', 'DECREMENT(Y)'],
    ['DJNZ', 'FOR Y := 3 DOWNTO 1 DO'],
  ])('without %s, a handler with %s changes A', (instruction, statement) => {
    const source = program(forever('BUS := X'), timer(statement));
    const { tables } = build(source).target;
    const forms = tables.forms.filter(({ text }) => !text.startsWith(instruction));
    expect(codesOf(source)).toEqual([]);
    expect(build(source, { target: targetFor({ ...tables, forms }) }).problems).toMatchObject([
      { code: 'W405' },
    ]);
  });

  cases([
    ['W405', forever('BUS := X'), timer('X := X + 1')],
    ['W405', forever('BUS := X'), procedure('Q', 'X := X + 1') + timer('Q')],
    ['W405', forever('BUS := X'), timer(`${saving('')}; X := 0`)],
    ['W405', forever('BUS := X'), timer(saving('SAVE := 1'))],
    [
      'W405',
      forever('BUS := X'),
      timer('SAVE := ACCUMULATOR; X := 0; IF T0 THEN ACCUMULATOR := SAVE'),
    ],
    ['W407', forever('BUS := X'), timer(`X := 0; ${saving('')}`)],
    ['quiet', forever('BUS := X'), timer(saving('X := X + 1'))],
    ['quiet', forever('BUS := X'), timer('INCREMENT(X); FLAG1 := TRUE')],
    ['quiet', forever('IF T0 THEN PORT1 := PORT1 OR 1'), timer('X := X + 1')],
    ['quiet', `BUS := 1; ${forever('')}`, timer('X := X + 1')],
    ['quiet', forever('DISABLE(TIMER_INT); BUS := X; ENABLE(TIMER_INT)'), timer('X := X + 1')],

    ['W405', forever('BUS := M'), timer('INCREMENT(N)')],
    ['W405', forever('DELAY(1)'), timer('INCREMENT(N)')],
    ['quiet', forever('BUS := X'), timer('INCREMENT(N)')],
    ['quiet', forever('BUS := M'), timer('SELECT(REG_BANK1); INCREMENT(N)')],
    ['W405', `SELECT(REG_BANK1); ${forever('BUS := M')}`, timer('SELECT(REG_BANK1); INCREMENT(N)')],

    ['W405', forever('BUS := X'), timer('INCREMENT(OWN)', 'VAR OWN[2] : INTEGER;')],
    [
      'quiet',
      forever('BUS := X'),
      timer('SELECT(REG_BANK1); INCREMENT(OWN)', 'VAR OWN[2] : INTEGER;'),
    ],
    ['W405', forever('FOR I := 9 DOWNTO 1 DO'), timer('FOR I := 3 DOWNTO 1 DO')],
    ['quiet', forever('BUS := X'), timer(saving('READY := TRUE'), 'VAR READY[2] : BOOLEAN[0];')],
  ]);
});

describe('the carries', () => {
  const add = 'X := X + 1';
  const carry = 'Y := Y ++ 0';
  cases([
    ['quiet', carry, ''],
    ['quiet', `${add}; IF X = 0 THEN M := X ROTL 1; INCREMENT(X); ${carry}`, ''],
    ['quiet', `X := X + T[I]; ${carry}`, ''],
    ['quiet', `DELAY(1); X := X SHL 1; ${carry}`, ''],
    ['quiet', `DELAY(1); CARRY := T0; ${carry}`, ''],
    ['quiet', `DELAY(1); INLINE(16_97); ${carry}`, ''],
    ['W406', `DELAY(1); X := X SHL 0; ${carry}`, ''],
    ['W406', `${add}; X := X ++ T[I]`, ''],
    ['W406', `T[I] := X + 1; ${carry}`, ''],
    ['W406', `${add}; IF T0 THEN DELAY(1); X := X ROTLC 1; ${carry}`, ''],
    ['W406', `${add}; FOR I := 1 TO 2 DO ${carry}`, ''],
    ['W406', `${add}; CASE X OF 1: IF CARRY THEN END`, ''],
    ['W406', `REPEAT ${carry} UNTIL X > 9`, ''],
    ['W406', `${add}; Q; ${carry}`, procedure('Q', 'B := X < Y')],
    ['W406', 'B := X < Y; Q', procedure('Q', carry)],
    ['quiet', `B := X < Y; Q; ${add}; Q; ${carry}`, procedure('Q', 'BUS := 1')],
  ]);

  test('the warning names the cause', () => {
    expect(onlyDiagnostic(program(`${add};\nIF X <= 9 THEN\n${carry}`))).toMatchObject({
      line: 4,
      notes: ['line 3: the comparison <= leaves it undefined'],
    });
  });
});

describe('the accumulator', () => {
  cases([
    ['W407', 'X := ACCUMULATOR', ''],
    [
      'quiet',
      'ACCUMULATOR := 1; Q; SELECT(REG_BANK0); M := ACCUMULATOR; X := ACCUMULATOR',
      procedure('Q', ''),
    ],
    ['quiet', 'Q; X := ACCUMULATOR', procedure('Q', 'ACCUMULATOR := BUS')],
    ['quiet', 'Q; X := ACCUMULATOR', 'PROCEDURE Q; EXTERNAL[1];'],
    ['W407', 'ACCUMULATOR := 1; IF T0 THEN X := ACCUMULATOR', ''],
    ['W407', 'ACCUMULATOR := 1; X := T[ACCUMULATOR]', ''],
    ['W407', 'ACCUMULATOR := 1; FOR I := ACCUMULATOR TO 9 DO', ''],
  ]);
});

test('without branches, a warning comes exactly where the interpreter meets an undefined value', () => {
  const statement = fc.constantFrom(
    ...['+', '-', '++', '--', 'SHL', 'ROTL', 'ROTRC', 'XOR'].map(
      (operator) => `X := X ${operator} 1`,
    ),
    ...[
      'X := DEC_ADJ X',
      'B := X < 9',
      'B := X = 9',
      'X := T[I]',
      'T[I] := X + 1',
      'X := X + T[I]',
    ],
    ...['CARRY := TRUE', 'BUS := ORD CARRY', 'PSW := 0', 'INCREMENT(X)', 'DELAY(0)'],
    ...['ACCUMULATOR := X', 'BUS := ACCUMULATOR + 0', 'FOR Y := 1 TO 2 DO', 'CASE I OF 1: END'],
  );
  const statements = fc.array(statement, { maxLength: 3 }).map((list) => list.join('; '));
  const surroundings = { read: () => 0, level: () => 1, write: () => {} };
  fc.assert(
    fc.property(statements, statements, statements, (before, inside, after) => {
      const body = `X := 1; I := 1; T[1] := 1; ${before}; Q; ${after}`;
      const { unit, problems } = build(
        program(body, procedure('Q', inside.replaceAll('PSW := 0', ''))),
      );
      const isWarned = problems.some(({ code }) => code === 'W406' || code === 'W407');
      expect(interpret(unit, surroundings).outcome).toBe(isWarned ? 'undefined' : 'ended');
    }),
    { numRuns: 80 },
  );
});

describe('FOR', () => {
  const overlay = procedure('Q', 'OWN := 1', 'VAR OWN[3] : INTEGER;');
  cases([
    ['quiet', 'FOR I := PORT1 TO Y DO X := Y', ''],
    ['quiet', 'FOR I := X TO Y DO X := 0', ''],
    ['quiet', 'FOR I := 2 TO T[1] DO T[I] := T[2]', ''],
    ['W408', 'FOR I := 1 TO TIMER DO', ''],
    ['W408', 'FOR I := 1 TO I DO', ''],
    ['W408', 'FOR I := 1 TO T[X] DO INCREMENT(X)', ''],
    ['W408', 'FOR I := 1 TO Y DO R', overlay + procedure('R', 'Q')],
    ['W409', 'FOR Y := 1 TO 9 DO Q', overlay],
    ['quiet', 'FOR Y := 1 TO 9 DO BEGIN SELECT(REG_BANK1); Q; SELECT(REG_BANK0) END', overlay],
  ]);
});

describe('banks', () => {
  cases([
    ['quiet', 'X := 1; M := 1; SELECT(REG_BANK1); Y := M; SELECT(REG_BANK0); BUS := X', ''],
    ['W411', 'X := 1; Q; BUS := X', procedure('Q', 'SELECT(REG_BANK1)')],
    ['W411', 'X := 1; PSW := 16_10; BUS := X', ''],
    [
      'W411',
      'ENABLE(TIMER_INT); BUS := X',
      procedure('TIMER_INT', 'SELECT(REG_BANK1); INCREMENT(X)'),
    ],
  ]);
});

describeWithManual('correct programs', () => {
  const samples = ['morse', 'stopwatch-7218', 'stopwatch-bcd', 'stopwatch-digits'].map((name) => ({
    name,
    source: readManual(`programs/${name}.pas`),
  }));

  test.each([...corpus(), ...samples])('$name gets no warning', ({ source }) => {
    expect(attempt(source).problems).toEqual([]);
  });

  test('the stopwatch gets one as soon as its handler loses A', () => {
    const careless = samples[1].source.replace('ACCUMULATOR := SAVE_ACC;', '');
    expect(diagnosticsOf(careless).map(({ code }) => code)).toEqual(['W405']);
  });
});
