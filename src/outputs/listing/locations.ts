// The location counter at the beginning of each source line.
import type { Compilation } from '../../compiler/compile.js';
import type { Target } from '../../machine/target.js';
import { sourceMap, type Piece } from '../sourceMap.js';

/** ROM variables with addresses, and the readers beside them, lie wherever the counter may be. */
function isAtCounter({ content, line }: Piece, { tables }: Target): boolean {
  if (content.kind === 'romTable') return content.table.offset === undefined;
  if (content.kind !== 'instruction') return true;
  const pageRule = tables.pageRules.find(({ place }) => place === content.rule);
  return line !== undefined && !(pageRule?.reader && content.form.flow !== 'call');
}

function isAddedByLayout({ content }: Piece, { tables }: Target): boolean {
  if (content.kind !== 'instruction') return false;
  return !content.rule || tables.pageRules.some(({ place }) => place === content.rule);
}

/** Layout leads control over a gap with a jump or an idle instruction. The line begins after it. */
function firstOwn(pieces: readonly Piece[], { target, layout }: Compilation): Piece | undefined {
  for (const [index, piece] of pieces.entries()) {
    const { content } = piece;
    const next = pieces[index + 1];
    if (!next || content.kind !== 'instruction' || !isAddedByLayout(piece, target)) break;
    const { flow, effect } = content.form;
    if (flow === 'jump' && layout?.labels.get(content.target ?? '') === next.address) return next;
    if (effect.length === 0) return next;
    if (flow !== 'next') break;
  }
  return pieces[0];
}

/**
 * For each line from the first, the address of its first byte, or if it has none, that of the next
 * line that has. Empty if the program was not laid out.
 */
export function locationCounters(compilation: Compilation): number[] {
  const { pieces, byLine } = sourceMap(compilation);
  const counted = (piece: Piece) => isAtCounter(piece, compilation.target);
  const last = pieces.findLast(counted);
  if (!last) return [];
  const counters: number[] = [];
  let next = last.address + last.size;
  for (let line = compilation.source.lines.length; line > 0; line--) {
    const own = byLine.get(line)?.filter(counted) ?? [];
    next = firstOwn(own, compilation)?.address ?? next;
    counters.push(next);
  }
  return counters.reverse();
}
