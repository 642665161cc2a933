import { readFileSync } from 'node:fs';
import { UsageError } from '../../semantics/base/support.js';
import { builtInTables } from '../../src/tables/builtIn.js';
import { loadIsa } from '../../src/tables/loadIsa.js';
import { instructionReference } from '../../src/tables/reference.js';
import { faultsIn, filesIn, listed, SHIPPED, tableOf } from '../support/tables.js';

const MACHINE = { 'machine.isa': SHIPPED['machine.isa'] };
const SMALL = {
  ...MACHINE,
  'chips.isa': tableOf('chips', 'TINY 1024 64 15 core'),
  'instructions.isa': tableOf(
    'instructions',
    'group core',
    '00010111 INC A 1 - A = A + 1',
    '01101rrr ADD A,R{r} 1 - add(R[r], 0)',
    '11110110 tttttttt JC {t} 2 page if C then PC = t',
  ),
};

/** Each row is an entry, the column of its fault, and the message. All are found in one run. */
function expectFaults(base, kind, rows, heading = []) {
  const file = { 'x.isa': tableOf(kind, ...heading, ...rows.map(([entry]) => entry)) };
  const found = faultsIn({ ...base, ...file }).filter((fault) => fault.startsWith('x.isa'));
  const wanted = rows.flatMap(([, column, message], index) =>
    message ? [`x.isa:${3 + heading.length + index}:${column}: error: ${message}`] : [],
  );
  expect(found.filter((fault) => !fault.includes('no rule covers')).sort()).toEqual(wanted.sort());
}

test.each([
  ['format 3\ntable chips', 'x.isa:1:1: error: this release reads formats 1 to 2, not format 3'],
  ['# a remark\n\ntable chips', "x.isa:3:1: error: a table begins with the line 'format 2'"],
  ['', "x.isa:1:1: error: a table begins with the line 'format 2'"],
  ['format 1\ntable code', expect.stringMatching(/^x.isa:2:1: error: expected 'table' and one of/)],
  [
    tableOf('rules', 'A <- add(A,', '  => INC A'),
    expect.stringMatching(/^x.isa:4:3: error: expected/),
  ],
  [tableOf('machine', 'constant k = 99999999999'), 'x.isa:3:14: error: this number is too large'],
])('the form of a file: %j', (text, fault) => {
  expect(faultsIn({ 'x.isa': text })).toEqual([fault]);
});

test('the machine', () => {
  expectFaults(MACHINE, 'machine', [
    ['state A 8', 7, "'A' is defined twice"],
    ['state Q 1 = 2', 1, '2 does not fit 1 bits'],
    ['memory M 100', 1, "the size of a memory is 'ram', or a power of two up to 65536"],
    ['report q = nowhere', 12, "'nowhere' is no state, pin, constant or field"],
    ['value loop() = loop()', 16, "no value is named 'loop'"],
    ['tick A = 0', 1, "a machine has one tick that is not 'in' a group"],
    ['meaning multiply is A', 9, "the IR has no operation 'multiply'"],
  ]);
});

test('instructions', () => {
  const rows = [
    ['00000001 ONE {k} 1 - A = 1', 10, 'the syntax must show each field of the encoding once'],
    ['00000010 TWO 0 - A = 2', 1, 'an instruction takes 1 to 16 cycles'],
    ['00000011 THREE 1 - B = 3', 20, "'B' is no state, pin, constant or field"],
    ['00000100 FOUR 1 page A = 4', 1, "the reach 'page' needs an operand"],
    [
      '00000101 FIVE 1 - A = R[A]',
      23,
      "the index of 'R' must be fixed by the opcode, and in range",
    ],
  ];
  expectFaults(SMALL, 'instructions', rows, ['group core']);
});

test('an encoding overlaps only within one chip', () => {
  expectFaults(SMALL, 'instructions', [
    ['group core'],
    ['01101010 ODD 1 - A = 1', 1, "opcode 6A overlaps 'ADD A,R{r}' at instructions.isa:5"],
    ['00000001 INC A 1 - A = A + 1', 1, "syntax 'INC A' overlaps 'INC A' at instructions.isa:4"],
    ['group other'],
    ['00010111 EVEN 1 - A = 2'],
  ]);
});

