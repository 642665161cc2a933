// The operations of the IR, one row each. Operands are evaluated from left to right, and then the
// operation acts. docs/tables.md gives the meaning of each.
//
//   yields    a byte, a truth, or nothing (a statement)
//   takes     its operands; a place is a register, ram, xram or device that is stored to
//   reads     the state that it depends on
//   defines   the state that it sets
//   spoils    the state that it leaves undefined
//
// To touch `outside` is to be seen: such operations happen exactly once, and in order.

export type Sort = 'byte' | 'truth' | 'place' | 'number' | 'symbol' | 'label' | 'table';
export type State = 'accumulator' | 'carry' | 'auxiliary' | 'flags' | 'mode' | 'outside';

export interface OperationRow {
  readonly yields: 'byte' | 'truth' | 'statement';
  readonly takes: readonly Sort[];
  readonly reads?: readonly State[];
  readonly defines?: readonly State[];
  readonly spoils?: readonly State[];
  readonly commutes?: boolean;
  /** A constant second operand other than 0 means that nothing is read. */
  readonly readsOnlyForZero?: boolean;
}

type Traits = Omit<OperationRow, 'yields' | 'takes'>;

const yielding =
  (yields: OperationRow['yields']) =>
  (takes: Sort[], traits: Traits = {}): OperationRow => ({ yields, takes, ...traits });
const byte = yielding('byte');
const truth = yielding('truth');
const statement = yielding('statement');

const BYTES: Sort[] = ['byte', 'byte'];
const TRUTHS: Sort[] = ['truth', 'truth'];
const CARRIES: State[] = ['carry', 'auxiliary'];
const STATUS: State[] = [...CARRIES, 'flags', 'mode'];
const SEEN: Traits = { defines: ['outside'] };
const COMMUTES: Traits = { commutes: true };
const THROUGH_CARRY: Traits = { reads: ['carry'], defines: ['carry'] };

export const OPERATIONS = {
  ram: byte(['byte']),
  xram: byte(['byte'], SEEN),
  globalRom: byte(['table', 'byte']),
  localRom: byte(['table', 'byte']),
  device: byte(['symbol'], SEEN),
  status: byte([], { reads: STATUS }),
  accumulator: byte([], { reads: ['accumulator'] }),
  unknown: byte([]),

  offset: byte(BYTES, { spoils: CARRIES }),
  plus: byte(BYTES, COMMUTES),
  add: byte(BYTES, { defines: CARRIES, ...COMMUTES }),
  addc: byte(BYTES, { reads: ['carry'], defines: CARRIES, ...COMMUTES }),
  sub: byte(BYTES, { defines: ['carry'], spoils: ['auxiliary'] }),
  subc: byte(BYTES, { ...THROUGH_CARRY, spoils: ['auxiliary'] }),
  decimalAdjust: byte(['byte'], { reads: CARRIES, defines: ['carry'] }),
  and: byte(BYTES, COMMUTES),
  or: byte(BYTES, COMMUTES),
  xor: byte(BYTES, COMMUTES),
  complement: byte(['byte']),
  rotl: byte(BYTES),
  rotr: byte(BYTES),
  rotlc: byte(BYTES, THROUGH_CARRY),
  rotrc: byte(BYTES, THROUGH_CARRY),
  shl: byte(BYTES, { ...THROUGH_CARRY, readsOnlyForZero: true }),
  shr: byte(BYTES, { ...THROUGH_CARRY, readsOnlyForZero: true }),
  ord: byte(['truth']),
  loose: byte(['truth', 'number']),

  true: truth([]),
  false: truth([]),
  eq: truth(BYTES, COMMUTES),
  lt: truth(BYTES, { spoils: CARRIES }),
  gt: truth(BYTES, { spoils: CARRIES }),
  bit: truth(['byte', 'number']),
  carry: truth([], { reads: ['carry'] }),
  flag: truth(['symbol'], { reads: ['flags'] }),
  signal: truth(['symbol'], SEEN),
  not: truth(['truth']),
  both: truth(TRUTHS, COMMUTES),
  either: truth(TRUTHS, COMMUTES),
  differ: truth(TRUTHS, COMMUTES),

  set: statement(['place', 'byte']),
  setBit: statement(['place', 'number', 'truth']),
  increment: statement(['place']),
  decrement: statement(['place']),
  invert: statement(['place', 'number']),
  setAccumulator: statement(['byte'], { defines: ['accumulator'] }),
  setStatus: statement(['byte'], { reads: ['flags'], defines: STATUS }),
  setCarry: statement(['truth'], { defines: ['carry'] }),
  setFlag: statement(['symbol', 'truth'], { reads: ['flags'], defines: ['flags'] }),
  andLatch: statement(['symbol', 'byte'], SEEN),
  orLatch: statement(['symbol', 'byte'], SEEN),
  enable: statement(['symbol'], SEEN),
  disable: statement(['symbol'], SEEN),
  run: statement(['symbol'], SEEN),
  stop: statement(['symbol'], SEEN),
  select: statement(['symbol'], { reads: ['mode'], defines: ['mode'] }),
  start: statement([], { reads: ['flags'], defines: STATUS }),
  jump: statement(['label']),
  jumpIf: statement(['truth', 'label']),
  countDown: statement(['place', 'label']),
  dispatch: statement(['table', 'byte', 'byte'], { spoils: CARRIES }),
  call: statement(['label']),
  return: statement([]),
  resume: statement([], { reads: ['flags'], defines: STATUS }),
  delay: statement(['byte', 'number'], { spoils: CARRIES }),
  wait: statement(['number'], { spoils: CARRIES }),
} satisfies Record<string, OperationRow>;

export type Operation = keyof typeof OPERATIONS;

export function isOperation(name: string): name is Operation {
  return Object.hasOwn(OPERATIONS, name);
}
