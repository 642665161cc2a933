// What a running program holds, and which of it is undefined.
import { BYTE_VALUES, scratchAddresses, type Geometry, type StatusWord } from '../base/chip.js';
import { present } from '../base/support.js';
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
  readonly values: Uint8Array;
  readonly known: Uint8Array;
  /** How often each byte was stored to. */
  readonly stores: Uint32Array;

  constructor(size: number) {
    this.values = new Uint8Array(size);
    this.known = new Uint8Array(size);
    this.stores = new Uint32Array(size);
  }

  copy(): Store {
    const copy = new Store(this.values.length);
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
  /** What the end of a handler restores. */
  readonly saved: Pick<State, 'carry' | 'auxiliary' | 'bank'>;
  readonly flags: ReadonlyMap<string, Flag>;
}

export class State<Point = unknown> {
  readonly ram: Store;
  readonly xram: Store;
  accumulator = UNDEFINED;
  carry: Flag = 0;
  auxiliary: Flag = 0;
  readonly flags = new Map<string, Flag>();
  bank = 0;
  stackPointer = 0;
  /** The most frames that were in use at once. */
  deepest = 0;
  /** The addresses of the compiler's scratch registers, where no variable is defined. */
  readonly temporaries = new Set<number>();
  private readonly frames: (Frame<Point> | undefined)[] = [];

  /** Each memory has `spareCells` beyond those that the chip can address. */
  constructor(
    private readonly geometry: Geometry,
    spareCells = 0,
  ) {
    this.ram = new Store(BYTE_VALUES + spareCells);
    this.xram = new Store(BYTE_VALUES + spareCells);
    this.claimBank(0);
    for (const name of geometry.statusWord?.flags ?? []) this.flags.set(name, 0);
  }

  registerAddress(register: number): number {
    return present(this.geometry.banks[this.bank]?.[register], 'register');
  }

  selectBank(bank: number): void {
    this.bank = bank;
    this.claimBank(bank);
  }

  claimBank(bank: number): void {
    for (const address of scratchAddresses(this.geometry, bank)) {
      // What a variable had there is lost.
      if (bank > 0) this.ram.set(address, UNDEFINED);
      this.temporaries.add(address);
    }
  }

  storeRam(address: number, bits: Bits): void {
    this.ram.set(address, this.temporaries.has(address) ? UNDEFINED : bits);
    const frame = this.geometry.frames.findIndex((cells) => cells.includes(address));
    if (frame >= 0) this.frames[frame] = undefined;
  }

  spoilCarries(): void {
    this.carry = this.auxiliary = undefined;
  }

  private get statusWord(): StatusWord {
    return this.geometry.statusWord ?? unknowable('what PSW holds');
  }

  /** Absent while any of its flags is undefined. */
  get status(): number | undefined {
    const { carry, auxiliary, bank, stackPointer: depth, statusWord } = this;
    const flags: Record<string, number> = {};
    for (const name of statusWord.flags) {
      const flag = this.flags.get(name);
      if (flag === undefined) return undefined;
      flags[name] = flag;
    }
    if (carry === undefined || auxiliary === undefined) return undefined;
    return statusWord.pack({ carry, auxiliary, flags, bank, depth });
  }

  setStatus(byte: number): void {
    const { carry, auxiliary, flags, bank, depth } = this.statusWord.unpack(byte);
    Object.assign(this, { carry, auxiliary });
    for (const [name, flag] of Object.entries(flags)) this.flags.set(name, flag);
    // The status word need not hold these two.
    if (bank >= 0) this.selectBank(bank);
    if (depth >= 0) this.stackPointer = depth;
    this.deepest = Math.max(this.deepest, depth);
  }

  /** Overwrites the next frame, as a call does and as the reading of a local ROM table may. */
  spoilNextFrame(): void {
    const cells = present(this.geometry.frames[this.stackPointer], 'frame');
    for (const address of cells) this.storeRam(address, UNDEFINED);
    this.deepest = Math.max(this.deepest, this.stackPointer + 1);
  }

  push(resumeAt: Point): void {
    const { carry, auxiliary, bank } = this;
    this.spoilNextFrame();
    this.frames[this.stackPointer] = {
      resumeAt,
      saved: { carry, auxiliary, bank },
      flags: new Map(this.flags),
    };
    this.moveStack(1);
  }

  pop(restoresFlags: boolean): Point {
    this.moveStack(-1);
    const frame = this.frames[this.stackPointer];
    if (!frame) undefinedBecause('a return through an overwritten frame, or with none');
    this.frames[this.stackPointer] = undefined;
    if (restoresFlags) this.restore(frame);
    return frame.resumeAt;
  }

  /** The flags of the status word come back. Without one, nothing says which do. */
  private restore({ saved, flags }: Frame<Point>): void {
    Object.assign(this, saved);
    const held = this.geometry.statusWord?.flags;
    for (const [name, flag] of this.flags) {
      if (held?.includes(name)) this.flags.set(name, flags.get(name));
      else if (!held && flag !== flags.get(name)) this.flags.set(name, undefined);
    }
  }

  private moveStack(by: number): void {
    const { length } = this.geometry.frames;
    this.stackPointer = (this.stackPointer + length + by) % length;
  }
}
