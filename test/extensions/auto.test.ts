import { program, using } from '../support/extensions.js';

const { build, writes, problems } = using('auto');

function addresses(declarations, statements) {
  const { variables } = build(program(declarations, statements)).ir;
  return Object.fromEntries(variables.map(({ name, address }) => [name, address]));
}

const procedure = (name, body = '') =>
  `PROCEDURE ${name}; VAR V${name.slice(0, 5)}: INTEGER; BEGIN V${name.slice(0, 5)} := 1; ${body} END;`;

test('procedures that never run at one time share, and a caller keeps clear of what it reaches', () => {
  const { G, VA, VB, VC, VD } = addresses(
    `VAR G: INTEGER; ${procedure('A')} ${procedure('B', 'A')} ${procedure('C', 'B')} ${procedure('D')}`,
    'C; D',
  );
  expect(new Set([G, VA, VB, VC]).size).toBe(4);
  expect(VD).toBe(VA);
});

test('a handler, and what it calls, shares with nothing that it can interrupt', () => {
  const { VA, VB, VTIMER, VEXTER } = addresses(
    `${procedure('A')} ${procedure('B')} ${procedure('TIMER_INT', 'B')} ${procedure('EXTERN_INT')}`,
    'A',
  );
  expect(new Set([VA, VB, VTIMER]).size).toBe(3);
  expect(VEXTER).toBe(VB);
});

test("a procedure's variable lasts while a handler nested in it uses it", () => {
  const { KEPT, VB } = addresses(
    `PROCEDURE A; VAR KEPT: INTEGER; PROCEDURE TIMER_INT; BEGIN PORT1 := KEPT END; BEGIN KEPT := 1 END;
     ${procedure('B')}`,
    'A; B',
  );
  expect(KEPT).not.toBe(VB);
});

test('a variable lasts through a GOTO out of its procedure and back in', () => {
  const source = program(
    `LABEL 1, 2, 3; PROCEDURE A; VAR V: INTEGER; BEGIN V := 7; GOTO 1; 2: PORT1 := V END; ${procedure('B')}`,
    'A; GOTO 3; 1: B; GOTO 2; 3:',
  );
  expect(writes(source)).toEqual([7]);
});

test('the most used scalars get the registers, and nothing meets the stack or a placed variable', () => {
  expect(
    addresses(
      'VAR R[3]: ARRAY[0..4] OF INTEGER; M[25]: INTEGER; T: ARRAY[1..3] OF CHAR; RARE, OFTEN: INTEGER;',
      'OFTEN := 1; RARE := OFTEN',
    ),
  ).toEqual({ R: 3, M: 25, OFTEN: 2, RARE: 24, T: 26 });
});

test.each(['SELECT(REG_BANK1)', 'PSW := 16', 'INLINE(16_D5)'])(
  'both register banks are left alone in a program with %s',
  (statement) => expect(addresses('VAR V: INTEGER;', statement)).toEqual({ V: 32 }),
);

test('external RAM is placed too, and a local ROM table is left to layout', () => {
  expect(
    addresses(
      `VAR F[0,XRAM]: INTEGER; X[,XRAM]: ARRAY[1..200] OF INTEGER;
       PROCEDURE A; VAR T[,ROM]: INTEGER; VALUE T = 1; BEGIN END;`,
      'A',
    ),
  ).toEqual({ F: 0, X: 1, T: undefined });
});

test('more variables than RAM has bytes fit by sharing', () => {
  const names = ['A', 'B', 'C'];
  const declarations = names.map(
    (name, index) => `PROCEDURE ${name}; VAR I: INTEGER; T: ARRAY[1..40] OF INTEGER;
      BEGIN FOR I := 1 TO 40 DO T[I] := I + ${index}; PORT1 := T[1] + T[40] END;`,
  );
  expect(writes(program(declarations.join(''), names.join(';')))).toEqual([41, 43, 45]);
});

test('what does not fit is refused, until option D gives more RAM', () => {
  const source = program('VAR T: ARRAY[0..40] OF INTEGER;', '');
  expect(problems(source)).toEqual([['NO ROOM IN RAM FOR T', 'T']]);
  expect(problems(`(*$D2*) ${source}`)).toEqual([]);
});
