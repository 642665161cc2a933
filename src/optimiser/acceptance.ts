// What optimised code must share with the plain code once both are laid out.
import { hasErrors } from '../../semantics/base/problems.js';
import type { SetOrigin } from '../../semantics/ir/trees.js';
import type { MachineProgram } from '../backend/code.js';
import { pageOf } from '../backend/layout/atoms.js';
import type { Layout } from '../backend/layout/layout.js';
import type { Facts } from './analyses/facts.js';
import { framesOf } from './analyses/frames.js';
import type { Context } from './context.js';
import { hasFlow, instructionsIn, type Items } from './items.js';
import type { Plain } from './optimise.js';

export const placedBytes = ({ placements }: Layout) =>
  placements.reduce((sum, { size }) => sum + size, 0);

/** The user's own code is assembled for the address that it has without the optimiser. */
export function withExternalsPinned(code: MachineProgram, plain: Layout): MachineProgram {
  if (hasErrors(plain.problems)) return code;
  const routines = code.routines.map((routine) => {
    const { reserved, label, site } = routine;
    const address = plain.labels.get(label);
    if (reserved === undefined || address === undefined) return routine;
    const origin: SetOrigin = { kind: 'origin', address, span: site.span, site };
    return { ...routine, origins: [...routine.origins, origin] };
  });
  return { ...code, routines };
}

/** The page of each thing that the user's own code can name, and of both ends of that code. */
function landmarks({ placements, labels }: Layout, taken: readonly string[]): Map<unknown, number> {
  const pages = new Map<unknown, number>(
    taken.map((label) => [label, pageOf(labels.get(label) ?? 0)]),
  );
  for (const { content, address, size } of placements) {
    const isFixed = content.kind === 'romTable' && content.table.offset !== undefined;
    if (isFixed) pages.set(content.table, pageOf(address));
    if (content.kind !== 'inline') continue;
    pages.set(content.site, pageOf(address));
    pages.set(content.bytes, pageOf(address + size));
  }
  return pages;
}

/**
 * A short jump or a table read in INLINE relies on sharing a page with what it names, and a long
 * jump that INLINE spells relies on the number of the page.
 */
function keepsPages(layout: Layout, plain: Layout, { taken }: Facts): boolean {
  const contents = plain.placements.map(({ content }) => content);
  const hasFixedTable = plain.placements.some(
    ({ content, routine }) =>
      routine && content.kind === 'romTable' && content.table.offset !== undefined,
  );
  if (taken.length === 0 && !hasFixedTable) return true;
  const spellsLabel = contents.some(
    (one) => one.kind === 'inline' && one.bytes.some(({ op }) => op === 'address'),
  );
  const pages = landmarks(plain, taken);
  const moves = [...landmarks(layout, taken)].map(
    ([landmark, page]) => [pages.get(landmark), page] as const,
  );
  const [forth, back] = [new Map(moves), new Map(moves.map(([from, to]) => [to, from]))];
  return moves.every(([from, to]) =>
    spellsLabel ? from === to : forth.get(from) === to && back.get(to) === from,
  );
}

/** The sites at which layout reads a table through a call. */
function distantReads({ placements }: Layout, { routines }: MachineProgram): Set<unknown> {
  const calls = (items: Items) =>
    items.flatMap((item) => (hasFlow(item, 'call') ? [item.site] : []));
  const own = new Set(routines.flatMap(({ body }) => calls(body)));
  const placed = placements.flatMap(({ content }) =>
    content.kind === 'instruction' ? [content] : [],
  );
  return new Set(calls(placed).filter((site) => !own.has(site)));
}

export function keepsPromises(
  { code, layout }: { code: MachineProgram; layout: Layout },
  plain: Plain,
  items: Items,
  context: Context,
): boolean {
  if (hasErrors(layout.problems)) return false;
  if (hasErrors(plain.layout.problems)) return true;
  if (placedBytes(layout) > placedBytes(plain.layout)) return false;

  const { facts } = context;
  if (facts.hasWildCode && !keepsPages(layout, plain.layout, facts)) return false;
  const [own, allowed] = [
    distantReads(layout, code),
    distantReads(plain.layout, plain.selection.code),
  ];
  const timed = items.filter(({ kind }) => kind === 'timed').flatMap(instructionsIn);
  if (timed.some(({ site }) => own.has(site) !== allowed.has(site))) return false;
  if ([...own].every((site) => allowed.has(site))) return true;
  if (facts.keepsFrames) return false;
  const { main, handler, capacity } = framesOf(items, context);
  return main + handler <= capacity;
}
