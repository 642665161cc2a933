import fc from 'fast-check';
import { assemble } from '../../src/assembler/assemble.js';
import { dialectNamed } from '../../src/assembler/dialects.js';
import { disassemblyText } from '../../src/assembler/writer.js';
import { targetFrom } from '../../src/compiler/request.js';
import { assemblyText } from '../../src/outputs/assemblyFile.js';
import { fromHex, toHex } from '../../src/outputs/intelHex.js';
import { corpus } from '../support/corpus.js';
import { build } from '../support/programs.js';

const DIALECTS = ['as', 'asm48', 'naken', 'sbasm'].map((name) => dialectNamed(name));

function assembled(text, target) {
  const { image, problems } = assemble(text, target);
  expect(problems).toEqual([]);
  return image;
}

describe('the corpus', () => {
  describe.each([false, true])('optimised: %s', (optimise) => {
    // The optimiser is slow on the larger programs, and the fuzzer makes this round trip too.
    const programs = corpus().filter(({ baseline }) => !optimise || baseline < 170);

    test.each(programs)('$name comes back from --asm and from disasm', ({ source }) => {
      const compilation = build(source, { optimise });
      const { image, target } = compilation;
      const object = toHex(image);
      expect(toHex(assembled(assemblyText(compilation), target))).toBe(object);
      expect(toHex(assembled(disassemblyText(fromHex(object), target), target))).toBe(object);
    });
  });

  test.each(DIALECTS)('a program comes back from the dialect $name', (dialect) => {
    const compilation = build(corpus().find(({ name }) => name === 'lcd').source);
    const image = assembled(assemblyText(compilation, dialect), compilation.target);
    expect(toHex(image)).toBe(toHex(compilation.image));
  });
});

test('any bytes come back from disasm, also at the edges of pages and banks', () => {
  const { tables } = targetFrom({});
  const run = fc.tuple(
    fc.constantFrom(0, 0xf0, 0x3f5, 0x7f0, 0x8f8, 0xfe8),
    fc.uint8Array({ minLength: 1, maxLength: 24, size: 'max' }),
  );
  const chip = fc.constantFrom(...tables.chips.map(({ names }) => names[0]));
  const runs = fc.array(run, { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(runs, chip, fc.constantFrom(...DIALECTS), (parts, name, dialect) => {
      const target = targetFrom({ chip: name });
      const image = new Map(
        parts.flatMap(([start, bytes]) => [...bytes].map((byte, index) => [start + index, byte])),
      );
      const back = assemble(disassemblyText(image, target, dialect), target, { keepsChip: true });
      expect(back.problems).toEqual([]);
      expect(back.image).toEqual(image);
    }),
    { numRuns: 40 },
  );
});
