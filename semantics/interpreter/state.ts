// What a running program holds, and which of it is undefined.
import { SECOND_BANK, STACK, TEMPORARIES } from '../attributes/storage.js';
import { STACK_FRAMES } from '../flow/stack.js';
import type * as ast from '../syntax/ast.js';

/** Ends a run. `unknowable` is defined behaviour that the source alone does not settle. */
export class Stop {
  constructor(
    readonly outcome: 'undefined' | 'unknowable',
    readonly reason: string,
    readonly node?: ast.Node,
  ) {}
}

export function undefinedBecause(reason: string, node?: ast.Node): never {
  throw new Stop('undefined', reason, node);
}

export function unknowable(what: string): never {
  throw new Stop('unknowable', `the source alone does not say ${what}`);
}

/** A byte, with a mask of the bits that are defined. */
export interface Bits {
  readonly value: number;
  readonly known: number;
}

export const WHOLE = 0xff;
export const UNDEFINED: Bits = { value: 0, known: 0 };
export const whole = (value: number): Bits => ({ value: value & WHOLE, known: WHOLE });

export function withBit({ value, known }: Bits, bit: number, to: number): Bits {
  return { value: (value & ~(1 << bit)) | (to << bit), known: known | (1 << bit) };
}

export class Store {
  readonly values = new Uint8Array(256);
  readonly known = new Uint8Array(256);
  /** How often each byte was stored to. */
  readonly stores = new Uint32Array(256);

  copy(): Store {
    const copy = new Store();
    for (const part of ['values', 'known', 'stores'] as const) copy[part].set(this[part]);
    return copy;
  }

  get(address: number): Bits {
    return { value: this.values[address] ?? 0, known: this.known[address] ?? 0 };
  }

  set(address: number, { value, known }: Bits): void {
    this.values[address] = value & known;
    this.known[address] = known;
    this.stores[address] = (this.stores[address] ?? 0) + 1;
  }
}

/** 0, 1 or undefined. */
export type Flag = number | undefined;

interface Frame<Point> {
  readonly resumeAt: Point;
  readonly flags: Pick<State, 'carry' | 'auxiliary' | 'flag0' | 'bank'>;
}

export class State<Point = unknown> {
  readonly ram = new Store();
  readonly xram = new Store();
  accumulator = UNDEFINED;
  carry: Flag = 0;
  auxiliary: Flag = 0;
  flag0: Flag = 0;
  flag1: Flag = undefined;
  bank = 0;
  stackPointer = 0;
  /** The most frames that were in use at once. */
  deepest = 0;
  /** The addresses of the compiler's R0 and R1, where no variable is defined. */
  readonly temporaries = new Set([TEMPORARIES.first, TEMPORARIES.last]);
  private readonly frames: (Frame<Point> | undefined)[] = [];

  registerAddress(register: number): number {
    return this.bank * SECOND_BANK + register;
  }

  selectBank(bank: number): void {
    this.bank = bank;
    if (bank === 1) this.claimSecondBank();
  }

  claimSecondBank(): void {
    for (const address of [SECOND_BANK + TEMPORARIES.first, SECOND_BANK + TEMPORARIES.last]) {
      this.temporaries.add(address);
      this.ram.set(address, UNDEFINED);
    }
  }

  storeRam(address: number, bits: Bits): void {
    this.ram.set(address, this.temporaries.has(address) ? UNDEFINED : bits);
    if (address >= STACK.first && address <= STACK.last) {
      this.frames[(address - STACK.first) >> 1] = undefined;
    }
  }

  spoilCarries(): void {
    this.carry = this.auxiliary = undefined;
  }

  /** Absent while any of its flags is undefined. */
  get status(): number | undefined {
    const { carry, auxiliary, flag0, bank, stackPointer } = this;
    if (carry === undefined || auxiliary === undefined || flag0 === undefined) return undefined;
    return (carry << 7) | (auxiliary << 6) | (flag0 << 5) | (bank << 4) | 8 | stackPointer;
  }

  setStatus(byte: number): void {
    this.carry = (byte >> 7) & 1;
    this.auxiliary = (byte >> 6) & 1;
    this.flag0 = (byte >> 5) & 1;
    this.selectBank((byte >> 4) & 1);
    this.stackPointer = byte % STACK_FRAMES;
    this.deepest = Math.max(this.deepest, this.stackPointer);
  }

  /** Overwrites the next frame, as a call does and as the reading of a local ROM table may. */
  spoilNextFrame(): void {
    const address = STACK.first + 2 * this.stackPointer;
    this.storeRam(address, UNDEFINED);
    this.storeRam(address + 1, UNDEFINED);
    this.deepest = Math.max(this.deepest, this.stackPointer + 1);
  }

  push(resumeAt: Point): void {
    const { carry, auxiliary, flag0, bank } = this;
    this.spoilNextFrame();
    this.frames[this.stackPointer] = { resumeAt, flags: { carry, auxiliary, flag0, bank } };
    this.stackPointer = (this.stackPointer + 1) % STACK_FRAMES;
  }

  pop(restoresFlags: boolean): Point {
    this.stackPointer = (this.stackPointer + STACK_FRAMES - 1) % STACK_FRAMES;
    const frame = this.frames[this.stackPointer];
    if (!frame) undefinedBecause('a return through an overwritten frame, or with none');
    this.frames[this.stackPointer] = undefined;
    if (restoresFlags) Object.assign(this, frame.flags);
    return frame.resumeAt;
  }
}
