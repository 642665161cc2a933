// Rows with several typed operands, whose reach and address space the tables define.
import { assemble } from '../../src/assembler/assemble.js';
import { disassemble } from '../../src/assembler/disassembler.js';
import { placedText } from '../../src/assembler/instructions.js';
import { runPrograms } from '../../src/fuzz/campaign.js';
import { targetFor } from '../../src/machine/target.js';
import { claimsOf, LIMITS } from '../../src/verifier/verify.js';
import { describeLevels } from '../support/levels.js';
import { build, powerUp } from '../support/programs.js';
import { tablesWith } from '../support/tables.js';

const table = (kind, text) => `format 2\ntable ${kind}\n${text}`;

const ADDED = {
  'own/machine.isa': table(
    'machine',
    `operand rel is next + (field ^ 128) - 128
space direct
  0..127 is RAM[address]
  0x90   is LATCH[P1] & input(P1) does drive(P1, x)
  0xE0   is A`,
  ),
  'own/instructions.isa': table(
    'instructions',
    `group core
00000110 dddddddd kkkkkkkk  MOV {d:direct},#{k}      2  direct[d] = k
00001011 dddddddd tttttttt  DJNZ {d:direct},{t:rel}  2  let x = (direct[d] - 1) & 255; direct[d] = x; if x != 0 then PC = t
00110011 ssssssss dddddddd  MOVE {d:direct},{s:direct}  2  direct[d] = direct[s]
00111000 dddddddd           MOV A,{d:direct}         1  A = direct[d]
00111011 dddddddd           MOV {d:direct},A         1  direct[d] = A
01100011 tttttttt           SJMP {t:rel}             1  PC = t`,
  ),
  'own/rules.isa': table(
    'rules',
    `set(ram(constant a), immediate k)    =>  MOV {a},#{k}  where a < 128
set(ram(constant a), A)              =>  MOV {a},A     where a < 128
A <- ram(constant a)                 =>  MOV A,{a}     where a < 128
set(device(PORT1), immediate k)      =>  MOV {0x90},#{k}
countDown(ram(constant a), label l)  =>  DJNZ {a},{l}  where a < 128
jump(label l)                        =>  SJMP {l}`,
  ),
  'own/pages.isa': table(
    'pages',
    `DJNZ {d},{t}  =>  DJNZ {d},{taken}; SJMP {skip}; taken: JMP {t}; skip:
SJMP {t}      =>  JMP {t}`,
  ),
};

const tables = tablesWith(ADDED);
const target = targetFor(tables, '8050');

const messagesOf = (text) => assemble(text, target).problems.map(({ message }) => message);
const bytesOf = (text) => [...assemble(text, target).image.values()];

describe('assembly', () => {
  const SOURCE = `
        ORG 0FAH
        MOV 40H,#3
  LOOP: MOVE 90H,40H
        MOV 0E0H,#7
        DJNZ 40H,LOOP
  DONE: SJMP DONE`;

  test('gives each operand its own bits, and a backward jump across a page F7', () => {
    expect(bytesOf(SOURCE)).toEqual([
      ...[0x06, 0x40, 0x03],
      ...[0x33, 0x40, 0x90],
      ...[0x06, 0xe0, 0x07],
      ...[0x0b, 0x40, 0xf7],
      ...[0x63, 0xfe],
    ]);
  });

  test('still finds the rows that name a register', () => {
    expect(bytesOf(' MOV R2,#1\n MOV A,#2\n MOV A,2\n MOV T,A\n DJNZ R2,0')).toEqual([
      ...[0xba, 1, 0x23, 2, 0x38, 2, 0x62, 0xea, 0],
    ]);
  });

  test('reaches from 128 bytes back to 127 on, and no further', () => {
    const jumpBy = (distance) => ` ORG 200H\n DJNZ 40H,$+3+(${distance})`;
    expect([-128, 127].map((distance) => bytesOf(jumpBy(distance))[2])).toEqual([0x80, 0x7f]);
    expect([-129, 128].flatMap((distance) => messagesOf(jumpBy(distance)))).toEqual([
      expect.stringMatching(/DJNZ.*182H/),
      expect.stringMatching(/DJNZ.*283H/),
    ]);
  });

  test('refuses an address outside the space', () => {
    expect(messagesOf(' MOV 91H,#1')).toEqual([expect.stringMatching(/091H.*direct/)]);
  });

  test('comes back from the disassembler, which leaves other addresses as data', () => {
    const textOf = (source) =>
      disassemble(assemble(source, target).image, target, [0xfa]).map((part) =>
        part.form ? placedText(part, target) : part.bytes,
      );
    expect(textOf(SOURCE)).toEqual([
      'MOV 40H,#03H',
      'MOVE 90H,40H',
      'MOV 0E0H,#07H',
      'DJNZ 40H,0FDH',
      'SJMP 106H',
    ]);
    expect(textOf(' ORG 0FAH\n DB 38H,0F3H')).toEqual([[0x38, 0xf3]]);
  });

  test('runs, with RAM, a port and the accumulator in one space', () => {
    const chip = powerUp({ image: assemble(` JMP 0FAH${SOURCE}`, target).image, target });
    expect(chip.runTo(100)).toBe(true);
    expect(chip.writes.map(([port, value]) => `${port}=${value}`)).toEqual([
      'P1=3',
      'P1=2',
      'P1=1',
    ]);
    expect([chip.ram[0x40], chip.get('A'), chip.get('PC')]).toEqual([0, 7, 0x106]);
  });
});

