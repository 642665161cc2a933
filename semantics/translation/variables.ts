import { routineOf } from '../attributes/scopes.js';
import { capacity, isGlobal, isTemporary, storage } from '../attributes/storage.js';
import { scalarType } from '../attributes/types.js';
import { synthesized } from '../base/evaluator.js';
import { present } from '../base/support.js';
import type { Variable } from '../ir/trees.js';
import type * as ast from '../syntax/ast.js';
import { entryLabel, variableLabel } from './builders.js';

export const irVariable = synthesized('irVariable', (declared: ast.Variable): Variable => {
  const { memory, address, size, bounds, bit, isRegister } = present(storage(declared), 'storage');
  const { name } = declared;
  return {
    label: variableLabel(declared),
    name: name.text,
    type: present(scalarType(declared), 'type'),
    memory,
    size,
    isArray: bounds !== undefined,
    bit,
    address,
    isRegister,
    scope: isTemporary(name) ? 'temporary' : isGlobal(declared) ? 'global' : 'local',
    owner: entryLabel(routineOf(declared)),
    capacity: capacity(declared, memory),
    span: name.span,
  };
});
