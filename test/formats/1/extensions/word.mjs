// extensions/word/arbitrary.ts
var OPERATORS = {
  "+": (left, right) => left + right & 65535,
  "-": (left, right) => left - right & 65535,
  AND: (left, right) => left & right,
  OR: (left, right) => left | right,
  XOR: (left, right) => left ^ right
};
var COMPARISONS = {
  "=": (left, right) => left === right,
  "<>": (left, right) => left !== right,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right
};
var variables = [
  { name: "WD_A", type: "WORD", bytes: 2 },
  { name: "WD_B", type: "WORD", bytes: 2 },
  { name: "WD_X", type: "INTEGER", bytes: 1 }
];
function arbitrary({ fc, fail }) {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(255, 0, 128, 1));
  const word2 = fc.tuple(byte, byte).map(([high, low]) => high * 256 + low);
  const holds = (value) => `IF HIGH(WD_A) <> ${value >> 8} THEN ${fail}; IF LOW(WD_A) <> ${value & 255} THEN ${fail}`;
  return fc.tuple(word2, word2, byte).chain(([a, b, x]) => {
    const wide = fc.constantFrom(
      { text: "WD_A", value: a },
      { text: "WD_B", value: b },
      { text: "WORD(WD_X)", value: x }
    );
    const literal = fc.oneof(word2, fc.constant(a)).map((value) => ({ text: `${value}`, value }));
    const term = fc.oneof(wide, literal, fc.constant({ text: "WD_X", value: x }));
    const rows = Object.entries(OPERATORS);
    const step = fc.tuple(
      fc.oneof(fc.constantFrom(...rows.slice(0, 2)), fc.constantFrom(...rows)),
      term
    );
    const sum = fc.tuple(wide, fc.array(step, { minLength: 1, maxLength: 2 })).map(
      ([first, steps]) => steps.reduce(
        (left, [[operator, apply], right]) => ({
          text: `${left.text} ${operator} ${right.text}`,
          value: apply(left.value, right.value)
        }),
        first
      )
    );
    const comparison = fc.tuple(sum, fc.constantFrom(...Object.entries(COMPARISONS)), term).map(([left, [operator, test], right]) => {
      const otherwise = test(left.value, right.value) ? "ELSE" : "";
      return `IF ${left.text} ${operator} ${right.text} THEN ${otherwise} ${fail}`;
    });
    const use = fc.oneof(
      sum.map(({ text, value }) => `WD_A := ${text}; ${holds(value)}`),
      sum.map(({ text, value }) => `IF WD_X XOR HIGH(${text}) <> ${x ^ value >> 8} THEN ${fail}`),
      comparison,
      fc.constantFrom(
        `INCREMENT(WD_A); ${holds(a + 1 & 65535)}`,
        `DECREMENT(WD_A); ${holds(a - 1 & 65535)}`,
        `HIGH(WD_A) := WD_X; ${holds(x * 256 + (a & 255))}`
      )
    );
    return use.map((text) => ({
      variables,
      statement: `BEGIN WD_A := ${a}; WD_B := ${b}; WD_X := ${x}; ${text} END`
    }));
  });
}

