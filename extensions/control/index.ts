// LOOP ... EXIT WHEN ... END, and ranges and OTHERWISE in CASE.
import type { Extension } from '../../semantics/extending/index.js';
import { arbitrary } from './arbitrary.js';
import { defineCases, type WideCase } from './cases.js';
import { defineLoops, type Exit, type Loop } from './loops.js';

const grammar = `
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

const control: Extension<Loop | Exit | WideCase> = {
  format: 1,
  name: 'control',
  summary: 'LOOP with EXIT WHEN, and ranges and OTHERWISE in CASE',
  define(kit) {
    const [loops, cases] = [defineLoops(kit), defineCases(kit)];
    return {
      reserved: ['LOOP', 'EXIT', 'WHEN', 'OTHERWISE'],
      grammar,
      actions: { ...loops.actions, ...cases.actions },
      messages: [...loops.messages, ...cases.messages],
      checks: { ...loops.checks, ...cases.checks },
      forward: { ...loops.forward, ...cases.forward },
      arbitrary,
    };
  },
};

export default control;
