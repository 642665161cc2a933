// The FOR loops of a routine, and how freely their control variables may be changed.
import type { CountedLoop, Do, IrProgram, IrStatement, Tree } from '../../../semantics/ir/trees.js';
import type { Context } from '../context.js';
import { cellsOf } from './handlers.js';
import { namedIn, subtrees, treesIn, untimed } from './trees.js';

/** A loop as it stands in a body, from `start` up to `end`. */
export interface LoopParts {
  readonly loop: CountedLoop;
  readonly start: number;
  readonly end: number;
  readonly opening: readonly Do[];
  /** From the label at its top. */
  readonly inside: readonly IrStatement[];
  readonly closing: readonly Do[];
}

const ANYTHING = 'anything';

/** Absent if another pass has moved its parts out of their order. */
function partsOf(loop: CountedLoop, body: readonly IrStatement[]): LoopParts | undefined {
  const isOwn = (statement?: IrStatement): statement is Do =>
    statement?.kind === 'do' && statement.loop === loop;
  const top = body.findIndex((one) => one.kind === 'label' && one.name === loop.top);
  const [start, end] = [body.findIndex(isOwn), body.findLastIndex(isOwn) + 1];
  let close = end;
  while (close > top && isOwn(body[close - 1])) close--;
  const [opening, inside, closing] = [
    body.slice(start, top),
    body.slice(top, close),
    body.slice(close, end),
  ];
  const isWhole = start < top && top < close && close < end && !inside.some(isOwn);
  if (!isWhole || !opening.every(isOwn) || !closing.every(isOwn)) return undefined;
  return { loop, start, end, opening, inside, closing };
}

/** Replaces each loop for which `change` gives statements. Inner loops come first. */
export function mapLoops(
  original: readonly IrStatement[],
  change: (parts: LoopParts) => readonly IrStatement[] | undefined,
): readonly IrStatement[] {
  let body = original;
  const loops = new Set(body.flatMap((one) => (one.kind === 'do' && one.loop) || []));
  for (const loop of [...loops].reverse()) {
    const parts = partsOf(loop, body);
    const changed = parts && change(parts);
    if (changed) body = body.toSpliced(parts.start, parts.end - parts.start, ...changed);
  }
  return body;
}

/** Trees in the place of the statements that open or close a loop. */
export const inPlaceOf = ([first]: readonly Do[], trees: readonly Tree[]): Do[] =>
  trees.map((tree) => ({ ...(first as Do), tree }));

/** Which variables a piece of code can touch, through its calls too. */
export class Mentions {
  private readonly byRoutine = new Map<string, ReadonlySet<string>>();

  constructor(
    private readonly ir: IrProgram,
    private readonly context: Context,
  ) {}

  /** Whether a tree reads or names something that can be used behind the back of the code. */
  isShared(whole: Tree): boolean {
    const { facts, locations } = this.context;
    return subtrees(whole).some((tree) =>
      tree.op === 'register'
        ? (facts.volatile | facts.usedByHandlers) & (locations.registers[tree.value] ?? 0)
        : tree.op === 'xram' ||
          cellsOf(tree, this.ir).some((cell) => facts.volatileCells.has(cell)),
    );
  }

  /** Whether nothing can see the control variable while these statements run, or after them. */
  isHidden({ control }: CountedLoop, inside: readonly IrStatement[]): boolean {
    const mentioned = this.in(inside);
    const statements = untimed(inside);
    const labels = new Set(statements.map((one) => one.kind === 'label' && one.name));
    // After a jump out of a loop, its control variable keeps its value.
    const leaves = (one: IrStatement) =>
      one.kind === 'do' && ['jump', 'jumpIf'].includes(one.tree.op) && !labels.has(namedIn(one));
    const isMentioned = [ANYTHING, ...this.keysOf(control)].some((key) => mentioned.has(key));
    return !isMentioned && !this.isShared(control) && !statements.some(leaves);
  }

  private keysOf(tree: Tree): string[] {
    return tree.op === 'register' ? [`register ${tree.value}`] : cellsOf(tree, this.ir).map(String);
  }

  private in(statements: readonly IrStatement[]): Set<string> {
    const found = new Set(statements.flatMap(treesIn).flatMap((tree) => this.keysOf(tree)));
    for (const statement of statements) {
      // Under another bank, the name of a register stands for another variable.
      const op = statement.kind === 'do' ? statement.tree.op : statement.kind;
      if (op === 'inline' || op === 'select' || op === 'setStatus') found.add(ANYTHING);
      if (statement.kind !== 'do' || statement.tree.op !== 'call') continue;
      for (const key of this.inRoutine(namedIn(statement))) found.add(key);
    }
    return found;
  }

  private inRoutine(entry: string): ReadonlySet<string> {
    if (this.context.facts.keepsFrames) return new Set([ANYTHING]);
    const found =
      this.byRoutine.get(entry) ??
      this.in(this.ir.routines.find((routine) => routine.label === entry)?.body ?? []);
    this.byRoutine.set(entry, found);
    return found;
  }
}