/** A loop with a call, and then so many bytes of filling. */
const loop = ({ filling = 20, origin = 0xf0, address = 40 }) => `PROGRAM P;
  VAR I[${address}]: INTEGER;
  PROCEDURE Q; BEGIN PORT1 := 5; PORT1 := 6; PORT1 := 7 END;
  (*$O${origin}*) BEGIN
    FOR I := 2 DOWNTO 1 DO BEGIN Q; Q; ${'PORT2 := PORT2 OR 1;'.repeat(filling / 2)} END
  END.`;

describeLevels('compiled code', (level) => {
  /** The instructions of the loop, once it has run rightly, and the page rules that it needed. */
  function compiled(shape) {
    const compilation = build(loop(shape), { ...level, target });
    const chip = powerUp(compilation);
    expect(chip.runTo(2000)).toBe(true);
    expect(chip.writes.flatMap(([port, value]) => (port === 'P1' ? value : [])).join('')).toBe(
      '567'.repeat(4),
    );
    const { placements, fired } = compilation.layout;
    const families = placements.flatMap(({ content }) => content.form?.family ?? []);
    const mended = [...fired.keys()].filter(({ file }) => file === 'own/pages.isa');
    return { families, mendedLines: mended.map(({ line }) => line) };
  }

  test('uses the rows, and jumps relatively across a page', () => {
    expect(compiled({})).toEqual({
      families: expect.arrayContaining(['MOV {d},#{k}', 'DJNZ {d},{t}']),
      mendedLines: [],
    });
  });

  test('does without them for an address outside the space', () => {
    expect(compiled({ address: 0x90 }).families).not.toContain('DJNZ {d},{t}');
  });

  test('takes the page rule where the jump is too long', () => {
    expect(compiled({ filling: 130 }).mendedLines).toContain(3);
  });

  test('takes it between banks too, since a relative jump selects none', () => {
    expect(compiled({ origin: 0x7f0 }).mendedLines).toContain(3);
  });
});

test('the verifier proves the added rules', () => {
  const claims = claimsOf(tables).filter(({ place }) => place.file.startsWith('own/'));
  expect(claims).toHaveLength(8);
  for (const claim of claims) {
    const { cases, counterexample, untried } = claim.judge(LIMITS.quick);
    expect([claim.text, counterexample ?? untried, cases > 0]).toEqual([
      claim.text,
      undefined,
      true,
    ]);
  }
});

test('they pass the fuzzer', () => {
  const campaign = { seed: 1, oracles: ['plain', 'optimised', 'assembly'] };
  const { failures, programs } = runPrograms([0, 1, 2, 3, 4], campaign, { target });
  expect(failures.map(({ failure }) => failure.summary)).toEqual([]);
  expect(programs).toBe(5);
});
