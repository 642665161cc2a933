// The deepest chain of calls in the code that is emitted. The summary, the report and the warning
// about the stack all come from here.
import { STACK_FRAMES, stackUse, type Frame, type StackUse } from '../../semantics/flow/stack.js';
import type { Unit } from '../../semantics/syntax/ast.js';
import { fallsThrough } from '../backend/code.js';
import type { Layout } from '../backend/layout/layout.js';
import { sourceMap, type Piece } from '../outputs/sourceMap.js';
import type { Compilation } from './compile.js';

type Chain = readonly Frame[];

const TABLE_READ = '(table read)';

const longest = (...chains: Chain[]) =>
  chains.reduce((best, chain) => (chain.length > best.length ? chain : best), []);

/** The calls that layout adds, to read a table from another page. */
function tableReads(layout: Layout | undefined): Frame[] {
  return (layout?.placements ?? []).flatMap(({ content }) => {
    const isAdded =
      content.kind === 'instruction' && content.rule && layout?.fired.has(content.rule);
    return isAdded && content.form.flow === 'call'
      ? { name: TABLE_READ, span: content.site.span }
      : [];
  });
}

class PlacedCalls {
  hasCycle = false;
  private readonly byAddress: ReadonlyMap<number, Piece>;
  private readonly chains = new Map<Piece, Chain | 'in progress'>();

  constructor(private readonly compilation: Compilation) {
    const { pieces } = sourceMap(compilation);
    const placed = pieces.filter(({ content }) => content.kind !== 'romTable');
    this.byAddress = new Map(placed.map((piece) => [piece.address, piece]));
  }

  /** The frame that a call or an interrupt makes, and the deepest chain on top of it. */
  entering(label: string | undefined, call?: Piece): Chain {
    const entry = this.pieceAt(label);
    if (!entry) return [];
    const { span } = (call ?? entry).content.site;
    return [{ name: this.nameOf(entry), span }, ...this.deepestFrom(entry)];
  }

  deepestFrom(entry: Piece | undefined): Chain {
    if (!entry) return [];
    const known = this.chains.get(entry);
    this.hasCycle ||= known === 'in progress';
    if (known) return known === 'in progress' ? [] : known;
    this.chains.set(entry, 'in progress');
    const reached = new Set([entry]);
    let chain: Chain = [];
    for (const piece of reached) {
      const { content } = piece;
      if (content.kind === 'instruction' && content.form.flow === 'call')
        chain = longest(chain, this.entering(content.target, piece));
      for (const next of this.successors(piece)) if (next) reached.add(next);
    }
    this.chains.set(entry, chain);
    return chain;
  }

  pieceAt(label = ''): Piece | undefined {
    return this.byAddress.get(this.compilation.layout?.labels.get(label) ?? -1);
  }

  private nameOf({ content, routine }: Piece): string {
    const rule = content.kind === 'instruction' ? content.rule : undefined;
    const pageRule = this.compilation.target.tables.pageRules.find(({ place }) => place === rule);
    return pageRule?.reader || !routine ? TABLE_READ : routine.name;
  }

  private successors({ address, size, content }: Piece): (Piece | undefined)[] {
    const next = this.byAddress.get(address + size);
    if (content.kind === 'inline') return [next];
    if (content.kind === 'jumpTable') return content.targets.map((label) => this.pieceAt(label));
    if (content.kind !== 'instruction') return [];
    const { form, target, table } = content;
    if (form.flow === 'indirect') return [this.pieceAt(table)];
    return [
      fallsThrough(form) ? next : undefined,
      form.flow === 'call' ? undefined : this.pieceAt(target),
    ];
  }
}

/** Plain code makes the calls of the source, so the source's flow of interrupts holds for it. */
export const plainStack = (unit: Unit, { layout }: Compilation): StackUse =>
  stackUse(unit, tableReads(layout));

/** Optimised code has calls that the source lacks, and lacks some that the source has. */
export function optimisedStack(unit: Unit, compilation: Compilation): StackUse {
  const written = plainStack(unit, compilation);
  const { code, image } = compilation;
  const main = code?.routines.find(({ role }) => role === 'main');
  if (!code || !image || !main || written.recursive) return written;
  const calls = new PlacedCalls(compilation);
  const alone = calls.deepestFrom(calls.pieceAt(main.label));
  const handlers = [...code.handlers.values()].map((label) => calls.entering(label));
  if (calls.hasCycle) return written;
  // The code does not show where interrupts are enabled, so a handler counts on top of every call.
  // Past the end of the stack the optimiser adds no call, and there the source bounds the depth.
  const bound = [...alone, ...longest(...handlers)];
  const isLoose = bound.length > Math.max(STACK_FRAMES, written.frames);
  const deepest = isLoose ? longest(written.deepest, alone) : bound;
  const chain = [main.name, ...deepest.map(({ name }) => name)];
  return { ...written, frames: deepest.length, chain, deepest };
}
