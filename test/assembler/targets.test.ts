// The assembler and the disassembler follow the tables, whatever those say.
import { readdirSync, readFileSync } from 'node:fs';
import { routinesOf } from '../../semantics/ir/blocks.js';
import { assemble } from '../../src/assembler/assemble.js';
import { dialectNamed } from '../../src/assembler/dialects.js';
import { disassemblyText } from '../../src/assembler/writer.js';
import { targetFrom } from '../../src/compiler/request.js';
import { reachOf } from '../../src/machine/reach.js';
import { targetFor } from '../../src/machine/target.js';
import { assemblyText } from '../../src/outputs/assemblyFile.js';
import { listingText } from '../../src/outputs/listing/listing.js';
import { readTables } from '../../src/tables/tables.js';
import { build } from '../support/programs.js';

const standard = targetFrom({});
const bytesOf = (text, target, options?) => [
  ...(assemble(text, target, options).image?.values() ?? []),
];
const messagesOf = (...args) => assemble(...args).problems.map(({ message }) => message);

test.each(standard.tables.chips.map(({ names }) => names[0]))(
  'every form of the %s comes back from its text',
  (chip) => {
    const target = targetFrom({ chip });
    const forms = [...target.forms.values()];
    const source = forms.map(
      (form) => ` ${form.text.replace('{}', reachOf(form) ? '$+2' : '90')}\n ORG ($+3)/4*4`,
    );
    const { image } = assemble(source.join('\n'), target);
    expect(forms.map((_, index) => target.byOpcode[image.get(4 * index)])).toEqual(forms);
    expect(assemble(disassemblyText(image, target), standard).image).toEqual(image);
  },
);

test('the source chooses the chip, unless the caller has', () => {
  expect(messagesOf(' IN A,DBB', standard)).toEqual(['the 8048 has no instruction IN A,DBB']);
  expect(bytesOf(' IN A,DBB\n CPU 8041', standard)).toEqual([0x22]);
  expect(messagesOf(' CPU 8041\n IN A,DBB', standard, { keepsChip: true })).toHaveLength(1);
  expect(messagesOf(' CPU 8021\n RETR', standard)).toEqual(['the 8021 has no instruction RETR']);
});

test('AS is given only processors that it knows', () => {
  const named = standard.tables.chips
    .flatMap(({ names }) => names)
    .map(
      (chip) =>
        /CPU (\w+)/.exec(disassemblyText(new Map(), targetFrom({ chip }), dialectNamed('as')))[1],
    );
  expect([...new Set(named)].sort()).toEqual(['8021', '8041', '8042', '8048', '80C48']);
});

test('a new row and exchanged opcodes need no change to either', () => {
  const edit = (text) =>
    text
      .replace(/^00100111(?= +CLR A)/m, '00110111')
      .replace(/^00110111(?= +CPL A)/m, '00100111')
      .replace(/^group core$/m, '$&\n1100001i kkkkkkkk kkkkkkkk  LDW @R{i}+{k},A  3  A = k + i');
  const files = readdirSync('isa', { recursive: true })
    .filter((name) => name.endsWith('.isa'))
    .map((name) => ({ name, text: edit(readFileSync(`isa/${name}`, 'utf8')) }));
  const { tables, faults } = readTables(files);
  expect(faults).toEqual([]);
  const target = targetFor(tables);
  const { image } = assemble(' CLR A\n ldw @r1 + 1200H + 34H, a', target);
  expect([...image.values()]).toEqual([0x37, 0xc3, 0x12, 0x34]);
  expect(disassemblyText(image, target)).toMatch(/CLR +A .*\n +LDW +@R1\+4660,A /);
});

test('a program in both banks comes back, and its listing names the true targets', () => {
  const target = targetFrom({ chip: '8050' });
  const source = `PROGRAM P; PROCEDURE LOW; BEGIN PORT1 := 1 END;
    (*$O2304*) PROCEDURE HIGH; BEGIN LOW; PORT1 := 2 END; BEGIN HIGH END.`;
  const compilation = build(source, { target });
  const { image, layout, code } = compilation;
  const low = layout.labels
    .get(routinesOf(code)[0].label)
    .toString(16)
    .toUpperCase()
    .padStart(3, '0');
  expect(listingText(compilation)).toMatch(new RegExp(`^9.. .* CALL +L${low} `, 'm'));
  expect(assemblyText(compilation)).toMatch(new RegExp(` CALL +L${low}\\+2048 `));
  for (const text of [assemblyText(compilation), disassemblyText(image, target)])
    expect(assemble(text, standard)).toMatchObject({ image, problems: [] });
});
