// What a ROM variable reads as: its own VALUE, or that of a variable which it overlays.
import { enclosingBlock } from '../attributes/scopes.js';
import { initialValues, storage } from '../attributes/storage.js';
import { synthesized } from '../base/evaluator.js';
import { present } from '../base/support.js';
import type * as ast from '../syntax/ast.js';

/** By offset from the variable's start. A byte that no VALUE gives is absent. */
export const romContents = synthesized('romContents', (variable: ast.Variable) => {
  const { address, size } = present(storage(variable), 'storage');
  if (address === undefined) return initialValues(variable) ?? [];
  const page: (number | undefined)[] = [];
  for (const group of present(enclosingBlock(variable), 'block').variables) {
    for (const other of group.variables) {
      const start = storage(other)?.address;
      if (start === undefined) continue;
      initialValues(other)?.forEach((byte, offset) => (page[start + offset] = byte));
    }
  }
  return page.slice(address, address + size);
});
