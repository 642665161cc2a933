// A whole program as IR. It is defined only for a program without errors.
import { integerValue } from '../attributes/constants.js';
import { handlers, interruptOf } from '../attributes/scopes.js';
import { initialValues, memorySizes, storage } from '../attributes/storage.js';
import { nodesOfKind, synthesized } from '../base/evaluator.js';
import { present } from '../base/support.js';
import {
  node,
  type IrProgram,
  type IrRoutine,
  type IrStatement,
  type RamVariable,
  type RomTable,
  type SetOrigin,
} from '../ir/trees.js';
import type * as ast from '../syntax/ast.js';
import {
  endOf,
  entryLabel,
  jump,
  labelFor,
  mark,
  perform,
  siteOf,
  tableLabel,
  TOUCHES_NOTHING,
} from './builders.js';
import { originsBefore } from './origins.js';
import { code } from './statements.js';

function romTables(block: ast.Block): RomTable[] {
  return block.variables
    .flatMap(({ variables }) => variables)
    .flatMap((variable) => {
      const { memory, address, size } = present(storage(variable), 'storage');
      if (memory !== 'ROM') return [];
      return {
        label: tableLabel(variable),
        name: variable.name.text,
        offset: address,
        size,
        values: initialValues(variable),
        site: siteOf(variable),
      };
    });
}

function ramVariables(unit: ast.Unit): RamVariable[] {
  return nodesOfKind(unit, 'variable').flatMap((variable) => {
    const { memory, address = 0, size, bounds, isRegister } = present(storage(variable), 'storage');
    if (memory !== 'RAM') return [];
    return {
      kind: isRegister ? 'register' : bounds ? 'array' : 'scalar',
      addresses: Array.from({ length: size }, (_, offset) => address + offset),
    };
  });
}

function body(routine: ast.Routine, compound: ast.Compound): IrStatement[] {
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
function routines(routine: ast.Routine, outerOrigins: readonly SetOrigin[]): IrRoutine[] {
  const origins = [...outerOrigins, ...originsBefore(routine)];
  const isMain = routine.kind === 'program';
  const heading = {
    name: routine.name.text,
    label: entryLabel(routine),
    role: isMain ? 'main' : interruptOf(routine) ? 'handler' : 'procedure',
    site: siteOf(routine.name),
  } as const;
  const block = routine.body;
  if (block.kind === 'forward') return [];
  if (block.kind === 'external') {
    const reserved = integerValue(block.size);
    return [{ ...heading, reserved, origins, tables: [], entryOrigins: [], body: [] }];
  }
  const nested = block.procedures
    .filter((procedure) => procedure.body.kind !== 'forward')
    .flatMap((procedure, index) => routines(procedure, index === 0 ? origins : []));
  return [
    ...nested,
    {
      ...heading,
      origins: nested.length > 0 ? [] : origins,
      tables: isMain ? [] : romTables(block),
      entryOrigins: originsBefore(block.body),
      body: body(routine, block.body),
    },
  ];
}

export const translation = synthesized('translation', (unit: ast.Unit): IrProgram => ({
  routines: routines(unit.program, []),
  globalTables: romTables(unit.program.body),
  handlers: new Map(
    [...handlers(unit)].map(([interrupt, named]) => [
      interrupt,
      entryLabel(present(named.at(-1), 'handler')),
    ]),
  ),
  ram: ramVariables(unit),
  romBytes: memorySizes(unit).romBytes,
}));
