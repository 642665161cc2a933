/** For a value that an earlier stage guarantees. Its absence is a fault of the compiler. */
export function present<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new Error(`missing ${what}`);
  return value;
}

/** Defers a costly value to its first use, which keeps start-up short. */
export function lazy<T>(create: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: create() }).value;
}

export function hex(value: number, digits = 2): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The index of the last item whose key is at most `key`, or -1. The items are sorted by key. */
export function lastAtMost<T>(
  items: readonly T[],
  key: number,
  keyOf: (item: T) => number,
): number {
  let low = -1;
  let high = items.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (keyOf(items[middle] as T) <= key) low = middle;
    else high = middle - 1;
  }
  return low;
}

export const range = (first: number, count: number): number[] =>
  new Array<number>(Math.max(count, 0)).fill(first).map((start, offset) => start + offset);

/** Makes something once for each object, and lets it go with the object. */
export function memoised<Key extends object, T>(create: (key: Key) => T): (key: Key) => T {
  const made = new WeakMap<Key, T>();
  return (key) => {
    let value = made.get(key);
    if (value === undefined && !made.has(key)) made.set(key, (value = create(key)));
    return value as T;
  };
}

/** For the hot paths, since V8's own `flatMap` is several times slower. */
export function flatMap<From, To>(
  items: readonly From[],
  change: (item: From) => To | readonly To[],
): To[] {
  const all: To[] = [];
  for (const item of items) {
    const made = change(item);
    if (Array.isArray(made)) for (const one of made) all.push(one);
    else all.push(made as To);
  }
  return all;
}

/** Every way to take one item from each list. */
export function product<T>(lists: readonly (readonly T[])[]): T[][] {
  return lists.reduce<T[][]>(
    (choices, list) => choices.flatMap((choice) => list.map((item) => [...choice, item])),
    [[]],
  );
}

export function sum<T>(items: Iterable<T>, amountOf: (item: T) => number): number {
  let total = 0;
  for (const item of items) total += amountOf(item);
  return total;
}

/** A request that cannot be met as it is written: the caller's fault, not the source's or ours. */
export class UsageError extends Error {
  override name = 'UsageError';
}

/** Adds to a tally. */
export function count<Key>(tally: Map<Key, number>, key: Key, more = 1): void {
  tally.set(key, (tally.get(key) ?? 0) + more);
}
