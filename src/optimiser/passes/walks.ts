import { negate } from '../../../semantics/ir/folding.js';
import {
  constant,
  label,
  node,
  register,
  type Do,
  type Immediate,
  type IrStatement,
  type Tree,
} from '../../../semantics/ir/trees.js';
import { inPlaceOf, mapLoops, Mentions, type LoopParts } from '../analyses/countedLoops.js';
import { slotOf, valueAt } from '../analyses/states.js';
import { constantOf, mapTree, operandsOf, treesIn } from '../analyses/trees.js';
import { same } from '../analyses/values.js';
import { mapBodies, type Context, type IrPass } from '../context.js';
import { instructionsIn } from '../items.js';

/** A loop between constant bounds, whose control variable is a register that only indexes. */
interface Walk extends LoopParts {
  readonly first: number;
  readonly last: number;
  /** What the first of its elements adds to the index. */
  readonly base: Immediate;
}

interface Version {
  readonly statements: readonly IrStatement[];
  readonly bytes: number;
}

const performed = (statements: readonly IrStatement[]) =>
  statements.filter((one) => one.kind === 'do');

/** What is added, where a tree is the address of an element that `control` indexes. */
function baseIn(tree: Tree, control: Tree): Immediate | undefined {
  const [index, base] = tree.op === 'offset' ? operandsOf(tree) : [];
  const isControl =
    index?.op === 'register' && control.op === 'register' && index.value === control.value;
  return isControl && (base?.op === 'constant' || base?.op === 'address') ? base : undefined;
}

function at(base: Immediate, index: number): Immediate {
  return base.op === 'constant'
    ? constant((base.value + index) & 0xff)
    : { ...base, addend: base.addend + index };
}

/** The body for a `pointer` that holds the index plus the base. */
function through(pointer: Tree, { loop, inside, base }: Walk): IrStatement[] {
  function change(tree: Tree): Tree {
    const own = baseIn(tree, loop.control);
    if (own?.op === 'constant' && base.op === 'constant') {
      return node('offset', pointer, at(own, -base.value));
    }
    const isSameTable = own?.op === 'address' && base.op === 'address' && own.label === base.label;
    return isSameTable
      ? node('offset', pointer, constant((own.addend - base.addend) & 0xff))
      : tree;
  }
  return inside.map((one) =>
    one.kind === 'do' ? { ...one, tree: mapTree(one.tree, change) } : one,
  );
}

const step = ({ loop }: Walk, variable: Tree) =>
  node(loop.by > 0 ? 'increment' : 'decrement', variable);

/** The control variable runs through the addresses. */
function biased(walk: Walk, context: Context): Version | undefined {
  const { loop, opening, closing, first, last, base } = walk;
  const isDone = node('eq', loop.control, at(base, last + loop.by));
  const statements = [
    ...inPlaceOf(opening, [node('set', loop.control, at(base, first))]),
    ...through(loop.control, walk),
    ...inPlaceOf(closing, [
      step(walk, loop.control),
      node('jumpIf', negate(isDone), label(loop.top)),
    ]),
  ];
  const isAllowed = context.mayReplace(
    performed(statements),
    performed([...opening, ...walk.inside, ...closing]),
  );
  return isAllowed ? { statements, bytes: context.cost(performed(statements)).bytes } : undefined;
}

/**
 * The selector knows nothing of a pointer that is there already, and loads it with itself. This
 * gives the bytes of such loads, which later passes drop. Absent if the code changes the pointer.
 */
function idleLoads(statement: Do, pointer: number, context: Context): number | undefined {
  const { interpreter, locations } = context;
  const code = context.codeFor(statement);
  let [state, bytes, previous] = [interpreter.blank(), 0, 0];
  for (const item of code ?? []) {
    if (
      instructionsIn(item).some(({ form }) => form.flow === 'call' || form.writes & locations.mode)
    )
      return undefined;
    const after = item.kind === 'label' ? interpreter.blank() : interpreter.step(state, item).state;
    const size = item.kind === 'instruction' ? item.form.size : 0;
    if (interpreter.changes(item) & pointer) {
      if (!same(valueAt(state, slotOf(pointer)), valueAt(after, slotOf(pointer)))) return undefined;
      bytes += previous + size;
    }
    [state, previous] = [after, size];
  }
  return code && bytes;
}

/** A scratch register runs through the addresses, and the control variable counts the passes. */
function pointed(walk: Walk, number: number, context: Context): Version | undefined {
  const { loop, opening, closing, first, last, base } = walk;
  const [pointer, mask] = [register(number), context.locations.registers[number] ?? 0];
  const inside = through(pointer, walk);
  const old = performed([...opening, ...walk.inside, ...closing]);
  const isBarred = ({ site }: Do) =>
    context.offLimits(site) & mask || context.facts.isInHandler(site);
  if (old.some(isBarred) || inside.some(({ kind }) => kind !== 'do' && kind !== 'label'))
    return undefined;

  const passes = constant((Math.abs(last - first) + 1) & 0xff);
  const counting = inPlaceOf(opening, [
    node('set', loop.control, passes),
    node('set', pointer, at(base, first)),
  ]);
  const stepping = inPlaceOf(closing, [
    step(walk, pointer),
    node('countDown', loop.control, label(loop.top)),
  ]);
  const statements = [...counting, ...inside, ...stepping];
  let { bytes } = context.cost(performed(statements));
  for (const statement of performed([...inside, ...stepping.slice(1)])) {
    bytes -= idleLoads(statement, mask, context) ?? -Infinity;
  }
  return context.mayReplace(performed(statements), old, mask) ? { statements, bytes } : undefined;
}

function improve(parts: LoopParts, mentions: Mentions, context: Context) {
  const { loop, opening, inside, closing } = parts;
  const [first, last] = [constantOf(loop.initial), constantOf(loop.final)];
  const { scratch } = context.target.machine;
  const trees = inside.flatMap(treesIn);
  // The statements of an inner loop that has taken a scratch register must stay as they are.
  if (trees.some((tree) => tree.op === 'register' && scratch.includes(tree.value)))
    return undefined;
  const [base] = trees.flatMap((tree) => baseIn(tree, loop.control) ?? []);
  if (!base || first === undefined || last === undefined || (last - first) * loop.by < 0)
    return undefined;
  const walk = { ...parts, first, last, base };
  if (!mentions.isHidden(loop, through(node('unknown'), walk))) return undefined;

  let best: Version = {
    statements: [],
    bytes: context.cost(performed([...opening, ...inside, ...closing])).bytes,
  };
  const pointers = scratch.map((number) => pointed(walk, number, context));
  for (const version of [biased(walk, context), ...pointers]) {
    if (version && version.bytes < best.bytes) best = version;
  }
  return best.statements.length > 0 ? best.statements : undefined;
}

// It runs last on the IR, since it relies on the very instructions that will be selected.
export const walks: IrPass = {
  name: 'walks',
  purpose: 'steps an address through an array, where a loop uses its variable only as an index',
  run(ir, context) {
    const mentions = new Mentions(ir, context);
    return mapBodies(ir, (body) => mapLoops(body, (parts) => improve(parts, mentions, context)));
  },
};
