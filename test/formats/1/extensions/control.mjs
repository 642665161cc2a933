// extensions/control/arbitrary.ts
var variables = ["CT_I", "CT_N"].map((name) => ({ name, type: "INTEGER", bytes: 1 }));
var TABLE_REACH = 12;
function arbitrary({ fc, fail, statement }) {
  const count = fc.integer({ min: 1, max: 5 });
  const loop = fc.tuple(count, count, statement).chain(
    ([outer, inner, nested]) => fc.constantFrom(
      `LOOP ${nested}; EXIT; ${fail} END`,
      `LOOP FOR CT_I := 0 TO 9 DO EXIT WHEN CT_I = ${outer}; ${fail} END;
       IF CT_I <> ${outer} THEN ${fail}`,
      `CT_I := 0; CT_N := 0;
       LOOP
         EXIT WHEN CT_I = ${outer}; INCREMENT(CT_I);
         LOOP INCREMENT(CT_N); EXIT WHEN CT_N AND 7 = ${inner} END
       END;
       IF CT_N <> ${inner + 8 * (outer - 1)} THEN ${fail}`
    )
  );
  const label = fc.record({
    gap: fc.nat(2),
    width: fc.oneof(fc.constant(0), fc.nat(90)),
    arm: fc.nat(2)
  });
  const choice = fc.tuple(
    fc.oneof(fc.constant(0), fc.nat(255)),
    fc.array(label, { minLength: 1, maxLength: 5 }),
    fc.boolean(),
    statement
  ).chain(([start, wanted, hasOtherwise, nested]) => {
    let next = start;
    const labels = wanted.map(({ gap, width, arm }) => {
      const low = next + gap;
      next = low + width + 1;
      return { low, high: Math.min(low + width, 255), arm };
    }).filter(({ low }) => low <= 255);
    const edges = labels.flatMap(({ low, high }) => [low - 1, low, high, high + 1]);
    return fc.constantFrom(0, 255, ...edges.map((edge) => edge & 255)).map((value) => {
      const taken = labels.find(({ low, high }) => low <= value && value <= high)?.arm;
      const body = (arm) => arm === taken ? `BEGIN ${nested}; CT_N := 1 END` : fail;
      const written = ({ low, high }) => low === high && hasOtherwise && low < start + TABLE_REACH ? `${low}` : `${low}..${high}`;
      const arms = [...new Set(labels.map(({ arm }) => arm))].map(
        (arm) => `${labels.filter((each) => each.arm === arm).map(written).join(", ")}: ${body(arm)}`
      );
      const otherwise = hasOtherwise || arms.length === 0 ? `OTHERWISE ${body()}` : "";
      return `CT_I := ${value}; CT_N := 0;
          CASE CT_I OF ${arms.join("; ")} ${otherwise} END;
          IF CT_N <> ${taken !== void 0 || otherwise ? 1 : 0} THEN ${fail}`;
    });
  });
  return fc.oneof(loop, choice).map((text) => ({ variables, statement: `BEGIN ${text} END` }));
}

