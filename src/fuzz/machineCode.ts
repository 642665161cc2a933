// INLINE for the interpreter: instructions that touch only A, the carries and the registers are
// run on an emulator of their own.
import { present } from '../../semantics/base/support.js';
import { whole, WHOLE, type State } from '../../semantics/interpreter/state.js';
import { cellsRead } from '../emulator/cells.js';
import { Emulator } from '../emulator/emulator.js';
import { encode } from '../machine/encoding.js';
import type { Form, Mask, StateRole } from '../machine/machine.js';
import { perTarget, type Target } from '../machine/target.js';
import type { Instruction, Touched } from './programs/features.js';

const CARRIES = ['carry', 'auxiliary'] as const;

function touched(mask: Mask, { machine: { locations } }: Target): Touched {
  return {
    accumulator: (mask & locations.accumulator) !== 0,
    carry: (mask & locations.carry) !== 0,
    auxiliary: (mask & locations.auxiliary) !== 0,
    registers: [...locations.registers.keys()].filter((r) => mask & (locations.registers[r] ?? 0)),
  };
}

/** A footprint leaves this out, as nothing can change ROM. The interpreter does not know its bytes. */
const readsProgram = ({ effect }: Form, { machine }: Target) =>
  cellsRead(effect).some(({ memory }) => machine.memories[memory]?.role === 'program');

function isTame(form: Form, target: Target): boolean {
  const { flow, reach, reads, writes, size } = form;
  const { accumulator, carry, auxiliary, registers, scratch, mode } = target.machine.locations;
  const allowed =
    registers.reduce((all, one) => all | one, accumulator | carry | auxiliary) & ~scratch;
  const readsBank = touched(reads | writes, target).registers.length > 0 ? mode : 0;
  const isPlain = flow === 'next' && reach === 'none' && size <= 2 && !readsProgram(form, target);
  return isPlain && (reads & ~allowed & ~readsBank) === 0 && (writes & ~allowed) === 0;
}

/** What a form may leave as it was counts as read. */
function describe(form: Form, target: Target): Instruction {
  return {
    opcode: present(encode(form)[0], 'opcode'),
    hasOperand: form.size > 1,
    reads: touched(form.reads | (form.writes & ~form.kills), target),
    writes: touched(form.writes, target),
  };
}

export const tameInstructions = perTarget((target) =>
  [...target.forms.values()]
    .filter((form) => isTame(form, target))
    .map((form) => describe(form, target)),
);

const benchFor = perTarget((target) => new Emulator(target));

function execute({ reads, writes }: Instruction, bytes: number[], state: State, target: Target) {
  const bench = benchFor(target);
  const slot = (role: StateRole) => target.machine.states.findIndex((one) => one.role === role);
  const register = (number: number) => state.ram.get(state.registerAddress(number));
  const bytesRead = [
    ...(reads.accumulator ? [state.accumulator] : []),
    ...reads.registers.map(register),
  ];
  if (bytesRead.some(({ known }) => known !== WHOLE)) return false;
  if (CARRIES.some((role) => reads[role] && state[role] === undefined)) return false;

  bench.rom.set(bytes);
  bench.states[slot('counter')] = 0;
  bench.states[slot('accumulator')] = state.accumulator.value;
  for (const role of CARRIES) bench.states[slot(role)] = state[role] ?? 0;
  for (const number of reads.registers) bench.ram[number] = register(number).value;
  bench.execute();
  if (writes.accumulator) state.accumulator = whole(bench.states[slot('accumulator')] ?? 0);
  for (const role of CARRIES) if (writes[role]) state[role] = bench.states[slot(role)];
  for (const number of writes.registers) {
    state.storeRam(state.registerAddress(number), whole(bench.ram[number] ?? 0));
  }
  return true;
}

/** False for any other instruction, and for one that reads what is undefined. */
export function runInline(bytes: readonly number[], state: State, target: Target): boolean {
  for (let rest = [...bytes]; rest.length > 0;) {
    const instruction = tameInstructions(target).find(({ opcode }) => opcode === rest[0]);
    const size = instruction?.hasOperand ? 2 : 1;
    if (!instruction || rest.length < size) return false;
    if (!execute(instruction, rest.slice(0, size), state, target)) return false;
    rest = rest.slice(size);
  }
  return true;
}
