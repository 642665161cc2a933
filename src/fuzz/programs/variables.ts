// The variables of a generated program. All but the counters are defined at every point of it.
import type { ScalarType } from '../../../semantics/attributes/operators.js';
import type { Memory } from '../../../semantics/attributes/predeclared.js';
import {
  PAGE_BYTES,
  REGISTERS,
  SECOND_BANK,
  STACK,
  TEMPORARIES,
} from '../../../semantics/attributes/storage.js';
import type * as ast from '../../../semantics/syntax/ast.js';
import type { Dice } from './dice.js';
import * as tree from './trees.js';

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
}

export const span = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);

export const sizeOf = ({ bounds }: Pick<Placed, 'bounds'>) =>
  bounds ? bounds.high - bounds.low + 1 : 1;

export const isRegister = ({ memory, address = 0, bounds }: Placed) =>
  memory === 'RAM' && address < REGISTERS && !bounds;

export const REGISTER_CELLS = span(0, REGISTERS - 1);

export function declare({ name, type, memory, address, bounds, bit }: Placed): ast.VariableGroup {
  const literal = (value?: number) => (value === undefined ? undefined : tree.number(value));
  const place = tree.make('address', {
    offset: literal(address),
    memory: memory === 'RAM' ? undefined : tree.identifier(memory),
  });
  return tree.make('variableGroup', {
    variables: [tree.make('variable', { name: tree.identifier(name), address: place })],
    type: tree.make('type', {
      low: literal(bounds?.low),
      high: literal(bounds?.high),
      name: tree.name(type),
      bit: literal(bit),
    }),
  });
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
    private readonly plan: MemoryPlan,
  ) {
    const { ramBytes, usesBanks, usesXram, frames, spareBytes } = plan;
    const secondBank = span(SECOND_BANK + TEMPORARIES.last + 1, SECOND_BANK + REGISTERS - 1);
    this.free = {
      registers: new Set(span(TEMPORARIES.last + 1, REGISTERS - 1)),
      RAM: new Set([
        ...span(STACK.first + 2 * frames, STACK.last),
        ...(usesBanks || dice.chance(0.7) ? [] : [SECOND_BANK, SECOND_BANK + 1, ...secondBank]),
        ...span(SECOND_BANK + REGISTERS, ramBytes - 1 - spareBytes),
      ]),
      XRAM: new Set(usesXram ? span(0, PAGE_BYTES - 1) : []),
    };
  }

  nameFor(prefix: string): string {
    return `${prefix}${++this.names}`;
  }

  /** The first of so many free bytes in a row. The ends of a memory are favourites. */
  take(area: 'registers' | 'RAM' | 'XRAM', size: number): number | undefined {
    const free = this.free[area];
    const starts = [...free].filter(
      (start) => size === 1 || span(start, start + size - 1).every((next) => free.has(next)),
    );
    const start = this.dice.maybeOne(
      this.dice.chance(0.2) ? [...starts.slice(0, 1), ...starts.slice(-1)] : starts,
    );
    if (start !== undefined) for (const taken of span(start, start + size - 1)) free.delete(taken);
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
    const bytes = isWhole ? span(address, address + sizeOf(shape) - 1) : [];
    for (const byte of bytes) this.whole[memory].add(byte);
    if (isWhole && area === 'registers' && this.plan.usesBanks) {
      this.whole.RAM.add(SECOND_BANK + address);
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
    const highest = PAGE_BYTES - size;
    const low = Math.min(highest, this.dice.one([0, 0, 0, 1, highest, this.dice.between(0, 255)]));
    return { low, high: low + size - 1 };
  }

  private withCells(placed: Placed & { readonly address: number }): Variable {
    const { memory, address } = placed;
    const cellOf = (byte: number) => {
      if (memory === 'XRAM') return PAGE_BYTES + byte;
      const isBanked = this.plan.usesBanks && byte >= SECOND_BANK && byte < SECOND_BANK + REGISTERS;
      return isBanked ? byte - SECOND_BANK : byte;
    };
    return { ...placed, cells: span(address, address + sizeOf(placed) - 1).map(cellOf) };
  }
}
