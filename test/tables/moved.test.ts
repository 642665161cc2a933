// What a user sees of particular changes to the geometry.
import { judge } from '../../src/fuzz/oracles.js';
import { targetFor } from '../../src/machine/target.js';
import { claimsOf, LIMITS } from '../../src/verifier/verify.js';
import { workspace } from '../support/cli.js';
import { describeLevels } from '../support/levels.js';
import { attempt, execute, valuesWritten } from '../support/programs.js';
import { edited, SHIPPED, tablesWith } from '../support/tables.js';
import { withGeometry } from './geometries.js';

const movedTarget = (changes, chip?) =>
  targetFor(tablesWith(withGeometry(SHIPPED, changes).files), chip);
const codesOf = (...args) => attempt(...args).problems.map(({ code }) => code);

describe('the second bank at 32', () => {
  const target = targetFor(tablesWith(edited('machine.isa', 'BS * 24', 'BS * 32')));
  const source = `PROGRAM MOVED;
    VAR X[2] : INTEGER; M[34] : INTEGER;
    BEGIN
    SELECT(REG_BANK1); X := 5; M := 9;
    IF X = 5 THEN PORT1 := 1 ELSE PORT1 := 2
    END.`;

  describeLevels('a store to 34', (level) => {
    test('changes its register 2, and does not with the shipped tables', () => {
      expect(valuesWritten(execute(source, { request: { ...level, target } }))).toEqual([2]);
      expect(valuesWritten(execute(source, { request: level }))).toEqual([1]);
    });
  });

  test('takes the warning about its scratch registers along', () => {
    const at = (address) => `PROGRAM P; VAR V[${address}], W[50]: INTEGER;
      BEGIN V := 1; SELECT(REG_BANK1); W := 2; PORT1 := V END.`;
    expect(codesOf(at(32), { target })).toEqual(['W412']);
    expect(codesOf(at(24), { target })).toEqual([]);
  });
});

describe('a stack pointer of 2 bits', () => {
  const shorter = edited('machine.isa', /(?<=state SP +)3/, '2');
  const target = targetFor(tablesWith(shorter));
  /** Each procedure calls the one before it, and then writes its number. */
  const nested = (depth) => {
    const procedures = Array.from(
      { length: depth },
      (_, n) => `PROCEDURE P${n + 1}; BEGIN ${n > 0 ? `P${n};` : ''} PORT1 := ${n + 1} END;`,
    );
    return `PROGRAM P;\n${procedures.join('\n')}\nBEGIN P${depth} END.`;
  };

  test('has 4 frames in the summary and in the warning', () => {
    const files = Object.entries({ ...SHIPPED, ...shorter });
    const { pas48 } = workspace({
      ...Object.fromEntries(files.map(([name, text]) => [`isa/${name}`, text])),
      'deep.pas': nested(5),
    });
    expect(pas48('build', 'deep.pas', '--isa', 'isa')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('stack   5 of 4 frames'),
      stderr: expect.stringContaining('CALLS CAN NEED 5 STACK FRAMES OF 4'),
    });
    expect(codesOf(nested(5))).toEqual([]);
  });

  describeLevels('4 calls', (level) => {
    test('fit without a warning', () => {
      const request = { ...level, target };
      expect(codesOf(nested(4), request)).toEqual([]);
      expect(valuesWritten(execute(nested(4), { request }))).toEqual([1, 2, 3, 4]);
    });
  });

  test('leaves the addresses from 16 to variables', () => {
    const at = (address) => `PROGRAM P; VAR V[${address}]: INTEGER; BEGIN V := 1 END.`;
    expect(codesOf(at(15), { target })).toEqual(['W008']);
    expect(codesOf(at(16), { target })).toEqual([]);
    expect(codesOf(at(16))).toEqual(['W008']);
  });
});

describe('global tables in the page of the vectors', () => {
  const target = movedTarget({ globalTables: 0 });
  const at = (offset) => `PROGRAM P; VAR I[2]: INTEGER; T[${offset}, ROM]: ARRAY [0..1] OF INTEGER;
    VALUE T = (7, 9); BEGIN I := BUS AND 1; PORT1 := T[I] END.`;

  describeLevels('a table', (level) => {
    const request = { ...level, target };

    test('is refused at the address of reset', () => {
      expect(codesOf(at(0), request)).toEqual(['E137']);
    });

    test('is stepped round', () => {
      expect(valuesWritten(execute(at(10), { request }))).toEqual([9]);
    });
  });
});

test('ROM that no jump reaches does not count', () => {
  const at = (origin) => `(*$R+,O${origin}*) PROGRAM P; BEGIN PORT1 := 1; PORT1 := 2 END.`;
  const changes = { bankBytes: 1024 };
  expect(codesOf(at(1020), { target: movedTarget(changes, '8042') })).toEqual(['E103']);
  const request = { target: movedTarget(changes, '8048') };
  expect(valuesWritten(execute(at(1020), { request }))).toEqual([1, 2]);
});

test('a status word without the stack pointer leaves that alone, in the interpreter too', () => {
  const target = movedTarget({ stackBits: 5, stackPlace: [64, 2], ramBytes: 128 });
  const program = 'PROGRAM P; PROCEDURE Q; BEGIN PSW := 0 END; BEGIN Q; PORT1 := PSW END.';
  const trials = [{ oracle: 'plain' }, { oracle: 'optimised' }];
  const inputs = { pins: {}, requests: [], memory: 1 };
  expect(judge({ program, inputs }, trials, 'text', { target }).passed).toEqual(trials);
});

describe('the verifier', () => {
  const refuted = (tables, word) => {
    const claims = claimsOf(tables).filter(({ text }) => word.test(text));
    const verdicts = claims.map((claim) => ({ ...claim, ...claim.judge(LIMITS.quick) }));
    expect(verdicts.filter(({ cases }) => cases > 0)).not.toEqual([]);
    return verdicts.filter(({ counterexample }) => counterexample).map(({ text }) => text);
  };

  test('accepts the table reads in pages of 128 bytes', () => {
    expect(refuted(movedTarget({ pageBytes: 128 }).tables, /MOVP|JMPP/)).toEqual([]);
  });

  test('finds the rule that relies on the place of the carry', () => {
    const swapped = edited('machine.isa', /(?<=C << |C = bits >> )[67]/g, (bit) => 13 - bit);
    expect(refuted(tablesWith(swapped), /PSW/)).toEqual([
      'A <- loose(carry(), constant b) => MOV A,PSW; RL A where b == 0',
    ]);
  });
});
