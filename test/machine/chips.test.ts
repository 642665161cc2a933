import { readdirSync, readFileSync } from 'node:fs';
import { targetFrom } from '../../src/compiler/request.js';
import { runImage } from '../../src/emulator/run.js';
import { builtInTables } from '../../src/tables/builtIn.js';
import { attempt, build, errorsOf, execute, valuesWritten } from '../support/programs.js';

const on = (chip) => ({ target: targetFrom({ chip }) });
const program = (body, declarations = '') =>
  `PROGRAM P; VAR X[2], Y[3]: INTEGER; ${declarations} BEGIN ${body} END.`;

test.each([
  ['8748', 1024, 64, 230],
  ['8039', 2048, 128, 230],
  ['8040', 4096, 256, 230],
  ['80c48', 1024, 64, 231],
  ['80C49', 2048, 128, 231],
  ['8741A', 1024, 64, 225],
  ['8742', 2048, 128, 225],
  ['8021', 1024, 64, 182],
])('the %s has %i bytes of ROM, %i of RAM, and %i opcodes', (chip, romBytes, ramBytes, opcodes) => {
  const { target } = on(chip);
  expect(target.chip).toMatchObject({ romBytes, ramBytes });
  expect(target.byOpcode.filter(Boolean)).toHaveLength(opcodes);
});

test("variables may fill the chip's own RAM, and no more", () => {
  const source = program('Z := 9', 'Z[255]: INTEGER;');
  expect(execute(source, { request: on('8050') }).ram[255]).toBe(9);
  expect(errorsOf(attempt(source, on('8049')))).toEqual([expect.stringContaining('EXCEEDS RANGE')]);
});

describe.each([false, true])('the 8021 (optimised: %s)', (optimise) => {
  const request = { ...on('8021'), optimise };

  test('has other rules for bits, Booleans, DECREMENT and global tables', () => {
    const source = program(
      `PORT1 := ORD(CARRY); X := PORT0; B := X BIT 1; D := X BIT 7 OR NOT B;
       IF B THEN PORT1 := 1; IF NOT D THEN PORT1 := 2; IF X BIT 0 THEN PORT1 := 3 ELSE PORT1 := 4;
       CARRY := TRUE; IF X BIT 2 AND B THEN PORT1 := ORD(CARRY);
       DECREMENT(X); PORT0 := X; FOR Y := 0 TO 2 DO PORT1 := T[Y]`,
      'B[4]: BOOLEAN; D[40]: BOOLEAN[5]; T[8,ROM]: ARRAY [0..2] OF INTEGER; VALUE T = (11, 22, 33);',
    );
    const chip = execute(source, { request, reads: { P0: [6] } });
    expect(valuesWritten(chip)).toEqual([0, 1, 2, 4, 1, 5, 11, 22, 33]);
    expect([...chip.rom.slice(0x308, 0x30b)]).toEqual([11, 22, 33]);
  });

  test('counts 30 periods to a cycle in DELAY', () => {
    const source = `(*$M3.0*) ${program('PORT1 := 0; DELAY(50); PORT1 := 0')}`;
    const [[, , before], [, , after]] = execute(source, { request }).writes;
    expect(after - before - 5000).toBeGreaterThanOrEqual(0);
    expect(after - before - 5000).toBeLessThanOrEqual(15);
  });
});

describe('the UPI', () => {
  const write = (value, cycle, isCommand = 0) => [
    { name: 'DBB', value, cycle },
    { name: 'A0', value: isCommand, cycle },
    { name: 'WR', value: 0, cycle },
    { name: 'WR', value: 1, cycle: cycle + 10 },
  ];
  const traffic = (source, inputs) => {
    const { image, target } = build(source, on('8042'));
    return runImage(image, target, 1000, inputs).writes.map(({ port, value }) => [port, value]);
  };

  test('answers its master, and waits until the answer has been taken', () => {
    const source = program(`REPEAT
      WHILE NOT IBF DO; X := DBB; STS := ORD(F1) SHL 4; WHILE OBF DO; DBB := X + 1 UNTIL FALSE`);
    const inputs = [...write(5, 50), ...write(9, 200, 1)];
    const waiting = [
      ['STS', 0],
      ['DBB', 6],
      ['STS', 16],
    ];
    const read = [
      { name: 'A0', value: 0, cycle: 400 },
      { name: 'RD', value: 0, cycle: 400 },
    ];
    expect(traffic(source, inputs)).toEqual(waiting);
    expect(traffic(source, [...inputs, ...read])).toEqual([...waiting, ['DBB', 10]]);
  });

  test('is interrupted by a full input buffer', () => {
    const source = program('ENABLE(EXTERN_INT)', 'PROCEDURE EXTERN_INT; BEGIN PORT1 := DBB END;');
    expect(traffic(source, [...write(7, 50), ...write(8, 200)])).toEqual([
      ['P1', 7],
      ['P1', 8],
    ]);
  });

  test('enables its flags and DMA', () => {
    const bytes = [...build(program('ENABLE(FLAGS, DMA)'), on('8041')).image.values()];
    expect(bytes.slice(-4, -2)).toEqual([0xf5, 0xe5]);
  });

  test('has its names to itself', () => {
    expect(errorsOf(attempt(program('X := DBB')))).toEqual(['IDENTIFIER DBB NOT DECLARED']);
  });
});

test.each([
  ['8021', 'XRAM', 'X := Y + E + 1', 'E[0,XRAM]: INTEGER;'],
  ['8041', 'XRAM', 'E[X] := Y', 'E[0,XRAM]: ARRAY [0..9] OF INTEGER;'],
  ['8021', 'AN INTERRUPT HANDLER', '', 'PROCEDURE TIMER_INT; BEGIN END;'],
  ['8021', 'ENABLE(TIMER_INT)', 'ENABLE(TIMER_INT)'],
  ['8021', 'SELECT(REG_BANK1)', 'SELECT(REG_BANK1)'],
  ['8021', 'PSW', 'X := PSW AND 7'],
  ['8021', 'FLAG0', 'IF X = Y OR FLAG0 THEN X := 1'],
  ['8021', 'FLAG1', 'FLAG1 := X > Y'],
  ['8021', 'T0', 'WHILE NOT T0 DO'],
  ['8021', 'AND ON THE LATCH OF PORT1', 'PORT1 := PORT1 AND 15'],
  ['8042', 'WRITING BUS', 'BUS := X'],
  ['8042', 'READING STS', 'X := STS'],
  ['8042', 'INT', 'IF INT THEN X := 1'],
])('the %s lacks %s', (chip, feature, body, declarations = '') => {
  expect(errorsOf(attempt(program(body, declarations), on(chip)))).toEqual([
    `${feature} IS NOT AVAILABLE ON THE ${chip}`,
  ]);
});

test('no file of src/ or semantics/ names a chip', () => {
  const names = builtInTables().chips.flatMap((chip) => chip.names);
  const mention = new RegExp(`\\b(${names.join('|')})\\b`);
  const files = ['src', 'semantics']
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`),
    )
    .filter((path) => path.endsWith('.ts') && !path.includes('generated'));
  expect(files.length).toBeGreaterThan(100);
  expect(files.filter((path) => mention.test(readFileSync(path, 'utf8')))).toEqual([]);
});
