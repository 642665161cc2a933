// Edits that a researcher would make to the geometry, as text. They fit both formats.
import fc from 'fast-check';

/** For each kind of change, the edits that give it a value, as [pattern, replacement]. */
const EDITS = {
  bankBase: (base) => [[/(?<=BS \* )24/g, () => base]],
  stackBits: (bits) => [
    [/(?<=state SP +)3/g, () => bits],
    [/\| 8 \| SP/g, (old) => (bits < 4 ? old : bits > 4 ? '| 8' : '| SP')],
    [/; SP = A/g, (old) => (bits > 4 ? '' : old)],
  ],
  stackPlace: ([base, step]) => [
    [/(?<=RAM\[)([89]) \+ 2(?= \* SP)/g, (_, old) => `${base + Number(old) - 8} + ${step}`],
  ],
  ramBytes: (bytes) => [[/(?<=^8\S+ +\d+ +)\d+/gm, () => bytes]],
  romBytes: (bytes) => [[/(?<=^8\S+ +)\d+/gm, () => bytes]],
  pageBytes: (bytes) => [
    [/(?<=constant pageBytes += )256/g, () => bytes],
    [/(?<=PC & )(-pageBytes|0xF00)/g, () => -bytes & 0xfff],
    [/(?<=last & )-pageBytes/g, () => -bytes],
    [/(?<=field & )\(pageBytes - 1\)/g, () => bytes - 1],
  ],
  vectors: ([external, timer]) => [
    [/(?<= at )[37](?= takes)|(?<=PC = )[37]$/gm, (old) => (old === '3' ? external : timer)],
  ],
  globalTables: (address) => [[/(?<=globalTables = )0x300|(?<=ROM\[)globalTables/g, () => address]],
  bankBytes: (bytes) => [
    [/(?<=bankBytes += )2048/g, () => bytes],
    [/(?<=MB << )11/g, () => Math.log2(bytes)],
    [/(?<=inInterrupt \? )0x7FF/g, () => bytes - 1],
    [/(?<=state MB +)1/g, () => Math.max(1, 12 - Math.log2(bytes))],
  ],
  // The carry stays, since a selection rule relies on its place.
  statusBits: (bits) => [
    [/(?<=(AC|F0|BS) << |(AC|F0|BS) = bits >> )[4-6]/g, (old) => bits[6 - Number(old)]],
  ],
};

export const KINDS = Object.keys(EDITS);

/** Values that a chip could have, with all else as it is. */
export const LIKELY = {
  bankBase: fc.integer({ min: 25, max: 56 }),
  stackBits: fc.constantFrom(1, 2),
  stackPlace: fc.oneof(
    fc.tuple(fc.integer({ min: 32, max: 41 }), fc.constantFrom(2, 3)),
    fc.tuple(fc.integer({ min: 46, max: 62 }), fc.constant(-2)),
  ),
  ramBytes: fc.constantFrom(32, 128, 256),
  romBytes: fc.constantFrom(512, 1500, 2048, 3072, 4096),
  pageBytes: fc.constant(128),
  vectors: fc.shuffledSubarray([5, 8, 10, 16, 33, 120], { minLength: 2, maxLength: 2 }),
  globalTables: fc.constantFrom(0, 0x100, 0x200),
  bankBytes: fc.constantFrom(512, 1024),
  statusBits: fc.constantFrom([4, 5, 6], [4, 6, 5], [5, 4, 6]),
};

const ANY = {
  bankBase: fc.nat(255),
  stackBits: fc.integer({ min: 1, max: 6 }),
  stackPlace: fc.tuple(fc.nat(255), fc.integer({ min: -4, max: 4 })),
  ramBytes: fc.constantFrom(8, 16, 48, 256, 512),
  romBytes: fc.integer({ min: 400, max: 5000 }),
  pageBytes: fc.constantFrom(64, 192, 512),
  vectors: fc.tuple(fc.nat(300), fc.nat(300)),
  globalTables: fc.nat(32).map((half) => half * 128),
  bankBytes: fc.constantFrom(256, 4096),
  statusBits: fc.tuple(fc.nat(7), fc.nat(7), fc.nat(7)),
};

/** A few kinds at once, of which some have values that no chip could. */
export const someChanges = fc.subarray(KINDS, { minLength: 1, maxLength: 4 }).chain((kinds) => {
  const value = (kind) =>
    fc.oneof({ weight: 4, arbitrary: LIKELY[kind] }, { weight: 1, arbitrary: ANY[kind] });
  return fc.record(Object.fromEntries(kinds.map((kind) => [kind, value(kind)])));
});

/** `places` counts where the text changes, and the place with the number `forgotten` is left out. */
export function withGeometry(files, changes, forgotten?) {
  const changed = { ...files };
  let places = 0;
  for (const [kind, value] of Object.entries(changes)) {
    for (const [pattern, replacement] of EDITS[kind](value)) {
      for (const [name, text] of Object.entries(changed)) {
        changed[name] = text.replace(pattern, (old, ...groups) => {
          const made = `${replacement(old, ...groups)}`;
          return made !== old && places++ !== forgotten ? made : old;
        });
      }
    }
  }
  return { files: changed, places };
}
