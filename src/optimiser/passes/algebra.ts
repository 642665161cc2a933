import { apply, negate } from '../../../semantics/ir/folding.js';
import { constant, type RomTable, type Tree } from '../../../semantics/ir/trees.js';
import { constantOf, mapTree, operandsOf } from '../analyses/trees.js';
import { mapBodies, type IrPass } from '../context.js';

function romElement(
  [name, pointer]: readonly Tree[],
  tables: readonly RomTable[],
): Tree | undefined {
  const table = tables.find(({ label }) => name?.op === 'table' && label === name.name);
  const index =
    pointer?.op === 'address' ? pointer.addend : (constantOf(pointer) ?? -1) - (table?.offset ?? 0);
  const value = table?.values?.[index];
  return value === undefined ? undefined : constant(value);
}

/** `x AND 8 = 0`, `x < 128` and `x > 127` each test one bit. */
function bitTest(op: Tree['op'], [left, right]: readonly Tree[]): Tree | undefined {
  if (!left) return undefined;
  const bound = constantOf(right);
  if (op === 'lt' && bound === 0x80) return negate(apply('bit', left, constant(7)));
  if (op === 'gt' && bound === 0x7f) return apply('bit', left, constant(7));
  const [value, mask] = left.op === 'and' ? left.args : [];
  const bit = Math.log2(constantOf(mask) ?? 0);
  if (op !== 'eq' || !value || !Number.isInteger(bit)) return undefined;
  const test = apply('bit', value, constant(bit));
  if (bound === 0) return negate(test);
  return bound === 1 << bit ? test : undefined;
}

export const algebra: IrPass = {
  name: 'algebra',
  purpose: 'reads constant elements of ROM tables, and finds comparisons that test one bit',
  run(ir, context) {
    const tables = [...ir.globalTables, ...ir.routines.flatMap((routine) => routine.tables)];
    const simplify = (tree: Tree): Tree => {
      const operands = operandsOf(tree);
      if (tree.op === 'globalRom' || tree.op === 'localRom')
        return romElement(operands, tables) ?? tree;
      if (tree.op === 'not' && operands[0]?.op === 'not') return negate(operands[0]);
      return bitTest(tree.op, operands) ?? tree;
    };
    return mapBodies(ir, (body) =>
      body.map((statement) => {
        if (statement.kind !== 'do') return statement;
        const simpler = { ...statement, tree: mapTree(statement.tree, simplify) };
        return simpler.tree !== statement.tree && context.improves([simpler], [statement])
          ? simpler
          : statement;
      }),
    );
  },
};
