// The stretches of code that cost bytes if a page boundary falls inside them.
import { lastAtMost, lazy, present, sum } from '../../../semantics/base/support.js';
import { runsInto } from '../../backend/blocks.js';
import {
  bytesOfCode,
  type Code,
  type Instruction,
  type MachineProgram,
} from '../../machine/code.js';
import { expandedBytes, expansionOf } from '../../machine/jumps.js';
import type { Form, Machine } from '../../machine/machine.js';
import { isShort } from '../../machine/reach.js';
import { perTarget, type Target } from '../../machine/target.js';
import { jumpBytes, offsetsOf, tablesAhead } from '../size.js';

/** Blocks from `start` up to `end`. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** The union of spans that overlap: a run of bytes in which no boundary is free. */
export interface Interval {
  readonly start: number;
  readonly bytes: number;
}

/** An interval of up to this share of a page leaves the packing of pages some freedom. */
const COMFORTABLE_SHARE = 200 / 256;

export const comfortableBytes = ({ pageBytes }: Machine) => COMFORTABLE_SHARE * pageBytes;

const mendingCosts = perTarget((_) => new Map<Form, number>());

function mendingCost(code: Instruction, target: Target): number {
  const costs = mendingCosts(target);
  if (!costs.has(code.form)) {
    const expansion = expansionOf(code, target);
    costs.set(code.form, expansion ? expandedBytes(expansion) - code.form.size : jumpBytes(target));
  }
  return costs.get(code.form) as number;
}

export class Spans {
  private readonly offsets: readonly number[];
  private readonly stepOffsets = new Map<Code, number>();
  /** By byte: what a page boundary just ahead of it costs. */
  readonly cuts: Int32Array;

  constructor(
    private readonly program: MachineProgram,
    private readonly target: Target,
  ) {
    this.offsets = offsetsOf(program, target);
    const places = new Map<string, number>();
    program.blocks.forEach((block, index) => {
      let offset = this.at(index);
      for (const { label, size } of tablesAhead(block)) {
        places.set(label, offset);
        offset += size;
      }
      places.set(block.label, offset);
      for (const step of block.steps) {
        this.stepOffsets.set(step, offset);
        offset += bytesOfCode(step);
      }
    });

    // Each span adds its cost where it begins and takes it off where it ends; then they are summed.
    const changes = new Int32Array(this.bytes + 2);
    const add = (cost: number, ...offsets: number[]) => {
      const [from, to] = [Math.min(...offsets) + 1, Math.max(...offsets) + 1];
      changes[from] = (changes[from] as number) + cost;
      changes[to] = (changes[to] as number) - cost;
    };
    program.blocks.forEach((block, index) => {
      const tables = sum(tablesAhead(block), ({ size }) => size);
      if (tables > 0) add(jumpBytes(target), this.at(index), this.at(index) + tables - 1);
    });
    for (const [step, start] of this.stepOffsets) this.addSpans(step, start, places, add);
    let total = 0;
    this.cuts = changes.map((change) => (total += change));
  }

  private addSpans(
    step: Code,
    start: number,
    places: ReadonlyMap<string, number>,
    add: (cost: number, ...offsets: number[]) => void,
  ): void {
    const { target } = this;
    const end = start + bytesOfCode(step);
    // A table that has no place yet will get one near by.
    const placeOf = (label: string) => places.get(label) ?? end;
    if (step.kind !== 'instruction') {
      if (end > start) add(jumpBytes(target), start, end - 1);
    } else if (step.cases) {
      const targets = [...new Set(step.cases)].map(placeOf);
      add(jumpBytes(target) * targets.length, start + step.form.size, end - 1, ...targets);
    } else if (step.table) {
      add(mendingCost(step, target), end, placeOf(step.table));
    } else if (step.target && isShort(step.form)) {
      add(mendingCost(step, target), end - 1, placeOf(step.target));
    }
  }

  /** The bytes ahead of a block. */
  at(index: number): number {
    return this.offsets[index] as number;
  }

  offsetOf(step: Code): number {
    return present(this.stepOffsets.get(step), 'step');
  }

  get bytes(): number {
    return this.at(this.program.blocks.length);
  }

  get isOnePage(): boolean {
    return this.bytes < this.target.machine.pageBytes;
  }

  bytesIn({ start, end }: Stretch): number {
    return this.at(end) - this.at(start);
  }

  /** Empty if a boundary is free at that byte. */
  intervalAt(offset: number): Interval {
    let [start, end] = [offset, offset];
    while (this.cuts[start]) start--;
    while (this.cuts[end]) end++;
    return { start, bytes: end - start };
  }

  hasRoomFor(more: number, { bytes }: Interval): boolean {
    return this.isOnePage || bytes === 0 || bytes + more <= comfortableBytes(this.target.machine);
  }

  /** The stretches that can lie anywhere without the code around them. */
  readonly clusters = lazy((): Stretch[] => {
    const { blocks } = this.program;
    const starts = [...blocks.keys()].filter(
      (index) =>
        index === 0 || (!runsInto(blocks[index - 1], blocks[index]) && !this.cuts[this.at(index)]),
    );
    return starts.map((start, order) => ({ start, end: starts[order + 1] ?? blocks.length }));
  });

  clusterAt(index: number): Stretch {
    return this.clusters()[lastAtMost(this.clusters(), index, ({ start }) => start)] as Stretch;
  }
}
