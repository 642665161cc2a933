// Questions about IR statements.
import { OPERATIONS } from '../../../semantics/ir/operations.js';
import type { Do, IrStatement, Tree } from '../../../semantics/ir/trees.js';

export function subtrees(tree: Tree): Tree[] {
  const found = [tree];
  for (const part of found) if ('args' in part) found.push(...part.args);
  return found;
}

export function untimed(body: readonly IrStatement[]): IrStatement[] {
  return body.flatMap((statement) => (statement.kind === 'timed' ? statement.body : [statement]));
}

/** Every tree that a statement evaluates, and every part of each. */
export function treesIn(statement: IrStatement): Tree[] {
  if (statement.kind === 'do') return subtrees(statement.tree);
  if (statement.kind === 'switch') return subtrees(statement.selector);
  if (statement.kind === 'timed') return statement.body.flatMap(treesIn);
  return statement.kind === 'inline' ? [...statement.bytes] : [];
}

export const operandsOf = (tree: Tree | undefined): readonly Tree[] =>
  tree && 'args' in tree ? tree.args : [];

export const constantOf = (tree: Tree | undefined) =>
  tree?.op === 'constant' ? tree.value : undefined;

/** The label or the symbol that a statement ends with. */
export function namedIn({ tree }: Do): string {
  const last = operandsOf(tree).at(-1);
  return last && 'name' in last ? last.name : '';
}

/** The place that a statement stores to. */
export function destinationOf({ tree }: Do): Tree | undefined {
  return 'args' in tree && OPERATIONS[tree.op].takes[0] === 'place' ? tree.args[0] : undefined;
}

/** Rebuilds a tree from its leaves up. */
export function mapTree(tree: Tree, change: (part: Tree) => Tree): Tree {
  if (!('args' in tree)) return change(tree);
  const args = tree.args.map((argument) => mapTree(argument, change));
  const isSame = args.every((argument, index) => argument === tree.args[index]);
  return change(isSame ? tree : { op: tree.op, args });
}
