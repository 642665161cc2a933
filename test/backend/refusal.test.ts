import { attempt } from '../support/programs.js';

const refusals = (opening, statement) =>
  attempt(`PROGRAM P; VAR I[2], M[40]: INTEGER; V[48]: ARRAY[0..3] OF INTEGER;
    PROCEDURE TIMER_INT; BEGIN I := 1; M := 1 END;
    BEGIN ${opening}; ${statement} END.`)
    .problems.filter(({ code }) => code === 'E140')
    .map(({ notes = [] }) => notes.map(({ text }) => text));

test('a statement that only a handler makes too complicated says so', () => {
  const statement = 'V[I] := V[I] SHR M';
  expect(refusals('', statement)).toEqual([]);
  expect(refusals('ENABLE(TIMER_INT)', statement)).toEqual([[expect.stringMatching('handler')]]);
});

test('one that is too complicated anyway does not blame the handler', () => {
  const statement = 'I := BUS - NOT(BUS - NOT(BUS - NOT(BUS - NOT(BUS - M))))';
  expect(refusals('ENABLE(TIMER_INT)', statement)).toEqual([[]]);
});
