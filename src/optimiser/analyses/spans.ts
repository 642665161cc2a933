// The stretches of code that cost bytes if a page boundary falls inside them.
import { lazy } from '../../../semantics/base/support.js';
import type { Form } from '../../machine/machine.js';
import { perTarget, type Target } from '../../machine/target.js';
import { nameOf, offsetsOf, runsOn, type Items } from '../items.js';

/** A boundary at a byte above `from` and up to `to` costs this much to mend. */
export interface Span {
  readonly from: number;
  readonly to: number;
  readonly cost: number;
}

/** Items from `start` up to `end`, which can lie anywhere without the code around them. */
export interface Cluster {
  readonly start: number;
  readonly end: number;
}

/** Spans up to this long leave the packing of pages some freedom. */
export const COMFORTABLE_SPAN = 200;
const FAR_JUMP_BYTES = 2;

const mendingCosts = perTarget(({ tables, forms }) => {
  const costs = new Map<Form | undefined, number>();
  for (const { text, steps, reader = [] } of tables.pageRules) {
    const sizes = [...steps, ...reader].map((step) =>
      step.kind === 'label' ? 0 : (forms.get(step.text)?.size ?? 0),
    );
    const form = forms.get(text);
    costs.set(
      form,
      sizes.reduce((sum, size) => sum + size, -(form?.size ?? 0)),
    );
  }
  return costs;
});

export class Spans {
  readonly offsets: readonly number[];
  readonly all: Span[] = [];

  constructor(
    private readonly items: Items,
    target: Target,
  ) {
    this.offsets = offsetsOf(items);
    const places = new Map<string | undefined, number>();
    items.forEach((item, index) => {
      places.set(nameOf(item), this.at(index));
      if (item.kind !== 'heading') return;
      for (const table of item.routine.tables) places.set(table.label, this.at(index));
      places.set(item.routine.label, this.at(index + 1));
    });
    const add = (cost: number, ...offsets: number[]) =>
      this.all.push({ from: Math.min(...offsets), to: Math.max(...offsets), cost });

    items.forEach((item, index) => {
      const [start, end] = [this.at(index), this.at(index + 1)];
      const placeOf = (label?: string) => (label === undefined ? end : (places.get(label) ?? end));
      if (item.kind === 'jumpTable') {
        const jump = items.findLastIndex(
          (other, at) => at < index && 'table' in other && other.table === item.name,
        );
        const targets = [...new Set(item.targets)].map(placeOf);
        add(FAR_JUMP_BYTES * targets.length, this.at(jump + 1), end - 1, ...targets);
      } else if (item.kind !== 'instruction') {
        if (end > start) add(FAR_JUMP_BYTES, start, end - 1);
      } else if (item.form.reach === 'page') {
        add(mendingCosts(target).get(item.form) ?? FAR_JUMP_BYTES, end - 1, placeOf(item.target));
      } else if (item.form.reach === 'table' && item.form.flow !== 'indirect') {
        add(mendingCosts(target).get(item.form) ?? FAR_JUMP_BYTES, end, placeOf(item.table));
      }
    });
  }

  at(index: number): number {
    return this.offsets[index] ?? 0;
  }

  get bytes(): number {
    return this.at(this.items.length);
  }

  /** By byte: what a page boundary just ahead of it costs. */
  readonly cuts = lazy(() => {
    const costs = new Int32Array(this.bytes + 2);
    for (const { from, to, cost } of this.all) {
      costs[from + 1] = (costs[from + 1] ?? 0) + cost;
      costs[to + 1] = (costs[to + 1] ?? 0) - cost;
    }
    for (let byte = 1; byte < costs.length; byte++)
      costs[byte] = (costs[byte] ?? 0) + (costs[byte - 1] ?? 0);
    return costs;
  });

  /** The run of bytes around an item in which no boundary is free. Empty if one is free there. */
  knotAt(index: number): { start: number; bytes: number } {
    const cuts = this.cuts();
    let [start, end] = [this.at(index), this.at(index)];
    while (cuts[start]) start--;
    while (cuts[end]) end++;
    return { start, bytes: end - start };
  }

  readonly clusters = lazy((): Cluster[] => {
    const starts = [...this.items.keys()].filter(
      (index) =>
        index === 0 ||
        (!runsOn(this.items[index - 1]) &&
          !this.cuts()[this.at(index)] &&
          this.items[index]?.kind !== 'jumpTable'),
    );
    return starts.map((start, order) => ({ start, end: starts[order + 1] ?? this.items.length }));
  });
}
