// What each name and label of a text stands for.
import {
  labelDeclaration,
  labelRole,
  lookUp,
  meaning,
  namesakes,
  predeclaredNames,
  type Binding,
} from '../../semantics/attributes/scopes.js';
import type { Span } from '../../semantics/base/source.js';
import { memoised } from '../../semantics/base/support.js';
import { significant } from '../../semantics/syntax/actions.js';
import type * as ast from '../../semantics/syntax/ast.js';
import { isWord } from '../../semantics/syntax/symbols.js';
import { parent, subtree } from '../../semantics/syntax/tree.js';
import type { Analysis } from '../compiler/frontEnd.js';
import { isFixedWord } from '../outputs/symbols.js';
import { coreVocabulary, symbolsOf, touches } from './symbols.js';

export type Entity = Binding | ast.Program | ast.LabelDeclaration;

export interface Occurrence {
  readonly span: Span;
  /** Absent for a name that is not declared. */
  readonly entity?: Entity;
  readonly declares: boolean;
  /** Absent for a name in text that a syntax error keeps out of the tree. */
  readonly node?: ast.Node;
}

/** A name that the repair of a syntax error made up has no text. */
export const isWritten = ({ span }: { readonly span: Span }) => span.start < span.end;

/** The routines around a place, outermost first. */
export function routinesAt(unit: ast.Unit, offset: number): ast.Routine[] {
  const place = Math.min(offset, unit.program.span.end);
  const around = (routine: ast.Routine): ast.Routine[] => {
    const nested = routine.body.kind === 'block' ? routine.body.procedures : [];
    const inner = nested.find(({ span }) => touches(span, place));
    return [routine, ...(inner ? around(inner) : [])];
  };
  return around(unit.program);
}

/** What a name would mean in the statements of the routine around a place. */
export function meaningAt(unit: ast.Unit, name: string, offset: number): Binding | undefined {
  const blocks = routinesAt(unit, offset).flatMap(({ body }) =>
    body.kind === 'block' ? body : [],
  );
  return lookUp(significant(name), (blocks.at(-1) ?? unit.program.body).body).meaning;
}

function entityOfUse(name: ast.Name, unit: ast.Unit): Entity | undefined {
  return isFixedWord(name) ? predeclaredNames(unit).get(name.text) : meaning(name);
}

function entityOfIdentifier(identifier: ast.Identifier, unit: ast.Unit): Entity | undefined {
  const above = parent(identifier);
  switch (above?.kind) {
    case 'procedure':
      return namesakes(above).find(({ kind }) => kind === 'procedure');
    case 'program':
    case 'constantDefinition':
    case 'variable':
      return above;
    default:
      return predeclaredNames(unit).get(identifier.text);
  }
}

function occurrenceOf(node: ast.Node, unit: ast.Unit): Occurrence | undefined {
  const { span } = node;
  if (node.kind === 'name') return { span, node, entity: entityOfUse(node, unit), declares: false };
  if (node.kind === 'identifier') {
    const entity = entityOfIdentifier(node, unit);
    return { span, node, entity, declares: entity !== undefined && 'span' in entity };
  }
  if (node.kind !== 'number' || !labelRole(node)) return undefined;
  return { span, node, entity: labelDeclaration(node), declares: labelRole(node) === 'declares' };
}

/** In source order. */
export const occurrencesOf = memoised((analysis: Analysis): Occurrence[] => {
  const unit = analysis.written;
  if (!unit) return [];
  const found = subtree(unit).flatMap((node) => occurrenceOf(node, unit) ?? []);
  const inTree = new Map(found.filter(isWritten).map((one) => [one.span.start, one]));
  return symbolsOf(analysis).flatMap(({ text, span }) => {
    const known = inTree.get(span.start);
    if (known) return [{ ...known, span }];
    const mayBeName = isWord(text) && !coreVocabulary().terminals.has(text);
    const entity = mayBeName ? meaningAt(unit, text, span.start) : undefined;
    return entity ? [{ span, entity, declares: false }] : [];
  });
});

export function occurrenceAt(analysis: Analysis, offset: number): Occurrence | undefined {
  return occurrencesOf(analysis).findLast(({ span }) => touches(span, offset));
}

/** Every place that stands for the same thing as the name at an offset. */
export function occurrencesLike(analysis: Analysis, offset: number): Occurrence[] {
  const entity = occurrenceAt(analysis, offset)?.entity;
  return occurrencesOf(analysis).filter((other) => entity && other.entity === entity);
}

/** The header that has the body, for a FORWARD procedure, and the place it marks, for a label. */
export function definitionAt(analysis: Analysis, offset: number): Span | undefined {
  const all = occurrencesLike(analysis, offset);
  const mark = all.find(({ node }) => node?.kind === 'number' && labelRole(node) === 'marks');
  return (mark ?? all.findLast(({ declares }) => declares))?.span;
}
