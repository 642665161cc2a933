import fc from 'fast-check';
import { WAS_HIGH, WAS_LOW } from '../../../src/apps/playground/protocol.js';
import { Recording } from '../../../src/apps/playground/worker/recording.js';

const BOTH = WAS_LOW | WAS_HIGH;

test('a pulse shorter than a column still shows, and the future is blank', () => {
  const recording = new Recording(2, 0b10);
  recording.add(25, 0b11);
  recording.add(27, 0b10);
  const [first, second] = recording.columns(0, 10, 6, 45).map((columns) => [...columns]);
  expect(first).toEqual([WAS_LOW, WAS_LOW, BOTH, WAS_LOW, WAS_LOW, 0]);
  expect(second).toEqual([WAS_HIGH, WAS_HIGH, WAS_HIGH, WAS_HIGH, WAS_HIGH, 0]);
  expect(recording.changedBits).toBe(0b01);
});

test('it forgets the oldest changes, and shows nothing for their time', () => {
  const recording = new Recording(1, 0, 4);
  for (let change = 1; change <= 9; change++) recording.add(change * 10 + 5, change % 2);
  expect(recording.since).toBe(65);
  expect([...recording.columns(40, 10, 4, 100)[0]]).toEqual([0, 0, WAS_LOW, BOTH]);
});

test('brightness is the share of the cycles for which a bit was high', () => {
  const levels = fc.array(fc.integer({ min: 0, max: 3 }), { minLength: 2, maxLength: 40 });
  fc.assert(
    fc.property(levels, fc.nat(), (byCycle, choice) => {
      const recording = new Recording(2, byCycle[0]);
      byCycle.forEach((level, cycle) => recording.add(cycle, level));
      const from = choice % byCycle.length;
      const share = (bit) =>
        byCycle.slice(from).filter((level) => level & (1 << bit)).length / (byCycle.length - from);
      expect(recording.brightness(from, byCycle.length)).toEqual([share(0), share(1)]);
    }),
  );
});
