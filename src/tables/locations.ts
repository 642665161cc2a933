// Gives each location a bit, and finds what an effect reads and writes.
import { leaves } from '../machine/arithmetic.js';
import type {
  Effect,
  Flow,
  Footprint,
  Locations,
  Machine,
  Mask,
  State,
  StateRole,
  Value,
  ValueLeaf,
} from '../machine/machine.js';

/** So that every mask is a small integer. */
export const MOST_LOCATIONS = 28;

export const isLocation = ({ role }: State) => role !== undefined && role !== 'counter';

export function assignLocations(
  states: readonly State[],
  registerNames: readonly string[],
  scratch: readonly number[],
): Locations {
  const located = states.filter(isLocation);
  const names = [...located.map(({ name }) => name), ...registerNames];
  const bit = (name: string) => 4 << names.indexOf(name);
  const withRole = (role: StateRole) =>
    located.reduce((mask, state) => (state.role === role ? mask | bit(state.name) : mask), 0);
  const registers = registerNames.map(bit);
  return {
    named: Object.fromEntries(names.map((name) => [name, bit(name)])),
    accumulator: withRole('accumulator'),
    carry: withRole('carry'),
    auxiliary: withRole('auxiliary'),
    flags: withRole('flag'),
    mode: withRole('mode'),
    stack: withRole('stack'),
    registers,
    scratch: scratch.reduce((mask, register) => mask | (registers[register] ?? 0), 0),
    memory: 1,
    outside: 2,
  };
}

function locationOf(part: ValueLeaf, { states, memories, locations }: Machine): Mask {
  switch (part.kind) {
    case 'state': {
      const { name, role } = states[part.state] as State;
      return role ? (locations.named[name] ?? 0) : locations.outside;
    }
    case 'cell': {
      if (part.register !== undefined) return locations.registers[part.register] ?? 0;
      const role = memories[part.memory]?.role;
      if (role === 'program') return 0;
      return role === 'outside' ? locations.outside : locations.memory;
    }
    case 'input':
    case 'level':
      return locations.outside;
    default:
      return 0;
  }
}

export function footprint(effect: Effect, machine: Machine): Footprint {
  const { memory, outside } = machine.locations;
  let [reads, writes, kills] = [0, 0, 0];

  function address(part: ValueLeaf): void {
    if (part.kind === 'cell' && part.register === undefined) read(part.index);
    if (part.kind === 'input' || part.kind === 'level') read(part.pin);
  }
  function read(value: Value): void {
    for (const part of leaves(value)) {
      address(part);
      const location = locationOf(part, machine);
      reads |= location & ~kills;
      // A read of a pin or of external memory is seen outside, just as a write is.
      if (part.kind !== 'state') writes |= location & outside;
    }
  }
  function walk(actions: Effect, isCertain: boolean): void {
    for (const action of actions) {
      read(action.kind === 'if' ? action.test : action.value);
      if (action.kind === 'if') walk([...action.yes, ...action.no], false);
      if (action.kind === 'output') writes |= outside;
      if (action.kind !== 'assign') continue;
      address(action.target);
      const location = locationOf(action.target, machine);
      writes |= location;
      if (isCertain) kills |= location & ~(memory | outside);
    }
  }

  walk(effect, true);
  return { reads, writes, kills };
}

export function flowOf(effect: Effect, hasTarget: boolean, machine: Machine): Flow {
  const assigns = (actions: Effect, role: StateRole, looksInside: boolean): boolean =>
    actions.some((action) => {
      if (action.kind === 'if')
        return looksInside && assigns([...action.yes, ...action.no], role, true);
      if (action.kind !== 'assign' || action.target.kind !== 'state') return false;
      return machine.states[action.target.state]?.role === role;
    });
  if (!assigns(effect, 'counter', true)) return 'next';
  if (!assigns(effect, 'counter', false)) return 'branch';
  if (assigns(effect, 'stack', true)) return hasTarget ? 'call' : 'return';
  return hasTarget ? 'jump' : 'indirect';
}
