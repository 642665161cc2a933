// Expressions, loads and stores. Every value is a number.
import { valueOf } from '../attributes/constants.js';
import type { PredeclaredVariable } from '../attributes/predeclared.js';
import { labelledStatement, nameOf, referent } from '../attributes/scopes.js';
import { isGlobal, storage } from '../attributes/storage.js';
import { type } from '../attributes/types.js';
import { BYTE_VALUES } from '../base/chip.js';
import { synthesized } from '../base/evaluator.js';
import { present } from '../base/support.js';
import type { Memory } from '../ir/trees.js';
import type * as ast from '../syntax/ast.js';
import { printExpression } from '../syntax/printer.js';
import { nodesOfKind, unitOf } from '../syntax/tree.js';
import { carryOf, decimalAdjust, DYADIC_RESULTS } from './arithmetic.js';
import type { Devices } from './devices.js';
import { romContents } from './rom.js';
import {
  UNDEFINED,
  undefinedBecause,
  unknowable,
  whole,
  WHOLE,
  withBit,
  type Bits,
  type State,
} from './state.js';
import type { Surroundings } from './surroundings.js';

/** A byte of a declared variable. In ROM its address counts from the variable's start. */
export interface Cell {
  readonly kind: 'cell';
  readonly variable: ast.Variable;
  readonly memory: Memory;
  readonly address: number;
  readonly bit?: number;
  readonly hasVariableIndex: boolean;
}

export type Location = Cell | PredeclaredVariable;

/** Each variable without an address gets cells beyond the chip's, so a wrong allocation shows. */
export const spareCells = synthesized('spareCells', (unit: ast.Unit) => {
  const starts = new Map<ast.Variable, number>();
  let count = 0;
  for (const variable of nodesOfKind(unit, 'variable').filter(
    ({ address }) => address?.isAutomatic,
  )) {
    starts.set(variable, count);
    count += present(storage(variable), 'storage').size;
  }
  return { starts, count };
});

export class Values {
  constructor(
    private readonly state: State,
    private readonly devices: Devices,
    private readonly surroundings: Surroundings,
  ) {}

  /** Once any operand has been read, the accumulator is the compiler's. */
  evaluate(expression: ast.Expression): number {
    if (expression.kind === 'dyadic') return this.chain(expression);
    const value = this.term(expression);
    this.state.accumulator = UNDEFINED;
    return value;
  }

  private term(expression: Exclude<ast.Expression, ast.Dyadic>): number {
    switch (expression.kind) {
      case 'monadic':
        return this.monadic(expression);
      case 'number':
      case 'string':
        return present(valueOf(expression), 'value');
      case 'name':
      case 'element':
        return valueOf(expression) ?? this.load(expression);
    }
  }

  /** Evaluates the index, if there is one. */
  locate(reference: ast.Reference): Location {
    const variable = referent(reference) as ast.Variable | PredeclaredVariable;
    if (variable.kind !== 'variable') return variable;
    const { memory, bounds, bit } = present(storage(variable), 'storage');
    const start = memory === 'ROM' ? 0 : this.startOf(variable);
    if (reference.kind === 'name' || !bounds) {
      return { kind: 'cell', variable, memory, address: start, bit, hasVariableIndex: false };
    }
    const constant = valueOf(reference.index);
    const index = constant ?? this.variableIndex(reference.index as ast.Name);
    if (index < bounds.low || index > bounds.high) {
      undefinedBecause(`index ${index} is outside the bounds of ${variable.name.text}`, reference);
    }
    const hasVariableIndex = constant === undefined;
    const at = start + index - bounds.low;
    return { kind: 'cell', variable, memory, address: at, bit, hasVariableIndex };
  }

  load(reference: ast.Reference, location = this.locate(reference)): number {
    return this.decode(reference, location, this.fetch(location));
  }

  /** The value of a variable whose byte this is. */
  decode(reference: ast.Reference, location: Location, { value, known }: Bits): number {
    const isBoolean = type(reference) === 'BOOLEAN';
    const bit = (location.kind === 'cell' && location.bit) || 0;
    const needed = isBoolean ? 1 << bit : WHOLE;
    if ((known & needed) !== needed) {
      undefinedBecause(`${printExpression(nameOf(reference))} is undefined`, reference);
    }
    return isBoolean ? (value >> bit) & 1 : value;
  }

  store(reference: ast.Reference, location: Location, value: number): void {
    if (location.kind === 'cell' && location.bit !== undefined) {
      this.put(location, withBit(this.fetch(location), location.bit, value));
    } else {
      this.put(location, { value, known: type(reference) === 'BOOLEAN' ? 1 : WHOLE });
    }
  }

