import { readFileSync } from 'node:fs';
import * as tree from '../../../semantics/syntax/builders.js';
import { printProgram } from '../../../semantics/syntax/printer.js';
import { analyse } from '../../../src/compiler/frontEnd.js';
import { targetFrom } from '../../../src/compiler/request.js';
import { draftOf, structureOf } from '../../../src/fuzz/programs/drafts.js';

const target = targetFrom({});

function parse(text, columns = 72) {
  const { unit, problems } = analyse(text, { target, columns });
  expect(problems.filter(({ code }) => code.startsWith('E2') || code === 'W401')).toEqual([]);
  return unit.program;
}

function expectRoundTrip(text) {
  const program = parse(text, Infinity);
  expect(structureOf(parse(printProgram(program)))).toBe(structureOf(program));
}

test('a real program parses to the same tree once printed', () => {
  expectRoundTrip(readFileSync('examples/dice.pas', 'utf8'));
});

test('empty statements, quotes, long lines and rare declarations survive', () => {
  expectRoundTrip(`PROGRAM P; LABEL 1, 2; CONST Q = '''';
    VAR X[2], Y[3]: INTEGER; S[,ROM]: ARRAY [0..9] OF CHAR; B[2]: BOOLEAN[3];
    VALUE S = (2 OF 'A  B', Q, ' ');
    PROCEDURE F; FORWARD; PROCEDURE E; EXTERNAL[3]; PROCEDURE F; BEGIN END;
    BEGIN ; 1: ; IF B THEN ELSE; IF B THEN IF B THEN ELSE 2: ELSE F;
      CASE X OF END; REPEAT UNTIL B; ACCUMULATOR := ${Array(40).fill('NOT(X)').join('\n+ ')}
    END.`);
});

test('shapes tell trees apart', () => {
  const shape = (statement) => structureOf(parse(`PROGRAM P; BEGIN ${statement} END.`));
  expect(shape('PORT1 := NOT 1')).not.toBe(shape('PORT1 := NOT(1)'));
  expect(shape('PORT1 := NOT 1')).toBe(shape(' PORT1:=NOT  1'));
});

test('an ELSE stays with its own IF', () => {
  const inner = tree.ifThen(tree.name('T1'), tree.empty);
  const outer = tree.make('if', {
    condition: tree.name('T0'),
    whenTrue: inner,
    whenFalse: tree.empty,
  });
  const [parsed] = parse(printProgram(draftOf(tree.block({}, [outer])))).body.body.statements;
  expect(parsed.whenFalse).toBeDefined();
});
