// The operations of the IR, one row each. Operands are evaluated from left to right, and then the
// operation acts. Folding, the analyses, the selector and the verifier all read these rows.
//
// A row without `means`, `stores` or `flow` depends on the chip, and has its meaning in the
// machine table. To touch `outside` is to be seen: such operations happen exactly once, in order.
import {
  addition,
  bitOf,
  decimalCorrection,
  leftShift,
  rightShift,
  rotation,
  rotationWithCarry,
  subtraction,
  withBit,
  type Computation,
} from './arithmetic.js';

/** A branch may go to its target, a jump always does, and an indirect jump goes through a table. */
export type Flow = 'next' | 'branch' | 'jump' | 'indirect' | 'call' | 'return';

/** A place is a variable or a device that is stored to. */
export type Sort = 'byte' | 'truth' | 'place' | 'number' | 'symbol' | 'label' | 'table';
export type StateClass =
  'accumulator' | 'carry' | 'auxiliary' | 'flags' | 'mode' | 'stack' | 'outside';

export interface OperationRow {
  readonly yields: 'byte' | 'truth' | 'statement';
  readonly takes: readonly Sort[];
  readonly means?: Computation;
  /** What its place holds afterwards, from what it held and the other operands. */
  readonly stores?: (old: number, x: number, y: number) => number;
  /** Absent if control just goes on. */
  readonly flow?: Flow;
  readonly reads?: readonly StateClass[];
  readonly defines?: readonly StateClass[];
  /** What it leaves undefined. */
  readonly spoils?: readonly StateClass[];
  readonly commutes?: boolean;
  /** It reads only to keep things as they are for a second operand of 0. */
  readonly readsOnlyForZero?: boolean;
  /** It passes on what it reads, so an undefined carry does it no harm. */
  readonly onlyCopies?: boolean;
  /** It never looks at what its place held. */
  readonly overwrites?: boolean;
}

type Details = Omit<OperationRow, 'yields' | 'takes'>;

const yielding =
  (yields: OperationRow['yields']) =>
  (takes: Sort[], details: Details = {}): OperationRow => ({ yields, takes, ...details });
const byte = yielding('byte');
const truth = yielding('truth');
const statement = yielding('statement');

const BYTES: Sort[] = ['byte', 'byte'];
const TRUTHS: Sort[] = ['truth', 'truth'];
const CARRIES: StateClass[] = ['carry', 'auxiliary'];
const STATUS: StateClass[] = [...CARRIES, 'flags', 'mode'];

const SEEN: Details = { defines: ['outside'] };
const ADDS: Details = { defines: CARRIES, commutes: true };
const SUBTRACTS: Details = { defines: ['carry'], spoils: ['auxiliary'] };
const THROUGH_CARRY: Details = { reads: ['carry'], defines: ['carry'] };
const SHIFTS: Details = { ...THROUGH_CARRY, readsOnlyForZero: true };
// These set only some of the flags, so the others count as read.
const SETS_STATUS: Details = { reads: ['flags'], defines: STATUS };

