// extensions/arithmetic/arbitrary.ts
var OPERATORS = {
  "*": (left, right) => left * right % 256,
  DIV: (left, right) => right === 0 ? 255 : Math.floor(left / right),
  MOD: (left, right) => right === 0 ? left : left % right,
  "+": (left, right) => (left + right) % 256
};
var NAMES = ["AR_A", "AR_B", "AR_C"];
var variables = NAMES.map((name) => ({ name, type: "INTEGER", bytes: 1 }));
function arbitrary({ fc, fail, statement }) {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 2, 8, 127, 128, 129, 255));
  function chain(term, longest) {
    const step = fc.tuple(fc.constantFrom(...Object.entries(OPERATORS)), term);
    return fc.tuple(term, fc.array(step, { minLength: 1, maxLength: longest })).map(
      ([first, steps]) => steps.reduce(
        (left, [[operator, apply], right]) => ({
          text: `${left.text} ${operator} ${right.text}`,
          value: apply(left.value, right.value)
        }),
        first
      )
    );
  }
  const places = ({ text, value }, nested) => [
    `AR_A := ${text}; IF AR_A <> ${value} THEN ${fail}`,
    `IF ${text} = ${value} THEN BEGIN ${nested} END ELSE ${fail}`,
    `WHILE ${text} <> ${value} DO ${fail}`,
    `CASE ${text} XOR ${value} OF 0: ; 1: ${fail} END`
  ];
  return fc.tuple(byte, byte, byte).chain((values) => {
    const named = NAMES.map((text, index) => ({ text, value: values[index] ?? 0 }));
    const literal = byte.filter(Boolean).map((value) => ({ text: `${value}`, value }));
    const simple = fc.oneof(fc.constantFrom(...named), literal);
    const nested = fc.tuple(fc.constantFrom(...named), simple).map(([left, right]) => ({
      text: `ORD(${left.text} * ${right.text})`,
      value: left.value * right.value % 256
    }));
    const setting = named.map(({ text, value }) => `${text} := ${value}`).join("; ");
    return fc.tuple(
      chain(fc.oneof({ arbitrary: simple, weight: 5 }, { arbitrary: nested, weight: 1 }), 3),
      statement
    ).chain(([term, inner]) => fc.constantFrom(...places(term, inner))).map((use) => ({ variables, statement: `BEGIN ${setting}; ${use} END` }));
  });
}

// extensions/arithmetic/index.ts
var BYTE = 256;
var divisionByZero = {
  code: "E511",
  text: "DIVISION BY ZERO",
  help: "The right operand of DIV or MOD must not be the constant 0."
};
var RESULTS = {
  "*": (left, right) => left * right % BYTE,
  DIV: (left, right) => Math.floor(left / right),
  MOD: (left, right) => left % right
};
function define(kit) {
  const { statement, expression, after, temporary } = kit;
  const known = kit.synthesized("known", (node) => {
    const value = node.kind === "dyadic" ? RESULTS[node.operator]?.(known(node.left) ?? NaN, known(node.right) ?? NaN) : kit.valueOf(node);
    return kit.type(node) === "INTEGER" && value !== void 0 && value < BYTE ? value : void 0;
  });
  function hold(operand) {
    if (known(operand) !== void 0) return { load: [], value: operand };
    const value = temporary();
    return { load: [statement`${value} := ${operand}`], value };
  }
  function multiply({ left, right }) {
    const [addend, bits, product] = [temporary(), temporary(), temporary()];
    const loop = statement`
      ${addend} := ${left}; ${bits} := ${right}; ${product} := 0;
      WHILE ${bits} > 0 DO BEGIN
        IF ${bits} BIT 0 THEN ${product} := ${product} + ${addend};
        ${addend} := ${addend} + ${addend}; ${bits} := ${bits} SHR 1
      END`;
    return after([loop], product);
  }
  function divide({ left, right }, wanted) {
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
  const operator = (byPowerOfTwo, loop) => ({
    type: "INTEGER",
    forward(node) {
      const value = known(node);
      const places = Math.log2(known(node.right) ?? 0);
      if (value !== void 0) return expression`ORD ${value}`;
      if (!Number.isInteger(places)) return loop(node);
      return expression`ORD(${node.left} ${byPowerOfTwo(places)})`;
    }
  });
  return {
    dyadics: {
      "*": operator((places) => `SHL ${places}`, multiply),
      DIV: operator(
        (places) => `SHR ${places}`,
        (node) => divide(node, "quotient")
      ),
      MOD: operator(
        (places) => `AND ${2 ** places - 1}`,
        (node) => divide(node, "remainder")
      )
    },
    arbitrary,
    messages: [divisionByZero],
    checks: {
      dyadic: ({ operator: operator2, right }) => ["DIV", "MOD"].includes(operator2) && known(right) === 0 ? [kit.problem(divisionByZero, right)] : []
    }
  };
}
var index_default = {
  format: 1,
  name: "arithmetic",
  summary: "the operators *, DIV and MOD",
  define
};
export {
  index_default as default
};
