// Chains of operators, in each place where an expression can stand, checked against plain numbers.
import type { Arbitrary } from 'fast-check';
import type { FuzzKit } from '../../semantics/extending/index.js';

const OPERATORS: Record<string, (left: number, right: number) => number> = {
  '*': (left, right) => (left * right) % 256,
  DIV: (left, right) => (right === 0 ? 255 : Math.floor(left / right)),
  MOD: (left, right) => (right === 0 ? left : left % right),
  '+': (left, right) => (left + right) % 256,
};
const NAMES = ['AR_A', 'AR_B', 'AR_C'];
const variables = NAMES.map((name) => ({ name, type: 'INTEGER', bytes: 1 }));

interface Term {
  readonly text: string;
  readonly value: number;
}

export function arbitrary({ fc, fail, statement }: FuzzKit) {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 2, 8, 127, 128, 129, 255));

  function chain(term: Arbitrary<Term>, longest: number) {
    const step = fc.tuple(fc.constantFrom(...Object.entries(OPERATORS)), term);
    return fc
      .tuple(term, fc.array(step, { minLength: 1, maxLength: longest }))
      .map(([first, steps]) =>
        steps.reduce(
          (left, [[operator, apply], right]) => ({
            text: `${left.text} ${operator} ${right.text}`,
            value: apply(left.value, right.value),
          }),
          first,
        ),
      );
  }

  const places = ({ text, value }: Term, nested: string) => [
    `AR_A := ${text}; IF AR_A <> ${value} THEN ${fail}`,
    `IF ${text} = ${value} THEN BEGIN ${nested} END ELSE ${fail}`,
    `WHILE ${text} <> ${value} DO ${fail}`,
    `CASE ${text} XOR ${value} OF 0: ; 1: ${fail} END`,
  ];

  return fc.tuple(byte, byte, byte).chain((values) => {
    const named = NAMES.map((text, index) => ({ text, value: values[index] ?? 0 }));
    const literal = byte.filter(Boolean).map((value) => ({ text: `${value}`, value }));
    const simple = fc.oneof(fc.constantFrom(...named), literal);
    const nested = fc.tuple(fc.constantFrom(...named), simple).map(([left, right]) => ({
      text: `ORD(${left.text} * ${right.text})`,
      value: (left.value * right.value) % 256,
    }));
    const setting = named.map(({ text, value }) => `${text} := ${value}`).join('; ');
    return fc
      .tuple(
        chain(fc.oneof({ arbitrary: simple, weight: 5 }, { arbitrary: nested, weight: 1 }), 3),
        statement,
      )
      .chain(([term, inner]) => fc.constantFrom(...places(term, inner)))
      .map((use) => ({ variables, statement: `BEGIN ${setting}; ${use} END` }));
  });
}
