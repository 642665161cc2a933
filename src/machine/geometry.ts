// Derives the geometry of a chip by trying its instructions. The tables say where a bank or a frame
// lies only in the effects that use it, so nothing else can disagree with them.
import type { ChipName, Geometry, StatusWord } from '../../semantics/base/chip.js';
import { lazy, memoised, present } from '../../semantics/base/support.js';
import type { Flow } from '../../semantics/ir/operations.js';
import { commandFor, statesOfFlag, statesSetBy, tryCommand } from './commands.js';
import { assignedBy, leavesOf, statesAmong } from './effects.js';
import type { Form, Machine } from './machine.js';
import { Probe, settingsOf, stateWithRole } from './probe.js';
import type { InstructionSet } from './instructionSet.js';

/** The states that decide which cells the registers stand for. */
export const bankStates = memoised(({ registers }: Machine): number[] => [
  ...statesAmong(registers.flatMap(({ cell }) => leavesOf(cell.index))),
]);

/** For each bank that an instruction can select, the values of `bankStates`. */
export const bankSettings = memoised(({ machine, forms }: InstructionSet): number[][] => {
  const states = bankStates(machine);
  const selects = ({ effect }: Form) =>
    assignedBy(effect).some((leaf) => leaf.kind === 'state' && states.includes(leaf.state));
  return settingsOf(states, machine).slice(0, [...forms.values()].some(selects) ? undefined : 1);
});

/** -1 if it is not known. */
export function bankIn(probe: Probe, target: InstructionSet): number {
  const values = bankStates(target.machine).map((state) => probe.get(state));
  return bankSettings(target).findIndex((setting) =>
    setting.every((value, index) => value === values[index]),
  );
}

export const inBank = (probe: Probe, bank: number, target: InstructionSet) =>
  probe.setAll(bankStates(target.machine), present(bankSettings(target)[bank], 'bank'));

export const formWithFlow = ({ forms }: InstructionSet, wanted: Flow) =>
  [...forms.values()].find(({ flow }) => flow === wanted);

/** Calls again and again, until the stack pointer comes round to a value that it has had. */
export const stackLevels = memoised(
  (target: InstructionSet): { pointer: number; cells: number[] }[] => {
    const call = formWithFlow(target, 'call');
    const stack = stateWithRole(target.machine, 'stack');
    const probe = new Probe(target);
    const levels = new Map<number, number[]>();
    for (
      let pointer = probe.get(stack);
      call && pointer !== undefined && !levels.has(pointer);
      pointer = probe.get(stack)
    ) {
      levels.set(pointer, probe.run(call.effect, [0]).stores.splice(0));
    }
    return [...levels].map(([pointer, cells]) => ({ pointer, cells }));
  },
);

function statusWordOf(
  target: InstructionSet,
  declares: readonly ChipName[],
): StatusWord | undefined {
  const [read, write] = [
    commandFor('status', undefined, target),
    commandFor('setStatus', undefined, target),
  ];
  if (!read || !write) return undefined;
  const [carry, auxiliary, stack] = (['carry', 'auxiliary', 'stack'] as const).map((role) =>
    stateWithRole(target.machine, role),
  ) as [number, number, number];
  const held = statesSetBy(write, target);
  const holds = (state: number) => held.includes(state);
  const flags = new Map(
    declares.flatMap(({ kind, symbol }) => {
      const [state] = kind === 'flag' ? statesOfFlag(symbol, target) : [];
      return state !== undefined && holds(state) ? [[symbol, state]] : [];
    }),
  );
  const levels = stackLevels(target);

  return {
    flags: [...flags.keys()],
    pack(status) {
      const probe = inBank(new Probe(target), status.bank, target).set(carry, status.carry);
      if (auxiliary >= 0) probe.set(auxiliary, status.auxiliary);
      if (stack >= 0) probe.set(stack, present(levels[status.depth], 'frame').pointer);
      for (const [name, state] of flags) probe.set(state, present(status.flags[name], 'flag'));
      return present(tryCommand(read, probe), 'status');
    },
    unpack(byte) {
      const probe = new Probe(target);
      tryCommand(write, probe, byte);
      const bitIn = (state: number) => Number(probe.get(state) === 1);
      return {
        carry: bitIn(carry),
        auxiliary: bitIn(auxiliary),
        flags: Object.fromEntries([...flags].map(([name, state]) => [name, bitIn(state)])),
        bank: bankStates(target.machine).some(holds) ? bankIn(probe, target) : -1,
        depth: holds(stack) ? levels.findIndex(({ pointer }) => pointer === probe.get(stack)) : -1,
      };
    },
  };
}

export function geometryOf(target: InstructionSet, declares: readonly ChipName[]): Geometry {
  const { registers, scratch, pageBytes, bankBytes, globalTables } = target.machine;
  const statusWord = lazy(() => statusWordOf(target, declares));
  const selectedBy = (symbol: string) => {
    const [command, probe] = [commandFor('select', symbol, target), new Probe(target)];
    if (command) tryCommand(command, probe);
    return command ? bankIn(probe, target) : -1;
  };
  return {
    registers: registers.length,
    scratch,
    banks: bankSettings(target).map((_, bank) => {
      const probe = inBank(new Probe(target), bank, target);
      return registers.map(({ cell }) => present(probe.addressOf(cell), 'address of a register'));
    }),
    bankOfWord: new Map(
      declares
        .filter(({ kind }) => kind === 'bank')
        .map(({ name, symbol }) => [name, selectedBy(symbol)] as const)
        .filter(([, bank]) => bank >= 0),
    ),
    frames: stackLevels(target).map(({ cells }) => cells),
    get statusWord() {
      return statusWord();
    },
    pageBytes,
    bankBytes,
    globalTables,
  };
}
