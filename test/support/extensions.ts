import { languageFor } from '../../src/compiler/languages.js';
import { attempt, build, execute, valuesWritten } from './programs.js';

export const ALL = ['arithmetic', 'control', 'word', 'auto'];

export const program = (declarations, statements) =>
  `PROGRAM P; ${declarations} BEGIN ${statements} END.`;

/** Compiling and running with these extensions. */
export function using(...extensions) {
  const request = (more = {}) => ({ language: languageFor(extensions), ...more });
  const run = (source, world = {}) =>
    execute(source, { ...world, request: request(world.request) });
  return {
    build: (source, more = {}) => build(source, request(more)),
    run,
    /** What the program writes to its ports, which must be the same with and without -O. */
    writes(source, world = {}) {
      const [plain, optimised] = [false, true].map((optimise) =>
        valuesWritten(run(source, { ...world, request: { optimise } })),
      );
      expect(optimised).toEqual(plain);
      return plain;
    },
    /** Each problem as its message and the text that it marks. */
    problems: (source) =>
      attempt(source, request()).problems.map(({ message, span }) => [
        message,
        source.slice(span.start, span.end),
      ]),
  };
}

export const extension = (name, define) => ({
  format: 1,
  name,
  define: typeof define === 'function' ? define : () => define,
});

/** DO count TIMES statement, which holds a temporary across the user's code. */
export const times = extension('times', ({ statement, temporary }) => ({
  reserved: ['TIMES'],
  grammar: `Times <: Pascal48 {
    Plain_stmt += Times_stmt
    Times_stmt = do_ Expression times_ Statement
  }`,
  actions: { Times_stmt: (_do, count, _times, body) => ({ kind: 'times', count, body }) },
  forward: {
    times({ count, body }) {
      const left = temporary();
      return statement`${left} := ${count}; WHILE ${left} <> 0 DO BEGIN DECREMENT(${left}); ${body} END`;
    },
  },
}));