test('chips', () => {
  expectFaults(SMALL, 'chips', [
    ['tiny 1024 64 15 core', 1, "the chip 'tiny' is listed twice"],
    ['B 1024 64 15 core more', 19, "no instruction is in the group 'more'"],
    ['C 8192 64 15 core', 1, 'a chip has 1 to 4096 bytes of ROM'],
    ['D 1024 96 15 core', 1, 'the size of RAM is a power of two up to 256'],
    ['port lower in core', 6, 'a name for programs is written in capitals'],
  ]);
});

test('selection rules', () => {
  expectFaults(SMALL, 'rules', [
    ['A <- plus(A, 1) => INC A; INC B', 27, "unknown instruction 'INC B'"],
    ['A <- times(A, 1) => nothing', 6, "the IR has no operation 'times'"],
    ['A <- plus(A) => nothing', 6, "'plus' takes 2 operands"],
    ['Q <- plus(A, 1) => INC A', 1, "no goal is named 'Q'"],
    ['A <- eq(x, y) => nothing', 6, 'a byte is needed here, not a truth'],
    ['A <- add(A, register r) => ADD A,R{s}', 36, "'s' is not a known number"],
    ['A <- plus(x, x) => nothing', 14, "'x' is bound twice"],
    ['jump(label l) => JC {1}', 18, 'this instruction takes a label'],
    ['A <- 1 => INC A where without nothere', 31, "no instruction is in the group 'nothere'"],
  ]);
});

test('page rules', () => {
  expectFaults(SMALL, 'pages', [
    [
      'INC A => INC A',
      1,
      "this rule can never fire: 'INC A' has no target that can be out of reach",
    ],
    ['JC {t} => JMP {t}', 11, "unknown instruction 'JMP {t}'"],
    ['JC {t} => JC {u}', 15, "'u' is not defined"],
  ]);
});

test('rules that can never fire', () => {
  expectFaults(SMALL, 'rules', [
    ['A <- plus(A, 1) => INC A'],
    ['A <- plus(A,1)  =>  INC A', 1, 'this rule can never fire: it repeats x.isa:3'],
    [
      'A <- constant k => nothing where k > 3, k < 2',
      1,
      'this rule can never fire: its guards never hold',
    ],
    ['Z <- eq(A, 0) => nothing', 1, 'this rule can never fire: no rule asks for its goal'],
  ]);
});

test('an operation that no rule covers', () => {
  const faults = faultsIn({ ...SMALL, 'x.isa': tableOf('rules', 'A <- plus(A, 1) => INC A') });
  expect(faults).toContain("x.isa:3:1: error: no rule covers the IR operation 'decimalAdjust'");
  expect(faults.join()).not.toContain("'plus'");
});

describe('text that looks like code', () => {
  test.each([
    'A = process.exit(1)',
    'A = `${globalThis.ran = 1}`',
    'A = 1; }; globalThis.ran = 1; {',
    'A = require("node:fs")',
    'A = eval(1)',
    'A = constructor',
    'toString()',
    'A = __proto__',
    `A = ${'('.repeat(3000)}1${')'.repeat(3000)}`,
  ])('is refused as an effect (%#)', (effect) => {
    const file = tableOf('instructions', 'group core', `00000001 BAD 1 - ${effect}`);
    expect(faultsIn({ ...MACHINE, 'x.isa': file })).toEqual([
      expect.stringMatching(/^x.isa:4:\d+: error/),
    ]);
    expect(globalThis.ran).toBeUndefined();
  });

  test("names of JavaScript's own are no names of the tables", () => {
    expectFaults(SMALL, 'rules', [
      ['A <- constructor() => nothing', 6, "the IR has no operation 'constructor'"],
      ['A <- 1 => INC A where keeps toString', 29, "no location is named 'toString'"],
      ['A <- constant k => nothing where eval(k)', 34, 'a rule can call min, max, log2 and cycles'],
    ]);
  });
});

test('the library reports faults as a UsageError', async () => {
  const loading = loadIsa({ 'x.isa': 'format 7', 'notes.txt': 'no table' });
  await expect(loading).rejects.toThrow(UsageError);
  await expect(loading).rejects.toThrow(
    /^x.isa:1:1: error: this release reads formats 1 to 2, not format 7$/,
  );
});

test("docs/instructions.md is what 'pas48 isa reference' prints", () => {
  const page = instructionReference(listed(filesIn('isa')), builtInTables());
  expect(readFileSync('docs/instructions.md', 'utf8')).toBe(`${page}\n`);
});
