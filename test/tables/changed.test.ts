// Each test changes only a copy of the tables.
import { readFileSync } from 'node:fs';
import { runPrograms } from '../../src/fuzz/campaign.js';
import { targetFor } from '../../src/machine/target.js';
import { loadIsa } from '../../src/tables/loadIsa.js';
import { claimsOf, LIMITS } from '../../src/verifier/verify.js';
import { build, execute, valuesWritten } from '../support/programs.js';
import { edited, filesIn, SHIPPED, tableOf, tablesWith } from '../support/tables.js';

const EXAMPLE = 'examples/change-the-instruction-set';

function fuzz(target, count, oracles = ['plain']) {
  const { failures, programs } = runPrograms(
    [...Array(count).keys()],
    { seed: 6, oracles },
    { target },
  );
  return { programs, failures: failures.map(({ failure }) => failure.summary) };
}

const mnemonics = ({ layout }) =>
  new Set(layout.placements.flatMap(({ content }) => content.form?.family.split(/[ {]/)[0] ?? []));

test('permuted opcodes pass the fuzzer', () => {
  const permute = (byte) =>
    [...byte]
      .reverse()
      .map((bit, index) => (index % 3 === 0 && /[01]/.test(bit) ? 1 - bit : bit))
      .join('');
  const target = targetFor(tablesWith(edited('instructions.isa', /^[01a-z]{8}(?= )/gm, permute)));
  const source = 'PROGRAM P; BEGIN PORT1 := 5 END.';
  expect(build(source, { target }).image).not.toEqual(build(source).image);
  expect(fuzz(target, 3, ['plain', 'assembly'])).toEqual({
    programs: 3,
    failures: [],
  });
});

describe('a chip that lacks instructions', () => {
  const LACKED = ['SWAP', 'DJNZ', 'JB'];
  const source = `PROGRAM P; VAR X[2], N[3], I[4]: INTEGER; B[5]: BOOLEAN[6];
    BEGIN
      X := 16_A5; N := 3; PORT1 := X ROTL 4; PORT1 := X SHR 5;
      PORT1 := X ROTL N; PORT1 := X SHL N; N := 0; PORT1 := X ROTR N;
      FOR I := 2 DOWNTO 1 DO PORT1 := I;
      B := X BIT 2; IF B THEN PORT1 := 6; IF X BIT 3 THEN PORT1 := 7 ELSE PORT1 := 8;
      FLAG0 := FLAG1 OR TRUE; FLAG0 := FLAG0 AND B; PORT1 := ORD(FLAG0);
      DELAY(2); PORT1 := 9
    END.`;
  let tables;

  beforeAll(() => {
    // Each row moves to a group of its own, and each chip does without one of those.
    const moved = SHIPPED['instructions.isa']
      .replace(/^.* (SWAP|DJNZ) .*$/gm, 'group $1\n$&\ngroup core')
      .replace(/^.* JB\{b\} .*$/m, 'group JB\n$&\ngroup extended');
    const chips = LACKED.map((lacked) => {
      const others = LACKED.filter((group) => group !== lacked);
      return `no${lacked} 1024 64 15 core extended interrupts bus ${others.join(' ')}`;
    });
    tables = tablesWith({ 'instructions.isa': moved, 'chips.isa': tableOf('chips', ...chips) });
  });

  test.each(LACKED)('compiles the same program without %s', (lacked) => {
    const target = targetFor(tables, `no${lacked}`);
    expect(mnemonics(build(source))).toContain(lacked);
    expect(mnemonics(build(source, { target }))).not.toContain(lacked);
    const chip = execute(source, { request: { target } });
    expect(valuesWritten(chip)).toEqual([0x5a, 5, 0x2d, 0x28, 0xa5, 2, 1, 6, 8, 1, 9]);
    const [before, after] = chip.writes.slice(-2).map(([, , cycle]) => cycle);
    expect(Math.abs(after - before - 2 * 399 - 4)).toBeLessThanOrEqual(12);
  });

  test('passes the fuzzer with all three rows deleted', async () => {
    const deleted = edited('instructions.isa', /^.* (SWAP|DJNZ|JB\{b\}) .*$/gm, '');
    const target = targetFor(await loadIsa({ ...SHIPPED, ...deleted }));
    expect(LACKED.filter((lacked) => mnemonics(build(source, { target })).has(lacked))).toEqual([]);
    expect(fuzz(target, 3)).toEqual({ programs: 3, failures: [] });
  });
});

test('a new instruction with one rule is used and emulated, and makes code smaller', () => {
  const tables = tablesWith(filesIn(EXAMPLE));
  const target = targetFor(tables, '8048S');
  const source = readFileSync(`${EXAMPLE}/gap.pas`, 'utf8');
  expect(mnemonics(build(source, { target }))).toContain('SUB');
  expect(build(source, { target }).image.size).toBe(build(source).image.size - 3);
  expect(
    valuesWritten(execute(source, { request: { target }, reads: { P1: [50], P2: [8] } })),
  ).toEqual([42]);

  // It exists for four of the registers, and that costs the proof no value.
  const claim = claimsOf(tables).find(({ place }) => place.file === 'mine/rules.isa');
  expect(claim.judge(LIMITS.full)).toEqual({ cases: 256 * 256 * 2, isSampled: false });
});

describe('a slower DJNZ, with a wrong rule and with names that are code in JavaScript', () => {
  let target;

  beforeAll(() => {
    const tables = tablesWith({
      ...edited('instructions.isa', /(DJNZ R\{r\},\{t:page\} +)2/, '$13'),
      ...edited('selection/arithmetic.isa', /(xor\(A, immediate k\) +=> +)XRL/, '$1ORL'),
      'z.isa': tableOf('machine', 'state process 8', 'state world 8', 'pin globalThis 1'),
      'z-instructions.isa': tableOf(
        'instructions',
        'group core',
        "00000110 X '),throw(1)//` 1 - process = 7; world = process; A = world",
      ),
    });
    target = targetFor(tables);
  });

  test.each([1, 7, 200])('DELAY(%i) still takes its time', (count) => {
    const source = `PROGRAM P; BEGIN PORT1 := 0; DELAY(${count}); PORT1 := 0 END.`;
    const [[, , before], [, , after]] = execute(source, { request: { target } }).writes;
    expect(build(source, { target }).image).not.toEqual(build(source).image);
    expect(Math.abs(after - before - 3 - count * 399.36)).toBeLessThanOrEqual(count / 2 + 12);
  });

  test('the names stay names', () => {
    const source = 'PROGRAM P; BEGIN INLINE(6); PORT1 := ACCUMULATOR END.';
    expect(valuesWritten(execute(source, { request: { target } }))).toEqual([7]);
  });

  test('the verifier catches the wrong rule', () => {
    const claims = claimsOf(target.tables).filter(({ text }) => text.startsWith('A <- xor'));
    const wrong = claims.filter((claim) => claim.judge(LIMITS.quick).counterexample);
    expect(wrong.map(({ text }) => text)).toEqual(['A <- xor(A, immediate k) => ORL A,#{k}']);
  });

  test('so does the fuzzer', () => {
    expect(fuzz(target, 40).failures).toHaveLength(1);
  });
});
