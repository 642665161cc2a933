// One action for each rule of grammar/tables.ohm.
import type { ActionDict, Node as Cst } from 'ohm-js';
import { recipe } from '../../grammar/generated/tables.js';
import { lazy } from '../../semantics/base/support.js';
import { loadGrammar } from '../../semantics/syntax/recipes.js';
import { leaf, number, type BinaryOperator } from '../machine/arithmetic.js';
import { refuse } from './faults.js';
import type { Entries, Expression, Step, Word } from './written.js';

export const ENTRY_RULES: Record<keyof Entries, string> = {
  machine: 'MachineEntry',
  instructions: 'InstructionEntry',
  chips: 'ChipEntry',
  rules: 'RuleEntry',
  pages: 'PageEntry',
  rewrites: 'RewriteEntry',
  simplifications: 'SimplificationEntry',
};

const LARGEST_NUMBER = 2 ** 31 - 1;

const one = <T>(node: Cst): T => node.written();
const all = <T>(iteration: Cst): T[] => iteration.children.map((child) => one<T>(child));
const optional = <T>(iteration: Cst): T | undefined => all<T>(iteration)[0];
const list = <T>(separated: Cst): T[] => all<T>(separated.asIteration());
const word = (node: Cst): Word => ({ text: node.sourceString, at: node.source.startIdx });

function leftToRight(first: Cst, operators: Cst, rest: Cst): Expression {
  return all<Expression>(rest).reduce((left, right, index) => {
    const operator = operators.child(index).sourceString as BinaryOperator;
    return { kind: 'binary', operator, left, right };
  }, one<Expression>(first));
}

function holesIn(node: Cst): Expression[] {
  return node.ctorName === 'hole' ? [one(node)] : node.children.flatMap(holesIn);
}

const instructionRow = (bytes: Cst, syntax: Cst, cycles: Cst, body: Cst) => ({
  kind: 'row',
  encoding: bytes.children.map((byte) => byte.sourceString).join(''),
  syntax: word(syntax),
  cycles: one(cycles),
  effectText: body.sourceString,
  body: one(body),
});

