// All that the front end knows of a chip. src/machine/ makes it from the tables.
import { present, range } from './support.js';

/** What the status word holds. A flag is known by the name that programs give it. */
export interface Status {
  readonly carry: number;
  readonly auxiliary: number;
  readonly flags: Readonly<Record<string, number>>;
  readonly bank: number;
  /** The frames in use. */
  readonly depth: number;
}

export interface StatusWord {
  /** The flags that it holds. */
  readonly flags: readonly string[];
  pack(status: Status): number;
  /** The bank or the depth is -1 if the word does not set it. */
  unpack(byte: number): Status;
}

/** Where things lie in the chip's memories. */
export interface Geometry {
  /** The registers in a bank. */
  readonly registers: number;
  /** The numbers of those that generated code may use. */
  readonly scratch: readonly number[];
  /** For each bank, the RAM address of each register. The first is that of reset. */
  readonly banks: readonly (readonly number[])[];
  /** The bank that each word of SELECT leads to. */
  readonly bankOfWord: ReadonlyMap<string, number>;
  /** For each frame of the stack, from the bottom, the RAM addresses that a call fills. */
  readonly frames: readonly (readonly number[])[];
  /** Absent if programs cannot both read and set it. */
  readonly statusWord?: StatusWord;
  /** A ROM variable lies within one page. */
  readonly pageBytes: number;
  /** The program counter counts within a bank of ROM. */
  readonly bankBytes: number;
  /** The address of the page that holds the main program's ROM variables. */
  readonly globalTables: number;
}

export type ChipNameKind =
  'port' | 'expander' | 'timer' | 'signal' | 'flag' | 'handler' | 'switch' | 'bank';

/** A name that the chip table gives to programs. */
export interface ChipName {
  readonly kind: ChipNameKind;
  readonly name: string;
  /** What the IR calls it. Two names for one thing share this. */
  readonly symbol: string;
  /** The pin of a port or a signal, or the interrupt of a handler. */
  readonly on?: string;
  /** Only the chips with this group have it. */
  readonly group?: string;
}

export interface ChipFacts {
  readonly name: string;
  readonly romBytes: number;
  readonly ramBytes: number;
  /** Oscillator periods in a machine cycle. */
  readonly clocksPerCycle: number;
  readonly declares: readonly ChipName[];
  readonly geometry: Geometry;
}

/** A pointer is a byte, so no memory of variables is larger. */
export const BYTE_VALUES = 256;

/** The addresses of the scratch registers in one bank. */
export function scratchAddresses({ banks, scratch }: Geometry, bank: number): number[] {
  return present(banks[bank], 'bank').filter((_, register) => scratch.includes(register));
}

/** The addresses at which a variable meets nothing of the compiler's, if these banks are used. */
export function usableRam(
  geometry: Geometry,
  ramBytes: number,
  banks: readonly number[],
): number[] {
  const taken = new Set([
    ...geometry.frames.flat(),
    ...banks.flatMap((bank) => scratchAddresses(geometry, bank)),
  ]);
  return range(0, ramBytes).filter((address) => !taken.has(address));
}

/** The lowest address that is neither a register of any bank nor on the stack. */
export function firstClearAddress(geometry: Geometry, ramBytes: number): number | undefined {
  const inBanks = new Set(geometry.banks.flat());
  return usableRam(geometry, ramBytes, []).find((address) => !inBanks.has(address));
}

/** Addresses as a message gives them: `0, 1, 8..23`. */
export function showAddresses(addresses: readonly number[]): string {
  const runs: number[][] = [];
  for (const address of addresses.toSorted((a, b) => a - b)) {
    const run = runs.at(-1);
    if (run?.at(-1) === address - 1) run.push(address);
    else runs.push([address]);
  }
  return runs
    .map((run) => (run.length > 2 ? `${run[0]}..${run.at(-1)}` : run.join(' and ')))
    .join(', ');
}
