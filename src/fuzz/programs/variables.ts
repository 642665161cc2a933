// The variables of a generated program. All but the counters are defined at every point of it.
import { BYTE_VALUES, type Geometry } from '../../../semantics/base/chip.js';
import { present, range } from '../../../semantics/base/support.js';
import type { Memory } from '../../../semantics/ir/trees.js';
import type * as ast from '../../../semantics/syntax/ast.js';
import type { ScalarType } from '../../../semantics/syntax/ast.js';
import * as tree from '../../../semantics/syntax/builders.js';
import type { Dice } from './dice.js';

export interface Range {
  readonly low: number;
  readonly high: number;
}

export interface Placed {
  readonly name: string;
  readonly type: ScalarType;
  readonly memory: Memory;
  readonly address?: number;
  readonly bounds?: Range;
  readonly bit?: number;
}

export interface Variable extends Placed {
  /** Two variables that may share a byte have a cell in common. */
  readonly cells: readonly number[];
  readonly isRegister?: boolean;
}

export const sizeOf = ({ bounds }: Pick<Placed, 'bounds'>) =>
  bounds ? bounds.high - bounds.low + 1 : 1;

export function declare({ name, type, memory, address, bounds, bit }: Placed): ast.VariableGroup {
  const literal = (value?: number) => (value === undefined ? undefined : tree.number(value));
  const place = tree.make('address', {
    offset: literal(address),
    memory: memory === 'RAM' ? undefined : tree.identifier(memory),
  });
  const specification = {
    low: literal(bounds?.low),
    high: literal(bounds?.high),
    name: tree.name(type),
    bit: literal(bit),
  };
  return tree.declaration(name, specification, place);
}

export interface MemoryPlan {
  readonly ramBytes: number;
  readonly usesBanks: boolean;
  readonly usesXram: boolean;
  /** The frames that calls may take. Variables may lie in the rest of the stack. */
  readonly frames: number;
  /** How much RAM at the top stays undeclared. */
  readonly spareBytes: number;
}

/** The addresses of the registers that generated programs select besides those of reset. */
export const secondBank = ({ banks }: Geometry) => banks[1] ?? [];

const PREFIXES = { INTEGER: 'N', BOOLEAN: 'B', CHAR: 'C' };

/** Hands out addresses and names. */
export class Memories {
  /** The bytes that are defined in all eight bits, which any variable may overlay. */
  private readonly whole = { RAM: new Set<number>(), XRAM: new Set<number>() };
  private readonly free: Record<'registers' | 'RAM' | 'XRAM', Set<number>>;
  private names = 0;
  /** These are not reserved, so a variable may take one as its name. */
  private readonly operatorWords = ['ROTL', 'XOR', 'BIT'];

  constructor(
    private readonly dice: Dice,
    readonly geometry: Geometry,
    private readonly plan: MemoryPlan,
  ) {
    const { ramBytes, usesBanks, usesXram, frames, spareBytes } = plan;
    const [first, ...others] = geometry.banks as [readonly number[]];
    const sparesBanks = usesBanks || dice.chance(0.7);
    const taken = new Set([
      ...first,
      ...geometry.frames.slice(0, frames).flat(),
      ...(sparesBanks ? others.flat() : []),
    ]);
    this.free = {
      registers: new Set(first.filter((_, register) => !geometry.scratch.includes(register))),
      RAM: new Set(range(0, ramBytes - spareBytes).filter((address) => !taken.has(address))),
      XRAM: new Set(range(0, usesXram ? BYTE_VALUES : 0)),
    };
  }

  /** The cells that a change of bank changes. */
  get registerCells(): number[] {
    return range(0, this.geometry.registers);
  }

  nameFor(prefix: string): string {
    return `${prefix}${++this.names}`;
  }

  /** The first of so many free bytes in a row. The ends of a memory are favourites. */
  take(area: 'registers' | 'RAM' | 'XRAM', size: number): number | undefined {
    const free = this.free[area];
    const starts = [...free].filter(
      (start) => size === 1 || range(start, size).every((next) => free.has(next)),
    );
    const start = this.dice.maybeOne(
      this.dice.chance(0.2) ? [...starts.slice(0, 1), ...starts.slice(-1)] : starts,
    );
    if (start !== undefined) for (const taken of range(start, size)) free.delete(taken);
    return start;
  }

  /** A variable with bytes of its own. `isWhole` promises that it will be set at once. */
  fresh(
    area: 'registers' | 'RAM' | 'XRAM',
    shape: Pick<Placed, 'name' | 'type' | 'bounds'>,
    isWhole: boolean,
  ): Variable | undefined {
    const address = this.take(area, sizeOf(shape));
    if (address === undefined) return undefined;
    const memory = area === 'XRAM' ? 'XRAM' : 'RAM';
    const bytes = isWhole ? range(address, sizeOf(shape)) : [];
    for (const byte of bytes) this.whole[memory].add(byte);
    if (isWhole && area === 'registers' && this.plan.usesBanks) {
      this.whole.RAM.add(present(secondBank(this.geometry)[address], 'register'));
    }
    return this.withCells({ ...shape, memory, address });
  }

  /** A bit, a scalar or an array over bytes that other variables define. */
  overlay(): Variable | undefined {
    const { dice } = this;
    const memory = this.whole.XRAM.size > 0 && dice.chance(0.3) ? 'XRAM' : 'RAM';
    const address = dice.maybeOne([...this.whole[memory]]);
    if (address === undefined) return undefined;
    if (dice.chance(0.6)) {
      const bit = dice.between(0, 7);
      return this.withCells({ name: this.nameFor('B'), type: 'BOOLEAN', memory, address, bit });
    }
    const type = dice.chance(0.8) ? 'INTEGER' : 'CHAR';
    let size = 1;
    while (this.whole[memory].has(address + size) && dice.chance(0.8)) size++;
    const bounds = size > 1 || dice.chance(0.2) ? this.boundsFor(size) : undefined;
    return this.withCells({ name: this.nameOf(type, bounds), type, memory, address, bounds });
  }

  nameOf(type: ScalarType, bounds?: Range): string {
    const word = this.dice.chance(0.01) ? this.operatorWords.pop() : undefined;
    return word ?? this.nameFor(bounds ? `${PREFIXES[type]}S` : PREFIXES[type]);
  }

  boundsFor(size: number): Range {
    const highest = BYTE_VALUES - size;
    const low = Math.min(highest, this.dice.one([0, 0, 0, 1, highest, this.dice.between(0, 255)]));
    return { low, high: low + size - 1 };
  }

  private withCells(placed: Placed & { readonly address: number }): Variable {
    const { memory, address } = placed;
    const cellOf = (byte: number) => {
      if (memory === 'XRAM') return BYTE_VALUES + byte;
      const register = this.plan.usesBanks ? secondBank(this.geometry).indexOf(byte) : -1;
      return register < 0 ? byte : register;
    };
    const isRegister = memory === 'RAM' && address < this.geometry.registers && !placed.bounds;
    return { ...placed, isRegister, cells: range(address, sizeOf(placed)).map(cellOf) };
  }
}
