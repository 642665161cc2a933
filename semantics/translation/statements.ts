// Statements as IR, one at a time and in the shapes of Appendix B.
import { match } from 'ts-pattern';
import { valueOf } from '../attributes/constants.js';
import { sparesScratch } from '../attributes/effects.js';
import { labelledStatement, routineOf } from '../attributes/scopes.js';
import { synthesized, type Attribute } from '../base/evaluator.js';
import { present } from '../base/support.js';
import { mark } from '../ir/blocks.js';
import { negate } from '../ir/folding.js';
import type * as ast from '../syntax/ast.js';
import { translateAssignment } from './assignments.js';
import {
  causedBy,
  endOf,
  jump,
  jumpIf,
  labelFor,
  siteOf,
  statementLabel,
  type IrItem,
} from './builders.js';
import { translateCall } from './calls.js';
import { translateFor } from './counting.js';
import { ordinal, value } from './expressions.js';
import { originsBefore } from './origins.js';

function jumpUnless(condition: ast.Expression, target: string): IrItem[] {
  return jumpIf(negate(value(condition)), target, siteOf(condition), {
    sparesScratch: sparesScratch(condition),
  });
}

function translateIf(statement: ast.If): IrItem[] {
  const { condition, whenTrue, whenFalse } = statement;
  const end = labelFor(statement, 'end');
  if (!whenFalse) return [...jumpUnless(condition, end), ...code(whenTrue), mark(end)];
  const otherwise = labelFor(statement, 'else');
  return [
    ...jumpUnless(condition, otherwise),
    ...code(whenTrue),
    jump(end, endOf(whenTrue)),
    mark(otherwise),
    ...code(whenFalse),
    mark(end),
  ];
}

function translateWhile(loop: ast.While): IrItem[] {
  const [top, end] = [labelFor(loop, 'while'), labelFor(loop, 'end')];
  return [
    mark(top),
    ...jumpUnless(loop.condition, end),
    ...code(loop.body),
    jump(top, endOf(loop)),
    mark(end),
  ];
}

function translateRepeat(loop: ast.Repeat): IrItem[] {
  const top = labelFor(loop, 'repeat');
  return [mark(top), ...loop.statements.flatMap(code), ...jumpUnless(loop.condition, top)];
}

function translateCase(statement: ast.Case): IrItem[] {
  const { selector, arms } = statement;
  const [table, end] = [labelFor(statement, 'table'), labelFor(statement, 'end')];
  const cases = arms.flatMap((arm) =>
    arm.labels.map((label) => ({
      value: present(valueOf(label), 'case label'),
      target: labelFor(arm, 'arm'),
    })),
  );
  return [
    {
      kind: 'switch',
      tree: ordinal(selector),
      cases: cases.sort((a, b) => a.value - b.value),
      otherwise: end,
      table,
      site: siteOf(statement),
      sparesScratch: sparesScratch(selector),
      spoilsCarry: causedBy(statement, 'CASE'),
    },
    ...arms.flatMap((arm) => [
      mark(labelFor(arm, 'arm')),
      ...code(arm.body),
      jump(end, endOf(arm)),
    ]),
    { kind: 'jumpTable', name: table },
    mark(end),
  ];
}

function translateGoto(goto: ast.Goto): IrItem[] {
  const escapes = routineOf(present(labelledStatement(goto.label), 'label')) !== routineOf(goto);
  return [{ ...jump(statementLabel(goto.label), siteOf(goto)), escapes }];
}

export const code: Attribute<ast.Statement, readonly IrItem[]> = synthesized(
  'code',
  (statement: ast.Statement) => [
    ...originsBefore(statement),
    ...match(statement)
      .returnType<readonly IrItem[]>()
      .with({ kind: 'assignment' }, translateAssignment)
      .with({ kind: 'call' }, translateCall)
      .with({ kind: 'compound' }, ({ statements }) => statements.flatMap(code))
      .with({ kind: 'empty' }, () => [])
      .with({ kind: 'if' }, translateIf)
      .with({ kind: 'while' }, translateWhile)
      .with({ kind: 'repeat' }, translateRepeat)
      .with({ kind: 'for' }, (loop) => translateFor(loop, code(loop.body)))
      .with({ kind: 'case' }, translateCase)
      .with({ kind: 'goto' }, translateGoto)
      .with({ kind: 'labelled' }, ({ label, statement: marked }) => [
        mark(statementLabel(label)),
        ...code(marked),
      ])
      .exhaustive(),
  ],
);