const machineActions: ActionDict<unknown> = {
  MachineEntry_state: (_state, name, bits, role, _equals, initial) => ({
    kind: 'state',
    name: one(name),
    bits: one(bits),
    role: optional(role),
    initial: optional(initial) ?? 0,
  }),
  MachineEntry_memory: (_memory, name, size, role, _equals, initial) => ({
    kind: 'memory',
    name: one(name),
    size: one(size),
    role: optional(role),
    initial: optional(initial) ?? 0,
  }),
  MachineEntry_view: (
    _view,
    name,
    _open,
    parameter,
    _below,
    count,
    _close,
    _equals,
    memory,
    _at,
    index,
    _end,
  ) => ({
    kind: 'view',
    name: one(name),
    parameter: one(parameter),
    count: one(count),
    memory: one(memory),
    index: one(index),
  }),
  MachineEntry_operand: (_operand, name, _is, target, banked) => ({
    kind: 'operand',
    name: one(name),
    target: one(target),
    isBanked: banked.numChildren > 0,
  }),
  MachineEntry_space: (_space, name, cases) => ({
    kind: 'space',
    name: one(name),
    cases: all(cases),
  }),
  SpaceCase: (low, _to, high, _is, value, _does, body) => ({
    low: one(low),
    high: optional(high) ?? one(low),
    value: one(value),
    body: optional(body),
  }),
  MachineEntry_scratch: (_scratch, names) => ({ kind: 'scratch', names: all(names) }),
  MachineEntry_constant: (_constant, name, _equals, value) => ({
    kind: 'constant',
    name: one(name),
    value: one(value),
  }),
  MachineEntry_pin: (_pin, name, bits, group) => ({
    kind: 'pin',
    name: one(name),
    bits: one(bits),
    group: optional(group),
  }),
  MachineEntry_value: (_value, name, parameters, _equals, body) => ({
    kind: 'value',
    name: one(name),
    parameters: one(parameters),
    body: one(body),
  }),
  MachineEntry_action: (_action, name, parameters, _equals, body) => ({
    kind: 'action',
    name: one(name),
    parameters: one(parameters),
    body: one(body),
  }),
  MachineEntry_tick: (_tick, group, body) => ({
    kind: 'tick',
    group: optional(group),
    body: one(body),
  }),
  MachineEntry_report: (_report, name, _equals, value) => ({
    kind: 'report',
    name: one(name),
    value: one(value),
  }),
  MachineEntry_interrupt: (
    _interrupt,
    name,
    _in,
    group,
    _at,
    vector,
    _takes,
    cycles,
    _enabled,
    enabled,
    _when,
    due,
    _does,
    body,
  ) => ({
    kind: 'interrupt',
    name: one(name),
    group: one(group),
    vector: one(vector),
    cycles: one(cycles),
    enabled: one(enabled),
    due: one(due),
    body: one(body),
  }),
  MachineEntry_goal: (_goal, name, _in, holder, _means, means) => ({
    kind: 'goal',
    name: one(name),
    holder: one(holder),
    means: optional(means),
  }),
  MachineEntry_meaning: (_meaning, name, _open, symbol, _close, _is, value, _does, body) => ({
    kind: 'meaning',
    name: one(name),
    symbol: optional(symbol),
    value: optional(value),
    body: optional(body),
  }),
  InGroup: (_in, name) => one(name),
  Parameters: (_open, names, _close) => list(names),
  role: word,

  InstructionEntry_group: (_group, name) => ({ kind: 'group', name: one(name) }),
  InstructionEntry_row: instructionRow,
  FormerInstructionEntry_row: (bytes, syntax, cycles, reach, body) => ({
    ...instructionRow(bytes, syntax, cycles, body),
    // That an instruction reads a table shows in its effect.
    reach: ['page', 'bank'].find((kind) => kind === reach.sourceString),
  }),

  ChipEntry_name: (kind, name, _on, on, _is, symbol, group) => ({
    kind: kind.sourceString,
    name: one(name),
    on: optional(on),
    symbol: optional(symbol),
    group: optional(group),
  }),
  ChipEntry_row: (names, rom, ram, clocks, groups) => ({
    kind: 'row',
    names: names.asIteration().children.map(word),
    romBytes: one(rom),
    ramBytes: one(ram),
    clocksPerCycle: one(clocks),
    groups: all(groups),
  }),
};

const operation = (name: Cst, _open: Cst, args: Cst, _close: Cst) => ({
  kind: 'operation',
  name: one(name),
  args: list(args),
});
const literal = (value: Cst) => ({
  kind: 'computed',
  value: number(one(value)),
  at: word(value).at,
});
const named = (name: Cst) => ({ kind: 'name', name: word(name) });

const ruleActions: ActionDict<unknown> = {
  RuleEntry: (goal, _from, pattern, _arrow, body, clauses) => ({
    goal: goal.children.map(word)[0],
    pattern: one(pattern),
    steps: one(body),
    clauses: optional(clauses) ?? [],
  }),
  Pattern_operation: operation,
  Pattern_operand: (operandClass, name) => ({
    kind: 'operand',
    class: operandClass.sourceString,
    name: one(name),
  }),
  Pattern_number: literal,
  Pattern_goal: named,
  Pattern_name: named,
  Template_operation: operation,
  Template_computed: (open, value, _close) => ({
    kind: 'computed',
    value: one(value),
    at: word(open).at,
  }),
  Template_number: literal,
  Template_name: named,

  Body_empty: (_nothing) => [],
  Body_steps: (steps) => list<Step[]>(steps).flat(),
  Steps: (labels, step) => [...all(labels), ...all(step)],
  LocalLabel: (name, _colon) => ({ kind: 'label', name: one(name) }),
  Step_evaluate: (goal, _from, template) => ({
    kind: 'tree',
    goal: word(goal),
    template: one(template),
  }),
  Step_perform: (_lowerCase, template) => ({ kind: 'tree', template: one(template) }),
  instruction(_mnemonic, _blank, _operands) {
    const parts = this.sourceString.split(/\{[^}]*\}/);
    return { kind: 'instruction', source: word(this), parts, holes: holesIn(this) };
  },
  hole: (_open, _before, value, _after, _close) => one(value),

  Clauses: (_where, clauses) => list(clauses),
  Clause_keeps: (_keeps, names) => ({ kind: 'keeps', names: all(names) }),
  Clause_spoils: (_spoils, names) => ({ kind: 'spoils', names: all(names) }),
  Clause_without: (_without, name) => ({ kind: 'without', names: [one(name)] }),
  Clause_timed: (_timed) => ({ kind: 'timed', names: [] }),
  Clause_binding: (name, _equals, value) => ({
    kind: 'binding',
    name: one(name),
    value: one(value),
  }),
  Clause_guard: (value) => ({ kind: 'guard', value: one(value) }),

  RewriteEntry: (pattern, _arrow, body, clauses) => ({
    pattern: one(pattern),
    steps: one(body),
    clauses: optional(clauses) ?? [],
  }),
  SimplificationEntry: (always, pattern, _arrow, result, clauses) => ({
    isAlways: always.numChildren > 0,
    pattern: one(pattern),
    result: one(result),
    clauses: optional(clauses) ?? [],
  }),
  PageEntry: (instruction, _arrow, body, _where, name, _colon, reader) => ({
    instruction: one(instruction),
    steps: one(body),
    reader: optional(name) && { name: optional(name), steps: optional(reader) },
  }),
};

