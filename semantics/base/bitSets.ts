// Sets of small numbers, as the bits of a bigint.

export type BitSet = bigint;

export const bitRange = (first: number, count = 1): BitSet =>
  ((1n << BigInt(count)) - 1n) << BigInt(first);

export function union<T>(items: Iterable<T>, setOf: (item: T) => BitSet): BitSet {
  let all = 0n;
  for (const item of items) {
    const set = setOf(item);
    if (set) all = all ? all | set : set;
  }
  return all;
}

export const without = (a: BitSet, b: BitSet): BitSet => (b ? a ^ (a & b) : a);

export const isSingleton = (set: BitSet) => set !== 0n && (set & (set - 1n)) === 0n;

/** In rising order. */
export function membersOf(set: BitSet): number[] {
  const members: number[] = [];
  for (let rest = set, base = 0; rest > 0n; rest >>= 32n, base += 32) {
    for (let word = Number(BigInt.asIntN(32, rest)); word !== 0; word &= word - 1) {
      members.push(base + 31 - Math.clz32(word & -word));
    }
  }
  return members;
}
