// What -O must keep, clause by clause. Most programs here invite the very change that is forbidden,
// and a twin without the hazard shows that the optimiser would make it.
import { requestFrom } from '../../src/compiler/request.js';
import { attempt, powerUp } from '../support/programs.js';
import {
  behaviour,
  both,
  codeOf,
  deepestStack,
  optimised,
  outcomesOfInterrupt,
  trace,
} from './support.js';

const program = (declarations, body) => `PROGRAM P; ${declarations} BEGIN ${body} END.`;
const count = (compilation, text) => codeOf(compilation).split(text).length - 1;

function expectSame(source, world = {}, addresses = []) {
  const [plain, small] = both(source);
  expect(behaviour(small, world, addresses)).toEqual(behaviour(plain, world, addresses));
  return small;
}

function expectSameUnderInterrupt(source, world) {
  const [plain, small] = both(source).map((one) => outcomesOfInterrupt(one, world));
  expect(plain).toEqual(expect.arrayContaining(small));
  return small;
}

/** A handler that runs once. */
const handler = (body, declarations = '') =>
  `PROCEDURE EXTERN_INT; ${declarations} BEGIN DISABLE(EXTERN_INT); ${body} END;`;
const saving = (body) =>
  handler(`S := ACCUMULATOR; ${body}; ACCUMULATOR := S`, 'VAR S[7]: INTEGER;');

