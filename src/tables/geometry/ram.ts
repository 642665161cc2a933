// Where the registers and the frames lie, and the states that say so.
import { BYTE_VALUES, usableRam } from '../../../semantics/base/chip.js';
import { range } from '../../../semantics/base/support.js';
import { number } from '../../machine/arithmetic.js';
import { commandFor, statesSetBy, tryCommand } from '../../machine/commands.js';
import type { CellLeaf } from '../../machine/machine.js';
import { Probe, settingsOf } from '../../machine/probe.js';
import { externalMemory, withRam, type Target } from '../../machine/target.js';

/** Option D gives a program more RAM than its chip has. */
const enlarged = (target: Target) => withRam(target, BYTE_VALUES);

const partsOf = ({ chip: { geometry } }: Target) => [
  ...geometry.banks.map((cells, bank) => ({ name: `register bank ${bank}`, cells })),
  ...geometry.frames.map((cells, frame) => ({ name: `stack frame ${frame}`, cells })),
];

export function* checkCells(target: Target): Iterable<string> {
  const { ramBytes, geometry } = target.chip;
  const unwrapped = partsOf(enlarged(target));
  const owners = new Map<number, string>();
  for (const [index, { name, cells }] of partsOf(target).entries()) {
    if (cells.join() !== unwrapped[index]?.cells.join())
      yield `${name} must lie at fixed addresses within the ${ramBytes} bytes of RAM`;
    for (const cell of cells) {
      if (owners.has(cell)) yield `${owners.get(cell)} and ${name} both lie at RAM address ${cell}`;
      owners.set(cell, name);
    }
  }
  if (geometry.banks[0]?.some((address, register) => address !== register))
    yield 'the registers of reset must lie from RAM address 0, where programs name them';
}

/** The first address at which a load gives the byte of another. */
function missedAddress(op: 'ram' | 'xram', memory: number, addresses: number[], target: Target) {
  const load = commandFor(op, undefined, target);
  const probe = new Probe(target);
  const cell = (address: number): CellLeaf => ({ kind: 'cell', memory, index: number(address) });
  for (const address of addresses) probe.set(cell(address), address);
  return load && addresses.find((address) => tryCommand(load, probe, address) !== address);
}

export function* checkPointers(target: Target): Iterable<string> {
  const [wide, external] = [enlarged(target), externalMemory(target)];
  const internal = target.machine.memories.findIndex(({ size }) => size === undefined);
  for (const sized of new Set([target, wide])) {
    const { geometry, ramBytes } = sized.chip;
    const missed = missedAddress('ram', internal, usableRam(geometry, ramBytes, [0]), sized);
    if (missed !== undefined)
      yield `a pointer does not reach RAM address ${missed}${sized === target ? '' : ', which option D offers'}`;
  }
  if (external === undefined) return;
  if (missedAddress('xram', external, range(0, BYTE_VALUES), target) !== undefined)
    yield `a pointer must reach ${BYTE_VALUES} bytes of external memory`;
}

/** Banks and frames are counted from those of reset. */
export function* checkOpening(target: Target): Iterable<string> {
  const [start, probe] = [commandFor('start', undefined, target), new Probe(target)];
  if (start) tryCommand(start, probe);
  for (const [state, { name, role, initial }] of target.machine.states.entries()) {
    if ((role === 'stack' || role === 'mode') && probe.get(state) !== initial)
      yield `the rule for 'start' must leave ${name} as reset does, at ${initial}`;
  }
}

/** `PSW := PSW` must change nothing. */
export function* checkStatus(target: Target): Iterable<string> {
  const [read, write] = (['status', 'setStatus'] as const).map((op) =>
    commandFor(op, undefined, target),
  );
  if (!read || !write) return;
  const held = statesSetBy(write, target);
  for (const values of settingsOf(held, target.machine)) {
    const probe = new Probe(target).setAll(held, values);
    tryCommand(write, probe, tryCommand(read, probe));
    const lost = held.find((state, index) => probe.get(state) !== values[index]);
    if (lost !== undefined)
      yield `reading the status word and setting it again changes ${target.machine.states[lost]?.name}`;
  }
}
