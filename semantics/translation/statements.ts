// Statements as IR, one at a time and in the shapes of Appendix B.
import { match } from 'ts-pattern';
import { valueOf } from '../attributes/constants.js';
import { sparesScratch } from '../attributes/effects.js';
import { synthesized, type Attribute } from '../base/evaluator.js';
import { present } from '../base/support.js';
import { negate } from '../ir/folding.js';
import type { IrStatement } from '../ir/trees.js';
import type * as ast from '../syntax/ast.js';
import { translateAssignment } from './assignments.js';
import { endOf, jump, jumpIf, labelFor, mark, siteOf, statementLabel } from './builders.js';
import { translateCall } from './calls.js';
import { isBusyWait, translateFor } from './counting.js';
import { ordinal, value } from './expressions.js';
import { originsBefore } from './origins.js';

function jumpUnless(condition: ast.Expression, target: string): IrStatement[] {
  return jumpIf(negate(value(condition)), target, siteOf(condition), {
    sparesScratch: sparesScratch(condition),
  });
}

function translateIf(statement: ast.If): IrStatement[] {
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

function translateWhile(loop: ast.While): IrStatement[] {
  const [top, end] = [labelFor(loop, 'while'), labelFor(loop, 'end')];
  return [
    mark(top),
    ...jumpUnless(loop.condition, end),
    ...code(loop.body),
    jump(top, endOf(loop)),
    mark(end),
  ];
}

function translateRepeat(loop: ast.Repeat): IrStatement[] {
  const top = labelFor(loop, 'repeat');
  return [mark(top), ...loop.statements.flatMap(code), ...jumpUnless(loop.condition, top)];
}

function translateCase(statement: ast.Case): IrStatement[] {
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
      selector: ordinal(selector),
      cases: cases.sort((a, b) => a.value - b.value),
      otherwise: end,
      table,
      site: siteOf(statement),
      sparesScratch: sparesScratch(selector),
    },
    ...arms.flatMap((arm) => [
      mark(labelFor(arm, 'arm')),
      ...code(arm.body),
      jump(end, endOf(arm)),
    ]),
    { kind: 'switchTable', name: table },
    mark(end),
  ];
}

function translateCountedLoop(loop: ast.For): IrStatement[] {
  const body = translateFor(loop, code(loop.body));
  const isOnePiece = body.every(({ kind }) => kind !== 'origin');
  if (!isBusyWait(loop) || !isOnePiece) return body;
  const flat = body.flatMap((part) => (part.kind === 'timed' ? part.body : [part]));
  return [{ kind: 'timed', body: flat, site: siteOf(loop) }];
}

export const code: Attribute<ast.Statement, readonly IrStatement[]> = synthesized(
  'code',
  (statement: ast.Statement) => [
    ...originsBefore(statement),
    ...match(statement)
      .returnType<readonly IrStatement[]>()
      .with({ kind: 'assignment' }, translateAssignment)
      .with({ kind: 'call' }, translateCall)
      .with({ kind: 'compound' }, ({ statements }) => statements.flatMap(code))
      .with({ kind: 'empty' }, () => [])
      .with({ kind: 'if' }, translateIf)
      .with({ kind: 'while' }, translateWhile)
      .with({ kind: 'repeat' }, translateRepeat)
      .with({ kind: 'for' }, translateCountedLoop)
      .with({ kind: 'case' }, translateCase)
      .with({ kind: 'goto' }, (goto) => [jump(statementLabel(goto.label), siteOf(goto))])
      .with({ kind: 'labelled' }, ({ label, statement: marked }) => [
        mark(statementLabel(label)),
        ...code(marked),
      ])
      .exhaustive(),
  ],
);