  /** A whole byte, defined or not. */
  fetch(location: Location): Bits {
    if (location.kind !== 'cell') return this.fetchPredeclared(location);
    const { variable, memory, address } = location;
    if (memory === 'RAM') return this.state.ram.get(address);
    if (memory === 'XRAM') return this.external('read', address, this.state.xram.get(address));
    if (!isGlobal(variable)) this.state.spoilNextFrame();
    const byte = romContents(variable)[address];
    return byte === undefined ? UNDEFINED : whole(byte);
  }

  put(location: Location, bits: Bits): void {
    if (location.kind !== 'cell') return this.putPredeclared(location, bits);
    const { memory, address, hasVariableIndex } = location;
    if (memory === 'RAM') this.state.storeRam(address, bits);
    else this.state.xram.set(address, this.external('write', address, bits));
    if (hasVariableIndex) this.state.spoilCarries();
  }

  /** A long sum leans to the left, so it is walked without recursion. */
  private chain(last: ast.Dyadic): number {
    const links: ast.Dyadic[] = [];
    let first: ast.Expression = last;
    for (; first.kind === 'dyadic'; first = first.left) links.push(first);
    return links.reduceRight(
      (left, { operator, right }) =>
        DYADIC_RESULTS[operator](left, this.evaluate(right), this.state),
      this.evaluate(first),
    );
  }

  private monadic({ operator, operand }: ast.Monadic): number {
    switch (operator) {
      case 'NOT':
        return this.evaluate(operand) ^ (type(operand) === 'BOOLEAN' ? 1 : WHOLE);
      case 'DEC_ADJ':
        return decimalAdjust(this.evaluate(operand), this.state);
      case 'CHR':
      case 'ORD':
        return this.evaluate(operand);
      case 'ADDR_PAGE':
        return Math.floor(this.addressOf(operand) / unitOf(operand).chip.geometry.pageBytes);
      case 'ADDR_WORD':
        return this.addressOf(operand) % unitOf(operand).chip.geometry.pageBytes;
    }
  }

  private startOf(variable: ast.Variable): number {
    const { memory, address, bounds } = present(storage(variable), 'storage');
    const first = address ?? this.surroundings.placeOf?.(variable);
    if (first === undefined)
      return BYTE_VALUES + present(spareCells(unitOf(variable)).starts.get(variable), 'cell');
    const isRegister =
      memory === 'RAM' && !bounds && first < unitOf(variable).chip.geometry.registers;
    return isRegister ? this.state.registerAddress(first) : first;
  }

  private addressOf(label: ast.Expression): number {
    const statement = present(labelledStatement(label as ast.NumberLiteral), 'label');
    return this.surroundings.addressOf?.(statement) ?? unknowable('where a label lies');
  }

  private variableIndex(index: ast.Name): number {
    const location = this.locate(index);
    if (location.kind !== 'cell' && location.role === 'accumulator') {
      undefinedBecause('ACCUMULATOR is undefined as an index', index);
    }
    const value = this.load(index, location);
    this.state.spoilCarries();
    return value;
  }

  private external(kind: 'read' | 'write', address: number, bits: Bits): Bits {
    this.devices.touchBus();
    this.surroundings.externalAccess?.(kind, address, bits);
    return bits;
  }

  private fetchPredeclared(variable: PredeclaredVariable): Bits {
    const { role, device } = variable;
    const { state, devices } = this;
    const unlessAbsent = (value: number | undefined) =>
      value === undefined ? UNDEFINED : whole(value);
    switch (role) {
      case 'accumulator':
        return state.accumulator;
      case 'status':
        return unlessAbsent(state.status);
      case 'flag':
        if (device === 'CARRY') return whole(carryOf(state));
        return unlessAbsent(state.flags.get(device));
      case 'timer':
        return whole(devices.readTimer());
      case 'input':
        return whole(devices.readInput(variable));
      case 'port':
      case 'expanderPort':
        return whole(devices.readPort(variable));
      default:
        return unknowable(`what ${device} holds`);
    }
  }

  private putPredeclared(variable: PredeclaredVariable, bits: Bits): void {
    const { role, device } = variable;
    const { state, devices } = this;
    if (role === 'accumulator') state.accumulator = bits;
    else if (role === 'status') state.setStatus(bits.value);
    else if (role === 'timer') devices.writeTimer(bits.value);
    else if (role === 'port' || role === 'expanderPort') {
      devices.writePort(variable, bits);
    } else if (device === 'CARRY') state.carry = bits.value;
    else if (role === 'flag') state.flags.set(device, bits.value);
    else unknowable(`what a store to ${device} does`);
  }
}
