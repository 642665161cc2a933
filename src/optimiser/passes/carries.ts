import { apply } from '../../../semantics/ir/folding.js';
import { OPERATIONS } from '../../../semantics/ir/operations.js';
import {
  constant,
  type IrProgram,
  type IrStatement,
  type Tree,
} from '../../../semantics/ir/trees.js';
import { Explorer } from '../analyses/explorer.js';
import { constantOf, mapTree, operandsOf, treesIn } from '../analyses/trees.js';
import { mapBodies, type Context, type IrPass } from '../context.js';

const STEPS_PER_STATEMENT = 32;

/** The places of a shift by a constant. It sets the carry without reading it. */
function placesOf(tree: Tree): number | undefined {
  return (
    (tree.op === 'shl' || tree.op === 'shr' ? constantOf(tree.args[1]) : undefined) || undefined
  );
}

function touchesCarry(statement: IrStatement, how: 'reads' | 'defines' | 'spoils'): boolean {
  if (statement.kind === 'inline') return how === 'reads';
  const does = (tree: Tree) =>
    'args' in tree &&
    OPERATIONS[tree.op][how]?.includes('carry') &&
    !(how === 'reads' && placesOf(tree));
  return treesIn(statement).some(does);
}

/** The same byte by a rotation and a mask, which leave the carry alone. */
function withoutCarry(tree: Tree): Tree {
  const [places, [value]] = [placesOf(tree), operandsOf(tree)];
  if (!places || !value || places > 7) return tree;
  const [rotation, mask] =
    tree.op === 'shl' ? (['rotl', 0xff << places] as const) : (['rotr', 0xff >> places] as const);
  return apply('and', apply(rotation, value, constant(places)), constant(mask & 0xff));
}

/** Follows each carry from the statement that sets it. Absent if that takes too long. */
function unreadAmong(setters: readonly IrStatement[], ir: IrProgram, { facts }: Context) {
  const explorer = new Explorer(ir);
  const numbers = new Map(setters.map((statement, index) => [statement, index + 1]));
  const unread = new Set(setters);
  function after(statement: IrStatement, state: number): number[] {
    const setter = setters[state - 1];
    if (setter && touchesCarry(statement, 'reads')) unread.delete(setter);
    const isOver =
      !setter || touchesCarry(statement, 'defines') || touchesCarry(statement, 'spoils');
    return [numbers.get(statement) ?? (isOver ? 0 : state)];
  }
  const budget = STEPS_PER_STATEMENT * explorer.statements.length;
  return facts.entries.every((entry) => explorer.explore(entry, 0, { after }, budget))
    ? unread
    : undefined;
}

// The code of a shift reads the carry to no purpose, so the code alone would make it seem live.
export const carries: IrPass = {
  name: 'carries',
  purpose: 'shifts by rotating and masking where nothing reads the carry',
  run(ir, context) {
    const statements = ir.routines.flatMap(({ body }) => body);
    const isWatched = (statement: IrStatement) =>
      'site' in statement && context.facts.watchedAt(statement.site) & context.locations.carry;
    if (context.facts.isUnruly || statements.some(isWatched)) return ir;

    const simpler = new Map<IrStatement, IrStatement>();
    for (const statement of statements) {
      if (statement.kind !== 'do') continue;
      const other = { ...statement, tree: mapTree(statement.tree, withoutCarry) };
      if (other.tree === statement.tree || touchesCarry(statement, 'reads')) continue;
      if (context.improves([other], [statement])) simpler.set(statement, other);
    }
    const unread = simpler.size > 0 && unreadAmong([...simpler.keys()], ir, context);
    if (!unread) return ir;
    return mapBodies(ir, (body) => body.map((one) => (unread.has(one) && simpler.get(one)) || one));
  },
};
