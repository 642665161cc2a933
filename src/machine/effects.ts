// The two ways to go through an effect: by its text, and by running it.
import { present } from '../../semantics/base/support.js';
import { leaves } from './arithmetic.js';
import type { Action, Assignable, CellLeaf, Effect, PinLeaf, Value, ValueLeaf } from './machine.js';
import { binary, bitsOf, unary, unknown, type Known } from './symbolic.js';

/** With those inside an address or a pin's number, which come first. */
export function leavesOf(value: Value): ValueLeaf[] {
  return leaves(value).flatMap((leaf) => {
    if (leaf.kind === 'cell') return [...leavesOf(leaf.index), leaf];
    return 'pin' in leaf ? [...leavesOf(leaf.pin), leaf] : [leaf];
  });
}

/** With those that an `if` holds. */
export function actionsIn(effect: Effect): Action[] {
  return effect.flatMap((action) =>
    action.kind === 'if' ? [action, ...actionsIn([...action.yes, ...action.no])] : [action],
  );
}

/** What an action looks at by itself. */
export function readByAction(action: Action): ValueLeaf[] {
  const isStore = action.kind === 'assign' && action.target.kind === 'cell';
  const value = action.kind === 'if' ? action.test : action.value;
  return [...(isStore ? leavesOf(action.target.index) : []), ...leavesOf(value)];
}

/** Without what the effect has surely assigned by then. */
export function readBy(effect: Effect): ValueLeaf[] {
  const assigned = new Set<string>();
  return effect.flatMap((action) => {
    const read = actionsIn([action]).flatMap(readByAction);
    const fresh = read.filter((leaf) => !assigned.has(JSON.stringify(leaf)));
    if (action.kind === 'assign') assigned.add(JSON.stringify(action.target));
    return fresh;
  });
}

export const assignedBy = (effect: Effect): Assignable[] =>
  actionsIn(effect).flatMap((action) => (action.kind === 'assign' ? [action.target] : []));

export const statesAmong = (parts: readonly ValueLeaf[]) =>
  new Set(parts.flatMap((part) => (part.kind === 'state' ? [part.state] : [])));

/** The cells that an effect always reads, at addresses that are known before it starts. */
export function cellsRead(effect: Effect): CellLeaf[] {
  const changed = new Set<number>();
  const isKnown = (leaf: ValueLeaf) =>
    leaf.kind === 'state'
      ? !changed.has(leaf.state)
      : leaf.kind !== 'local' && leaf.kind !== 'input';
  return effect.flatMap((action) => {
    const cells = readByAction(action)
      .filter((leaf) => leaf.kind === 'cell')
      .filter(({ index }) => leavesOf(index).every(isKnown));
    if (action.kind === 'assign' && action.target.kind === 'state')
      changed.add(action.target.state);
    return cells;
  });
}

/** Runs effects on values that need not be known. A subclass says what the chip holds. */
export abstract class Evaluator {
  private readonly locals: Known[] = [];
  private operands: readonly Known[] = [];

  constructor(private readonly ramBytes: number) {}

  protected abstract read(leaf: Assignable | PinLeaf): Known;

  /** It happens if `guard` is not 0. That is 1 unless the action stands under an open test. */
  protected abstract write(leaf: Assignable | PinLeaf, value: Known, guard: Known): void;

  run(effect: Effect, operands: readonly Known[] = []): this {
    this.operands = operands;
    this.perform(effect, 1);
    return this;
  }

  evaluate(value: Value): Known {
    switch (value.kind) {
      case 'number':
        return value.value;
      case 'leaf':
        return this.leaf(value.leaf);
      case 'unary':
        return unary(value.operator, this.evaluate(value.operand));
      case 'binary':
        return binary(value.operator, this.evaluate(value.left), this.evaluate(value.right));
      case 'choice': {
        const test = this.evaluate(value.test);
        if (typeof test === 'number') return this.evaluate(test ? value.yes : value.no);
        return unknown(bitsOf(this.evaluate(value.yes)) | bitsOf(this.evaluate(value.no)));
      }
    }
  }

  private leaf(leaf: ValueLeaf): Known {
    switch (leaf.kind) {
      case 'local':
        return present(this.locals[leaf.local], 'local');
      case 'operand':
        return this.operands[leaf.operand] ?? unknown();
      case 'ramBytes':
        return this.ramBytes;
      case 'cycles':
        return unknown();
      default:
        return this.read(leaf);
    }
  }

  private perform(effect: Effect, guard: Known): void {
    for (const action of effect) {
      const value = this.evaluate(action.kind === 'if' ? action.test : action.value);
      if (action.kind === 'let') this.locals[action.local] = value;
      else if (action.kind === 'assign') this.write(action.target, value, guard);
      else if (action.kind === 'output')
        this.write({ kind: 'input', pin: action.pin }, value, guard);
      else if (typeof value === 'number') this.perform(value ? action.yes : action.no, guard);
      else {
        const under = (test: Known) => (guard === 1 ? test : binary('&&', guard, test));
        this.perform(action.yes, under(value));
        this.perform(action.no, under(unary('!', value)));
      }
    }
  }
}
