// X * Y, X DIV Y and X MOD Y, as loops over temporaries.
import type { Dyadic, Expression, Extension, Toolkit } from '../../semantics/extending/index.js';
import { arbitrary } from './arbitrary.js';

const BYTE = 256;

const divisionByZero = {
  code: 'E511',
  text: 'DIVISION BY ZERO',
  help: 'The right operand of DIV or MOD must not be the constant 0.',
};

const RESULTS: Record<string, (left: number, right: number) => number> = {
  '*': (left, right) => (left * right) % BYTE,
  DIV: (left, right) => Math.floor(left / right),
  MOD: (left, right) => left % right,
};

function define(kit: Toolkit) {
  const { statement, expression, after, temporary } = kit;

  /** The value of a constant byte, or of these operators on such. */
  const known = kit.synthesized('known', (node: Expression): number | undefined => {
    const value =
      node.kind === 'dyadic'
        ? RESULTS[node.operator]?.(known(node.left) ?? NaN, known(node.right) ?? NaN)
        : kit.valueOf(node);
    return kit.type(node) === 'INTEGER' && value !== undefined && value < BYTE ? value : undefined;
  });

  /** A constant stands for itself. Anything else is read once, into a temporary. */
  function hold(operand: Expression) {
    if (known(operand) !== undefined) return { load: [], value: operand };
    const value = temporary();
    return { load: [statement`${value} := ${operand}`], value };
  }

  function multiply({ left, right }: Dyadic) {
    const [addend, bits, product] = [temporary(), temporary(), temporary()];
    const loop = statement`
      ${addend} := ${left}; ${bits} := ${right}; ${product} := 0;
      WHILE ${bits} > 0 DO BEGIN
        IF ${bits} BIT 0 THEN ${product} := ${product} + ${addend};
        ${addend} := ${addend} + ${addend}; ${bits} := ${bits} SHR 1
      END`;
    return after([loop], product);
  }

  /** Long division. The quotient's bits enter where the dividend's leave. */
  function divide({ left, right }: Dyadic, wanted: 'quotient' | 'remainder') {
    const [quotient, remainder, count] = [temporary(), temporary(), temporary()];
    const divisor = hold(right);
    const loop = statement`
      ${quotient} := ${left}; ${divisor.load}; ${remainder} := 0;
      FOR ${count} := 8 DOWNTO 1 DO BEGIN
        ${quotient} := ${quotient} + ${quotient}; ${remainder} := ${remainder} ++ ${remainder};
        IF ${remainder} >= ${divisor.value} THEN BEGIN
          ${remainder} := ${remainder} - ${divisor.value}; INCREMENT(${quotient})
        END
      END`;
    return after([loop], { quotient, remainder }[wanted]);
  }

  // ORD keeps a result from becoming the mask in `P := P AND k`, which would read no pins.
  const operator = (
    byPowerOfTwo: (places: number) => string,
    loop: (node: Dyadic) => Expression,
  ) => ({
    type: 'INTEGER',
    forward(node: Dyadic) {
      const value = known(node);
      const places = Math.log2(known(node.right) ?? 0);
      if (value !== undefined) return expression`ORD ${value}`;
      if (!Number.isInteger(places)) return loop(node);
      return expression`ORD(${node.left} ${byPowerOfTwo(places)})`;
    },
  });

  return {
    dyadics: {
      '*': operator((places) => `SHL ${places}`, multiply),
      DIV: operator(
        (places) => `SHR ${places}`,
        (node) => divide(node, 'quotient'),
      ),
      MOD: operator(
        (places) => `AND ${2 ** places - 1}`,
        (node) => divide(node, 'remainder'),
      ),
    },
    arbitrary,
    messages: [divisionByZero],
    checks: {
      dyadic: ({ operator, right }: Dyadic) =>
        ['DIV', 'MOD'].includes(operator) && known(right) === 0
          ? [kit.problem(divisionByZero, right)]
          : [],
    },
  };
}

export default {
  format: 1,
  name: 'arithmetic',
  summary: 'the operators *, DIV and MOD',
  define,
} satisfies Extension;
