// A chip with test points, made by changing its description. Its interrupts are raised through
// pins of their own, and its returns and accesses to external memory show on others.
import { leaf, leaves, number, type BinaryOperator } from '../machine/arithmetic.js';
import { cellsRead } from '../machine/effects.js';
import type { Action, Form, Interrupt, Value } from '../machine/machine.js';
import { stateWithRole } from '../machine/probe.js';
import { externalMemory, perTarget, type Target } from '../machine/target.js';

/** The levels of a request pin. A `constant` request lets one instruction run between handlers. */
export const REQUEST = { none: 0, once: 1, constant: 2 };

export interface Rig {
  readonly target: Target;
  /** These are given the address, and for a write the value in the low byte below it. */
  readonly memoryRead: number;
  readonly memoryWrite: number;
  /** This is given the address after each return instruction that is executed. */
  readonly returning: number;
  /** The pin of the first interrupt. Each is written to when its interrupt is taken. */
  readonly firstRequest: number;
}

const binary = (left: Value, operator: BinaryOperator, right: Value): Value => ({
  kind: 'binary',
  operator,
  left,
  right,
});
const output = (pin: number, value: Value): Action => ({ kind: 'output', pin: number(pin), value });

/** True while no handler runs: the states that entering one sets, and that keep it from being due. */
function isIdle(interrupts: readonly Interrupt[]): Value {
  const busy = interrupts.flatMap(({ effect, due }) =>
    leaves(due).filter((asked) =>
      effect.some(
        (action) =>
          action.kind === 'assign' &&
          action.target.kind === 'state' &&
          asked.kind === 'state' &&
          action.target.state === asked.state &&
          action.value.kind === 'number' &&
          action.value.value !== 0,
      ),
    ),
  );
  const isBusy = busy.reduce<Value>((any, state) => binary(any, '|', leaf(state)), number(0));
  return binary(isBusy, '==', number(0));
}

function tapped(form: Form, memory: number | undefined, read: number, write: number): Form {
  const reads = cellsRead(form.effect).filter((cell) => cell.memory === memory);
  const writes = form.effect.flatMap((action) =>
    action.kind === 'assign' && action.target.kind === 'cell' && action.target.memory === memory
      ? [action.target]
      : [],
  );
  const access = (cell: (typeof reads)[number]) =>
    binary(binary(cell.index, '<<', number(8)), '|', leaf(cell));
  const effect = [
    ...reads.map((cell) => output(read, access(cell))),
    ...form.effect,
    ...writes.map((cell) => output(write, access(cell))),
  ];
  return { ...form, effect };
}

export const rigFor = perTarget((target): Rig => {
  const { machine } = target;
  const memoryRead = machine.pins.length;
  const [memoryWrite, returning, firstRequest] = [memoryRead + 1, memoryRead + 2, memoryRead + 3];
  const addedPins = ['read', 'write', 'return', ...target.interrupts.map(({ name }) => name)];
  const wasIdle = { kind: 'state', state: machine.states.length } as const;
  const idle = isIdle(target.interrupts);

  const interrupts = target.interrupts.map((interrupt, index): Interrupt => {
    const level = leaf({ kind: 'level', pin: number(firstRequest + index) });
    const isAt = (request: number) => binary(level, '==', number(request));
    const isRaised = binary(
      isAt(REQUEST.once),
      '||',
      binary(isAt(REQUEST.constant), '&&', leaf(wasIdle)),
    );
    const effect = [...interrupt.effect, output(firstRequest + index, number(0))];
    return { ...interrupt, due: binary(idle, '&&', isRaised), effect };
  });
  const memory = externalMemory(target);
  const counter = stateWithRole(machine, 'counter');
  const announcement = output(returning, leaf({ kind: 'state', state: counter }));
  const forms = [...target.forms.values()]
    .map((form) => tapped(form, memory, memoryRead, memoryWrite))
    .map((form) =>
      form.flow === 'return' ? { ...form, effect: [announcement, ...form.effect] } : form,
    );
  const rigged: Target = {
    ...target,
    interrupts,
    forms: new Map(forms.map((form) => [form.id, form])),
    machine: {
      ...machine,
      pins: [...machine.pins, ...addedPins.map((name) => ({ name, bits: 0 }))],
      states: [...machine.states, { name: 'was idle', bits: 1, initial: 0 }],
      tick: [...machine.tick, { kind: 'assign', target: wasIdle, value: idle }],
    },
  };
  return { target: rigged, memoryRead, memoryWrite, returning, firstRequest };
});
