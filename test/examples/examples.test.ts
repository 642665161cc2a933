// Each example does what its opening comment says, with and without -O.
import { readFileSync } from 'node:fs';
import { EXAMPLES } from '../../src/apps/playground/examples.js';
import { requestFrom } from '../../src/compiler/request.js';
import { compiledProgram } from '../../src/debugger/program.js';
import { Session } from '../../src/debugger/session.js';
import { build } from '../support/programs.js';

const DIGITS = [0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f];

const compilations = {};

/** A chip with the example in it. All times are in milliseconds. */
function switchOn(file, optimise) {
  const { extensions } = EXAMPLES.find((example) => example.file === file);
  const text = readFileSync(`examples/${file}`, 'utf8');
  const compilation = (compilations[`${file} ${optimise}`] ??= build(
    text,
    requestFrom({ optimise, extensions }),
  ));
  const session = new Session(compiledProgram(compilation, compilation.image));
  const cyclesPerMs = session.program.cyclesPerSecond / 1000;
  const pin = (name) => session.chip.pin(name);
  const changes = [];
  session.observe({
    level: (pin, level, cycle) => changes.push({ pin, level, time: cycle / cyclesPerMs }),
  });
  return {
    text,
    complaints: () => [...compilation.problems, ...session.hazards],
    level: (name) => session.level(pin(name)),
    drive: (name, level) => session.drive(pin(name), level),
    /** Gives the changes of one port during the wait. */
    wait(time, name = 'P1') {
      changes.length = 0;
      session.runTo(session.cycles + Math.round(time * cyclesPerMs));
      return changes.filter((change) => change.pin === pin(name));
    },
  };
}

const gaps = (changes) => changes.slice(1).map(({ time }, index) => time - changes[index].time);

describe.each([
  ['plain', false],
  ['with -O', true],
])('%s', (_, optimise) => {
  test.each(EXAMPLES.map(({ file }) => file))('%s fits a card and draws no warning', (file) => {
    const chip = switchOn(file, optimise);
    chip.wait(500);
    expect(chip.complaints()).toEqual([]);
    expect(chip.text.split('\n').filter((line) => line.length > 72)).toEqual([]);
  });

  test('the chaser sweeps to and fro, and faster while T0 is closed', () => {
    const chip = switchOn('chaser.pas', optimise);
    const slow = chip.wait(1900);
    const places = slow.map(({ level }) => Math.log2(level));
    expect(places).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 6, 5, 4, 3, 2, 1, 0, 1]);
    expect(new Set(gaps(slow).map(Math.round))).toEqual(new Set([120]));
    chip.drive('T0', 0);
    expect(new Set(gaps(chip.wait(500)).map(Math.round))).toEqual(new Set([30]));
  });

  test('the tally counts each bouncing press once, and no glitch', () => {
    const chip = switchOn('tally.pas', optimise);
    const hold = (level, time) => {
      chip.drive('T1', level);
      chip.wait(time);
    };
    const bounceTo = (level) => {
      for (const time of [2, 5, 3]) [level, 1 - level].forEach((next) => hold(next, time));
      hold(level, 25);
    };
    hold(1, 25);
    hold(0, 18);
    hold(1, 25);
    const shown = [];
    for (let press = 0; press < 12; press++) {
      shown.push(DIGITS.indexOf(chip.level('P1')));
      bounceTo(0);
      bounceTo(1);
    }
    expect(shown).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 1]);
  });

  test('the dimmer fades through 16 widths of pulse, and holds one while T0 is closed', () => {
    const chip = switchOn('dimmer.pas', optimise);
    const sixteenths = (changes) => {
      const first = changes.findIndex(({ level }) => level === 0x0f);
      const [on, off] = gaps(changes.slice(first, first + 3));
      return Math.round((16 * on) / (on + off));
    };
    const widths = [];
    for (let look = 0; look < 280; look++) {
      const changes = chip.wait(10);
      expect(changes.filter(({ level }) => level !== 0x0f && level !== 0xf0)).toEqual([]);
      const width = changes.length >= 6 ? sixteenths(changes) : undefined;
      if (width && width !== widths.at(-1)) widths.push(width);
    }
    const rising = Array.from({ length: 15 }, (_, index) => index + 1);
    expect(widths.slice(0, 29)).toEqual([...rising, ...rising.toReversed().slice(1)]);

    chip.drive('T0', 0);
    const held = sixteenths(chip.wait(10));
    chip.wait(500);
    expect(sixteenths(chip.wait(10))).toBe(held);
  });

  test('a receiver at 1200 baud reads HELLO from the transmitter', () => {
    const changes = switchOn('serial.pas', optimise).wait(165, 'P2');
    const bitTime = 1000 / 1200;
    const lineAt = (time) => changes.findLast((change) => change.time <= time).level >> 7;
    let received = '';
    let idleFrom = 0;
    for (const { time, level } of changes) {
      if (time < idleFrom || level >> 7) continue;
      const bits = Array.from({ length: 9 }, (_, bit) => lineAt(time + (bit + 1.5) * bitTime));
      expect(bits.pop()).toBe(1);
      received += String.fromCharCode(parseInt(bits.reverse().join(''), 2));
      idleFrom = time + 9.5 * bitTime;
    }
    expect(received).toBe('HELLO\r\nHELLO\r\n');
  });

  test('the reflex game grades the time from the light to the switch', () => {
    const chip = switchOn('reflex.pas', optimise);
    const grades = [200, 490, 560, 980, 1100].map((reaction) => {
      chip.drive('T0', 1);
      let darkness = 0;
      do {
        chip.wait(5);
        darkness += 5;
      } while (chip.level('P1') === 0 && darkness < 3000);
      expect(darkness).toBeGreaterThanOrEqual(1000);
      expect(darkness).toBeLessThan(2020);
      chip.wait(reaction);
      chip.drive('T0', 0);
      chip.wait(5);
      return { 0x77: 'A', 0x7c: 'b', 0x39: 'C' }[chip.level('P2')];
    });
    expect(grades.join('')).toBe('AAbbC');
  });
});
