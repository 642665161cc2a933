// Runs the passes, and keeps their result only if it can be laid out and is no larger.
import { hasErrors } from '../../semantics/base/problems.js';
import type { IrProgram } from '../../semantics/ir/trees.js';
import type { MachineProgram } from '../backend/code.js';
import { layOut, type Layout } from '../backend/layout/layout.js';
import { selectProgram, type Selection } from '../backend/selection/program.js';
import type { Place } from '../machine/machine.js';
import type { Target } from '../machine/target.js';
import { keepsPromises, placedBytes, withExternalsPinned } from './acceptance.js';
import { Context, type CodePass } from './context.js';
import { flatten, isPin, totalBytes, type Items } from './items.js';
import { inOrder, packed, type Packing } from './packing.js';
import { IR_PASSES, PACK, SELECT, STAGES } from './passes.js';
import { regroup, withTables } from './routines.js';

export interface OptimiserOptions {
  /** The names of passes to leave out. */
  readonly skip?: readonly string[];
  /** Told after every run of a pass what it has made of the program, and how many bytes it saved. */
  readonly observe?: (pass: string, program: IrProgram | Items, saved: number) => void;
}

/** A program as it is without the optimiser. */
export interface Plain {
  readonly ir: IrProgram;
  readonly selection: Selection;
  readonly layout: Layout;
}

export interface Optimised {
  readonly code: MachineProgram;
  readonly layout: Layout;
  /** How often each selection and rewrite rule was used. */
  readonly fired: ReadonlyMap<Place, number>;
}

function improveIr(plain: Plain, context: Context, { skip, observe }: OptimiserOptions): Selection {
  const select = (ir: IrProgram) =>
    ir === plain.ir ? plain.selection : selectProgram(ir, context.target);
  const bytesOf = (ir: IrProgram) => totalBytes(flatten(select(ir).code));
  let { ir } = plain;
  for (const pass of IR_PASSES.filter(({ name }) => !skip?.includes(name))) {
    const before = ir;
    ir = pass.run(before, context);
    observe?.(pass.name, ir, bytesOf(before) - bytesOf(ir));
  }
  const selection = select(ir);
  return hasErrors(selection.problems) ? plain.selection : selection;
}

function improveCode(start: Items, context: Context, { skip, observe }: OptimiserOptions): Items {
  /** For each pass, the code in which it last found nothing. */
  const exhausted = new Map<CodePass, Items>();
  let items = start;
  observe?.(SELECT, items, 0);
  for (const { passes, rounds } of STAGES) {
    for (let round = 0, earlier; round < rounds && items !== earlier; round++) {
      earlier = items;
      for (const pass of passes) {
        if (skip?.includes(pass.name) || exhausted.get(pass) === items) continue;
        const before = items;
        items = pass.run(before, context);
        if (items === before) exhausted.set(pass, items);
        observe?.(pass.name, items, totalBytes(before) - totalBytes(items));
      }
    }
  }
  return items;
}

/** An origin inside a busy wait leaves it as ordinary statements, whose time no pass would keep. */
function hasLooseWait({ routines }: IrProgram): boolean {
  return routines.some(({ body }) => body.some((one) => one.kind === 'do' && one.loop?.isBusyWait));
}

/** `sized` is the target with all the RAM that the program asks for. Absent if plain code is best. */
export function optimise(
  plain: Plain,
  target: Target,
  sized: Target,
  options: OptimiserOptions,
): Optimised | undefined {
  if (hasLooseWait(plain.ir)) return undefined;
  const context = new Context(target, sized, plain.ir, flatten(plain.selection.code));
  const selection = improveIr(plain, context, options);
  const source = withExternalsPinned(selection.code, plain.layout);
  const improved = improveCode(flatten(source), context, options);
  const items = withTables(improved, source, context);

  const attempt = (packing: Packing | undefined) => {
    if (!packing) return [];
    const code = regroup(packing, source, context);
    const layout = layOut(code, target);
    return keepsPromises({ code, layout }, plain, improved, context) ? [{ code, layout }] : [];
  };
  const unpacked = () => attempt({ pieces: [{ items }] });
  const packs = !options.skip?.includes(PACK.name);
  const attempts = packs
    ? attempt(packed(items, improved.some(isPin), source, context))
    : unpacked();
  if (packs && attempts[0]?.layout.fired.size !== 0)
    attempts.push(...attempt(inOrder(items, context)));

  const [best] = attempts.sort((a, b) => placedBytes(a.layout) - placedBytes(b.layout));
  if (!best) return undefined;
  if (packs && options.observe) {
    const before = unpacked()[0] ?? best;
    options.observe(
      PACK.name,
      flatten(best.code),
      placedBytes(before.layout) - placedBytes(best.layout),
    );
  }
  return { ...best, fired: new Map([...selection.fired, ...context.fired]) };
}
