import { readFileSync } from 'node:fs';
import { builtInTables } from '../../src/tables/builtIn.js';
import { simplificationClaims } from '../../src/verifier/simplifications.js';
import { claimsOf, LIMITS } from '../../src/verifier/verify.js';
import { tablesWith } from '../support/tables.js';

const WRONG = [
  ['lt(x, 127) => not(bit(x, 7))', /x = 0x7F.*the result/],
  ['gt(x, 127) => bit(x, 6)', /the result/],
  ['always differ(p, true()) => p', /the result/],
  ['eq(and(x, constant m), 0) => not(bit(x, n)) where m != 0, n = log2(m)', /m = 3.*the result/],
  ['shl(x, constant n) => and(rotl(x, n), {255 << n & 255}) where n >= 1, n <= 7', /another carry/],
  ['add(x, 0) => x', /another carry/],
  ['gt(x, 127) => bit(x, 8)', /'bit' the operand 8, outside 0..7/],
];

describe('among the shipped lines', () => {
  const shipped = readFileSync('isa/simplifications.isa', 'utf8');
  const text = shipped + WRONG.map(([line]) => line).join('\n');
  const claims = claimsOf(tablesWith({ 'simplifications.isa': text }));

  test.each(WRONG)('%s is refuted', (line, reason) => {
    const claim = claims.find(({ text }) => text === line);
    expect(claim.judge(LIMITS.full).counterexample).toMatch(reason);
  });
});

test('each shipped line is proved', () => {
  const claims = simplificationClaims(builtInTables());
  const isProved = ({ cases, isSampled, counterexample }) => cases && !isSampled && !counterexample;
  expect(claims).not.toEqual([]);
  expect(claims.filter((claim) => !isProved(claim.judge(LIMITS.full)))).toEqual([]);
});
