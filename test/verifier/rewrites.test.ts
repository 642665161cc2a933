import { targetFor } from '../../src/machine/target.js';
import { builtInTables } from '../../src/tables/builtIn.js';
import { Faults } from '../../src/tables/faults.js';
import { parseFiles } from '../../src/tables/files.js';
import { readRewrites } from '../../src/tables/rewrites.js';
import { rewriteClaims } from '../../src/verifier/rewrites.js';
import { codeOf, optimised } from '../optimiser/support.js';

/** The built-in tables with other rewrites. */
function withRewrites(rows) {
  const tables = builtInTables();
  const faults = new Faults();
  const file = { name: 'own.isa', text: `format 1\ntable rewrites\n${rows}` };
  const rewrites = readRewrites(
    parseFiles([file], faults).rewrites,
    tables.machine,
    tables.forms,
    faults,
  );
  return { tables: { ...tables, rewrites }, faults: faults.found };
}

const verdictOn = (row) => rewriteClaims(withRewrites(row).tables)[0].judge(2 ** 17);

test.each([
  ['ADD A,#{1} => INC A', /C is/],
  ['ADD A,#{1} => INC A where spoils C', /AC is/],
  ['RRC A; ANL A,#{k} => RR A; ANL A,#{k} where k < 129, spoils C', /k = 128.*A is/],
  ['JC {s}; JMP {t}; s: => JC {t}', /it goes/],
  ['MOV @R{i},A; MOV A,R{r} => MOV A,R{r}', /RAM\[/],
  ['MOV R{r},A; MOV R{s},#{0}; MOV A,R{r} => MOV R{r},A; MOV R{s},#{0}', /r = 0, s = 0/],
  ['OUTL P1,A; OUTL P1,A => OUTL P1,A', /the outside sees/],
  ['JT0 {t}; t: => nothing', /the outside sees/],
])('the verifier refutes %s', (row, counterexample) => {
  expect(verdictOn(row).counterexample).toMatch(counterexample);
});

test('and proves a rule that is right', () => {
  const verdict = verdictOn('ADD A,#{1} => INC A where spoils C AC');
  expect(verdict).toEqual({ cases: expect.any(Number), isSampled: false });
  expect(verdict.cases).toBeGreaterThanOrEqual(256);
});

test.each([
  ['FOO A => nothing', "unknown instruction 'FOO A'"],
  ['INC A => ADD A,#{k}', "'k' is not defined"],
  ['JZ {t} => MOV A,#{t}', "'t' is a label"],
  ['MOV A,#{k} => JMP {k}', "'k' is not a label"],
  ['CALL {t}; RET => JMP {t}', 'cannot call'],
  ['INC A; x: DEC A => nothing', 'only instructions'],
  ['nothing => NOP', 'needs an instruction'],
  ['INC A => nothing where spoils Q', "no location is named 'Q'"],
  ['INC A => nothing where timed', "guards and 'spoils' alone"],
])('the generator refuses %s', (row, message) => {
  expect(withRewrites(row).faults).toEqual([
    expect.objectContaining({ line: 3, message: expect.stringContaining(message) }),
  ]);
});

test("a user's rule applies only where what it spoils is dead", () => {
  const { tables } = withRewrites('XRL A,#{128} => ADD A,#{128} where spoils C AC');
  const codeFor = (after) =>
    codeOf(
      optimised(`PROGRAM P; BEGIN CARRY := T0; PORT1 := BUS XOR 128; ${after} END.`, {
        target: targetFor(tables),
      }),
    );
  expect(codeFor('')).toContain('ADD A,#128');
  expect(codeFor('IF CARRY THEN PORT2 := 0')).toContain('XRL A,#128');
});
