// Writes an effect as JavaScript. Only numbers and fixed operators reach the output, never a name
// from the tables, so no text in a table can run as code.
import { BINARY, UNARY, type BinaryOperator } from '../machine/arithmetic.js';
import type { CellLeaf, Effect, StateLeaf, Value, ValueLeaf } from '../machine/machine.js';
import type { Target } from '../machine/target.js';

const YIELDS_TRUTH: readonly BinaryOperator[] = ['||', '&&', '==', '!=', '<', '<=', '>', '>='];

export const stateVariable = (state: number) => `states[${state | 0}]`;
export const memoryVariable = (memory: number) => `m${memory | 0}`;

export class JavaScriptWriter {
  constructor(protected readonly target: Target) {}

  value(value: Value): string {
    switch (value.kind) {
      case 'number':
        return `(${value.value | 0})`;
      case 'leaf':
        return this.leaf(value.leaf);
      case 'unary': {
        if (!Object.hasOwn(UNARY, value.operator)) throw new Error('unknown operator');
        const operand = this.value(value.operand);
        return value.operator === '!'
          ? `(${operand} ? 0 : 1)`
          : `(${value.operator}${operand} | 0)`;
      }
      case 'binary': {
        if (!Object.hasOwn(BINARY, value.operator)) throw new Error('unknown operator');
        const result = `(${this.value(value.left)} ${value.operator} ${this.value(value.right)})`;
        return YIELDS_TRUTH.includes(value.operator) ? `(${result} ? 1 : 0)` : `(${result} | 0)`;
      }
      case 'choice':
        return `(${this.value(value.test)} ? ${this.value(value.yes)} : ${this.value(value.no)})`;
    }
  }

  effect(effect: Effect): string {
    return effect.map((action) => this.action(action)).join(' ');
  }

  private action(action: Effect[number]): string {
    switch (action.kind) {
      case 'let':
        return `const t${action.local | 0} = ${this.value(action.value)};`;
      case 'if':
        return `if (${this.value(action.test)}) { ${this.effect(action.yes)} } else { ${this.effect(action.no)} }`;
      case 'output':
        return `world.write(${this.value(action.pin)}, ${this.value(action.value)}, now);`;
      case 'assign': {
        const { target } = action;
        const bits =
          target.kind === 'state' ? (this.target.machine.states[target.state]?.bits ?? 0) : 8;
        return this.store(target, `${this.value(action.value)} & ${2 ** bits - 1}`);
      }
    }
  }

  address({ memory, index }: CellLeaf): string {
    const size = this.target.machine.memories[memory]?.size ?? this.target.chip.ramBytes;
    return `${this.value(index)} & ${size - 1}`;
  }

  protected store(target: StateLeaf | CellLeaf, value: string): string {
    return `${this.leaf(target)} = ${value};`;
  }

  private leaf(leaf: ValueLeaf): string {
    switch (leaf.kind) {
      case 'state':
        return stateVariable(leaf.state);
      case 'cell':
        return `${memoryVariable(leaf.memory)}[${this.address(leaf)}]`;
      case 'local':
        return `t${leaf.local | 0}`;
      case 'input':
        return `(world.read(${this.value(leaf.pin)}, now) | 0)`;
      case 'level':
        return `(levels[${this.value(leaf.pin)}] | 0)`;
      case 'operand':
        return 'operand';
      case 'cycles':
        return 'spent';
      case 'ramBytes':
        return String(this.target.chip.ramBytes | 0);
    }
  }
}
