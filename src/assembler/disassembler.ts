// Divides an image into instructions and data. Every byte ends up in exactly one of them.
import { fallsThrough } from '../../semantics/ir/blocks.js';
import type { Image } from '../machine/code.js';
import type { Target } from '../machine/target.js';
import { decodeAt, jumpDestination, type Placed } from './instructions.js';

const SHORTEST_PADDING = 4;

class Division {
  readonly parts: Placed[] = [];
  private readonly taken = new Set<number>();

  constructor(
    private readonly image: Image,
    private readonly target: Target,
  ) {}

  /** Takes the instructions that control can be seen to reach from an entry. */
  follow(entry: number): void {
    const waiting = [entry];
    for (let address = waiting.pop(); address !== undefined; address = waiting.pop()) {
      const instruction = this.instructionAt(address);
      if (!instruction) continue;
      this.take(instruction);
      const destination = jumpDestination(instruction, this.target);
      if (destination !== undefined) waiting.push(destination);
      if (fallsThrough(instruction.form.flow)) waiting.push(address + instruction.form.size);
    }
  }

  /** Reads the rest as code where that can be, since an indirect jump may lead there. */
  sweep(): void {
    const bytes = [...this.image].sort(([a], [b]) => a - b);
    const padding = bytes.filter(
      ([address]) => !this.taken.has(address) && this.isPadding(address),
    );
    for (const [address] of padding) this.take({ address, bytes: [0] });
    for (const [address, byte] of bytes) {
      if (byte !== 0) this.follow(address);
      if (!this.taken.has(address)) this.take({ address, bytes: [byte] });
    }
  }

  /** A 0 after a 0, with only more of them for some way. The first of a run may be an operand. */
  private isPadding(address: number): boolean {
    const ahead = Array.from({ length: SHORTEST_PADDING }, (_, offset) => address + offset);
    return this.image.get(address - 1) === 0 && ahead.every((at) => !this.image.get(at));
  }

  private instructionAt(address: number): Required<Placed> | undefined {
    const instruction = decodeAt(this.image, address, this.target);
    const isFree = instruction?.bytes.every((_, offset) => !this.taken.has(address + offset));
    return isFree ? instruction : undefined;
  }

  private take(part: Placed): void {
    this.parts.push(part);
    part.bytes.forEach((_, offset) => this.taken.add(part.address + offset));
  }
}

function joinData(parts: readonly Placed[]): Placed[] {
  const joined: { address: number; bytes: number[]; form?: Placed['form'] }[] = [];
  for (const part of parts) {
    const last = joined.at(-1);
    const continues = last && !last.form && last.address + last.bytes.length === part.address;
    if (continues && !part.form) last.bytes.push(...part.bytes);
    else joined.push({ ...part, bytes: [...part.bytes] });
  }
  return joined;
}

/** The address of reset, and of each interrupt. */
export const vectorsOf = ({ interrupts }: Target) => [0, ...interrupts.map(({ vector }) => vector)];

export function reachedInstructions(
  image: Image,
  target: Target,
  entries: readonly number[],
): Placed[] {
  const division = new Division(image, target);
  for (const entry of entries) division.follow(entry);
  return division.parts;
}

/** In order of address. `entries` are where control is known to arrive. */
export function disassemble(image: Image, target: Target, entries = vectorsOf(target)): Placed[] {
  const division = new Division(image, target);
  for (const entry of entries) division.follow(entry);
  division.sweep();
  return joinData(division.parts.sort((a, b) => a.address - b.address));
}
