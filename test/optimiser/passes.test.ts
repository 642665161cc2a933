import fc from 'fast-check';
import { requestFrom } from '../../src/compiler/request.js';
import { PASSES } from '../../src/optimiser/passes.js';
import { attempt } from '../support/programs.js';
import { ADDRESSES, repetitiveProgram } from './repetitive.js';
import { behaviour, both, codeOf, optimised } from './support.js';

const VARIABLES = `VAR X[2], Y[3], I[4], M[40], N[41], O[50]: INTEGER; V[56]: ARRAY[0..4] OF INTEGER;
  T[0,ROM]: ARRAY[0..1] OF INTEGER; VALUE T = (5, 6);`;
const program = (body, procedures = '') =>
  `PROGRAM P; LABEL 1; ${VARIABLES} ${procedures} BEGIN ${body}; 1: END.`;
const WORLD = { reads: { BUS: [2, 200, 0, 9, 1], T0: [1, 0, 0, 1, 0] } };
const CALLED_TWICE = 'Q; PORT2 := 9; Q; PORT2 := 8';

/** For each pass, a program that needs it and the code that it leads to. */
const CASES = {
  simplify: [program('IF BUS AND 8 = 0 THEN PORT1 := T[1]'), 'JB3 halt; MOV A,#6'],
  'dead-carries': [
    program('REPEAT PORT1 := BUS SHR 4 UNTIL NOT T0'),
    'INS A,BUS; SWAP A; ANL A,#15; OUTL',
  ],
  'loop-reversal': [
    program('FOR I := 5 TO 9 DO PORT1 := BUS'),
    'MOV R4,#5; INS A,BUS; OUTL P1,A; DJNZ R4',
  ],
  'branch-inversion': [program('IF BUS BIT 1 THEN PORT1 := 5 ELSE PORT2 := 9'), 'INS A,BUS; JB1'],
  'switch-lowering': [program('CASE BUS OF 2: PORT1 := 5; 9: PORT2 := 9 END'), /^(?!.*JMPP)/],
  'induction-variables': [
    program('FOR I := 0 TO 4 DO V[I] := BUS'),
    'MOV R0,#56; INS A,BUS; MOV @R0,A; INC R0; DJNZ R4',
  ],
  unreachable: [program('GOTO 1; PORT1 := 77', 'PROCEDURE Q; BEGIN PORT1 := 78 END;'), /^JMP \w+$/],
  prologue: [program('PORT1 := BUS'), /^INS A,BUS/],
  inline: [program('Q; PORT2 := BUS', 'PROCEDURE Q; BEGIN PORT1 := BUS END;'), 'OUTL P1,A; INS'],
  'pointer-assignment': [
    program('INCREMENT(M, O); PORT1 := BUS; INCREMENT(M, O)'),
    /INC @R0; INC @R1|INC @R1; INC @R0/,
  ],
  'value-propagation': [
    program(`M := 7; ${CALLED_TWICE}; N := 9`, 'PROCEDURE Q; BEGIN PORT1 := BUS XOR 3 OR 8 END;'),
    'INC R0',
  ],
  'dead-code': [
    program(
      'Q; IF T0 THEN PORT1 := BUS; X := BUS',
      'PROCEDURE Q; VAR L[,ROM]: ARRAY[0..1] OF INTEGER; VALUE L = (1, 2); BEGIN X := L[Y] END;',
    ),
    /^JNT0/,
  ],
  peephole: [program('X := BUS; REPEAT PORT1 := 5; DECREMENT(X) UNTIL X = 0'), 'DJNZ R2'],
  combine: [program('PORT1 := BUS + 1'), 'INS A,BUS; INC A; OUTL'],
  'branch-folding': [
    program(CALLED_TWICE, 'PROCEDURE Q; BEGIN IF T0 THEN PORT1 := 5 ELSE X := 9 END;'),
    'OUTL P1,A; RET',
  ],
  'constant-hoisting': [program('X := 9; Y := 9; I := 9'), 'MOV A,#9; MOV R2,A; MOV R3,A'],
  'code-hoisting': [program('IF T0 THEN X := 5 ELSE X := 9'), /^MOV R2,#9; JNT0/],
  'tail-merging': [
    program('IF T0 THEN PORT1 := BUS + 9 ELSE PORT1 := PORT2 + 9'),
    'IN A,P2; ADD A,#9',
  ],
  'block-placement': [
    program(CALLED_TWICE, 'PROCEDURE Q; BEGIN WHILE T0 DO PORT1 := BUS END;'),
    'OUTL P1,A; JT0',
  ],
  'jump-threading': [
    program(
      'X := 1; REPEAT CASE X OF 0: PORT1 := 5; 1: PORT2 := 9 END; X := BUS AND 1 UNTIL NOT T0',
    ),
    /^MOV A,#9|^MOV R2,#1; MOV A,#9/,
  ],
  outline: [
    program('PORT1 := BUS AND 15 OR 64;'.repeat(4) + 'DELAY(1); DELAY(1)'),
    'CALL shared; CALL shared',
  ],
  'outline-delays': [program('DELAY(3); PORT1 := 1; DELAY(9)'), 'MOV R0,#3; CALL wait'],
  'page-packing': [program('PORT1 := BUS'), 'OUTL P1,A'],
};

test('every pass has a case', () => {
  expect(Object.keys(CASES).sort()).toEqual(PASSES.map(({ name }) => name).sort());
});

/** The names of release 0.1.0, each with the pass that does that work. */
const RELEASED = {
  algebra: 'simplify',
  carries: 'dead-carries',
  loops: 'loop-reversal',
  arms: 'branch-inversion',
  switches: 'switch-lowering',
  walks: 'induction-variables',
  unreachable: 'unreachable',
  prologue: 'prologue',
  inline: 'inline',
  pointers: 'pointer-assignment',
  values: 'value-propagation',
  dead: 'dead-code',
  rewrites: 'peephole',
  combine: 'combine',
  jumps: 'branch-folding',
  constants: 'constant-hoisting',
  hoist: 'code-hoisting',
  tails: 'tail-merging',
  blocks: 'block-placement',
  thread: 'jump-threading',
  outline: 'outline',
  waits: 'outline-delays',
  pack: 'page-packing',
};

test.each(Object.entries(RELEASED))('the released name %s leaves out %s', (released, name) => {
  const [source] = CASES[name];
  const { optimiser } = requestFrom({ skipPasses: [released] });
  const ran = new Set();
  optimised(source, { optimiser: { ...optimiser, observe: (pass) => ran.add(pass) } });
  expect(Object.keys(CASES).filter((pass) => !ran.has(pass))).toEqual([name]);
});

test.each(Object.entries(CASES))('%s saves bytes, and can be left out', (name, [source, code]) => {
  const [plain, small] = both(source);
  const without = optimised(source, { optimiser: { skip: [name] } });
  expect(codeOf(small)).toMatch(code);
  expect(small.image.size).toBeLessThan(without.image.size);
  for (const one of [small, without])
    expect(behaviour(one, WORLD)).toEqual(behaviour(plain, WORLD));
});

test('a tiny procedure is not copied together with the body of its callee', () => {
  const procedures =
    'PROCEDURE Q; BEGIN PORT1 := 0; IF T0 THEN X := 1 END; PROCEDURE R; BEGIN Q END;';
  expect(behaviour(optimised(program('R; R', procedures))).writes).toEqual(['P1=0', 'P1=0']);
});

test('a hot loop is not slowed by calls', () => {
  const looping = (body) => program(`REPEAT ${'PORT1 := BUS ROTL 4;'.repeat(6)} ${body} UNTIL T0`);
  expect(codeOf(optimised(looping('')))).not.toContain('CALL');
  expect(codeOf(optimised(looping('DELAY(1); DELAY(2)')))).toContain('CALL shared');
});

test('loops are packed into pages, so that no jump needs mending', () => {
  const loop = (name, step) => {
    const body = Array.from({ length: 50 }, (_, index) => `PORT1 := ${(index * step + 3) % 256};`);
    return `PROCEDURE ${name}; BEGIN REPEAT ${body.join('')} UNTIL T0 END;`;
  };
  const source = program(
    'A; B; C; PORT2 := 1; C; B; A',
    loop('A', 5) + loop('B', 7) + loop('C', 11),
  );
  const [plain, small] = both(source);
  expect([plain, small].map(({ layout }) => layout.fired.size > 0)).toEqual([true, false]);
  expect(behaviour(small)).toEqual(behaviour(plain));
});

test('a program that is too large without -O can fit with it', () => {
  const source = program('M := 0; N := 0; PORT1 := BUS;'.repeat(120));
  expect(attempt(source).image).toBeUndefined();
  expect(behaviour(optimised(source)).writes).toHaveLength(120);
});

test('all code keeps a place in the source', () => {
  const [source] = CASES.outline;
  for (const { content } of optimised(source).layout.placements) {
    expect(content.site.span.end).toBeLessThanOrEqual(source.length);
  }
});

test('programs full of repeats and known values behave as without -O', () => {
  const { target } = requestFrom({ chip: '8049' });
  const skipped = fc.subarray(
    PASSES.map(({ name }) => name),
    { maxLength: 2 },
  );
  const property = fc.property(repetitiveProgram, skipped, (source, skip) => {
    const [plain, small] = both(source, { target, optimiser: { skip, checksEachPass: true } });
    expect(behaviour(small, WORLD, ADDRESSES)).toEqual(behaviour(plain, WORLD, ADDRESSES));
    expect(small.image.size).toBeLessThan(plain.image.size);
  });
  fc.assert(property, { numRuns: 12 });
});

test('a branch is decided also in code that two entries lead to', () => {
  const source = program('(*$O64*) X := BUS; Y := 3; IF Y = 4 THEN PORT1 := 77');
  expect(codeOf(optimised(source))).not.toMatch('#77');
});
