// Layout cannot mend a jump that the user has spelt in bytes, but the image shows one that strays.
import { problem, type Problem } from '../../semantics/base/problems.js';
import { hex, present } from '../../semantics/base/support.js';
import type { Site } from '../../semantics/ir/blocks.js';
import type { Immediate } from '../../semantics/ir/trees.js';
import { decodeAt, jumpDestination } from '../assembler/instructions.js';
import type { Layout } from '../backend/layout/layout.js';
import { isBanked } from '../machine/reach.js';
import type { Translation } from './backEnd.js';

interface InlineByte {
  readonly immediate: Immediate;
  readonly site: Site;
}

/** By address, since one instruction may be spread over several statements. */
function inlineBytes({ placements }: Layout): Map<number, InlineByte> {
  const bytes = new Map<number, InlineByte>();
  for (const { content, address } of placements) {
    if (content.kind !== 'inline') continue;
    content.bytes.forEach((immediate, offset) => {
      bytes.set(address + offset, { immediate, site: content.site });
    });
  }
  return bytes;
}

/** A warning for each jump or call whose operand is the low byte of a label that it misses. */
export function strayInlineJumps({ image, layout, target }: Translation): Problem[] {
  if (!image || !layout) return [];
  const bytes = inlineBytes(layout);
  const problems: Problem[] = [];
  let nextInstruction = 0;
  for (const [address, { site }] of bytes) {
    const placed = address >= nextInstruction && decodeAt(image, address, target);
    if (!placed) continue;
    nextInstruction = address + placed.form.size;
    const operand = bytes.get(nextInstruction - 1)?.immediate;
    if (operand?.op !== 'address' || operand.part !== 'word') continue;

    const meant = present(layout.labels.get(operand.label), 'label') + operand.addend;
    // For a long jump, the user is trusted to have selected the label's bank.
    const from = isBanked(placed.form) ? meant : address;
    const reached = jumpDestination({ ...placed, address: from }, target);
    if (reached !== undefined && reached !== meant) {
      problems.push(problem('strayJump', site, hex(reached, 3), hex(meant, 3)));
    }
  }
  return problems;
}
