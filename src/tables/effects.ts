// Resolves the names in an effect, and expands the values and actions that it calls.
import { leaf, number, substitute } from '../machine/arithmetic.js';
import type { Action, CellLeaf, Value } from '../machine/machine.js';
import { refuse } from './faults.js';
import type {
  Expression,
  MachineEntry,
  Reference,
  SpaceCase,
  EffectStatement,
  Word,
} from './written.js';

type Entry<Kind> = Extract<MachineEntry, { kind: Kind }>;

export type Definition =
  | { readonly kind: 'term'; readonly value: Value }
  | { readonly kind: 'memory'; readonly memory: number }
  | { readonly kind: 'view'; readonly cells: readonly CellLeaf[] }
  | Entry<'value' | 'action' | 'space'>;

export type Definitions = ReadonlyMap<string, Definition>;
export type Scope = ReadonlyMap<string, Value>;

/** Bounds an effect whose definitions call one another without end, or ever more often. */
const MOST_EXPANSIONS = 200;

function isWithin(address: Value, { low, high }: SpaceCase): Value {
  const compared = (operator: '>=' | '<=', bound: number): Value => ({
    kind: 'binary',
    operator,
    left: address,
    right: number(bound),
  });
  return { kind: 'binary', operator: '&&', left: compared('>=', low), right: compared('<=', high) };
}

/** One resolver serves one effect, since it numbers that effect's locals. */
export class EffectResolver {
  private locals = 0;
  private expansions = 0;

  constructor(private readonly definitions: Definitions) {}

  value(expression: Expression, scope: Scope = new Map()): Value {
    return substitute(expression, (reference) => this.reference(reference, scope));
  }

  effect(statement: EffectStatement, scope: Scope = new Map()): Action[] {
    return this.statement(statement, new Map(scope));
  }

  private reference(reference: Reference, scope: Scope): Value {
    const { name } = reference;
    const definition = this.definitions.get(name.text);
    if (reference.kind === 'name') {
      const value = scope.get(name.text) ?? (definition?.kind === 'term' && definition.value);
      return value || refuse(`'${name.text}' is no state, pin, constant or field`, name);
    }
    if (reference.kind === 'element') {
      const index = this.value(reference.index, scope);
      return definition?.kind === 'space'
        ? this.load(definition, index)
        : leaf(this.cell(name, index));
    }

    const args = reference.args.map((argument) => this.value(argument, scope));
    if (name.text === 'input' || name.text === 'level') {
      const [pin] = args;
      if (!pin || args.length > 1) refuse(`'${name.text}' takes one pin`, name);
      return leaf({ kind: name.text, pin });
    }
    if (definition?.kind !== 'value') refuse(`no value is named '${name.text}'`, name);
    return this.expand(name, definition.parameters, args, (inner) =>
      this.value(definition.body, inner),
    );
  }

  /** An address outside the space reads as 0. */
  private load({ cases }: Entry<'space'>, address: Value): Value {
    const scope = new Map([['address', address]]);
    return cases.reduceRight<Value>(
      (no, one) => ({
        kind: 'choice',
        test: isWithin(address, one),
        yes: this.value(one.value, scope),
        no,
      }),
      number(0),
    );
  }

  private store({ name, cases }: Entry<'space'>, address: Value, value: Value): Action[] {
    const [at, stored] = [this.local(address), this.local(value)];
    const scope = new Map([
      ['address', at.value],
      ['x', stored.value],
    ]);
    const x = leaf({ kind: 'name', name: { ...name, text: 'x' } });
    const choice = cases.reduceRight<Action[]>((no, one) => {
      const yes = this.effect(
        one.body ?? { kind: 'assign', target: one.value, value: x, at: name.at },
        scope,
      );
      return [{ kind: 'if', test: isWithin(at.value, one), yes, no }];
    }, []);
    return [at.action, stored.action, ...choice];
  }

  private local(value: Value): { action: Action; value: Value } {
    const local = this.locals++;
    return { action: { kind: 'let', local, value }, value: leaf({ kind: 'local', local }) };
  }

  private cell(name: Word, index: Value): CellLeaf {
    const definition = this.definitions.get(name.text);
    if (definition?.kind === 'memory') return { kind: 'cell', memory: definition.memory, index };
    if (definition?.kind !== 'view') refuse(`no memory is named '${name.text}'`, name);
    const cell = index.kind === 'number' && definition.cells[index.value];
    return (
      cell || refuse(`the index of '${name.text}' must be fixed by the opcode, and in range`, name)
    );
  }

  /** Arguments are passed by name. A fault inside a definition is shown at its use. */
  private expand<T>(
    name: Word,
    parameters: readonly Word[],
    args: Value[],
    work: (scope: Scope) => T,
  ): T {
    if (args.length !== parameters.length) {
      refuse(`'${name.text}' takes ${parameters.length} arguments, not ${args.length}`, name);
    }
    if (++this.expansions > MOST_EXPANSIONS) refuse(`'${name.text}' never stops expanding`, name);
    try {
      return work(new Map(parameters.map(({ text }, index) => [text, args[index] as Value])));
    } catch (error) {
      return error instanceof Error ? refuse(error.message, name) : refuse(String(error), name);
    }
  }

  private statement(statement: EffectStatement, scope: Map<string, Value>): Action[] {
    switch (statement.kind) {
      case 'block': {
        const inner = new Map(scope);
        return statement.body.flatMap((part) => this.statement(part, inner));
      }
      case 'let': {
        const { action, value } = this.local(this.value(statement.value, scope));
        scope.set(statement.name.text, value);
        return [action];
      }
      case 'if': {
        const test = this.value(statement.test, scope);
        const yes = this.effect(statement.yes, scope);
        return [
          { kind: 'if', test, yes, no: statement.no ? this.effect(statement.no, scope) : [] },
        ];
      }
      case 'assign': {
        const element = statement.target.kind === 'leaf' ? statement.target.leaf : undefined;
        const space = element && this.definitions.get(element.name.text);
        if (element?.kind === 'element' && space?.kind === 'space') {
          return this.store(
            space,
            this.value(element.index, scope),
            this.value(statement.value, scope),
          );
        }
        const resolved = this.value(statement.target, scope);
        const target = resolved.kind === 'leaf' ? resolved.leaf : undefined;
        if (target?.kind !== 'state' && target?.kind !== 'cell') {
          refuse('only a state or a cell of memory can be assigned', statement);
        }
        return [{ kind: 'assign', target, value: this.value(statement.value, scope) }];
      }
      case 'call':
        return this.call(
          statement.name,
          statement.args.map((argument) => this.value(argument, scope)),
        );
    }
  }

  private call(name: Word, args: Value[]): Action[] {
    if (name.text === 'output') {
      const [pin, value] = args;
      if (!pin || !value || args.length > 2) refuse("'output' takes a pin and a value", name);
      return [{ kind: 'output', pin, value }];
    }
    const definition = this.definitions.get(name.text);
    if (definition?.kind !== 'action') refuse(`no action is named '${name.text}'`, name);
    return this.expand(name, definition.parameters, args, (inner) =>
      this.effect(definition.body, inner),
    );
  }
}

export const term = (value: Value): Definition => ({ kind: 'term', value });
export const fixed = (value: number): Definition => term(number(value));
