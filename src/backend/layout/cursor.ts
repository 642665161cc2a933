// The location counter: places code in sequence, and leads control over each gap that it leaves.
import { problem } from '../../../semantics/base/problems.js';
import { hex } from '../../../semantics/base/support.js';
import { labelMaker, type SetOrigin, type Site } from '../../../semantics/ir/blocks.js';
import { instruction, UNTOUCHED, type Instruction } from '../../machine/code.js';
import { fillers, jumpTo } from '../../machine/jumps.js';
import type { Target } from '../../machine/target.js';
import { runsOn, totalSize, type Atom } from './atoms.js';
import type { Mending } from './mending.js';
import { holdTogether } from './reach.js';
import type { Rom } from './rom.js';

export class Cursor {
  /** Whether control can arrive at the counter. If so, there is room there for a jump. */
  isReached = false;
  /** Whether an origin has named the counter's address for what comes next. */
  private isPinned = false;
  /** Labels of what comes next, wherever that will lie. */
  private waiting: string[] = [];
  private readonly newLabel = labelMaker('c');
  /** The jumps that lead over gaps, with their addresses. */
  readonly bridges: { readonly jump: Instruction; readonly address: number }[] = [];

  constructor(
    private readonly rom: Rom,
    private readonly target: Target,
    private readonly mending: Mending,
    public address: number,
    /** The room that a jump may need. */
    readonly jumpBytes: number,
  ) {}

  mark(label: string): void {
    this.waiting.push(label);
  }

  /** Gives the waiting labels the counter's own address. */
  bindHere(): void {
    this.isReached ||= this.waiting.length > 0;
    for (const label of this.waiting.splice(0)) this.rom.labels.set(label, this.address);
  }

  /** Where these atoms, which stay together, would go. Absent if no page can hold them. */
  find(atoms: readonly Atom[], site: Site, from = this.address): number | undefined {
    if (!this.mending.allows(site)) return from;
    const room = totalSize(atoms) + (runsOn(atoms) ? this.jumpBytes : 0);
    const isLoose = atoms.length === 1 && atoms[0]?.kind !== 'romTable';
    const { machine } = this.target;
    let misfits = 0;
    for (let address = from; misfits < machine.pageBytes; address++) {
      if (!this.rom.isClearOfObstacles(address, room)) misfits = 0;
      else if (isLoose || holdTogether(atoms, address, machine)) return address;
      else misfits++;
    }
    return undefined;
  }

  placeCode(atoms: readonly Atom[], site: Site): void {
    // An origin on top of ROM data is the user's to mend, so it must come out as a clash.
    const mustStay = this.isPinned && !this.rom.isClearOfObstacles(this.address, 1);
    if (this.isPinned) this.bindHere();
    this.moveTo(mustStay ? this.address : (this.find(atoms, site) ?? this.address), site);
    this.bindHere();
    this.address = this.rom.put(atoms, this.address);
    [this.isReached, this.isPinned] = [runsOn(atoms), false];
  }

  /** For what control must not run into. */
  placeData(atoms: readonly Atom[], site: Site): void {
    if (this.isReached) this.jumpAway(site, this.jumpBytes);
    this.address = this.rom.put(atoms, this.find(atoms, site) ?? this.address);
    this.isPinned = false;
  }

  setOrigin({ address, span, site }: SetOrigin): void {
    // The labels that wait here need a jump to the origin.
    const needsRoom = this.waiting.length > 0 && !this.isReached && !this.isPinned;
    if (needsRoom && this.mending.allows(site)) this.address = this.firstRoom(this.address);
    this.bindHere();
    const { pageBytes } = this.target.machine;
    const next = address === 'nextPage' ? Math.ceil(this.address / pageBytes) * pageBytes : address;
    if (next < this.address) {
      this.rom.problems.push(problem('originBehind', span, hex(next, 3), hex(this.address, 3)));
    }
    this.moveTo(next, site);
    if (address !== 'nextPage') this.isPinned = true;
    else if (this.mending.allows(site)) this.moveTo(this.firstRoom(next), site);
  }

  /** The first address from here on that leaves room for a jump. */
  firstRoom(from: number): number {
    let address = from;
    while (!this.rom.isClearOfObstacles(address, this.jumpBytes)) address++;
    return address;
  }

  moveTo(address: number, site: Site): void {
    const gap = address - this.address;
    const { idle, jump } = fillers(this.target);
    if (this.isReached && gap > 0 && gap < (jump?.size ?? 0) && idle) {
      this.rom.put(
        Array.from({ length: gap }, () =>
          instruction({ form: idle, operands: [] }, { site, safety: UNTOUCHED }, this.target),
        ),
        this.address,
      );
    } else if (this.isReached && gap !== 0) {
      this.jumpAway(site, gap > 0 ? Math.min(gap, this.jumpBytes) : this.jumpBytes);
    }
    this.address = address;
  }

  private jumpAway(site: Site, room: number): void {
    const onward = this.newLabel('onward');
    const jump = jumpTo(onward, { site, safety: UNTOUCHED }, this.target);
    this.rom.put([jump], this.address);
    this.rom.holdFor(jump, this.address, room);
    this.bridges.push({ jump, address: this.address });
    this.address += room;
    this.mark(onward);
    this.isReached = false;
  }
}
