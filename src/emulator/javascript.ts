// Writes an effect as JavaScript. Only numbers and fixed operators reach the output, never a name
// from the tables, so no text in a table can run as code.
import { BINARY, fold, TRUTH_VALUED, UNARY, type Arithmetic } from '../machine/arithmetic.js';
import type { CellLeaf, Effect, StateLeaf, Value, ValueLeaf } from '../machine/machine.js';
import type { Target } from '../machine/target.js';

export const stateVariable = (state: number) => `states[${state | 0}]`;
export const operandVariable = (operand: number) => `operand${operand | 0}`;
export const memoryVariable = (memory: number) => `m${memory | 0}`;

function known<Operator extends string>(operators: object, operator: Operator): Operator {
  if (!Object.hasOwn(operators, operator)) throw new Error('unknown operator');
  return operator;
}

export function expressionText<Leaf>(
  tree: Arithmetic<Leaf>,
  leafText: (leaf: Leaf) => string,
): string {
  return fold<Leaf, string>(tree, {
    leaf: leafText,
    number: (value) => `(${value | 0})`,
    unary: (operator, operand) =>
      operator === '!' ? `(${operand} ? 0 : 1)` : `(${known(UNARY, operator)}${operand} | 0)`,
    binary(operator, left, right) {
      const result = `(${left} ${known(BINARY, operator)} ${right})`;
      return TRUTH_VALUED.has(operator) ? `(${result} ? 1 : 0)` : `(${result} | 0)`;
    },
    choice: (test, yes, no) => `(${test} ? ${yes} : ${no})`,
  });
}

export class JavaScriptWriter {
  constructor(protected readonly target: Target) {}

  value(value: Value): string {
    return expressionText(value, (leaf) => this.leaf(leaf));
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
        return operandVariable(leaf.operand);
      case 'cycles':
        return 'spent';
      case 'ramBytes':
        return String(this.target.chip.ramBytes | 0);
    }
  }
}
