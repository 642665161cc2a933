// The outside check on the effect column: behaviour recorded from MAME.
import { targetFrom } from '../../src/compiler/request.js';
import { Emulator } from '../../src/emulator/emulator.js';
import { recordedSteps, recordedTraces } from './recordings.js';

const SAME_NAMES = [
  'prescaler',
  'timerMode',
  'timerFlag',
  'timerIntEnabled',
  'timerIntPending',
  'extIntEnabled',
  'inInterrupt',
  't1Before',
];

function chipIn(state) {
  const chip = new Emulator(targetFrom({}), new Map(state.rom));
  const { pc, a, psw, f1, mb, timer } = state;
  const flags = {
    C: psw >> 7,
    AC: (psw >> 6) & 1,
    F0: (psw >> 5) & 1,
    BS: (psw >> 4) & 1,
    SP: psw & 7,
  };
  for (const [name, value] of Object.entries({ PC: pc, A: a, F1: f1, MB: mb, T: timer, ...flags }))
    chip.set(name, value);
  for (const name of SAME_NAMES) chip.set(name, state[name]);
  chip.ram.set(Buffer.from(state.ram, 'hex'));
  chip.memory('LATCH').set([state.p1, state.p2]);
  for (const [address, byte] of state.xram) chip.memory('XRAM')[address] = byte;
  for (const [name, level] of Object.entries({ T0: 0, T1: 0, INT: state.int }))
    chip.levels[chip.pin(name)] = level;
  return chip;
}

const stateOf = (chip) => ({ ...chip.report(), ram: Buffer.from(chip.ram).toString('hex') });

describe('recorded hardware behaviour', () => {
  test('every single-instruction vector', () => {
    const lines = recordedSteps().toString().trim().split('\n');
    const seen = new Set();
    for (const { name, initial, final, cycles } of lines.map((line) => JSON.parse(line))) {
      const chip = chipIn(initial);
      seen.add(chip.rom[initial.pc]);
      chip.execute();
      const xram = final.xram.map(([address]) => [address, chip.memory('XRAM')[address]]);
      expect({ name, ...stateOf(chip), xram, cycles: chip.cycles }).toEqual({
        name,
        ...final,
        cycles,
      });
    }
    expect(seen.size).toBe(230);
    expect(targetFrom({}).byOpcode.filter(Boolean)).toHaveLength(230);
  });

  test.each(recordedTraces())('$name', ({ rom, inputs, trace, writes, final }) => {
    const chip = new Emulator(targetFrom({}), new Map(rom));
    const made = [];
    chip.world.write = (pin, value, cycle) =>
      made.push({ port: chip.target.machine.pins[pin].name, value, cycle });
    const rows = [];
    while (chip.cycles < final.cycles) {
      const { pc, a, timer, psw, timerFlag } = chip.report();
      rows.push([chip.cycles, pc, a, timer, psw, timerFlag]);
      for (const { name, value, cycle } of inputs)
        if (cycle <= chip.cycles) chip.levels[chip.pin(name)] = value;
      chip.execute();
    }
    expect(rows).toEqual(trace.filter(([cycle]) => cycle < final.cycles));
    expect(made).toEqual(writes);
    expect({ halted: chip.runTo(0), cycles: chip.cycles, ...stateOf(chip) }).toEqual(final);
  });
});
