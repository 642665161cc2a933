import { program, using } from '../support/extensions.js';
import { build as buildCore } from '../support/programs.js';

const { build, writes, problems } = using('control');
const inMain = (statements) => program('VAR X[2], Y[40]: INTEGER; C[41]: CHAR;', statements);
const BYTES = Array.from({ length: 256 }, (_, value) => value);

test('EXIT leaves the nearest LOOP, from inside any other statement', () => {
  const source = inMain(`X := 0;
    LOOP
      INCREMENT(X);
      LOOP FOR Y := 1 TO 9 DO BEGIN EXIT WHEN Y > X; PORT1 := Y END; PORT1 := 99 END;
      IF X = 2 THEN EXIT ELSE PORT1 := 0
    END;
    PORT1 := 50`);
  expect(writes(source)).toEqual([1, 0, 1, 2, 50]);
});

test("a loop's label is none of the program's", () => {
  const source = program(
    'LABEL 10000;',
    'LOOP EXIT END; PORT1 := 1; GOTO 10000; PORT1 := 2; 10000:',
  );
  expect(writes(source)).toEqual([1]);
  expect(problems(source)).toEqual([]);
});

test.each([
  [
    '5, 7: PORT1 := 1; 10..19, 9, 200..255: PORT1 := 2; OTHERWISE PORT1 := 3',
    (x) => (x === 5 || x === 7 ? 1 : (x >= 9 && x <= 19) || x >= 200 ? 2 : 3),
  ],
  ['0..99: PORT1 := 1; 255: PORT1 := 2', (x) => (x <= 99 ? 1 : x === 255 ? 2 : [])],
  ['0, 255: PORT1 := 1 OTHERWISE PORT1 := 2; PORT1 := 3', (x) => (x % 255 === 0 ? 1 : [2, 3])],
  ['0..255: PORT1 := 1 OTHERWISE PORT1 := 2', () => 1],
  ['OTHERWISE PORT1 := 4', () => 4],
])('every value takes its arm in CASE X OF %s END', (arms, expected) => {
  const source = inMain(`FOR X := 0 TO 255 DO CASE X OF ${arms} END`);
  expect(writes(source)).toEqual(BYTES.flatMap(expected));
  expect(problems(source).filter(([message]) => !/SHIFTED/.test(message))).toEqual([]);
});

test('characters and truths can be selected on, and a port is read once', () => {
  const source = inMain(`
    CASE CHR PORT2 OF '0'..'9': PORT1 := 1; 'A'..'Z', LC_A..LC_Z: PORT1 := 2; CR: OTHERWISE PORT1 := 3 END;
    CASE PORT2 = 0 OF FALSE: PORT1 := 4 OTHERWISE PORT1 := 5 END`);
  expect(writes(source, { reads: { P2: [113, 0, 48] } })).toEqual([2, 5]);
});

test('a CASE of the core is compiled as without the extension', () => {
  const source = inMain('CASE PORT2 OF ; 1, 2: X := 1; ; 4: X := 2; END');
  expect(build(source).image).toEqual(buildCore(source).image);
});

test('an origin takes effect at the statement after it', () => {
  const source = inMain(
    `CASE PORT2 OF 1..9: X := 1; 20: (*$O512*) INLINE(16_97) OTHERWISE X := 3 END`,
  );
  expect(build(source).image.get(512)).toBe(0x97);
});

test.each([
  ['EXIT', 'EXIT OUTSIDE LOOP', 'EXIT'],
  ['LOOP EXIT WHEN 3 END', 'BOOLEAN TYPE IS EXPECTED', '3'],
  ['CASE PORT1 OF 9..1: END', 'EMPTY CASE RANGE', '9..1'],
  ['CASE PORT1 OF 1..5: ; 5..9: END', 'CASE LABELS OVERLAP AT 5', '5..9'],
  ['CASE PORT1 OF 1: ; 1: OTHERWISE END', 'CASE LABELS OVERLAP AT 1', '1'],
  ['CASE PORT1 OF 1..300: END', 'CONSTANT 300 EXCEEDS RANGE FOR INTEGER', '300'],
  ["CASE PORT1 OF 1..'A': END", 'INTEGER TYPE IS EXPECTED', "'A'"],
  ['CASE PORT1 OF 1..X: END', 'X IS NOT A CONSTANT', 'X'],
  ['CASE PORT1 OF N..3: END', 'IDENTIFIER N NOT DECLARED', 'N'],
  ['CASE PORT1 OF 1..2_2: END', 'DIGIT 2 GREATER THAN BASE 2', '2_2'],
])('%s is refused once, in the text as written', (statement, ...expected) => {
  expect(problems(inMain(statement))).toEqual([expected]);
});
