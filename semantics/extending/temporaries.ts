// Temporaries as format 1 shows them to an extension: declared without an address until the
// storage stage, and there as one variable for each byte and type.
import { referencesTo } from '../attributes/scopes.js';
import { isTemporary } from '../attributes/storage.js';
import { scalarType } from '../attributes/types.js';
import { plant } from '../base/evaluator.js';
import type { Problem } from '../base/problems.js';
import { present } from '../base/support.js';
import type * as ast from '../syntax/ast.js';
import { addressAt, automatic, placed } from '../syntax/builders.js';
import { nodesOfKind } from '../syntax/tree.js';
import { DEFAULT_TYPE, rewrite } from './rewriting.js';

/** What the temporaries of one type that share a byte are called, such as TEMP.2. */
export const sharedName = (address: number | undefined, type = DEFAULT_TYPE) =>
  `TEMP.${address}${type === DEFAULT_TYPE ? '' : `.${type.charAt(0)}`}`;

/** Only the outermost block declares temporaries, so the rest of the tree is kept. */
export function leftToAllocator(unit: ast.Unit): ast.Unit {
  const { program } = unit;
  const isOpen = ({ name, address }: ast.Variable) => isTemporary(name) && !address;
  if (!program.body.variables.some(({ variables }) => variables.some(isOpen))) return unit;
  const marked = (variable: ast.Variable) =>
    isOpen(variable) ? { ...variable, address: placed(automatic(), variable.span) } : variable;
  const variables = program.body.variables.map((group) => ({
    ...group,
    variables: group.variables.map(marked),
  }));
  return plant({ ...unit, program: { ...program, body: { ...program.body, variables } } });
}

/** The storage stage is promised an address on every temporary, so the allocator has to run early. */
export function withAddresses(unit: ast.Unit, problems: Problem[]): ast.Unit {
  const open = nodesOfKind(unit, 'variable').filter(({ address }) => address?.isAutomatic);
  if (open.length === 0) return unit;
  const found = present(unit.additions?.allocator, 'allocator').place(unit, open);
  problems.push(...found.problems);

  const changes = new Map<ast.Node, readonly ast.Node[]>();
  const declared = new Set<string>();
  open.forEach((variable, index) => {
    const offset = present(found.addresses[index], 'address');
    const address = addressAt(offset, variable.address?.memory);
    if (!isTemporary(variable.name)) return void changes.set(variable, [{ ...variable, address }]);
    const text = sharedName(offset, scalarType(variable));
    const uses = referencesTo(variable);
    for (const use of uses) changes.set(use, [{ ...use, text }]);
    const isFirst = uses.length > 0 && !declared.has(text);
    if (isFirst) declared.add(text);
    const name = { ...variable.name, text };
    changes.set(variable, isFirst ? [{ ...variable, name, address }] : []);
  });
  const isDropped = (variable: ast.Variable) => changes.get(variable)?.length === 0;
  return rewrite(unit, (node) =>
    node.kind === 'variableGroup' && node.variables.every(isDropped) ? [] : changes.get(node),
  );
}
