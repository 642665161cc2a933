// Sums, comparisons and steps of WORDs, checked against plain numbers.
import type { FuzzKit } from '../../semantics/extending/index.js';

type Table<Result> = Record<string, (left: number, right: number) => Result>;

const OPERATORS: Table<number> = {
  '+': (left, right) => (left + right) & 0xffff,
  '-': (left, right) => (left - right) & 0xffff,
  AND: (left, right) => left & right,
  OR: (left, right) => left | right,
  XOR: (left, right) => left ^ right,
};
const COMPARISONS: Table<boolean> = {
  '=': (left, right) => left === right,
  '<>': (left, right) => left !== right,
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
};

const variables = [
  { name: 'WD_A', type: 'WORD', bytes: 2 },
  { name: 'WD_B', type: 'WORD', bytes: 2 },
  { name: 'WD_X', type: 'INTEGER', bytes: 1 },
];

export function arbitrary({ fc, fail }: FuzzKit) {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(255, 0, 128, 1));
  const word = fc.tuple(byte, byte).map(([high, low]) => high * 256 + low);
  const holds = (value: number) =>
    `IF HIGH(WD_A) <> ${value >> 8} THEN ${fail}; IF LOW(WD_A) <> ${value & 255} THEN ${fail}`;

  return fc.tuple(word, word, byte).chain(([a, b, x]) => {
    const wide = fc.constantFrom(
      { text: 'WD_A', value: a },
      { text: 'WD_B', value: b },
      { text: 'WORD(WD_X)', value: x },
    );
    const literal = fc.oneof(word, fc.constant(a)).map((value) => ({ text: `${value}`, value }));
    const term = fc.oneof(wide, literal, fc.constant({ text: 'WD_X', value: x }));
    // Sums and differences are where the two bytes meet.
    const rows = Object.entries(OPERATORS);
    const step = fc.tuple(
      fc.oneof(fc.constantFrom(...rows.slice(0, 2)), fc.constantFrom(...rows)),
      term,
    );
    const sum = fc
      .tuple(wide, fc.array(step, { minLength: 1, maxLength: 2 }))
      .map(([first, steps]) =>
        steps.reduce<{ text: string; value: number }>(
          (left, [[operator, apply], right]) => ({
            text: `${left.text} ${operator} ${right.text}`,
            value: apply(left.value, right.value),
          }),
          first,
        ),
      );
    const comparison = fc
      .tuple(sum, fc.constantFrom(...Object.entries(COMPARISONS)), term)
      .map(([left, [operator, test], right]) => {
        const otherwise = test(left.value, right.value) ? 'ELSE' : '';
        return `IF ${left.text} ${operator} ${right.text} THEN ${otherwise} ${fail}`;
      });
    const use = fc.oneof(
      sum.map(({ text, value }) => `WD_A := ${text}; ${holds(value)}`),
      sum.map(({ text, value }) => `IF WD_X XOR HIGH(${text}) <> ${x ^ (value >> 8)} THEN ${fail}`),
      comparison,
      fc.constantFrom(
        `INCREMENT(WD_A); ${holds((a + 1) & 0xffff)}`,
        `DECREMENT(WD_A); ${holds((a - 1) & 0xffff)}`,
        `HIGH(WD_A) := WD_X; ${holds(x * 256 + (a & 255))}`,
      ),
    );
    return use.map((text) => ({
      variables,
      statement: `BEGIN WD_A := ${a}; WD_B := ${b}; WD_X := ${x}; ${text} END`,
    }));
  });
}
