import { rowsOf } from '../../src/machine/target.js';
import { builtInTables } from '../../src/tables/builtIn.js';
import { claimsOf, LIMITS } from '../../src/verifier/verify.js';
import { tableOf, tablesWith } from '../support/tables.js';

const WRONG_RULES = [
  ['A <- and(A, register r) => ORL A,R{r}', /A is .*, and should be/],
  [
    'A <- add(A, register r) => ADDC A,R{r}',
    /A is 1, and should be 0 \(it reads C, which an earlier/,
  ],
  ['A <- add(A, 1) => INC A', /C is|AC is/],
  ['A <- add(A, register r) => ADD A,R{r | 1}', /r = [246].*A is/],
  ['A <- sub(x, constant k) => A <- add(x, {255 - k}); INC A', /C is 0, and should be 1/],
  [
    'A <- sub(x, constant k) => A <- add(x, {256 - k})',
    /k = 0: a step gives 'add' the operand 256/,
  ],
  ['A <- complement(A) => CPL A; MOV R7,A', /RAM\[0x(07|1F)\] is/],
  ['A <- complement(A) => CPL A; CLR F1', /F1 is 0, and should be 1/],
  ['A <- complement(A) => CPL A; STOP TCNT', /timerMode is 0/],
  ['A <- complement(A) => CPL A; SEL RB0', /BS is 0/],
  ['A <- rotl(A, 1) => RLC A', /A is/],
  ['A <- rotl(A, R{i}) => pass: RL A; DJNZ R{i},{pass}; RL A', /A is/],
  ['A <- shl(A, R{i}) => pass: CLR C; RLC A; DJNZ R{i},{pass}', /A = 1, R\{i\} = 0, C = 0: A is 0/],
  ['A <- ord(NZ) => ANL A,#{1}', /free bits/],
  ['A <- ord(p) => A <- loose(p, 0)', /A is/],
  ['A <- xor(x, y) => R0 <- x; A <- y; XRL A,R1', /A is/],
  ['R{i} <- x => A <- x; MOV R{i},A where keeps A', /A is/],
  ['NC <- lt(A, constant k) => ADD A,#{255 - k}', /NC is true, and should be false/],
  [
    'A <- device(PORT1) => IN A,P1; IN A,P1',
    /sees \[read P1, read P1\], and should see \[read P1\]/,
  ],
  ['A <- xram(R{i}) => MOVX A,@R{i}; MOVX A,@R{i}', /sees \[read external .*, read external/],
  ['andLatch(PORT1, immediate k) => IN A,P1; ANL A,#{k}; OUTL P1,A', /sees \[read P1/],
  ['A <- device(PORT9) => IN A,P1', /no line 'meaning device\(PORT9\)'/],
  ['A <- localRom(table t, A) => MOVP3 A,@A', /A is/],
  ['jumpIf(Z, label l) => JNZ {l}', /it jumps, and should not/],
  ['jumpIf(both(p, q), label l) => jumpIf(p, l); jumpIf(q, l)', /it jumps, and should not/],
  ['jumpIf(signal(TIMER_FLAG), label l) => JT1 {l}', /sees|jump/],
  ['jump(label l) => again: NOP; JMP {again}', /it never ends/],
  ['call(label l) => JMP {l}', /SP is/],
  ['return() => RETR', /is .*, and should be/],
  ['resume() => RET', /is .*, and should be/],
  ['dispatch(table t, A, immediate base) => JMPP @A', /PC is/],
  ['wait(constant c) => NOP; wait({c - 2})', /it takes 1 cycles, and should take 2/],
  [
    'delay(A, constant c) => MOV R0,A; pass: wait({c - 2}); DJNZ R0,{pass} where timed',
    /A = 0.*it takes/,
  ],
];
const WRONG_PAGE_RULES = [
  ['JC {t} => JC {skip}; JMP {t}; skip:', /it does not go on/],
  ['JZ {t} => JNZ {skip}; JZ {t}; skip:', /never arrives|does not reach/],
  ['JB{b} {t} => JB0 {taken}; JMP {skip}; taken: JMP {t}; skip:', /for JB1 label/],
  ['DJNZ R{r},{t} => DEC R{r}; MOV A,R{r}; JZ {skip}; JMP {t}; skip:', /A is/],
  ['MOVP A,@A => CALL {reader} where reader: MOVP3 A,@A; RET', /A is/],
  ['JMP {a} => SEL MB{from}; JMP {a}', /bank 0 to bank 1/],
  ['CALL {a} => SEL MB{to}; CALL {a}', /after the return/],
];
const OTHER_RULES = {
  needle: 'A <- plus(x, immediate k) => A <- add(x, k)',
  rare: 'A <- add(A, constant k) => ADD A,#{k == 183 ? 184 : k}',
  stated: 'A <- complement(A) => CPL A; MOV R7,A where spoils R7',
  huge: 'A <- and(and(x, y), z) => A <- and(x, and(y, z))',
  orphan: 'A <- 7 => SEVEN',
};

let claims;
const judged = (text, limit = LIMITS.full) =>
  claims.find((claim) => claim.text === text).judge(limit);

beforeAll(() => {
  const rules = [...WRONG_RULES.map(([rule]) => rule), ...Object.values(OTHER_RULES)];
  const tables = tablesWith({
    'z-rules.isa': tableOf('rules', ...rules),
    'z-pages.isa': tableOf('pages', ...WRONG_PAGE_RULES.map(([rule]) => rule)),
    'z-instructions.isa': tableOf('instructions', 'group unused', '00000110 SEVEN 1 - A = 7'),
  });
  claims = claimsOf(tables).filter(({ place }) => place.file.startsWith('z-'));
});

test.each([...WRONG_RULES, ...WRONG_PAGE_RULES])('refutes %s', (rule, counterexample) => {
  expect(judged(rule).counterexample).toMatch(counterexample);
});

test('a claim has the place of its row', () => {
  expect(claims[1].place).toEqual({ file: 'z-rules.isa', line: 4, column: 1 });
});

test('every value is run, for both carries', () => {
  expect(judged(OTHER_RULES.needle)).toEqual({ cases: 256 * 256 * 2, isSampled: false });
  expect(judged(OTHER_RULES.rare).counterexample).toMatch(
    /^with k = 0xB7, A = 0, C = 0: A is 0xB8/,
  );
});

test('a rule may change what it says that it spoils', () => {
  expect(judged(OTHER_RULES.stated)).toEqual({ cases: 512, isSampled: false });
});

test('sampling, and a rule that cannot be run, are said', () => {
  expect(judged(OTHER_RULES.huge, LIMITS.quick)).toEqual({ cases: LIMITS.quick, isSampled: true });
  expect(judged(OTHER_RULES.orphan).untried).toBe('no chip has all of its instructions');
});

test('each row of the shipped tables has a claim, which holds for a sample', () => {
  const tables = builtInTables();
  const keyOf = ({ place }) => `${place.file}:${place.line}`;
  const rows = new Set(rowsOf(tables).map(keyOf));
  const all = claimsOf(tables);
  expect(all.map(keyOf).sort()).toEqual([...rows].sort());

  const verdicts = all.map((claim) => ({ text: claim.text, ...claim.judge(64) }));
  expect(verdicts.filter(({ cases, counterexample }) => cases === 0 || counterexample)).toEqual([]);
});
