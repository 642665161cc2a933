// What a compiled program does, by the emulator.
import { present } from '../../semantics/base/support.js';
import type { Translation } from '../compiler/backEnd.js';
import { Emulator } from '../emulator/emulator.js';
import { footprintOfForm } from '../machine/code.js';
import { encode } from '../machine/encoding.js';
import type { Target } from '../machine/target.js';
import type { Expectation } from './expectation.js';
import { Feed, powerUpBytes, type Inputs } from './inputs.js';
import { REQUEST, rigFor } from './rig.js';
import type { Access } from './trace.js';

/** More than a step can take, even one of several shifts by 255 places. */
const CYCLES_PER_STEP = 4000;
/** A handler after every instruction slows a program by no more than this. */
const SLOWING = 30;
const SLICE = 20_000;

export interface Behaviour {
  readonly halted: boolean;
  readonly trace: readonly Access[];
  readonly ram: Uint8Array;
  readonly xram: Uint8Array;
  /** The RAM at each call of an EXTERNAL procedure. */
  readonly handedOver: readonly Uint8Array[];
  /** What the RAM held at power-up. */
  readonly ramAtFirst: Uint8Array;
  readonly xramAtFirst: Uint8Array;
}

/** The return that restores least. */
function plainReturn(target: Target): number[] {
  const returns = [...target.forms.values()].filter(({ flow }) => flow === 'return');
  const form = returns.find(
    (one) => !(footprintOfForm(one, target).writes & target.locations.carry),
  );
  return form ? encode(form) : [];
}

/** `injected` names an interrupt that is to be taken after every instruction. */
export function observe(
  { image, layout, target }: Translation,
  inputs: Inputs,
  expected: Expectation,
  injected?: string,
): Behaviour {
  const rig = rigFor(target);
  const emulator = new Emulator(rig.target, image);
  const { ram, externalRam: xram, levels } = emulator;
  const endsOfExternals = new Set<number>();
  for (const { address, content } of present(layout, 'layout').placements) {
    if (content.kind !== 'reserved') continue;
    const code = plainReturn(target);
    emulator.rom.set(code, address);
    endsOfExternals.add(address + code.length);
  }
  const garbage = powerUpBytes(inputs, ram.length + xram.length);
  const [ramAtFirst, xramAtFirst] = [garbage.subarray(0, ram.length), garbage.subarray(ram.length)];
  ram.set(ramAtFirst);
  xram.set(xramAtFirst);

  const feed = new Feed(inputs);
  const trace: Access[] = [];
  const handedOver: Uint8Array[] = [];
  const nameOf = (pin: number) => rig.target.machine.pins[pin]?.name ?? '';
  const showRequests = () =>
    target.interrupts.forEach(({ name }, index) => {
      const request = feed.raised.has(name) ? REQUEST.once : REQUEST.none;
      levels[rig.firstRequest + index] = name === injected ? REQUEST.constant : request;
    });
  emulator.world = {
    read(pin, cycle) {
      const value = feed.read(nameOf(pin)) ?? (levels[pin] as number);
      trace.push({ kind: 'read', place: nameOf(pin), value, cycle });
      return value;
    },
    write(pin, value, cycle) {
      if (pin === rig.memoryRead || pin === rig.memoryWrite) {
        const kind = pin === rig.memoryRead ? 'read' : 'write';
        trace.push({ kind, place: value >> 8, value: value & 0xff, cycle });
      } else if (pin === rig.returning) {
        if (endsOfExternals.has(value)) handedOver.push(ram.slice());
      } else if (pin < rig.firstRequest) {
        trace.push({ kind: 'write', place: nameOf(pin), value, cycle });
        feed.noteWrite();
        showRequests();
      } else if (feed.raised.delete(nameOf(pin))) showRequests();
    },
  };
  showRequests();

  const { cycles, steps } = expected.run;
  const limit = (2 * cycles + steps * CYCLES_PER_STEP) * (injected ? SLOWING : 1);
  const isAstray = () => trace.length + handedOver.length > 4 * steps + 4 * expected.trace.length;
  let halted = false;
  while (!halted && emulator.cycles < limit && !isAstray()) {
    halted = emulator.runTo(emulator.cycles + SLICE);
  }
  return { halted, trace, handedOver, ram, xram, ramAtFirst, xramAtFirst };
}
