// DO count TIMES statement

const never = {
  code: 'W901',
  text: 'STATEMENT IS DONE 0 TIMES',
  help: 'Give a count from 1 to 255, or take the statement out.',
};

export default {
  format: 1,
  name: 'times',
  define: (kit) => ({
    reserved: ['TIMES'],
    grammar: `
      Times <: Pascal48 {
        Plain_stmt += Times_stmt
        Times_stmt = do_ Expression times_ Statement
      }`,
    actions: {
      Times_stmt: (_do, count, _times, body) => ({ kind: 'times', count, body }),
    },

    forward: {
      times({ count, body }) {
        const left = kit.temporary();
        return kit.statement`
          ${left} := ${count};
          FOR ${left} := ${left} DOWNTO 1 DO ${body}`;
      },
    },

    messages: [never],
    checks: {
      times: ({ count }) => (kit.valueOf(count) === 0 ? [kit.problem(never, count)] : []),
    },

    arbitrary: ({ fc, fail }) =>
      fc.nat(20).map((count) => ({
        variables: [{ name: 'PASSES', type: 'INTEGER', bytes: 1 }],
        statement: `BEGIN
          PASSES := 0; DO ${count} TIMES INCREMENT(PASSES);
          IF PASSES <> ${count} THEN ${fail}
        END`,
      })),
  }),
};
