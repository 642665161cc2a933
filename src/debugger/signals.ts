// What a stimulus file or a waveform can name: a port or pin, a variable or a register, or one bit.
import { hex, UsageError } from '../../semantics/base/support.js';
import { significant } from '../../semantics/syntax/actions.js';
import type { ScalarType } from '../../semantics/syntax/ast.js';
import type { Value } from '../machine/machine.js';
import type { Target } from '../machine/target.js';
import type { Session } from './session.js';
import { showValue, type Variable } from './variables.js';

/** As in `P2.7`, `ROLL.STEP` or `DIGITS[3].0`. */
export interface SignalName {
  readonly name: string;
  readonly index?: number;
  readonly bit?: number;
}

interface Bits {
  readonly name: string;
  readonly bits: number;
  /** The position of its lowest bit in the whole. */
  readonly shift: number;
  readonly type?: ScalarType;
}

export type PinSignal = Bits & { readonly kind: 'pin'; readonly pin: number };
export type Signal =
  | PinSignal
  | (Bits & { readonly kind: 'variable'; readonly variable: Variable; readonly offset: number })
  | (Bits & { readonly kind: 'report'; readonly value: Value });

const BYTE_BITS = 8;

export const maskOf = ({ bits }: Bits) => 2 ** bits - 1;

export function pinSignals({ machine, pins }: Target): PinSignal[] {
  return pins.map((pin) => ({ ...pin, kind: 'pin', shift: 0, pin: machine.pins.indexOf(pin) }));
}

export function reportSignals({ machine }: Target): Signal[] {
  return machine.reports.map(({ name, value }) => {
    const state = value.kind === 'leaf' && value.leaf.kind === 'state' ? value.leaf.state : -1;
    const bits = machine.states[state]?.bits ?? BYTE_BITS;
    return { kind: 'report', name, bits, shift: 0, value };
  });
}

export function elementsOf(variable: Variable): Signal[] {
  const { fullName, bounds, size = 1, type } = variable;
  return Array.from({ length: size }, (_, offset) => ({
    kind: 'variable',
    name: bounds ? `${fullName}[${bounds.low + offset}]` : fullName,
    bits: type === 'BOOLEAN' ? 1 : BYTE_BITS,
    shift: 0,
    type,
    variable,
    offset,
  }));
}

/** A name may leave out procedures from its start, as long as that leaves one variable. */
function variableNamed(name: string, variables: readonly Variable[]): Variable | undefined {
  const ending = `.${name.split('.').map(significant).join('.')}`;
  const found = variables.filter(({ path }) => `.${path.join('.')}`.endsWith(ending));
  const exact = found.find(({ fullName }) => `.${fullName}` === ending);
  if (exact || found.length <= 1) return exact ?? found[0];
  throw new UsageError(`${name} may be ${found.map(({ fullName }) => fullName).join(' or ')}`);
}

function bitOf(whole: Signal, bit: number): Signal {
  if (bit >= whole.bits) {
    const bits = whole.bits === 1 ? 'is one bit' : `has the bits 0 to ${whole.bits - 1}`;
    throw new UsageError(`${whole.name} ${bits}, and has no bit ${bit}`);
  }
  return { ...whole, name: `${whole.name}.${bit}`, bits: 1, shift: bit, type: undefined };
}

function wholeSignals(name: string, target: Target, variables: readonly Variable[]): Signal[] {
  const isNamed = (signal: Signal) => signal.name.toUpperCase() === name;
  const pins = pinSignals(target);
  if (pins.some(isNamed)) return pins.filter(isNamed);
  const variable = variableNamed(name, variables);
  const found = variable ? elementsOf(variable) : reportSignals(target).filter(isNamed);
  if (found.length > 0) return found;
  const kinds = variables.length > 0 ? 'port, pin, variable or register' : 'port, pin or register';
  const known = pins.map((pin) => pin.name).join(', ');
  throw new UsageError(`no ${kinds} is named ${name}; the ports and pins are ${known}`);
}

/** An array without an index stands for all its elements. */
export function signalsNamed(
  { name, index, bit }: SignalName,
  target: Target,
  variables: readonly Variable[],
): Signal[] {
  let signals = wholeSignals(name.toUpperCase(), target, variables);
  if (index !== undefined) {
    const bounds = signals[0]?.kind === 'variable' ? signals[0].variable.bounds : undefined;
    if (!bounds) throw new UsageError(`${name.toUpperCase()} is not an array`);
    if (index < bounds.low || index > bounds.high)
      throw new UsageError(
        `${name.toUpperCase()} has the elements ${bounds.low} to ${bounds.high}`,
      );
    signals = signals.slice(index - bounds.low, index - bounds.low + 1);
  }
  return bit === undefined ? signals : signals.map((whole) => bitOf(whole, bit));
}

/** Undefined for a variable that was never written. */
export function readSignal(signal: Signal, session: Session): number | undefined {
  const part = (whole: number) => (whole >> signal.shift) & maskOf(signal);
  switch (signal.kind) {
    case 'pin':
      return part(session.level(signal.pin));
    case 'report':
      return part(session.chip.peek(signal.value));
    case 'variable': {
      const whole = session.variables.value(signal.variable, signal.offset);
      return whole === undefined ? undefined : part(whole);
    }
  }
}

/** A variable as the language writes it, and a port or register in hexadecimal. */
export function showSignal(signal: Signal, value: number | undefined): string {
  const isPattern = signal.kind !== 'variable' && signal.bits >= BYTE_BITS;
  return isPattern && value !== undefined ? `0x${hex(value)}` : showValue(value, signal.type);
}
