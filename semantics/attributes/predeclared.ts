// The names that every program starts with (sections 3, 7 and 8.9).
import { node, symbol, type Tree } from '../ir/trees.js';
import { significant } from '../syntax/actions.js';
import { DYADICS, MONADICS, type ScalarType } from './operators.js';

export interface PredeclaredConstant {
  readonly kind: 'predeclaredConstant';
  readonly type: ScalarType;
  readonly value: number;
}

export interface PredeclaredVariable {
  readonly kind: 'predeclaredVariable';
  readonly type: ScalarType | 'typeless';
  /** What the IR calls it. Two names for one thing share this. */
  readonly device: string;
  readonly role: 'port' | 'expanderPort' | 'timer' | 'input' | 'flag' | 'status' | 'accumulator';
  readonly load: Tree;
  /** Absent for a read-only variable. */
  readonly store?: (value: Tree) => Tree;
}

export interface PredeclaredProcedure {
  readonly kind: 'predeclaredProcedure';
  readonly action:
    | { readonly kind: 'command'; readonly words: Readonly<Record<string, Tree>> }
    | { readonly kind: 'step'; readonly by: 1 | -1 }
    | { readonly kind: 'complement' | 'delay' | 'inline' };
}

export type Predeclared =
  | PredeclaredConstant
  | PredeclaredVariable
  | PredeclaredProcedure
  | { readonly kind: 'predeclaredType'; readonly type: ScalarType }
  | { readonly kind: 'predeclaredWord' };

export const MEMORIES = ['RAM', 'ROM', 'XRAM'] as const;
export type Memory = (typeof MEMORIES)[number];

/** The names that make a procedure a handler, with the interrupt that each serves. */
export const HANDLERS: ReadonlyMap<string, string> = new Map([
  ['TIMER_INT', 'timer'],
  ['COUNT_INT', 'timer'],
  ['EXTERN_INT', 'external'],
]);

const CONTROL_CHARACTERS = (
  'NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI ' +
  'DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US'
).split(' ');
const LOWER_CASE = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'].map((letter) => `LC_${letter}`);
const FROM_LOWER_CASE_A = [...LOWER_CASE, 'L_BRACE', 'BAR', 'R_BRACE', 'TILDE', 'DEL'];

const constant = (type: ScalarType, value: number): PredeclaredConstant => ({
  kind: 'predeclaredConstant',
  type,
  value,
});

function characters(names: string[], first: number): [string, Predeclared][] {
  return names.map((name, index) => [name, constant('CHAR', first + index)]);
}

function variable(row: Omit<PredeclaredVariable, 'kind'>): PredeclaredVariable {
  return { kind: 'predeclaredVariable', ...row };
}

export function byteDevice(device: string, role: PredeclaredVariable['role']): PredeclaredVariable {
  const load = node('device', symbol(device));
  return variable({ type: 'INTEGER', device, role, load, store: (to) => node('set', load, to) });
}

export function signal(device: string): PredeclaredVariable {
  return variable({ type: 'BOOLEAN', device, role: 'input', load: node('signal', symbol(device)) });
}

export function flag(device: string): PredeclaredVariable {
  return variable({
    type: 'BOOLEAN',
    device,
    role: 'flag',
    load: node('flag', symbol(device)),
    store: (to) => node('setFlag', symbol(device), to),
  });
}

const procedure = (action: PredeclaredProcedure['action']): PredeclaredProcedure => ({
  kind: 'predeclaredProcedure',
  action,
});

/** A procedure whose arguments are fixed words, each of which stands for one IR symbol. */
export function command(
  operation: 'enable' | 'disable' | 'run' | 'stop' | 'select',
  symbols: Record<string, string>,
): PredeclaredProcedure {
  const trees = Object.entries(symbols).map(([word, name]) => [
    word,
    node(operation, symbol(name)),
  ]);
  return procedure({ kind: 'command', words: Object.fromEntries(trees) });
}

const INTERRUPTS = { TIMER_INT: 'TIMER_INT', COUNT_INT: 'TIMER_INT', EXTERN_INT: 'EXTERN_INT' };

const NAMED: Record<string, Predeclared> = {
  INTEGER: { kind: 'predeclaredType', type: 'INTEGER' },
  BOOLEAN: { kind: 'predeclaredType', type: 'BOOLEAN' },
  CHAR: { kind: 'predeclaredType', type: 'CHAR' },
  FALSE: constant('BOOLEAN', 0),
  TRUE: constant('BOOLEAN', 1),

  ACCUMULATOR: variable({
    type: 'typeless',
    device: 'ACCUMULATOR',
    role: 'accumulator',
    load: node('accumulator'),
    store: (to) => node('setAccumulator', to),
  }),
  CARRY: variable({
    type: 'BOOLEAN',
    device: 'CARRY',
    role: 'flag',
    load: node('carry'),
    store: (to) => node('setCarry', to),
  }),
  PSW: variable({
    type: 'INTEGER',
    device: 'PSW',
    role: 'status',
    load: node('status'),
    store: (to) => node('setStatus', to),
  }),
  FLAG0: flag('FLAG0'),
  FLAG1: flag('FLAG1'),
  F0: flag('FLAG0'),
  F1: flag('FLAG1'),
  BUS: byteDevice('BUS', 'port'),
  PORT1: byteDevice('PORT1', 'port'),
  PORT2: byteDevice('PORT2', 'port'),
  PORT4: byteDevice('PORT4', 'expanderPort'),
  PORT5: byteDevice('PORT5', 'expanderPort'),
  PORT6: byteDevice('PORT6', 'expanderPort'),
  PORT7: byteDevice('PORT7', 'expanderPort'),
  TIMER: byteDevice('TIMER', 'timer'),
  COUNTER: byteDevice('TIMER', 'timer'),
  TIMER_FLAG: signal('TIMER_FLAG'),
  INT: signal('INT'),
  T0: signal('T0'),
  T1: signal('T1'),

  ENABLE: command('enable', { ...INTERRUPTS, CLOCK_OUT: 'CLOCK_OUT' }),
  DISABLE: command('disable', INTERRUPTS),
  START: command('run', { TIMER: 'TIMER', COUNTER: 'COUNTER' }),
  STOP: command('stop', { TIMER: 'TIMER', COUNTER: 'TIMER' }),
  SELECT: command('select', { REG_BANK0: 'REG_BANK0', REG_BANK1: 'REG_BANK1' }),
  INCREMENT: procedure({ kind: 'step', by: 1 }),
  DECREMENT: procedure({ kind: 'step', by: -1 }),
  COMPLEMENT: procedure({ kind: 'complement' }),
  DELAY: procedure({ kind: 'delay' }),
  INLINE: procedure({ kind: 'inline' }),
};

const WORDS = [
  ...MEMORIES,
  ...HANDLERS.keys(),
  ...['CLOCK_OUT', 'REG_BANK0', 'REG_BANK1', 'FORWARD', 'EXTERNAL'],
  ...[...Object.keys(MONADICS), ...Object.keys(DYADICS)].filter((word) => /^\w/.test(word)),
];

export const PREDECLARED: ReadonlyMap<string, Predeclared> = new Map(
  [
    ...Object.entries(NAMED),
    ...characters(CONTROL_CHARACTERS, 0),
    ...characters(FROM_LOWER_CASE_A, 'a'.charCodeAt(0)),
    ...WORDS.map((word): [string, Predeclared] => [word, { kind: 'predeclaredWord' }]),
  ].map(([name, meaning]): [string, Predeclared] => [significant(name), meaning]),
);
