// A whole program as IR. It is defined only for a program without errors.
import { match } from 'ts-pattern';
import { integerValue } from '../attributes/constants.js';
import { MONADICS } from '../attributes/operators.js';
import { handlers, interruptOf } from '../attributes/scopes.js';
import { initialValues, memorySizes } from '../attributes/storage.js';
import { order, synthesized } from '../base/evaluator.js';
import { present } from '../base/support.js';
import {
  blocksOf,
  labelMaker,
  mark,
  type Block,
  type RomTable,
  type Routine,
  type SetOrigin,
} from '../ir/blocks.js';
import { flowOfStatement, type IrProgram, type Statement } from '../ir/statements.js';
import { node } from '../ir/trees.js';
import type * as ast from '../syntax/ast.js';
import { nodesOfKind } from '../syntax/tree.js';
import {
  endOf,
  entryLabel,
  jump,
  labelFor,
  perform,
  siteOf,
  statementLabel,
  TOUCHES_NOTHING,
  type IrItem,
} from './builders.js';
import { countedLoop } from './counting.js';
import { originsBefore } from './origins.js';
import { code } from './statements.js';
import { irVariable } from './variables.js';

function romTables(block: ast.Block): RomTable[] {
  return block.variables
    .flatMap(({ variables }) => variables)
    .flatMap((declared) => {
      const { label, name, memory, address, size } = irVariable(declared);
      if (memory !== 'ROM') return [];
      return {
        label,
        name,
        offset: address,
        size,
        values: initialValues(declared),
        site: siteOf(declared),
      };
    });
}

export const irRoutine = synthesized('irRoutine', (routine: ast.Routine): Routine => ({
  name: routine.name.text,
  label: entryLabel(routine),
  role: routine.kind === 'program' ? 'main' : interruptOf(routine) ? 'handler' : 'procedure',
  reserved: routine.body.kind === 'external' ? integerValue(routine.body.size) : undefined,
  site: siteOf(routine.name),
}));

/** Tables without an address lie ahead of an origin of the body, and the others in its page. */
function heading(routine: ast.Routine, block: ast.Block): IrItem[] {
  const tables = routine.kind === 'program' ? [] : romTables(block);
  const fixed = tables.filter(({ offset }) => offset !== undefined);
  return [
    ...tables.flatMap((table): IrItem[] =>
      fixed.includes(table) ? [] : [{ kind: 'floatingTable', table }],
    ),
    ...originsBefore(block.body),
    ...(fixed.length > 0 ? [{ kind: 'fixedTables', tables: fixed } as const] : []),
    mark(entryLabel(routine)),
  ];
}

function body(routine: ast.Routine, compound: ast.Compound): IrItem[] {
  const statements = compound.statements.flatMap(code);
  const end = endOf(compound);
  if (routine.kind === 'procedure') {
    const exit = node(interruptOf(routine) ? 'resume' : 'return');
    return [...statements, perform(exit, end, TOUCHES_NOTHING)];
  }
  const halt = labelFor(routine, 'halt');
  return [perform(node('start'), siteOf(compound)), ...statements, mark(halt), jump(halt, end)];
}

/** A routine after those nested in it. An origin ahead of its header goes to the first of them. */
function blocksIn(routine: ast.Routine, outerOrigins: readonly SetOrigin[]): Block<Statement>[] {
  const origins = [...outerOrigins, ...originsBefore(routine)];
  const own = irRoutine(routine);
  const cut = (items: IrItem[]) =>
    blocksOf<Statement>(items, { routine: own }, flowOfStatement, labelMaker(`${order(routine)}.`));
  return match(routine.body)
    .with({ kind: 'forward' }, () => [])
    .with({ kind: 'external' }, () =>
      cut([
        ...origins,
        mark(own.label),
        { kind: 'reserved', size: present(own.reserved, 'size'), site: own.site },
      ]),
    )
    .with({ kind: 'block' }, (block) => {
      const nested = block.procedures
        .filter((procedure) => procedure.body.kind !== 'forward')
        .flatMap((procedure, index) => blocksIn(procedure, index === 0 ? origins : []));
      const ahead = nested.length > 0 ? [] : origins;
      return [
        ...nested,
        ...cut([...ahead, ...heading(routine, block), ...body(routine, block.body)]),
      ];
    })
    .exhaustive();
}

function takenLabels(unit: ast.Unit): string[] {
  const labels = nodesOfKind(unit, 'monadic').flatMap(({ operator, operand }) =>
    MONADICS[operator].operand === 'label' ? [statementLabel(operand as ast.NumberLiteral)] : [],
  );
  return [...new Set(labels)];
}

export const translation = synthesized('translation', (unit: ast.Unit): IrProgram => ({
  blocks: blocksIn(unit.program, []),
  main: irRoutine(unit.program),
  handlers: new Map(
    [...handlers(unit)].map(([interrupt, named]) => [
      interrupt,
      irRoutine(present(named.at(-1), 'handler')),
    ]),
  ),
  taken: takenLabels(unit),
  variables: nodesOfKind(unit, 'variable').map(irVariable),
  loops: nodesOfKind(unit, 'for').map(countedLoop).reverse(),
  globalTables: romTables(unit.program.body),
  romBytes: memorySizes(unit).romBytes,
}));
