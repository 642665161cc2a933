// Splices statements in the syntax of extensions into a generated program, as text.
import { storage } from '../../../semantics/attributes/storage.js';
import type { Fragment } from '../../../semantics/extending/definition.js';
import type { State } from '../../../semantics/interpreter/state.js';
import type * as ast from '../../../semantics/syntax/ast.js';
import { printStatement } from '../../../semantics/syntax/printer.js';
import type { Dice } from './dice.js';
import { nothingDefined, setFlow, type Scope } from './scope.js';
import { harmlessStatement } from './statements.js';
import * as tree from '../../../semantics/syntax/builders.js';
import { declare } from './variables.js';

/** A fragment that finds a wrong result stores to this variable. */
const ALARM = 'SELF_CHECK';

/** `nested` are statements that the fragment may hold, and `fail` is one that raises the alarm. */
export type FragmentSource = (dice: Dice, nested: readonly string[], fail: string) => Fragment;

type Wanted = NonNullable<Fragment['variables']>[number];

function declaration({ plan }: Scope, wanted: Wanted): ast.VariableGroup | undefined {
  const { name, type, bytes, unplaced } = wanted;
  const address = unplaced ? undefined : plan.memories.take('RAM', bytes);
  if (!unplaced && address === undefined) return undefined;
  const group = declare({ name, type: 'INTEGER', memory: 'RAM', address });
  return {
    ...group,
    variables: unplaced
      ? [tree.make('variable', { name: tree.identifier(name) })]
      : group.variables,
    type: { ...group.type, name: { ...group.type.name, text: type } },
  };
}

/** For one program. Fragments stand only in the main program, and not in its longer loops. */
export function fragmentMaker(source: FragmentSource) {
  const declared = new Set<string>();
  return (scope: Scope): ast.Statement[] | undefined => {
    const { dice, plan, routine } = scope;
    if (routine.outer || scope.runs > 4) return undefined;
    const nested = dice.several(2, 2, () => printStatement(harmlessStatement(scope)));
    const { variables = [], procedures = [], statement } = source(dice, nested, `${ALARM} := 1`);
    for (const wanted of [{ name: ALARM, type: 'INTEGER', bytes: 1 }, ...variables]) {
      if (declared.has(wanted.name)) continue;
      const group = declaration(scope, wanted);
      if (!group) return undefined;
      plan.extras.push(group);
      declared.add(wanted.name);
    }
    for (const verbatim of procedures) {
      if (declared.has(verbatim)) continue;
      const standIn = tree.procedure('FRAGMENT', tree.make('forward', {}));
      routine.procedures.push({ ...standIn, ...{ verbatim } });
      declared.add(verbatim);
    }
    plan.statementsLeft -= statement.split(';').length * 2;
    setFlow(scope, nothingDefined());
    return [tree.make('empty', { verbatim: statement })];
  };
}

export function raisedAlarm({ program }: ast.Unit, { ram }: State): boolean {
  const variables = program.body.variables.flatMap((group) => group.variables);
  const alarm = variables.find(({ name }) => name.text === ALARM);
  const address = alarm && storage(alarm)?.address;
  return address !== undefined && ram.get(address).known !== 0;
}
