// Damages one token of a program. The tokens are found here, not by the code under test.
import fc from 'fast-check';

const TOKEN = /\(\*[^]*?\*\)|'(?:[^'\n]|'')*'|\w+|:=|<=|>=|<>|\.\.|\+\+|--|\S/g;

/** Every reserved word and sign, and one of each other kind of token. */
const SYMBOLS = `AND ARRAY BEGIN CASE CONST DOWNTO DO ELSE END FOR GOTO IF LABEL NOT OF OR PROCEDURE
  PROGRAM REPEAT THEN TO UNTIL VALUE VAR WHILE := : ; , . .. ( ) [ ] = <> < <= > >= + - ++ --
  NAME 7 'A'`.split(/\s+/);

/** Damaged copies of the sources, each with the line of its damage. */
export function damaged(sources) {
  const programs = sources.map((source) => ({
    source,
    tokens: [...source.matchAll(TOKEN)].filter(([text]) => !text.startsWith('(*')),
  }));
  return fc.constantFrom(...programs).chain(({ source, tokens }) =>
    fc
      .record({
        token: fc.constantFrom(...tokens),
        how: fc.constantFrom('delete', 'insert', 'replace'),
        symbol: fc.constantFrom(...SYMBOLS),
      })
      .map(({ token, how, symbol }) => {
        const before = source.slice(0, token.index);
        const after = source.slice(token.index + (how === 'insert' ? 0 : token[0].length));
        return {
          text: `${before} ${how === 'delete' ? '' : symbol} ${after}`,
          line: before.split('\n').length,
          change: `${how} ${symbol} at ${token[0]}`,
        };
      }),
  );
}
