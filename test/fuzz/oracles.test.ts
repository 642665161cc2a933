import { readdirSync, readFileSync } from 'node:fs';
import { analyse } from '../../src/compiler/frontEnd.js';
import { requestFrom } from '../../src/compiler/request.js';
import { observe } from '../../src/fuzz/behaviour.js';
import { difference } from '../../src/fuzz/compare.js';
import { expect as expectationOf } from '../../src/fuzz/expectation.js';
import { judge } from '../../src/fuzz/oracles.js';
import { alwaysCompiles } from '../../src/fuzz/programs/promises.js';
import { readRecord } from '../../src/fuzz/saved.js';
import { build } from '../support/programs.js';

const { target } = requestFrom({});
const INPUTS = { pins: {}, requests: [], memory: 0 };

const program = (statements, procedures = '') => `(*$C120*) PROGRAM P;
  VAR X[2], Y[3], M[40], E[7,XRAM]: INTEGER; A[41]: ARRAY [0..1] OF INTEGER;
  ${procedures}
  BEGIN ${statements} END.`;

/** The code of one program is held against the meaning of another. */
function compared(meant, compiled, { inputs = INPUTS, injected } = {}) {
  const expected = expectationOf(build(meant).unit, inputs, target);
  expect(expected.flaw).toBeUndefined();
  const code = build(compiled);
  return difference(expected, observe(code, inputs, expected, injected), code, !!injected);
}

test.each([
  ['PORT1 := 1', 'PORT1 := 2', 'should be write P1 = 0x01, and is write P1 = 0x02'],
  ['X := 255', 'X := PORT1', 'should be nothing, and is read P1'],
  ['E := 1; X := E', 'E := 1; X := 1', 'should be read XRAM[7] = 0x01, and is nothing'],
  ['M := 1', 'M := 2', 'RAM[40] should be 0x01, and is 0x02'],
  ['M := 1', 'M := 1; INCREMENT(Y)', 'RAM[3] should be left alone'],
  ['X := 0', 'REPEAT X := 0 UNTIL FALSE', 'does not end'],
  ['PORT1 := 0; DELAY(5); PORT1 := 0', 'PORT1 := 0; DELAY(4); PORT1 := 0', 'after at least 1983'],
  ['PORT1 := 0; DELAY(5); PORT1 := 0', 'PORT1 := 0; DELAY(6); PORT1 := 0', 'after at most 2041'],
])('%s is told from %s', (meant, compiled, summary) => {
  expect(compared(program(meant), program(meant))).toBeUndefined();
  expect(compared(program(meant), program(compiled))).toContain(summary);
});

test('an EXTERNAL procedure must find every variable as it should be', () => {
  const calling = (statements) => program(statements, 'PROCEDURE Q; EXTERNAL[1];');
  const meant = calling('M := 1; Q; M := 2');
  expect(compared(meant, meant)).toBeUndefined();
  expect(compared(meant, calling('M := 2; Q'))).toContain('at call 1 of an EXTERNAL procedure');
});

test('machine code that reads ROM has no expected result', () => {
  const flawOf = (opcode) => {
    const { unit } = build(program(`ACCUMULATOR := 9; INLINE(${opcode}); PORT1 := ACCUMULATOR`));
    return expectationOf(unit, INPUTS, target).flaw;
  };
  const [SWAP, MOVP3] = [0x47, 0xe3];
  expect(flawOf(SWAP)).toBeUndefined();
  expect(flawOf(MOVP3)).toContain('machine code');
});

test('a request is served right after the write that raises it', () => {
  const inputs = { ...INPUTS, requests: [{ interrupt: 'timer', afterWrite: 1 }] };
  const shared = (statements) =>
    program(
      `X := 0; ENABLE(TIMER_INT); ${statements}; DISABLE(TIMER_INT)`,
      'PROCEDURE TIMER_INT; BEGIN X := 9 END;',
    );
  const meant = shared('PORT1 := X; PORT1 := X');
  expect(compared(meant, meant, { inputs })).toBeUndefined();
  expect(compared(meant, shared('PORT1 := X; PORT1 := 0'), { inputs })).toContain(
    'should be write P1 = 0x09',
  );
});

test('an injected handler comes between any two instructions', () => {
  const handled = (body) =>
    program(
      'ENABLE(EXTERN_INT); PORT1 := 5; DISABLE(EXTERN_INT)',
      `PROCEDURE EXTERN_INT; BEGIN ${body} END;`,
    );
  const options = { injected: 'external' };
  expect(compared(handled(''), handled(''), options)).toBeUndefined();
  expect(compared(handled(''), handled('ACCUMULATOR := 6'), options)).toContain(
    'is write P1 = 0x06',
  );
});

test.each([
  ['M := NOT(M + E) + M', true],
  ['M := M + NOT(X + 1)', true],
  ['M := M + NOT(M + 1)', false],
  ['M := M + NOT(X + NOT(Y))', false],
  ['A[M] := 1', true],
  ['A[E] := 1', false],
  ['INCREMENT(A[PORT4])', false],
])('whether %s must compile', (statement, must) => {
  const { unit } = analyse(program(statement), { target });
  expect(alwaysCompiles(unit.program.body.body.statements[0])).toBe(must);
});

// A saved failure becomes a test when its two files are put in this folder.
const FOUND = 'test/fuzz/found';

test.each(readdirSync(FOUND).filter((name) => name.endsWith('.pas')))('%s passes', (name) => {
  const file = `${FOUND}/${name.replace(/pas$/, 'json')}`;
  const { chip, extension, trial, inputs } = readRecord(readFileSync(file, 'utf8'), file);
  const fuzzCase = { program: readFileSync(`${FOUND}/${name}`, 'utf8'), inputs };
  const { failure, flaw } = judge(
    fuzzCase,
    [trial],
    'text',
    requestFrom({ chip, extensions: extension }),
  );
  expect(failure?.summary ?? flaw).toBeUndefined();
});
