// Agreement with programs that know nothing of our tables.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { disassemble } from '../../src/assembler/disassembler.js';
import { placedText } from '../../src/assembler/instructions.js';
import { targetFrom } from '../../src/compiler/request.js';
import { toBinary } from '../../src/outputs/binary.js';
import { fromHex, toHex } from '../../src/outputs/intelHex.js';
import { testWith, workspace } from '../support/cli.js';
import { corpus } from '../support/corpus.js';
import { build } from '../support/programs.js';

const target = targetFrom({});
const DECIMAL = { value: String, address: String };

/** The instructions that d48 finds, by address, in our notation with decimal numbers. */
function byD48(image) {
  const { folder, read } = workspace({ 'p.hex': toHex(image) });
  execFileSync('d48', ['-d', 'p.hex'], { cwd: folder, stdio: 'ignore' });
  const lines = read('p.d48').matchAll(/^(?:\w+:)?\t([^;\n]+); ([\da-f]{4}) - /gm);
  const decimal = (_, label, digits) => parseInt(label ?? digits, 16);
  return new Map(
    [...lines].map(([, text, address]) => [
      parseInt(address, 16),
      text
        .trim()
        .replace(/\s+/g, ' ')
        .replace(/\bX([\da-f]{4})\b|\b(\d[\da-f]*)h\b/g, decimal)
        .toUpperCase(),
    ]),
  );
}

function byUs(image) {
  // d48 takes a NOP for a gap.
  const instructions = disassemble(image, target).filter(({ form }) => form?.effect.length > 0);
  return new Map(instructions.map((one) => [one.address, placedText(one, target, DECIMAL)]));
}

testWith('d48')('d48 agrees on every opcode of the 8048', () => {
  const opcodes = [...target.byOpcode.keys()].filter((opcode) => target.byOpcode[opcode]);
  const bytes = opcodes.flatMap((opcode) => [opcode, 0x27, 0x27, 0x27]);
  const image = new Map(bytes.entries());
  const [ours, theirs] = [byUs(image), byD48(image)];
  expect(opcodes).toHaveLength(230);
  expect([...ours].filter(([address, text]) => theirs.get(address) !== text)).toEqual([]);
  expect([...ours.keys()].filter((address) => address % 4 === 0)).toHaveLength(229);
});

describe('the corpus', () => {
  testWith('d48')('d48 agrees with our disassembly of the instructions', () => {
    const pairs = corpus().flatMap(({ source }) => {
      const { image, layout } = build(source);
      // d48 reads tables as code and loses step after them, so it is given the instructions alone.
      const code = layout.placements.filter(({ content }) => content.kind === 'instruction');
      const addresses = code.flatMap(({ address, size }) => [address, address + size - 1]);
      const [ours, theirs] = [
        byUs(image),
        byD48(new Map(addresses.map((at) => [at, image.get(at)]))),
      ];
      // For a short jump at xFF, d48 names a target in the wrong page.
      const fair = code.filter(({ address }) => image.get(address) !== 0 && address % 256 !== 255);
      return fair.map(({ address }) => ({ ours: ours.get(address), theirs: theirs.get(address) }));
    });
    const found = pairs.filter(({ ours }) => ours !== undefined);
    expect(found.filter(({ ours, theirs }) => ours !== theirs)).toEqual([]);
    expect(pairs.length).toBeGreaterThan(3000);
    expect(found.length / pairs.length).toBeGreaterThan(0.99);
  });
});

testWith('srec_cat')('srecord reads our HEX, and we read what it writes', () => {
  const { image } = build(readFileSync('examples/dice.pas', 'utf8'));
  const { path, read, folder } = workspace({ 'p.hex': toHex(image), 'f.hex': toHex(image, 255) });
  const srec = (command) => execFileSync('srec_cat', command.split(' '), { cwd: folder });
  for (const [name, fill] of [
    ['p', 0],
    ['f', 255],
  ]) {
    srec(`${name}.hex -intel -o ${name}.bin -binary`);
    const expected = Buffer.from(toBinary(image, fill));
    expect(readFileSync(path(`${name}.bin`)).subarray(0, expected.length)).toEqual(expected);
  }
  srec('p.hex -intel -o long.hex -intel -output-block-size 100 -crlf');
  expect(toHex(fromHex(read('long.hex')))).toBe(toHex(image));
});