// extensions/word/types.ts
var BYTE = 256;
var WORD_MAX = 65535;
var CONTINUATIONS = {
  "+": "++",
  "-": "--",
  AND: "AND",
  OR: "OR",
  XOR: "XOR"
};
var COMPARISONS2 = ["=", "<>", "<", "<=", ">", ">="];
var MESSAGES = {
  unexpected: {
    code: "E531",
    text: "WORD TYPE IS UNEXPECTED",
    help: "HIGH and LOW give its bytes. A WORD takes :=, +, -, AND, OR, XOR, comparisons, INCREMENT and DECREMENT."
  },
  tooLarge: {
    code: "E532",
    text: "CONSTANT num EXCEEDS RANGE FOR WORD",
    help: "A WORD lies in 0..65535."
  },
  noWord: {
    code: "E533",
    text: "WORD VARIABLE IS EXPECTED",
    help: "Only a WORD has halves to assign."
  },
  widenedLate: {
    code: "W531",
    text: "EIGHT-BIT RESULT IS WIDENED",
    help: "This is computed modulo 256 first. Start with WORD(X) for 16 bits, or write ORD(...) if 8 are meant."
  }
};
function wordValue(kit, node) {
  const value = kit.type(node) === "INTEGER" ? kit.valueOf(node) : void 0;
  return value && Math.min(value, WORD_MAX);
}
var isReference = (node) => node.kind === "name" || node.kind === "element";
var isWord = (kit, node) => kit.type(node) === "WORD";
function isWide(kit, { operator, left, right }) {
  const needsWord = (operand) => isWord(kit, operand) || (wordValue(kit, operand) ?? 0) >= BYTE;
  return (operator in CONTINUATIONS || COMPARISONS2.includes(operator)) && [left, right].some(needsWord);
}
function isStep(kit, node) {
  if (node.kind !== "call" || !["INCREMENT", "DECREMENT"].includes(node.callee.text)) return false;
  return kit.meaning(node.callee)?.kind === "predeclaredProcedure";
}
function defineTypes(kit) {
  function wordOperands(node) {
    switch (node.kind) {
      case "assignment":
        return isWord(kit, node.target) ? [node.target, node.value] : [];
      case "dyadic":
        return isWide(kit, node) ? [node.left, node.right] : [];
      case "monadic":
        return ["HIGH", "LOW", "WORD"].includes(node.operator) ? [node.operand] : [];
      case "initialisation":
        return isWord(kit, node.variable) ? [node.variable, ...node.items.map(({ value }) => value)] : [];
      default:
        return node.kind === "call" && isStep(kit, node) ? node.args : [];
    }
  }
  function checkPlace(node) {
    const above = kit.parent(node);
    const isTaken = above.kind === "halfAssignment" ? above.target === node : above.kind === "element" && above.array === node || wordOperands(above).includes(node);
    return isWord(kit, node) && !isTaken ? [kit.problem(MESSAGES.unexpected, node)] : [];
  }
  function mayOverflow(node) {
    if (kit.type(node) !== "INTEGER" || isReference(node) || node.kind === "number") return false;
    if (node.kind === "dyadic") return /^[+-]|SHL/.test(node.operator) && !isWord(kit, node.left);
    return kit.isGenerated(node);
  }
  function checkOperands(node) {
    return wordOperands(node).flatMap((operand) => {
      const value = kit.valueOf(operand) ?? 0;
      if (value > WORD_MAX) return [kit.problem(MESSAGES.tooLarge, operand, value)];
      return mayOverflow(operand) ? [kit.problem(MESSAGES.widenedLate, node)] : [];
    });
  }
  const checkBoth = (node) => [...checkPlace(node), ...checkOperands(node)];
  return {
    messages: Object.values(MESSAGES),
    types: {
      dyadic: (node) => node.operator in CONTINUATIONS && isWide(kit, node) ? "WORD" : void 0
    },
    checks: {
      name: checkPlace,
      element: checkPlace,
      monadic: checkBoth,
      dyadic: checkBoth,
      assignment: checkOperands,
      initialisation: checkOperands,
      halfAssignment: ({ target }) => kit.type(target) && !isWord(kit, target) ? [kit.problem(MESSAGES.noWord, target)] : []
    }
  };
}

// extensions/word/declarations.ts
var highName = (name) => ({
  ...name,
  text: `${name.text}.HIGH`
});
function defineDeclarations(kit) {
  const { expression } = kit;
  function highVariable(variable) {
    const { address, size = 1 } = kit.storage(variable) ?? {};
    const high = { ...variable, name: highName(variable.name) };
    return address === void 0 ? high : kit.placeAt(high, address + size);
  }
  const half = (byte) => (item) => {
    const value = wordValue(kit, item.value);
    return value === void 0 ? item : { ...item, value: expression`${byte(value)}` };
  };
  return {
    variableGroup(group) {
      if (!group.variables.some((variable) => kit.type(variable) === "WORD")) return void 0;
      return {
        ...group,
        variables: group.variables.flatMap((variable) => [variable, highVariable(variable)]),
        type: { ...group.type, name: expression`INTEGER` }
      };
    },
    initialisation(node) {
      const { variable, items } = node;
      if (!isWord(kit, variable)) return void 0;
      return [
        { ...node, items: items.map(half((value) => value % BYTE)) },
        { ...node, variable: highName(variable), items: items.map(half((value) => value >> 8)) }
      ];
    }
  };
}