// prettier-ignore
export const OPERATIONS = {
  ram:       byte(['byte']),
  xram:      byte(['byte'], SEEN),
  globalRom: byte(['table', 'byte']),
  localRom:  byte(['table', 'byte']),
  device:    byte(['symbol'], SEEN),
  status:    byte([], { reads: [...STATUS, 'stack'], onlyCopies: true }),
  accumulator: byte([], { reads: ['accumulator'] }),
  unknown:   byte([]),

  offset: byte(BYTES, { spoils: CARRIES, means: (x, y) => (x + y) % 256 }),
  plus:   byte(BYTES, { commutes: true, means: (x, y) => (x + y) % 256 }),
  add:    byte(BYTES, { ...ADDS, means: (x, y, c) => addition(x, y, 0, c) }),
  addc:   byte(BYTES, { ...ADDS, reads: ['carry'], means: (x, y, c) => addition(x, y, c.carry, c) }),
  sub:    byte(BYTES, { ...SUBTRACTS, means: (x, y, c) => subtraction(x, y, 0, c) }),
  subc:   byte(BYTES, { ...SUBTRACTS, reads: ['carry'], means: (x, y, c) => subtraction(x, y, 1 - c.carry, c) }),
  decimalAdjust: byte(['byte'], { reads: CARRIES, defines: ['carry'], means: decimalCorrection }),
  and:    byte(BYTES, { commutes: true, means: (x, y) => x & y }),
  or:     byte(BYTES, { commutes: true, means: (x, y) => x | y }),
  xor:    byte(BYTES, { commutes: true, means: (x, y) => x ^ y }),
  complement: byte(['byte'], { means: (x) => 255 - x }),
  rotl:   byte(BYTES, { means: (x, count) => rotation(x, count) }),
  rotr:   byte(BYTES, { means: (x, count) => rotation(x, -count) }),
  rotlc:  byte(BYTES, { ...THROUGH_CARRY, means: rotationWithCarry }),
  rotrc:  byte(BYTES, { ...THROUGH_CARRY, means: (x, count, c) => rotationWithCarry(x, -count, c) }),
  shl:    byte(BYTES, { ...SHIFTS, means: leftShift }),
  shr:    byte(BYTES, { ...SHIFTS, means: rightShift }),
  ord:    byte(['truth'], { means: (p) => p }),
  // Only that bit of the result is defined.
  loose:  byte(['truth', 'number'], { means: (p, bit) => p << bit }),

  true:   truth([], { means: () => 1 }),
  false:  truth([], { means: () => 0 }),
  eq:     truth(BYTES, { commutes: true, means: (x, y) => Number(x === y) }),
  lt:     truth(BYTES, { spoils: CARRIES, means: (x, y) => Number(x < y) }),
  gt:     truth(BYTES, { spoils: CARRIES, means: (x, y) => Number(x > y) }),
  bit:    truth(['byte', 'number'], { means: bitOf }),
  carry:  truth([], { reads: ['carry'], means: (_x, _y, c) => c.carry }),
  flag:   truth(['symbol'], { reads: ['flags'] }),
  signal: truth(['symbol'], SEEN),
  not:    truth(['truth'], { means: (p) => 1 - p }),
  both:   truth(TRUTHS, { commutes: true, means: (p, q) => p & q }),
  either: truth(TRUTHS, { commutes: true, means: (p, q) => p | q }),
  differ: truth(TRUTHS, { commutes: true, means: (p, q) => p ^ q }),

  set:       statement(['place', 'byte'], { overwrites: true, stores: (_, x) => x }),
  setBit:    statement(['place', 'number', 'truth'], { stores: withBit }),
  increment: statement(['place'], { stores: (old) => (old + 1) % 256 }),
  decrement: statement(['place'], { stores: (old) => (old + 255) % 256 }),
  invert:    statement(['place', 'number'], { stores: (old, mask) => old ^ mask }),
  setAccumulator: statement(['byte'], { defines: ['accumulator'] }),
  setStatus: statement(['byte'], { ...SETS_STATUS, defines: [...STATUS, 'stack'] }),
  setCarry:  statement(['truth'], { defines: ['carry'], means: (p, _, c) => (c.carry = p) }),
  setFlag:   statement(['symbol', 'truth'], { reads: ['flags'], defines: ['flags'] }),
  andLatch:  statement(['symbol', 'byte'], SEEN),
  orLatch:   statement(['symbol', 'byte'], SEEN),
  enable:    statement(['symbol'], SEEN),
  disable:   statement(['symbol'], SEEN),
  run:       statement(['symbol'], SEEN),
  stop:      statement(['symbol'], SEEN),
  select:    statement(['symbol'], { reads: ['mode'], defines: ['mode'] }),
  start:     statement([], SETS_STATUS),

  jump:      statement(['label'], { flow: 'jump' }),
  jumpIf:    statement(['truth', 'label'], { flow: 'branch' }),
  // It jumps unless its place has become 0.
  countDown: statement(['place', 'label'], { flow: 'branch', stores: (old) => (old + 255) % 256 }),
  dispatch:  statement(['table', 'byte', 'byte'], { flow: 'indirect', spoils: CARRIES }),
  call:      statement(['label'], { flow: 'call' }),
  return:    statement([], { flow: 'return' }),
  resume:    statement([], { ...SETS_STATUS, flow: 'return' }),
  delay:     statement(['byte', 'number'], { spoils: CARRIES }),
  wait:      statement(['number'], { spoils: CARRIES }),
} satisfies Record<string, OperationRow>;

export type Operation = keyof typeof OPERATIONS;

export function isOperation(name: string): name is Operation {
  return Object.hasOwn(OPERATIONS, name);
}
