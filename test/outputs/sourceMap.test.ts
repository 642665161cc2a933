import { listingText } from '../../src/outputs/listing/listing.js';
import { buildReport } from '../../src/outputs/report.js';
import { sourceMap } from '../../src/outputs/sourceMap.js';
import { corpus } from '../support/corpus.js';
import { build, powerUp } from '../support/programs.js';

const compilation = build(`PROGRAM P; CONST K = 7;
  VAR X[2]: INTEGER; T[16,ROM]: ARRAY[1..4] OF INTEGER; VALUE T = (1, 2, 3, 4);
  PROCEDURE FAR; EXTERNAL[5];
  PROCEDURE NEAR; VAR B[40]: BOOLEAN[6];
  BEGIN PORT1 := K
  END;
  BEGIN NEAR; FAR END.`);

test('an address leads to its line and routine, and a line to its bytes and cycles', () => {
  const map = sourceMap(compilation);
  expect(map.at(15)).toMatchObject({ address: 14, line: 5, routine: { name: 'NEAR' } });
  expect(map.at(10)).toMatchObject({ line: 3, size: 5, bytes: [] });
  expect(map.at(0x312)).toMatchObject({ line: 2, routine: undefined });
  expect([map.at(0).line, map.at(2)]).toEqual([undefined, undefined]);
  expect(map.byLine.get(5).map(({ bytes, cycles }) => [bytes, cycles])).toEqual([
    [[0x23, 7], 2],
    [[0x39], 2],
  ]);
});

test('the report', () => {
  const report = JSON.parse(JSON.stringify(buildReport(compilation, compilation.image)));
  expect(report).toMatchObject({ chip: '8048', romBytes: 1024, bytes: 22 });
  expect(report.pages.map(({ bytes }) => bytes)).toEqual([18, 0, 0, 4]);
  expect(report.procedures).toEqual([
    { name: 'FAR', role: 'external', address: 9, bytes: 0 },
    { name: 'NEAR', role: 'procedure', address: 14, bytes: 4 },
    { name: 'P', role: 'main', address: 18, bytes: 8 },
  ]);
  expect(report.stack).toMatchObject({ frames: 1, recursive: false });
  expect(report.externals).toEqual([{ name: 'FAR', address: 9, size: 5, linked: false }]);
  const symbols = Object.fromEntries(report.symbols.map(({ name, ...rest }) => [name, rest]));
  expect(symbols).toMatchObject({
    NEAR: { kind: 'procedure', scope: 'P', address: 14, line: 4, references: [7] },
    K: { kind: 'constant', type: 'INTEGER', value: 7, references: [5] },
    T: { kind: 'variable', memory: 'ROM', address: 0x310, size: 4, bounds: { low: 1, high: 4 } },
    B: { scope: 'NEAR', type: 'BOOLEAN', memory: 'RAM', address: 40, bit: 6 },
  });
  expect(report.sourceMap[0]).toEqual({ address: 14, size: 2, line: 5 });
});

describe('the corpus', () => {
  const some = corpus().filter(({ name }) => ['display', 'traffic'].includes(name));

  describe.each([false, true])('optimised: %s', (optimise) => {
    test.each(some)('the listing and the report of $name account for every byte', ({ source }) => {
      const program = build(source, { optimise });
      const { image } = program;
      const rows = listingText(program).split('ASSEMBLY LISTING').slice(1).join('');
      const listed = [...rows.matchAll(/^([\dA-F]{3}) {2}((?:[\dA-F]{2} )+)/gm)].flatMap(
        ([, start, bytes]) =>
          bytes
            .trim()
            .split(' ')
            .map((byte, offset) => [parseInt(start, 16) + offset, parseInt(byte, 16)]),
      );
      expect(listed).toEqual([...image].sort(([a], [b]) => a - b));

      const report = buildReport(program, image);
      const total = (parts, field) => parts.reduce((sum, part) => sum + part[field], 0);
      const globals = report.symbols.filter(
        ({ memory, address }) => memory === 'ROM' && address >> 8 === 3,
      );
      const VECTOR_BYTES = 6;
      expect(total(report.pages, 'bytes')).toBe(image.size);
      expect(total(report.sourceMap, 'size')).toBeGreaterThanOrEqual(image.size - VECTOR_BYTES);
      expect(total(report.procedures, 'bytes') + total(globals, 'size')).toBeGreaterThanOrEqual(
        image.size - VECTOR_BYTES,
      );
    });
  });
});

describe('the stack depth of the final code', () => {
  test('follows calls through CASE arms, table reads, EXTERNAL code and a handler', () => {
    const compilation = build(`PROGRAM P; VAR X[2]: INTEGER;
    PROCEDURE FAR; EXTERNAL[1];
    PROCEDURE TIMER_INT; BEGIN FAR END;
    PROCEDURE READ; VAR T[,ROM]: ARRAY[0..1] OF INTEGER; VALUE T = (1, 2);
    BEGIN X := 0; (*$O+*) PORT1 := T[X] END;
    BEGIN ENABLE(TIMER_INT); CASE PORT1 OF 0: FAR; 1: BEGIN INLINE(0); READ END END END.`);
    expect(compilation.stack).toMatchObject({
      frames: 4,
      chain: ['P', 'READ', '(table read)', 'TIMER_INT', 'FAR'],
      recursive: false,
    });
  });

  test('says so of a program that recurses', () => {
    const source = 'PROGRAM P; PROCEDURE Q; BEGIN IF T0 THEN Q; PORT1 := 1 END; BEGIN Q END.';
    expect(build(source, { optimise: true }).stack.recursive).toBe(true);
  });

  describe('the corpus', () => {
    const some = corpus().filter(({ name }) => name === 'lcd');

    test.each(some)(
      'optimised, $name uses no more frames than are reported',
      ({ source, runs }) => {
        const compilation = build(source, { optimise: true });
        const chip = powerUp(compilation, { reads: runs[0].reads });
        let most = 0;
        while (chip.cycles < 20_000 && !chip.runTo(chip.cycles + 1))
          most = Math.max(most, chip.get('SP'));
        expect(most).toBeGreaterThan(0);
        expect(compilation.stack.frames).toBeGreaterThanOrEqual(most);
      },
    );
  });
});
