// Assignments and the predeclared procedures.
import { valueOf } from '../attributes/constants.js';
import { handlerNames, type PredeclaredVariable } from '../attributes/predeclared.js';
import { referent } from '../attributes/scopes.js';
import { settingsAt, storage } from '../attributes/storage.js';
import { type } from '../attributes/types.js';
import type * as ast from '../syntax/ast.js';
import { isReference } from '../syntax/shapes.js';
import { unitOf } from '../syntax/tree.js';
import type { Devices } from './devices.js';
import { UNDEFINED, unknowable, WHOLE, withBit, type State } from './state.js';
import type { Surroundings } from './surroundings.js';
import type { Location, Values } from './values.js';

const roleOf = (expression: ast.Expression) =>
  (referent(expression) as Partial<PredeclaredVariable> | undefined)?.role;

/** A scalar in memory, or an element with a constant index. */
function isSimpleVariable(expression: ast.Expression): expression is ast.Reference {
  if (referent(expression)?.kind !== 'variable') return false;
  return expression.kind !== 'element' || valueOf(expression.index) !== undefined;
}

function isSimpleByte(expression: ast.Expression): expression is ast.Reference {
  if (!isSimpleVariable(expression)) return false;
  return storage(referent(expression) as ast.Variable)?.bit === undefined;
}

export class Actions {
  constructor(
    private readonly state: State,
    private readonly devices: Devices,
    private readonly values: Values,
    private readonly surroundings: Surroundings,
  ) {}

  assign({ target, value }: ast.Assignment): void {
    const { state, values } = this;
    const location = values.locate(target);
    const saves = roleOf(value) === 'accumulator' && isSimpleByte(target);
    const restores = roleOf(target) === 'accumulator' && isSimpleByte(value);
    if (saves || restores) {
      const { value: byte, known } = values.fetch(values.locate(value as ast.Reference));
      values.put(location, { value: byte, known: type(value) === 'BOOLEAN' ? known & 1 : known });
    } else if (!this.changesLatch(location, value)) {
      const before = state.accumulator;
      values.store(target, location, values.evaluate(value));
      const isDeviceByte = location.kind !== 'cell' && location.type === 'INTEGER';
      if (roleOf(value) === 'accumulator' && isDeviceByte) state.accumulator = before;
    }
  }

  /** One argument of a predeclared procedure other than INLINE. */
  perform(procedure: string, argument: ast.Expression): void {
    const word = argument.kind === 'name' ? argument.text : '';
    const { chip } = unitOf(argument);
    const interrupt = handlerNames(chip).get(word);
    switch (procedure) {
      case 'INCREMENT':
        return this.update(argument, (value) => (value + 1) & WHOLE);
      case 'DECREMENT':
        return this.update(argument, (value) => (value - 1) & WHOLE);
      case 'COMPLEMENT':
        return this.complement(argument as ast.Reference);
      case 'DELAY':
        return this.delay(argument);
      case 'ENABLE':
        return void (interrupt && this.devices.enable(interrupt));
      case 'DISABLE':
        return void (interrupt && this.devices.disable(interrupt));
      case 'START':
        return this.devices.start(word);
      case 'STOP':
        return this.devices.stop();
      case 'SELECT':
        return this.state.selectBank(
          chip.geometry.bankOfWord.get(word) ?? unknowable(`which bank ${word} is`),
        );
      default:
        return unknowable(`what ${procedure} does`);
    }
  }

  /** The arguments are worked out by the compiler, so they leave the state alone. */
  inline(args: readonly ast.Expression[]): void {
    const { accumulator, carry, auxiliary } = this.state;
    const bytes = args.map((argument) => this.values.evaluate(argument));
    Object.assign(this.state, { accumulator, carry, auxiliary });
    if (!this.surroundings.inline?.(bytes, this.state)) unknowable('what this machine code does');
  }

  /** `P := P AND k` and `P := P OR k` read no pins. */
  private changesLatch(port: Location, value: ast.Expression): boolean {
    if (port.kind === 'cell' || (port.role !== 'port' && port.role !== 'expanderPort'))
      return false;
    if (value.kind !== 'dyadic' || !isReference(value.left) || referent(value.left) !== port) {
      return false;
    }
    const { operator, right } = value;
    const isExpander = port.role === 'expanderPort';
    const isMask = valueOf(right) !== undefined || (isExpander && isSimpleVariable(right));
    if (!isMask || (operator !== 'AND' && operator !== 'OR')) return false;
    const mask = this.values.evaluate(right);
    const { value: latched, known } = this.devices.latch(port.device);
    const changed = operator === 'AND' ? latched & mask : latched | mask;
    this.devices.writePort(port, { value: changed, known });
    return true;
  }

  private update(argument: ast.Expression, change: (value: number) => number): void {
    const variable = argument as ast.Reference;
    const location = this.values.locate(variable);
    const value = change(this.values.load(variable, location));
    this.state.accumulator = UNDEFINED;
    this.values.store(variable, location, value);
  }

  /** One read and one write, also for a bit. */
  private complement(variable: ast.Reference): void {
    const { values } = this;
    const location = values.locate(variable);
    const bit = location.kind === 'cell' ? location.bit : undefined;
    const before = values.fetch(location);
    const value = values.decode(variable, location, before) ^ 1;
    values.put(location, bit === undefined ? { value, known: 1 } : withBit(before, bit, value));
    this.state.accumulator = UNDEFINED;
  }

  private delay(argument: ast.Expression): void {
    const milliseconds = this.values.evaluate(argument);
    const cyclesPerSecond =
      settingsAt(argument).crystalHertz / unitOf(argument).chip.clocksPerCycle;
    const cycles = (milliseconds * cyclesPerSecond) / 1000;
    this.state.spoilCarries();
    this.surroundings.delay?.(milliseconds, cycles);
    this.devices.pass(Math.round(cycles), true);
  }
}
