import { negate } from '../../../semantics/ir/folding.js';
import { label, node, type Do, type IrStatement } from '../../../semantics/ir/trees.js';
import { namedIn, operandsOf } from '../analyses/trees.js';
import { mapBodies, type Context, type IrPass } from '../context.js';
import { mark } from '../items.js';

const performs = (statement: IrStatement | undefined, op: string): statement is Do & IrStatement =>
  statement?.kind === 'do' && statement.tree.op === op;

/** The body with the test at `index` reversed, if its shape allows that at no cost. */
function reversedAt(body: readonly IrStatement[], index: number, context: Context) {
  const test = body[index];
  const [truth] = performs(test, 'jumpIf') ? operandsOf(test.tree) : [];
  if (!truth || !performs(test, 'jumpIf')) return undefined;
  const name = context.newLabel('then');
  const opposite = { ...test, tree: node('jumpIf', negate(truth), label(name)) };
  if (!context.improves([opposite], [test])) return undefined;

  const placeOf = (jump: Do) =>
    body.findIndex((one) => one.kind === 'label' && one.name === namedIn(jump));
  const other = placeOf(test);
  const jump = body[other - 1];
  if (other <= index + 2 || !performs(jump, 'jump')) return undefined;
  const end = placeOf(jump);
  const first = [mark(name), ...body.slice(index + 1, other - 1)];
  if (body.slice(index, Math.max(other, end)).some(({ kind }) => kind === 'origin'))
    return undefined;
  // The two arms of an IF change places, and a WHILE is entered at its test, after its body.
  if (end > other)
    return body.toSpliced(index, end - index, opposite, ...body.slice(other, end), jump, ...first);
  if (end !== index - 1 || end < 0) return undefined;
  return body.toSpliced(end, other - end, jump, ...first, body[end] as IrStatement, opposite);
}

export const arms: IrPass = {
  name: 'arms',
  purpose: 'reverses the test of an IF or a WHILE where the opposite test is shorter',
  run: (ir, context) =>
    mapBodies(ir, (original) => {
      let body = original;
      for (let index = body.length - 1; index >= 0; index--)
        body = reversedAt(body, index, context) ?? body;
      return body;
    }),
};