// extensions/control/cases.ts
var emptyRange = {
  code: "E522",
  text: "EMPTY CASE RANGE",
  help: "Write the smaller bound first."
};
var labelTwice = {
  code: "E523",
  text: "CASE LABELS OVERLAP AT num",
  help: "Each value can have only one arm."
};
var BYTES = Array.from({ length: 256 }, (_, value) => value);
var isRange = (label) => label.kind === "range";
var endsOf = (label) => isRange(label) ? [label.low, label.high] : [label];
function defineCases(kit) {
  const { statement, expression } = kit;
  function valuesOf(label) {
    const [low = NaN, high = low] = endsOf(label).map((end) => kit.valueOf(end) ?? NaN);
    return BYTES.slice(low, high + 1).filter((value) => value >= low);
  }
  function check({ selector, arms }) {
    const seen = /* @__PURE__ */ new Set();
    return arms.flatMap(({ labels }) => labels).flatMap((label) => {
      const problems = endsOf(label).flatMap(
        (end) => kit.expectConstant(end, kit.type(selector))
      );
      if (problems.some(({ severity }) => severity === "error")) return problems;
      const values = valuesOf(label);
      const repeated = values.find((value) => seen.has(value));
      values.forEach((value) => seen.add(value));
      if (repeated !== void 0) return [kit.problem(labelTwice, label, repeated)];
      const isKnown = endsOf(label).every((end) => kit.valueOf(end) !== void 0);
      return isKnown && values.length === 0 ? [kit.problem(emptyRange, label)] : problems;
    });
  }
  function forward(node) {
    const [value, otherwise] = [kit.temporary(), kit.label()];
    const offsetIs = (comparison, [low, ...above]) => expression`${low ? expression`${value} - ${low}` : value} ${comparison} ${above.length}`;
    const arm = (values, body) => ({
      kind: "arm",
      span: body.span,
      labels: values.map((each) => expression`${each}`),
      body
    });
    const arms = node.arms.map(({ labels, body }) => ({
      ranges: labels.filter(isRange).map(valuesOf).filter(({ length }) => length > 0),
      singles: labels.filter((label) => !isRange(label)).flatMap(valuesOf),
      entry: kit.label(),
      body
    }));
    const tests = arms.flatMap(
      ({ ranges, entry }) => ranges.map((values) => statement`IF ${offsetIs("<=", values)} THEN GOTO ${entry}`)
    );
    const singles = arms.flatMap((each) => each.singles);
    const table = BYTES.slice(Math.min(...singles), Math.max(...singles) + 1);
    const gaps = table.filter((each) => !singles.includes(each));
    const guard = table.length > 0 ? statement`IF ${offsetIs(">", table)} THEN GOTO ${otherwise}` : statement`GOTO ${otherwise}`;
    const choice = {
      ...statement`CASE ${value} OF END`,
      arms: [
        ...arms.map((each) => arm(each.singles, statement`${each.entry}: ${each.body}`)),
        arm(gaps, statement`${otherwise}: ${node.otherwise ?? []}`)
      ]
    };
    return statement`${value} := ORD ${node.selector}; ${tests}; ${guard}; ${choice}`;
  }
  return {
    actions: {
      Case_stmt(_case, selector, _of, written, _otherwise, [otherwise], _end) {
        const arms = written.filter((arm) => arm.kind === "arm");
        const isWide = otherwise || arms.some(({ labels }) => labels.some(isRange));
        return isWide ? { kind: "wideCase", selector, arms, otherwise } : { kind: "case", selector, arms };
      },
      Case_range: (low, _dots, high) => ({ kind: "range", low, high })
    },
    messages: [emptyRange, labelTwice],
    checks: { wideCase: check },
    forward: { wideCase: forward }
  };
}

// extensions/control/loops.ts
var exitOutsideLoop = {
  code: "E521",
  text: "EXIT OUTSIDE LOOP",
  help: "EXIT leaves the nearest LOOP around it. Use GOTO to leave any other statement."
};
function defineLoops(kit) {
  const { statement } = kit;
  const enclosingLoop = kit.inherited(
    "enclosingLoop",
    (ancestor) => ancestor.kind === "loop" ? ancestor : void 0
  );
  const endLabel = kit.synthesized("endLabel", () => kit.label());
  return {
    actions: {
      Loop_stmt: (_loop, statements, _end) => ({
        kind: "loop",
        statements
      }),
      Exit_stmt: (_exit, _when, [condition]) => ({
        kind: "exit",
        condition
      })
    },
    messages: [exitOutsideLoop],
    checks: {
      exit: (exit) => enclosingLoop(exit) ? [] : [kit.problem(exitOutsideLoop, exit)]
    },
    forward: {
      loop: (loop) => statement`WHILE TRUE DO ${loop.statements}; ${endLabel(loop)}:`,
      exit(exit) {
        const loop = enclosingLoop(exit);
        const leave = loop ? statement`GOTO ${endLabel(loop)}` : [];
        return exit.condition ? statement`IF ${exit.condition} THEN ${leave}` : leave;
      }
    }
  };
}

// extensions/control/index.ts
var grammar = `
  Control <: Pascal48 {
    Plain_stmt += Loop_stmt | Exit_stmt
    Loop_stmt = loop_ Statements end_
    Exit_stmt = exit_ (when_ Expression)?

    Case_stmt := case_ Expression of_ NonemptyListOf<Case_arm, ";"> (otherwise_ Statements)? end_
    Case_arm = Case_list_elt | Empty_stmt
    Case_list_elt := NonemptyListOf<Case_label, ","> ":" Statement
    Case_label = Case_range | Constant
    Case_range = Constant ".." Constant
  }`;
var control = {
  format: 1,
  name: "control",
  summary: "LOOP with EXIT WHEN, and ranges and OTHERWISE in CASE",
  define(kit) {
    const [loops, cases] = [defineLoops(kit), defineCases(kit)];
    return {
      reserved: ["LOOP", "EXIT", "WHEN", "OTHERWISE"],
      grammar,
      actions: { ...loops.actions, ...cases.actions },
      messages: [...loops.messages, ...cases.messages],
      checks: { ...loops.checks, ...cases.checks },
      forward: { ...loops.forward, ...cases.forward },
      arbitrary
    };
  }
};
var index_default = control;
export {
  index_default as default
};