// extensions/word/operations.ts
var BANK_DISTANCE = 24;
var highOf = (node) => node.kind === "name" ? highName(node) : { ...node, array: highName(node.array) };
function defineOperations(kit) {
  const { statement, expression, after, temporary } = kit;
  function isPlain(node) {
    const { memory, bounds } = kit.storage(node) ?? {};
    return kit.valueOf(node) !== void 0 || node.kind === "name" && memory === "RAM" && !bounds;
  }
  function hold(byte) {
    if (isPlain(byte)) return { before: [], value: byte };
    const value = temporary();
    return { before: [statement`${value} := ${byte}`], value };
  }
  function cells(variable) {
    if (variable.kind === "name") return { before: [], low: variable, high: highOf(variable) };
    const { before, value: index } = hold(variable.index);
    const element = { ...variable, index };
    return { before, low: element, high: highOf(element) };
  }
  const store = ({ before, low, high }, into) => statement`${into.before}; ${before}; ${into.low} := ${low}; ${into.high} := ${high}`;
  function copied(value) {
    const copy = { before: [], low: temporary(), high: temporary() };
    return { ...copy, before: [store(value, copy)] };
  }
  function combined(operate, carryOn, left, right) {
    return {
      before: [...left.before, ...right.before],
      low: expression`${left.low} ${operate} ${right.low}`,
      high: expression`${left.high} ${carryOn} ${right.high}`
    };
  }
  function operand(node) {
    const known = wordValue(kit, node);
    if (known !== void 0) {
      return { before: [], low: expression`${known % BYTE}`, high: expression`${known >> 8}` };
    }
    if (!isWord(kit, node)) {
      const { before, value } = hold(node);
      return { before, low: value, high: expression`0` };
    }
    if (node.kind === "monadic") return operand(node.operand);
    if (isReference(node)) return isPlain(node) ? cells(node) : copied(cells(node));
    if (node.kind === "dyadic") return copied(computed(node));
    throw new Error("a WORD must be a variable, or come of an operator of this extension");
  }
  function computed(node) {
    const carryOn = node.kind === "dyadic" && isWord(kit, node) && CONTINUATIONS[node.operator];
    if (!carryOn) return operand(node);
    return combined(node.operator, carryOn, operand(node.left), operand(node.right));
  }
  function straddles(target, value) {
    const { address: first = NaN, size = 1 } = kit.storage(target) ?? {};
    return kit.nodesOfKind(value, "name").some((name) => {
      const distance = (kit.storage(name)?.address ?? NaN) + 1 - first;
      const isHit = [0, BANK_DISTANCE, -BANK_DISTANCE].includes(distance) || distance > 0 && distance < size;
      return isHit && isWord(kit, name) && isPlain(name);
    });
  }
  function assignment({ target, value }) {
    if (!isWord(kit, target)) return void 0;
    if (straddles(target, value)) return store(copied(computed(value)), cells(target));
    return store(isPlain(target) ? computed(value) : operand(value), cells(target));
  }
  function comparison(node) {
    const operator = node.operator;
    const [left, right] = [operand(node.left), operand(node.right)];
    const before = [...left.before, ...right.before];
    if (operator === "=" || operator === "<>") {
      const [{ low: low2, high: high2 }, differing] = [combined("XOR", "XOR", left, right), temporary()];
      return after(
        [...before, statement`${differing} := ${low2}`],
        expression`${high2} OR ${differing} ${operator} 0`
      );
    }
    const [minuend, subtrahend] = operator === "<" || operator === ">=" ? [left, right] : [right, left];
    const { low, high } = combined("-", "--", minuend, subtrahend);
    const subtraction = statement`${before}; ACCUMULATOR := ${low}; ACCUMULATOR := ${high}`;
    const outcome = operator.endsWith("=") ? expression`CARRY` : expression`NOT CARRY`;
    const isCondition = ["if", "while", "repeat"].includes(kit.parent(node)?.kind ?? "");
    if (isCondition) return after([subtraction], outcome);
    const truth = temporary("BOOLEAN");
    return after([subtraction, statement`${truth} := ${outcome}`], truth);
  }
  function step(call, argument) {
    const by = (byte) => ({ ...call, args: [byte] });
    if (!isReference(argument) || !isWord(kit, argument)) return by(argument);
    const { before, low, high } = cells(argument);
    const rollOver = statement`IF ${low} = 0 THEN ${by(high)}`;
    const steps = call.callee.text === "INCREMENT" ? [by(low), rollOver] : [rollOver, by(low)];
    return statement`${before}; ${steps}`;
  }
  const half = (which) => ({
    type: "INTEGER",
    forward({ operand: word2 }) {
      const isVariable = isReference(word2) && isWord(kit, word2);
      const halves = isVariable ? { before: [], low: word2, high: highOf(word2) } : operand(word2);
      const unused = isWord(kit, word2) || kit.type(word2) === "INTEGER" ? [] : [statement`${temporary()} := ${word2}`];
      return after([...halves.before, ...unused], expression`ORD ${halves[which]}`);
    }
  });
  return {
    monadics: {
      HIGH: half("high"),
      LOW: half("low"),
      WORD: { ...half("low"), type: "WORD" }
    },
    forward: {
      assignment,
      halfAssignment: ({ half: which, target, value }) => statement`${which === "HIGH" && isWord(kit, target) ? highOf(target) : target} := ${value}`,
      dyadic(node) {
        if (!isWide(kit, node)) return void 0;
        if (COMPARISONS2.includes(node.operator)) return comparison(node);
        const { before, low } = operand(node);
        return after(before, low);
      },
      call: (call) => isStep(kit, call) && call.args.some((argument) => isWord(kit, argument)) ? statement`${call.args.map((argument) => step(call, argument))}` : void 0
    }
  };
}

// extensions/word/index.ts
var grammar = `
  Word <: Pascal48 {
    Plain_stmt += Half_assgn
    Half_assgn = half "(" Variable ")" ":=" Expression
    half = ("HIGH" | "LOW") ~word_character
  }`;
var word = {
  format: 1,
  name: "word",
  summary: "the 16-bit type WORD, with +, -, comparisons, HIGH and LOW",
  define(kit) {
    const { messages, types, checks } = defineTypes(kit);
    const { monadics, forward } = defineOperations(kit);
    return {
      stage: "types",
      predeclared: { WORD: { kind: "type" } },
      monadics,
      grammar,
      actions: {
        Half_assgn: (half, _open, target, _close, _becomes, value) => ({ kind: "halfAssignment", half, target, value })
      },
      messages,
      types,
      checks,
      forward: { ...forward, ...defineDeclarations(kit) },
      arbitrary
    };
  }
};
var index_default = word;
export {
  index_default as default
};
