// What lies where, in one attempt at a layout.
import { problem, type Problem } from '../../../semantics/base/problems.js';
import { hex } from '../../../semantics/base/support.js';
import type { Block } from '../../../semantics/ir/blocks.js';
import type { Code } from '../../machine/code.js';
import { labelOf, sizeOf, type Atom, type Content, type Placement } from './atoms.js';

export class Rom {
  readonly placements: Placement[] = [];
  readonly labels = new Map<string, number>();
  readonly problems: Problem[] = [];
  /** The one that is being placed. */
  block: Block<Code> | undefined;
  private readonly owners: (Content | undefined)[] = [];
  /** Set at each byte that was placed out of sequence, and that code steps round. */
  private readonly obstacles: boolean[] = [];

  isFree(start: number, size: number): boolean {
    for (let address = start; address < start + size; address++)
      if (this.owners[address]) return false;
    return true;
  }

  isClearOfObstacles(start: number, size: number): boolean {
    for (let address = start; address < start + size; address++)
      if (this.obstacles[address]) return false;
    return true;
  }

  /** Code steps round this byte, though data may lie there. */
  avoid(address: number): void {
    this.obstacles[address] = true;
  }

  /** Keeps free bytes for what the content may grow into. */
  holdFor(content: Content, start: number, size: number): void {
    for (let address = start; address < start + size; address++) this.owners[address] ??= content;
  }

  /** Puts atoms where a content lies, into the room that was held for it. */
  replace(content: Content, atoms: readonly Atom[]): void {
    const index = this.placements.findIndex((placement) => placement.content === content);
    const [{ address, block }] = this.placements.splice(index, 1) as [Placement];
    for (let at = address; this.owners[at] === content; at++) this.owners[at] = undefined;
    this.block = block;
    this.put(atoms, address);
  }

  /** Returns the address after the last atom. */
  put(atoms: readonly Atom[], start: number, isObstacle = false): number {
    let address = start;
    for (const atom of atoms) {
      const label = labelOf(atom);
      if (label) this.labels.set(label, address);
      if (atom.kind === 'label') continue;
      const size = sizeOf(atom);
      this.placements.push({ address, size, content: atom, block: this.block });
      this.claim(atom, address, size, isObstacle);
      address += size;
    }
    return address;
  }

  private claim(content: Content, start: number, size: number, isObstacle: boolean): void {
    const isBlank = (other: Content) => other.kind === 'romTable' && !other.table.values;
    let clash: number | undefined;
    for (let address = start; address < start + size; address++) {
      const owner = this.owners[address];
      const isOverlay =
        owner?.kind === 'romTable' &&
        content.kind === 'romTable' &&
        (isBlank(owner) || isBlank(content));
      if (owner && !isOverlay) clash ??= address;
      if (!owner || isBlank(owner)) this.owners[address] = content;
      this.obstacles[address] ||= isObstacle;
    }
    // One clash tends to run on through the code after it, so the first speaks for all.
    if (clash !== undefined && !this.problems.some(({ severity }) => severity === 'error')) {
      this.problems.push(problem('redefinedRom', content.site, hex(clash, 3)));
    }
  }
}