describe('accesses and variables', () => {
  test('a device is read and written as often as the source says, used or not', () => {
    const small = optimised(
      program(
        'VAR X[2]: INTEGER; Z[9,XRAM]: INTEGER;',
        `X := BUS; X := BUS; X := TIMER; X := Z; Z := 1; Z := 1; PORT1 := 5; PORT1 := 5;
         IF T0 THEN; IF TIMER_FLAG THEN; X := 0`,
      ),
    );
    const accesses = ['INS', 'MOV A,T', 'MOVX A', 'MOVX @', 'OUTL P1', 'T0', 'JTF'];
    expect(accesses.map((text) => count(small, text))).toEqual([2, 1, 1, 2, 2, 1, 1]);
  });

  test('the flags of a chip that has a master are such devices', () => {
    const { target } = requestFrom({ chip: '8041A' });
    const source = program(
      '',
      'FLAG1 := FALSE; FLAG0 := TRUE; IF FLAG1 THEN PORT1 := 77; FLAG0 := FALSE',
    );
    expect(codeOf(optimised(source, { target }))).toMatch(/CPL F0.*JF1.*#77/);
    expect(codeOf(optimised(source))).not.toMatch(/CPL F0|#77/);
  });

  test('every variable has its value at the end, and only an overwritten store goes', () => {
    const source = program(
      'VAR X[2], Y[3], M[40]: INTEGER;',
      'X := 77; X := 5; Y := X + 1; M := Y',
    );
    const small = optimised(source);
    expect(behaviour(small, {}, [2, 3, 40]).variables).toEqual([5, 6, 6]);
    expect(codeOf(small)).not.toContain('77');
  });

  test('a register keeps its value while the other bank is selected', () => {
    const body = 'X := 7; SELECT(REG_BANK1); X := 9; SELECT(REG_BANK0); PORT1 := X; X := 0';
    expect(behaviour(optimised(program('VAR X[2]: INTEGER;', body)), {}, [26])).toMatchObject({
      writes: ['P1=7'],
      variables: [9],
    });
  });

  test('an array over the registers is the registers', () => {
    const source = program(
      'VAR X[2], I[5]: INTEGER; V[2]: ARRAY[0..1] OF INTEGER;',
      'I := BUS; X := 7; PORT1 := V[I]; X := 80; V[I] := 9; IF X = 9 THEN PORT1 := 9',
    );
    expect(behaviour(optimised(source), { reads: { BUS: [0] } }).writes).toEqual(['P1=7', 'P1=9']);
  });

  test('a control variable keeps its value after a jump out of its loop', () => {
    const body = 'FOR I := 10 TO 20 DO IF T0 THEN GOTO 1; I := 0; 1: PORT1 := I';
    const small = optimised(program('LABEL 1; VAR I[2]: INTEGER;', body));
    expect(behaviour(small, { reads: { T0: [0, 0, 1] } }).writes).toEqual(['P1=12']);
  });

  test('INLINE sees every variable, and may change it', () => {
    // MOV A,R2; OUTL P1,A, and then INC R2
    const body = 'X := 3; INLINE(16_FA, 16_39); X := 7; INLINE(16_1A); PORT1 := X; X := 0';
    expect(behaviour(optimised(program('VAR X[2]: INTEGER;', body))).writes).toEqual([
      'P1=3',
      'P1=8',
    ]);
  });

  test.each([
    ['sees every variable', 'X := 3; E; X := 0', ['P1=3']],
    ['may change it', 'X := 7; E; IF X = 8 THEN PORT2 := 1', ['P1=7', 'P2=1']],
  ])('an EXTERNAL procedure %s', (_, body, writes) => {
    const small = optimised(program('VAR X[2]: INTEGER; PROCEDURE E; EXTERNAL[4];', body));
    const { address } = small.layout.placements.find(({ content }) => content.kind === 'reserved');
    // MOV A,R2; OUTL P1,A; INC R2; RET
    const linked = [0xfa, 0x39, 0x1a, 0x83].map((byte, index) => [address + index, byte]);
    const image = new Map([...small.image, ...linked]);
    expect(behaviour({ ...small, image }).writes).toEqual(writes);
  });
});

describe('variables that a handler shares', () => {
  test.each(['X[2]', 'X[40]'])('%s is read each time', (variable) => {
    const body = 'X := 0; ENABLE(EXTERN_INT); WHILE X = 0 DO; PORT1 := X';
    const source = program(`VAR ${variable}: INTEGER; ${saving('X := 5')}`, body);
    expect(expectSameUnderInterrupt(source)).toContain('P1=5');
  });

  test.each(['X[2]', 'X[40]'])('%s is stored each time', (variable) => {
    const body = 'X := 1; ENABLE(EXTERN_INT); X := 2; X := 3; X := 4';
    const source = program(`VAR ${variable}: INTEGER; ${saving('PORT1 := X')}`, body);
    expect(expectSameUnderInterrupt(source)).toEqual(
      expect.arrayContaining(['P1=2', 'P1=3', 'P1=4']),
    );
  });

  test('the accesses of the handler stay too', () => {
    const declarations = `VAR X[2]: INTEGER; ${saving('X := 77; X := 5')}`;
    expect(codeOf(optimised(program(declarations, 'ENABLE(EXTERN_INT); PORT1 := X')))).toContain(
      '#77',
    );
    expect(codeOf(optimised(program(declarations, 'ENABLE(EXTERN_INT)')))).not.toContain('#77');
  });

  test('a flag is such a variable', () => {
    const body = 'FLAG1 := FALSE; ENABLE(EXTERN_INT); REPEAT UNTIL FLAG1; PORT1 := 1';
    expect(expectSameUnderInterrupt(program(handler('FLAG1 := TRUE'), body))).toContain('P1=1');
  });

  test('one that is used only between interrupts still changes during them', () => {
    const body = 'X := 1; ENABLE(EXTERN_INT); PORT2 := 0; DISABLE(EXTERN_INT); PORT1 := X; X := 0';
    const source = program(`VAR X[2]: INTEGER; ${saving('INCREMENT(X)')}`, body);
    expect(expectSameUnderInterrupt(source)).toEqual(['P2=0 P1=1', 'P2=0 P1=2']);
  });

  test('an interrupt that a handler enables counts as enabled', () => {
    const timer = 'PROCEDURE TIMER_INT; BEGIN X := 5 END;';
    const body = 'ENABLE(EXTERN_INT); DISABLE(EXTERN_INT); X := 77; X := 0';
    const source = (statement) =>
      program(`VAR X[2]: INTEGER; ${timer} ${handler(statement)}`, body);
    expect(codeOf(optimised(source('ENABLE(TIMER_INT)')))).toContain('#77');
    expect(codeOf(optimised(source('')))).not.toContain('#77');
  });

  test('a handler sees the accumulator and the carry that the program has set', () => {
    const looks = handler('PORT1 := ACCUMULATOR; IF CARRY THEN PORT2 := PORT2 AND 1');
    const body = 'CARRY := TRUE; ACCUMULATOR := 9; ENABLE(EXTERN_INT)';
    expect(expectSameUnderInterrupt(program(looks, body))).toContain('P1=9 P2=1');
  });
});

describe('registers under interrupts', () => {
  const registers = 'VAR X[2], Y[3], Z[4], M[40], N[41], O[50]: INTEGER;';

  test('no new value is kept in an accumulator that a handler spoils', () => {
    const body =
      'ENABLE(EXTERN_INT); X := 9; Y := 9; Z := 9; DISABLE(EXTERN_INT); PORT1 := X OR Y OR Z';
    const source = program(`${registers} ${handler('PORT2 := 255')}`, body);
    expect(expectSameUnderInterrupt(source)).toEqual(['P1=9', 'P2=255 P1=9']);
    expect(
      codeOf(
        optimised(program(`${registers} ${saving('PORT2 := 255')}`, body.replace(/PORT1.*/, ''))),
      ),
    ).toContain('MOV R3,A');
  });

  test('nor in a pointer that it spoils', () => {
    const body = 'ENABLE(EXTERN_INT); M := 1; N := 2';
    const loads = (statement) =>
      count(optimised(program(`${registers} ${handler(statement)}`, body)), /MOV R.,#4/);
    expect(loads('O := 1')).toBe(2);
    expect(loads('SELECT(REG_BANK1); O := 1')).toBe(1);
  });

  test('a state variable shows where the interrupt is disabled', () => {
    const source = (next) =>
      program(
        `${registers} ${handler('O := 1')}`,
        `X := 0; WHILE TRUE DO CASE X OF
           0: BEGIN INCREMENT(M, N); X := 1 END;
           1: BEGIN ENABLE(EXTERN_INT); X := ${next} END;
           2: BEGIN DISABLE(EXTERN_INT); X := 0 END END`,
      );
    expect(codeOf(optimised(source(2)))).toContain('INC R0');
    expect(codeOf(optimised(source(0)))).not.toContain('INC R0');
  });

  test.each([
    ['A', 'X := 9; Y := 9; Z := 9', /\bA\b/],
    ['R1', 'M := 1; O := 2; M := 3; O := 4; M := 5', /R1/],
  ])('a handler leaves %s alone as it does without -O', (_, statements, register) => {
    expect(
      codeOf(optimised(program(`${registers} ${handler(statements)}`, 'ENABLE(EXTERN_INT)'))),
    ).not.toMatch(register);
    expect(codeOf(optimised(program(registers, statements)))).toMatch(register);
  });
});

describe('the stack', () => {
  const REPEATED = 'PORT1 := BUS AND 15 OR 64; WHILE NOT T1 DO; PORT2 := BUS XOR 9;'.repeat(4);
  /** Procedures that call one another to this depth, and that no pass can fold together. */
  const chain = (depth) =>
    Array.from({ length: depth }, (_, level) => {
      const inner =
        level > 0 ? `IF T0 THEN Q${level - 1}; IF INT AND NOT T1 THEN Q${level - 1};` : REPEATED;
      return `PROCEDURE Q${level}; BEGIN ${inner} PORT1 := ${level + 100} END;`;
    }).join('\n');
  const calling = (depth, more = '', first = '') =>
    program(
      chain(depth) + more,
      `${first} Q${depth - 1}; DELAY(1); WHILE NOT T1 DO; Q${depth - 1}`,
    );

  test('a subroutine takes the last frame, and never a ninth', () => {
    expect(deepestStack(expectSame(calling(7)))).toBe(8);
    expect(deepestStack(expectSame(calling(8)))).toBe(8);
  });

  test('a frame is left for a handler', () => {
    const small = optimised(calling(7, saving('PORT2 := 1'), 'ENABLE(EXTERN_INT);'));
    expect(deepestStack(small)).toBe(7);
  });

  test('also at the return of a subroutine that would let the handler in', () => {
    const opening = 'PORT1 := 1; PORT2 := 22; PORT1 := 33; PORT2 := 9; ENABLE(EXTERN_INT)';
    const windows = ['PORT1 := BUS', 'FLAG1 := TRUE', 'DELAY(200)']
      .map((inside) => `${opening}; ${inside}; DISABLE(EXTERN_INT); WHILE NOT T1 DO;`)
      .join('');
    const source = calling(7, saving('PORT2 := 1')).replace(REPEATED, windows);
    const [plain, small] = both(source);
    expect([plain.stack.frames, small.stack.frames]).toEqual([8, 8]);
    expect(small.image.size).toBeLessThan(plain.image.size);
  });

  test('a shared DELAY needs a frame too', () => {
    const source = calling(8).replace(REPEATED, 'DELAY(1); DELAY(2); DELAY(3);');
    expect(deepestStack(expectSame(source))).toBe(8);
  });

  const framesOf = (compilation) => {
    const frames = [];
    trace(
      compilation,
      (chip) => void (frames.at(-1) !== chip.get('SP') && frames.push(chip.get('SP'))),
    );
    return frames;
  };
  const withFrames = (declarations, statement, inner = '') =>
    program(
      `LABEL 1; VAR X[2] ${declarations}: INTEGER;
       PROCEDURE A; BEGIN ${REPEATED} ${inner} END; PROCEDURE B; BEGIN PORT1 := 1; A END;`,
      `X := 0; ${statement}; B; 1:`,
    );

  test.each([
    ['reads PSW', withFrames('', 'PORT1 := PSW')],
    ['sets PSW', withFrames('', 'PSW := 0')],
    ['has a variable on the stack', withFrames(', V[20]', 'V := 1')],
    ['recurses', withFrames('', '', 'INCREMENT(X); IF X < 3 THEN A')],
    ['jumps between procedures', withFrames('', '', 'IF X = 0 THEN GOTO 1')],
  ])('a program that %s keeps its frames exactly', (_, source) => {
    const [plain, small] = both(source);
    expect(framesOf(small)).toEqual(framesOf(plain));
    expect(small.image.size).toBeLessThan(plain.image.size);
  });

  test('any other need not', () => {
    const [plain, small] = both(withFrames('', ''));
    expect(framesOf(small)).not.toEqual(framesOf(plain));
  });
});

describe('places', () => {
  const addressOf = ({ layout }, isWanted) =>
    layout.placements.find(({ content }) => isWanted(content)).address;
  const loadOf = (value) => (content) => content.operands?.[0]?.value === value;

  test('origins hold, for a procedure with one caller and for one with none', () => {
    const source = program(
      '(*$O100*) PROCEDURE A; BEGIN PORT1 := 71 END; (*$O200*) PROCEDURE B; BEGIN PORT1 := 72 END;',
      'A; (*$O300*) PORT1 := 73; (*$O+*) PORT1 := 74',
    );
    const small = expectSame(source);
    expect([71, 72, 73, 74].map((value) => addressOf(small, loadOf(value)))).toEqual([
      100, 200, 300, 512,
    ]);
  });

  test('a ROM variable stays at its address, read or not', () => {
    const source = program(
      `VAR G[10,ROM]: INTEGER; VALUE G = 71;
       PROCEDURE A; VAR L[90,ROM]: INTEGER; VALUE L = 72; BEGIN PORT1 := L END;`,
      'A',
    );
    const { image } = expectSame(source);
    expect([image.get(0x300 + 10), image.get(90)]).toEqual([71, 72]);
  });

  test('an EXTERNAL procedure lies where it does without -O', () => {
    const source = program(
      'PROCEDURE UNUSED; BEGIN PORT1 := 1 END; PROCEDURE E; EXTERNAL[8];',
      'E',
    );
    const [plain, small] = both(source);
    const isReserved = ({ kind }) => kind === 'reserved';
    expect(addressOf(small, isReserved)).toBe(addressOf(plain, isReserved));
    expect(small.image.size).toBeLessThan(plain.image.size);
  });

  test('the address of a label leads to its statement, which relies on nothing before it', () => {
    const body = `PORT1 := ADDR_PAGE 1; PORT1 := ADDR_WORD 1; PORT1 := ADDR_PAGE 2; PORT1 := ADDR_WORD 2;
      PORT2 := 71; 1: PORT2 := 71; GOTO 3; 2: PORT2 := 72; 3:`;
    const small = optimised(program('LABEL 1, 2, 3;', body));
    const chip = powerUp(small);
    chip.runTo(1000);
    const [page1, word1, page2, word2] = chip.writes.map(([, value]) => value);
    const written = [page1 * 256 + word1, page2 * 256 + word2].map((address) => {
      const fresh = powerUp(small);
      fresh.set('PC', address);
      fresh.runTo(1000);
      return fresh.writes.map(([, value]) => value);
    });
    expect(written).toEqual([[71], [72]]);
  });

  test('a jump that INLINE spells still arrives', () => {
    const filler = `PROCEDURE UNUSED; BEGIN ${'PORT1 := 1;'.repeat(90)} END;`;
    // JMP into page 1
    const body = 'INLINE(16_24, ADDR_WORD 1); PORT1 := 1; 1: PORT1 := 2';
    expect(behaviour(optimised(program(`LABEL 1; ${filler}`, body))).writes).toEqual(['P1=2']);
  });

  test.each([
    'IF BUS BIT 1 THEN BEGIN # END ELSE BEGIN PORT1 := 3; 2: PORT1 := ADDR_WORD 2 END',
    'CASE BUS AND 3 OF 0: BEGIN # END; 1: PORT1 := 3; 3: 2: PORT1 := ADDR_WORD 2 END',
  ])('code that must keep its addresses is still optimised: %s', (shape) => {
    const filler = `PROCEDURE UNUSED; BEGIN ${'PORT1 := 1;'.repeat(90)} END;`;
    const jump = 'INLINE(16_24, ADDR_WORD 1); PORT1 := 1; 1: PORT1 := 2';
    const [plain, small] = both(program(`LABEL 1, 2; ${filler}`, shape.replace('#', jump)));
    expect(small.problems).toEqual(plain.problems);
    expect(small.image.size).toBeLessThan(plain.image.size);
  });

  test('a vector stays if its interrupt can be enabled, with a handler or without', () => {
    const pcAfterInterrupt = (body) => {
      const chip = powerUp(optimised(program('', body)), { reads: { INT: [0] } });
      chip.runTo(100);
      return chip.get('PC');
    };
    expect(pcAfterInterrupt('ENABLE(EXTERN_INT); PORT1 := 1; PORT1 := 7')).toBe(3);
    expect(pcAfterInterrupt('INLINE(5); PORT1 := 1; PORT1 := 7')).toBe(3);
    expect(optimised(program('', 'PORT1 := 1')).image.size).toBe(5);
  });
});

test('under B-, what compiles without -O compiles with it, wherever the page ends', () => {
  const loop = 'FOR I := 3 DOWNTO 1 DO PORT2 := BUS;';
  for (let filling = 76; filling < 90; filling++) {
    const stores = Array.from({ length: filling }, (_, index) => `PORT1 := ${(index * 7) % 250};`);
    const source = `(*$B-*) ${program('VAR I[2]: INTEGER;', stores.join('') + loop)}`;
    const plain = attempt(source).image;
    if (plain) expect(optimised(source).image.size).toBeLessThanOrEqual(plain.size);
  }
});
