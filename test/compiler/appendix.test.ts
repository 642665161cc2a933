// The four programs of the manual's Appendix A.
import { toHex } from '../../src/outputs/intelHex.js';
import { describeLevels } from '../support/levels.js';
import { describeWithManual, readManual } from '../support/manual.js';
import { build, powerUp } from '../support/programs.js';

const MILLISECOND = 5_990_400 / 15 / 1000;
/** The programs reload the timer with 128, and it steps every 32 cycles. */
const TICK = 128 * 32;

const program = (name) => readManual(`programs/${name}.pas`);
const lastWrites = ({ writes }, port, count) =>
  writes
    .filter(([name]) => name === port)
    .slice(-count)
    .map(([, value]) => value);

const STOPWATCHES = {
  'stopwatch-bcd': {
    button: 'BUS',
    shown: (chip) => ['P1', 'P2'].flatMap((port) => lastWrites(chip, port, 1)),
    after: [0x01, 0x02],
  },
  'stopwatch-digits': {
    button: 'BUS',
    shown: (chip) => ['P1', 'P2'].flatMap((port) => lastWrites(chip, port, 1)),
    after: [0x10, 0x23],
  },
  'stopwatch-7218': {
    button: 'P2',
    shown: (chip) =>
      lastWrites(chip, 'BUS', 8)
        .map((byte) => byte & 15)
        .filter((digit) => digit !== 15)
        .reverse(),
    after: [0, 1, 0, 2, 3, 4],
  },
};

describeWithManual('Appendix A', () => {
  test('the stopwatch gives the object file of Appendix B', () => {
    const expected = readManual('programs/stopwatch-7218.hex');
    expect(toHex(build(program('stopwatch-7218')).image)).toBe(expected);
  });

  test('a stopwatch with other names, registers and constants gets the same patterns', () => {
    const original = program('stopwatch-7218');
    const changed = original
      .replaceAll('SEC', 'TICK')
      .replaceAll('DISPLAY', 'SHOW')
      .replaceAll('STOP_WATCH', 'OTHER')
      .replace(/\[([2-7])\](\s*: INTEGER)/g, (_, register, rest) => `[${9 - register}]${rest}`)
      .replace('[46]', '[35]')
      .replace('128', '99')
      .replace('16_59', '16_23')
      .replace('BIT 7 DO', 'BIT 2 DO');
    const families = ({ layout }) =>
      layout.placements.map(({ address, content }) => [address, content.form?.family]);
    expect(build(changed).image).not.toEqual(build(original).image);
    expect(families(build(changed))).toEqual(families(build(original)));
  });

  describeLevels('on the emulator', (request) => {
    test.each(Object.entries(STOPWATCHES))(
      '%s counts, stops and resets',
      (name, { button, shown, after }) => {
        const chip = powerUp(build(program(name), request));
        const wait = (cycles) => chip.runTo(chip.cycles + cycles);
        const press = () => {
          for (const level of [0x7f, 0xff]) {
            chip.levels[chip.pin(button)] = level;
            wait(500);
          }
        };
        const zeros = after.map(() => 0);
        wait(1000);
        expect(shown(chip)).toEqual(zeros);

        press();
        // 62.34 s by the program's own count. Each tick is late by the handler's entry.
        const started = chip.cycles;
        let ticks = 0;
        for (let seen = chip.writes.length; ticks < 6234; seen = chip.writes.length) {
          while (chip.writes.length === seen) wait(200);
          wait(500);
          ticks++;
        }
        expect((chip.cycles - started) / ticks / TICK).toBeCloseTo(1, 2);
        press();
        expect(shown(chip)).toEqual(after);
        wait(20 * TICK);
        expect(shown(chip)).toEqual(after);
        press();
        expect(shown(chip)).toEqual(zeros);
      },
    );

    test.each([
      ['S', '...'],
      ['q', '--.-'],
      ['7', '--...'],
      [' ', '........'],
    ])("Morse for '%s' is %s", (key, code) => {
      const pressed = 0x80 | key.charCodeAt(0);
      const chip = powerUp(build(program('morse'), request), {
        reads: { P1: [0, pressed, pressed, 0] },
      });
      chip.runTo(2000 * MILLISECOND);
      const edges = chip.writes.filter(([port]) => port === 'P2').slice(1);
      expect(edges.map(([, value]) => value & 1)).toEqual([...code].flatMap(() => [0, 1]));
      const lengths = edges
        .slice(1)
        .map(([, , cycle], index) => Math.round((cycle - edges[index][2]) / MILLISECOND));
      expect(lengths).toEqual(
        [...code].flatMap((sign) => [sign === '.' ? 50 : 150, 50]).slice(0, -1),
      );
    });
  });
});
