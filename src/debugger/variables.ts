// The variables of a running program, by name.
import { groupBy, present } from '../../semantics/base/support.js';
import type { ScalarType } from '../../semantics/syntax/ast.js';
import type { Emulator } from '../emulator/emulator.js';
import type { VariableSymbol } from '../outputs/symbols.js';
import type { Program } from './program.js';

export interface Variable extends VariableSymbol {
  /** A local one has its procedure ahead of it: `ROLL.STEP`. */
  readonly fullName: string;
  /** The names of the program and of the procedures around it, and then its own. */
  readonly path: readonly string[];
}

export function showValue(value: number | undefined, type?: ScalarType): string {
  if (value === undefined) return '?';
  if (type === 'BOOLEAN') return value ? 'TRUE' : 'FALSE';
  if (type !== 'CHAR') return String(value);
  const character = String.fromCharCode(value);
  return /[ -~]/.test(character) ? `'${character}'` : `CHR(${value})`;
}

/** As `12`, `TRUE`, `'A'` or `(1, 2, ?)`, with `?` for an element that has no value. */
export function showElements(
  { size = 1, type, bounds }: Variable,
  valueAt: (offset: number) => number | undefined,
): string {
  const items = Array.from({ length: size }, (_, offset) => showValue(valueAt(offset), type));
  return bounds ? `(${items.join(', ')})` : items.join('');
}

export function variablesOf({ debug }: Program): Variable[] {
  const around: string[] = [];
  return (debug?.scopes ?? []).flatMap(({ name, depth, variables }) => {
    around.splice(depth, Infinity, name);
    return variables.map((variable) => {
      const path = [...around, variable.name];
      return { ...variable, path, fullName: path.slice(1).join('.') };
    });
  });
}

export class Variables {
  readonly all: readonly Variable[];
  /** Where each register variable lies: in the bank under which the program has used it. */
  private readonly homes = new Map<Variable, number>();
  /** The instructions that use a register variable and have not run yet. */
  private readonly untried: Map<number, { variable: Variable }[]>;

  constructor(
    private readonly chip: Emulator,
    private readonly unwritten: Uint8Array,
    program: Program,
  ) {
    this.all = variablesOf(program);
    const uses = this.all
      .filter(({ isRegister }) => isRegister)
      .flatMap((variable) => {
        this.settle(variable);
        const register = chip.target.locations.register(present(variable.address, 'address'));
        return variable.references
          .flatMap((line) => program.debug?.map.byLine.get(line) ?? [])
          .filter(
            ({ content }) =>
              content.kind === 'instruction' && (content.reads | content.writes) & register,
          )
          .map(({ address }) => ({ address, variable }));
      });
    this.untried = groupBy(uses, ({ address }) => address);
  }

  /** Whether `arrive` has anything to learn at an instruction. */
  awaits(at: number): boolean {
    return this.untried.has(at);
  }

  arrive(at: number): void {
    for (const { variable } of this.untried.get(at) ?? []) this.settle(variable);
    this.untried.delete(at);
  }

  /**
   * `offset` counts from an array's first element. Undefined for internal RAM that was never
   * written, and for a ROM variable that the optimiser has dropped.
   */
  value(variable: Variable, offset = 0): number | undefined {
    const memory = this.memoryOf(variable);
    const cell = this.addressOf(variable) + offset;
    const isUnwritten = memory === this.chip.ram && this.unwritten[cell];
    if (isUnwritten || variable.address === undefined) return undefined;
    const byte = memory[cell] ?? 0;
    return variable.type === 'BOOLEAN' ? (byte >> (variable.bit ?? 0)) & 1 : byte;
  }

  show(variable: Variable): string {
    return showElements(variable, (offset) => this.value(variable, offset));
  }

  /** The variables and elements that lie in a cell: those that a line uses, or else all. */
  namesAt(memory: Uint8Array, cell: number, line?: number): string[] {
    const here = this.all.filter((variable) => {
      const offset = cell - this.addressOf(variable);
      return this.memoryOf(variable) === memory && offset >= 0 && offset < (variable.size ?? 1);
    });
    const used = here.filter(({ references }) => references.includes(line ?? 0));
    return (used.length > 0 ? used : here).map((variable) => {
      const { name, bounds } = variable;
      return bounds ? `${name}[${bounds.low + cell - this.addressOf(variable)}]` : name;
    });
  }

  private addressOf(variable: Variable): number {
    return this.homes.get(variable) ?? variable.address ?? 0;
  }

  private memoryOf({ memory }: Variable): Uint8Array {
    if (memory === 'RAM') return this.chip.ram;
    return memory === 'ROM' ? this.chip.rom : this.chip.externalRam;
  }

  private settle(variable: Variable): void {
    const register = this.chip.target.machine.registers[present(variable.address, 'address')];
    if (register) this.homes.set(variable, this.chip.peek(register.cell.index));
  }
}