const effectActions: ActionDict<unknown> = {
  Effect: (statements) => ({ kind: 'block', body: list(statements) }),
  Statement_nothing: (_nothing) => ({ kind: 'block', body: [] }),
  Statement_let: (_let, name, _equals, value) => ({
    kind: 'let',
    name: one(name),
    value: one(value),
  }),
  Statement_if: (_if, test, _then, yes, _else, no) => ({
    kind: 'if',
    test: one(test),
    yes: one(yes),
    no: optional(no),
  }),
  Statement_block: (_open, effect, _close) => one(effect),
  Statement_call: (name, args) => ({ kind: 'call', name: one(name), args: one(args) }),
  Statement_assign: (target, _equals, value) => ({
    kind: 'assign',
    target: one(target),
    value: one(value),
    at: word(target).at,
  }),

  Expression: (test, _query, yes, _colon, no) =>
    yes.numChildren === 0
      ? one(test)
      : { kind: 'choice', test: one(test), yes: optional(yes), no: optional(no) },
  Either: leftToRight,
  Both: leftToRight,
  Comparison: leftToRight,
  Sum: leftToRight,
  Product: leftToRight,
  Unary_prefix: (operator, operand) => ({
    kind: 'unary',
    operator: operator.sourceString,
    operand: one(operand),
  }),
  Primary_call: (name, args) => leaf({ kind: 'call', name: one(name), args: one(args) }),
  Primary_element: (name, _open, index, _close) =>
    leaf({ kind: 'element', name: one(name), index: one(index) }),
  Primary_parenthesised: (_open, value, _close) => one(value),
  Primary_number: (value) => number(one(value)),
  Primary_name: (name) => leaf(named(name)),
  Arguments: (_open, args, _close) => list(args),

  number(_digits) {
    const value = Number(this.sourceString);
    return value <= LARGEST_NUMBER ? value : refuse('this number is too large', word(this));
  },
  name(_first, _rest) {
    return word(this);
  },
};

const parser = lazy(() => {
  const grammar = loadGrammar(recipe);
  const actions = { ...machineActions, ...ruleActions, ...effectActions };
  return { grammar, semantics: grammar.createSemantics().addOperation('written', actions) };
});

export function parseEntry<Kind extends keyof Entries>(
  kind: Kind,
  text: string,
  format: number,
): Entries[Kind] {
  const { grammar, semantics } = parser();
  const isFormer = kind === 'instructions' && format === 1;
  const result = grammar.match(text, isFormer ? 'FormerInstructionEntry' : ENTRY_RULES[kind]);
  if (result.failed()) {
    refuse(`expected ${result.getExpectedText()}`, { at: result.getRightmostFailurePosition() });
  }
  return semantics(result).written();
}
