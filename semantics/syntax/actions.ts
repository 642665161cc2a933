// One action for each rule of grammar/pascal48.ohm. Together they build the abstract syntax.
import type { ActionDict, Node as Cst } from 'ohm-js';
import type { Span } from '../base/source.js';
import type * as ast from './ast.js';
import type { DyadicOperator, MonadicOperator } from './ast.js';

export const SIGNIFICANT_CHARACTERS = 10;

export function significant(word: string): string {
  return word.slice(0, SIGNIFICANT_CHARACTERS);
}

const one = <T>(node: Cst): T => node.ast();
const all = <T>(iteration: Cst): T[] => iteration.children.map((child) => one<T>(child));
const optional = <T>(iteration: Cst): T | undefined => all<T>(iteration)[0];
const list = <T>(separated: Cst): T[] => all<T>(separated.asIteration());

export function coreActions(spanOf: (node: Cst) => Span): ActionDict<unknown> {
  function make<Kind extends ast.Node['kind']>(
    from: Cst,
    kind: Kind,
    fields: Omit<ast.NodeOf<Kind>, 'kind' | 'span'>,
  ) {
    return { kind, span: spanOf(from), ...fields };
  }

  function monadic(term: Cst, operator: Cst, operand: Cst, parenthesised: boolean) {
    return make(term, 'monadic', {
      operator: operator.sourceString as MonadicOperator,
      operand: one(operand),
      parenthesised,
    });
  }

  return {
    Program(_program, name, _semicolon, block, _period) {
      return make(this, 'program', { name: one(name), body: one(block) });
    },
    Block(labels, constants, variables, values, procedures, body) {
      return make(this, 'block', {
        labels: optional(labels) ?? [],
        constants: optional(constants) ?? [],
        variables: optional(variables) ?? [],
        values: optional(values) ?? [],
        procedures: one(procedures),
        body: one(body),
      });
    },

    Lab_part: (_label, labels, _semicolon) =>
      labels
        .asIteration()
        .children.map((label) => make(label, 'labelDeclaration', { label: one(label) })),

    Con_part: (_const, lines) => all(lines),
    Con_line(name, _equals, value, _semicolon) {
      return make(this, 'constantDefinition', { name: one(name), value: one(value) });
    },

    Var_part: (_var, lines) => all(lines),
    Var_line(names, _colon, type, _semicolon) {
      return make(this, 'variableGroup', { variables: list(names), type: one(type) });
    },
    Var_name(name, address) {
      return make(this, 'variable', { name: one(name), address: optional(address) });
    },
    Addr_spec(_open, offset, _comma, memory, _close) {
      return make(this, 'address', { offset: optional(offset), memory: optional(memory) });
    },
    Type_spec(bounds, _of, scalar) {
      const [low, high] = optional<ast.Constant[]>(bounds) ?? [];
      const [name, bit] = one<[ast.Name, ast.Constant?]>(scalar);
      return make(this, 'type', { low, high, name, bit });
    },
    Array_spec: (_array, _open, low, _dots, high, _close) => [one(low), one(high)],
    Scl_type: (name, _open, bit, _close) => [one(name), optional(bit)],

    Val_part: (_value, lines) => all(lines),
    Val_line(name, _equals, items, _semicolon) {
      return make(this, 'initialisation', { variable: one(name), items: one(items) });
    },
    Val_con_list: (_open, items, _close) => list(items),
    Val_con_single: (value) => [make(value, 'valueItem', { count: undefined, value: one(value) })],
    Val_item(count, _of, value) {
      return make(this, 'valueItem', { count: optional(count), value: one(value) });
    },

    Proc_part: (procedures) => all(procedures),
    Proc_decl(header, body, _semicolon) {
      return make(this, 'procedure', { name: one(header), body: one(body) });
    },
    Proc_hdr: (_procedure, name, _semicolon) => one(name),
    Proc_body_external(_external, _open, size, _close) {
      return make(this, 'external', { size: one(size) });
    },
    Proc_body_forward: (word) => make(word, 'forward', {}),

    Cmpnd_stmt(_begin, statements, _end) {
      return make(this, 'compound', { statements: one(statements) });
    },
    Statements: (statements) => list(statements),
    Statement(labels, _colon, statement) {
      const label = optional<ast.NumberLiteral>(labels);
      return label ? make(this, 'labelled', { label, statement: one(statement) }) : one(statement);
    },
    Assgn_stmt(target, _becomes, value) {
      return make(this, 'assignment', { target: one(target), value: one(value) });
    },
    If_stmt(_if, condition, _then, whenTrue, _else, whenFalse) {
      return make(this, 'if', {
        condition: one(condition),
        whenTrue: one(whenTrue),
        whenFalse: optional(whenFalse),
      });
    },
    While_stmt(_while, condition, _do, body) {
      return make(this, 'while', { condition: one(condition), body: one(body) });
    },
    Rept_stmt(_repeat, statements, _until, condition) {
      return make(this, 'repeat', { statements: one(statements), condition: one(condition) });
    },
    For_stmt(_for, control, _becomes, initial, direction, final, _do, body) {
      return make(this, 'for', {
        control: one(control),
        initial: one(initial),
        direction: direction.sourceString === 'TO' ? 'TO' : 'DOWNTO',
        final: one(final),
        body: one(body),
      });
    },
    Case_stmt(_case, selector, _of, first, _semicolons, rest, _end) {
      const arms = [first, ...rest.children].flatMap((arm) => all<ast.Arm>(arm));
      return make(this, 'case', { selector: one(selector), arms });
    },
    Case_list_elt(labels, _colon, body) {
      return make(this, 'arm', { labels: list(labels), body: one(body) });
    },
    Goto_stmt(_goto, label) {
      return make(this, 'goto', { label: one(label) });
    },
    Call_stmt(callee, _open, args, _close) {
      return make(this, 'call', {
        callee: one(callee),
        args: args.children.flatMap((written) => list<ast.Expression>(written)),
      });
    },
    Empty_stmt(_nothing) {
      return make(this, 'empty', {});
    },

    Expression: (first, operators, terms) =>
      all<ast.Expression>(terms).reduce<ast.Expression>(
        (left, right, index) => ({
          kind: 'dyadic',
          span: { start: left.span.start, end: right.span.end },
          operator: operators.child(index).sourceString as DyadicOperator,
          left,
          right,
        }),
        one(first),
      ),
    Term_parenthesised(operator, _open, operand, _close) {
      return monadic(this, operator, operand, true);
    },
    Term_monadic(operator, operand) {
      return monadic(this, operator, operand, false);
    },
    Monadic_operand_operatorWord: (operand, _operators, _terms) => one(operand),
    Variable(name, _open, indexes, _close) {
      const index = optional<ast.Constant>(indexes);
      return index ? make(this, 'element', { array: one(name), index }) : one(name);
    },

    Identifier: (word) => make(word, 'identifier', { text: significant(word.sourceString) }),
    Name: (word) => make(word, 'name', { text: significant(word.sourceString) }),
    int_const(_digits, _mark, _basedDigits) {
      return make(this, 'number', { text: this.sourceString });
    },
    string(_open, _characters, _close) {
      return make(this, 'string', { text: this.sourceString.slice(1, -1).replaceAll("''", "'") });
    },
  };
}
