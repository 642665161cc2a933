// The declarations of a program, as a tree.
import type { Source, Span } from '../../semantics/base/source.js';
import type * as ast from '../../semantics/syntax/ast.js';
import type { Analysis } from '../compiler/frontEnd.js';
import { headingOf } from './describe.js';
import { isWritten } from './names.js';
import { KIND_OF_ENTITY, type NameKind } from './tokens.js';

export interface OutlineItem {
  readonly name: string;
  readonly kind: NameKind;
  readonly detail: string;
  readonly span: Span;
  readonly nameSpan: Span;
  readonly children: readonly OutlineItem[];
}

type Declared = ast.Program | ast.Declaration | ast.LabelDeclaration;

function declaredIn(node: Declared): Declared[] {
  if (!('body' in node) || node.body.kind !== 'block') return [];
  const { labels, constants, variables, procedures } = node.body;
  const bodies = procedures.filter(({ body }) => body.kind !== 'forward');
  return [...labels, ...constants, ...variables.flatMap((group) => group.variables), ...bodies];
}

/** A declaration whose name is still missing gives its place to what it holds. */
function itemsOf(node: Declared, source: Source): OutlineItem[] {
  const name = node.kind === 'labelDeclaration' ? node.label : node.name;
  const children = declaredIn(node).flatMap((inner) => itemsOf(inner, source));
  if (!isWritten(name)) return children;
  const text = source.slice(name.span);
  const kind = KIND_OF_ENTITY[node.kind];
  const detail = headingOf(node, text, source);
  return [{ name: text, kind, detail, span: node.span, nameSpan: name.span, children }];
}

export function outlineOf(analysis: Analysis): OutlineItem[] {
  const unit = analysis.written;
  return unit ? itemsOf(unit.program, analysis.source) : [];
}
