// INLINE for the interpreter: instructions that touch only A, the carries and the registers are
// run on an emulator of their own.
import { present } from '../../semantics/base/support.js';
import { whole, WHOLE, type State } from '../../semantics/interpreter/state.js';
import { Emulator } from '../emulator/emulator.js';
import { footprintOfForm } from '../machine/code.js';
import { cellsRead } from '../machine/effects.js';
import { opcodes } from '../machine/encoding.js';
import type { LocationSet } from '../machine/locations.js';
import type { Form, StateRole } from '../machine/machine.js';
import { stateWithRole } from '../machine/probe.js';
import { perTarget, type Target } from '../machine/target.js';
import type { InlineInstruction, Touched } from './programs/features.js';

const CARRIES = ['carry', 'auxiliary'] as const;

function touched(set: LocationSet, { locations }: Target): Touched {
  return {
    accumulator: (set & locations.accumulator) !== 0n,
    carry: (set & locations.carry) !== 0n,
    auxiliary: (set & locations.auxiliary) !== 0n,
    registers: [...locations.registers.keys()].filter((number) => set & locations.register(number)),
  };
}

/** A footprint leaves this out, as nothing can change ROM. The interpreter does not know its bytes. */
const readsProgram = ({ effect }: Form, { machine }: Target) =>
  cellsRead(effect).some(({ memory }) => machine.memories[memory]?.role === 'program');

function isTame(form: Form, target: Target): boolean {
  const { flow, operands, size } = form;
  const { reads, writes } = footprintOfForm(form, target);
  const { accumulator, carries, allRegisters, scratch, mode } = target.locations;
  const allowed = (accumulator | carries | allRegisters) & ~scratch;
  const readsBank = (reads | writes) & allRegisters ? mode : 0n;
  const hasByte = size === 2 && operands.length === 1 && operands[0]?.mask === 0xff;
  const isPlain =
    flow === 'next' &&
    (hasByte || (size === 1 && operands.length === 0)) &&
    !readsProgram(form, target);
  return isPlain && !(reads & ~allowed & ~readsBank) && !(writes & ~allowed);
}

/** What a form may leave as it was counts as read. */
function describe(form: Form, target: Target): InlineInstruction {
  const { reads, writes, kills } = footprintOfForm(form, target);
  return {
    opcode: present(opcodes(form)[0], 'opcode'),
    hasOperand: form.size > 1,
    reads: touched(reads | (writes & ~kills), target),
    writes: touched(writes, target),
  };
}

export const tameInstructions = perTarget((target) =>
  [...target.forms.values()]
    .filter((form) => isTame(form, target))
    .map((form) => describe(form, target)),
);

const benchFor = perTarget((target) => new Emulator(target));

function execute(
  { reads, writes }: InlineInstruction,
  bytes: number[],
  state: State,
  target: Target,
) {
  const bench = benchFor(target);
  const slot = (role: StateRole) => stateWithRole(target.machine, role);
  const cellOf = (number: number) => present(target.chip.geometry.banks[0]?.[number], 'register');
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
  for (const number of reads.registers) bench.ram[cellOf(number)] = register(number).value;
  bench.execute();
  if (writes.accumulator) state.accumulator = whole(bench.states[slot('accumulator')] as number);
  for (const role of CARRIES) if (writes[role]) state[role] = bench.states[slot(role)];
  for (const number of writes.registers) {
    state.storeRam(state.registerAddress(number), whole(bench.ram[cellOf(number)] as number));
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
