// Holds code at the address that it has without the optimiser, by giving it an origin.
import { present } from '../../../semantics/base/support.js';
import {
  blocksOf,
  hasFixedTables,
  mapBlocks,
  mark,
  type Block,
  type Directive,
  type Item,
} from '../../../semantics/ir/blocks.js';
import { runsInto } from '../../backend/blocks.js';
import type { Placement } from '../../backend/layout/atoms.js';
import type { Layout } from '../../backend/layout/layout.js';
import { flowOfCode, type Code, type MachineProgram } from '../../machine/code.js';
import { pageOf } from '../../machine/reach.js';
import type { Context } from '../context.js';

/**
 * The user's own code is assembled for the address that it has without the optimiser. The cycles of
 * a wait that an origin parts depend on where it begins.
 */
function dependsOnAddress({ steps }: Block<Code>): boolean {
  return steps.some(
    (step) =>
      step.kind === 'reserved' ||
      (step.kind === 'timed' && step.body.some(({ kind }) => kind === 'origin')),
  );
}

function addressOf(
  { label, steps: [first] }: Block<Code>,
  { labels, placements }: Layout,
): number | undefined {
  const isFirst = ({ block, content }: Placement) =>
    first?.kind === 'inline'
      ? content.kind === 'inline' && content.site === first.site
      : block?.label === label && content.kind !== 'romTable' && content.kind !== 'jumpTable';
  return labels.get(label) ?? placements.find(isFirst)?.address;
}

function withInlineCodeFirst(code: MachineProgram, { newLabel }: Context): MachineProgram {
  return mapBlocks(code, (block) => {
    const items = block.steps.flatMap((step, index): Item<Code>[] =>
      index > 0 && step.kind === 'inline' && block.steps[index - 1]?.kind !== 'inline'
        ? [mark(newLabel('inline')), step]
        : [step],
    );
    return blocksOf<Code>(
      [...block.ahead, mark(block.label), ...items],
      block,
      flowOfCode,
      newLabel,
    );
  });
}

/** The pins that are only there to keep code in its page, with their addresses. */
const loosePins = new WeakMap<Directive, number>();

function pinned(block: Block<Code>, plain: Layout): Block<Code> {
  const { site } = block.routine;
  function origin(address: number | undefined): Directive[] {
    if (address === undefined) return [];
    const pin: Directive = { kind: 'origin', address, span: site.span, site };
    if (!dependsOnAddress(block)) loosePins.set(pin, address);
    return [pin];
  }
  const ahead = block.ahead.flatMap((one) =>
    one.kind === 'floatingTable' ? [...origin(plain.labels.get(one.table.label)), one] : [one],
  );
  // Tables with addresses count from the page of the origin, so they come after it.
  const place = hasFixedTables(block)
    ? ahead.findIndex(({ kind }) => kind === 'fixedTables')
    : ahead.length;
  return { ...block, ahead: ahead.toSpliced(place, 0, ...origin(addressOf(block, plain))) };
}

export const withNeededPins = (code: MachineProgram, plain: Layout) =>
  mapBlocks(code, (block) => (dependsOnAddress(block) ? pinned(block, plain) : block));

/**
 * Code that shrinks would draw what follows it back over the end of a page. That is stopped at the last
 * block of each page that nothing runs into, which costs no jump, and at a table read beyond the end.
 */
function blocksAtPageEdges(
  { blocks }: MachineProgram,
  { labels, placements, machine }: Layout,
  { keepsFrames }: Context,
): Set<string> {
  const lastByPage = new Map<number, string>();
  blocks.forEach((block, index) => {
    const address = labels.get(block.label);
    if (address !== undefined && !runsInto(blocks[index - 1], block))
      lastByPage.set(pageOf(address, machine), block.label);
  });
  const isFilled = (page: number) =>
    placements.some(
      ({ address, size }) =>
        pageOf(address + size, machine) === page + 1 && pageOf(address, machine) === page,
    );
  const starts = [...lastByPage].flatMap(([page, label]) => (isFilled(page) ? [label] : []));

  const readers = placements.flatMap(({ block, content, address, size }) => {
    if (!keepsFrames || !block || content.kind !== 'instruction' || !content.table) return [];
    const entry = present(labels.get(block.routine.label), 'entry');
    return pageOf(address + size, machine) === pageOf(entry, machine) ? [] : [block.label];
  });
  return new Set([...starts, ...readers]);
}

/**
 * Also each routine with its tables, INLINE code, and the labels that it can name. That costs bytes,
 * but what shares a page in the plain code then does so still.
 */
export function withLandmarksPinned(
  code: MachineProgram,
  plain: Layout,
  context: Context,
): MachineProgram {
  const atEdges = blocksAtPageEdges(code, plain, context);
  const isLandmark = (block: Block<Code>) =>
    block.label === block.routine.label ||
    block.steps[0]?.kind === 'inline' ||
    code.taken.includes(block.label) ||
    atEdges.has(block.label);
  return mapBlocks(withInlineCodeFirst(code, context), (block) =>
    dependsOnAddress(block) || isLandmark(block) ? pinned(block, plain) : block,
  );
}

/**
 * Code that has shrunk can put a short jump across the end of a page, and outgrow its room once that
 * is mended. The first pin that it overruns then gives way. Absent if there is none that may.
 */
export function withoutOverrunPin(
  code: MachineProgram,
  { placements }: Layout,
): MachineProgram | undefined {
  const isTakenTwice = (byte: number | undefined) =>
    byte !== undefined &&
    placements.filter(({ address, size }) => address <= byte && byte < address + size).length > 1;
  const pin = code.blocks
    .flatMap(({ ahead }) => ahead)
    .find((one) => isTakenTwice(loosePins.get(one)));
  return (
    pin &&
    mapBlocks(code, (block) =>
      block.ahead.includes(pin)
        ? { ...block, ahead: block.ahead.filter((one) => one !== pin) }
        : block,
    )
  );
}
