// What to show for a place in the text: the name that stands there, and its statement's code.
import { type } from '../../semantics/attributes/types.js';
import type { Span } from '../../semantics/base/source.js';
import { hex, sum } from '../../semantics/base/support.js';
import type { Node } from '../../semantics/syntax/ast.js';
import { isExpression, isStatement } from '../../semantics/syntax/shapes.js';
import { parent, subtree } from '../../semantics/syntax/tree.js';
import { placedText } from '../assembler/instructions.js';
import { aligned, hexBytes } from '../assembler/writer.js';
import type { Compilation } from '../compiler/compile.js';
import type { Target } from '../machine/target.js';
import { sourceMap, type Piece } from '../outputs/sourceMap.js';
import { counted } from '../outputs/wording.js';
import { factsOf, headingOf } from './describe.js';
import { occurrenceAt } from './names.js';
import { symbolsOf, touches } from './symbols.js';

export interface Hover {
  readonly span: Span;
  /** In the language's own notation. */
  readonly heading: string;
  readonly facts: readonly string[];
  /** The instructions of the innermost statement there, one a line, and then their totals. */
  readonly code: readonly string[];
}

const MOST_ROWS = 24;
const MOST_BYTES_SHOWN = 8;
const STATEMENT_FIELDS = ['statements', 'statement', 'body', 'whenTrue', 'whenFalse'];

const holds = (outer: Span, inner: Span) => outer.start <= inner.start && inner.end <= outer.end;

function rowOf({ address, bytes, content, cycles }: Piece, target: Target): string {
  const shown =
    hexBytes(bytes.slice(0, MOST_BYTES_SHOWN)) + (bytes.length > MOST_BYTES_SHOWN ? ' ...' : '');
  if (content.kind !== 'instruction') return `${hex(address, 3)}  ${shown}`;
  const text = aligned(placedText({ address, bytes, form: content.form }, target));
  return `${hex(address, 3)}  ${shown.padEnd(5)}  ${text.padEnd(16)}  ; ${counted(cycles, 'cycle')}`;
}

function codeOf(statement: Node | undefined, compilation: Compilation): string[] {
  if (!statement || !compilation.image) return [];
  const pieces = sourceMap(compilation).pieces.filter(
    ({ line, content }) => line !== undefined && holds(statement.span, content.site.span),
  );
  if (pieces.length === 0) return ['; no code'];
  const isStraight = pieces.every(
    ({ content }) => content.kind === 'instruction' && content.form.flow === 'next',
  );
  const bytes = sum(pieces, ({ size }) => size);
  const cycles = sum(pieces, (piece) => piece.cycles);
  return [
    ...pieces.slice(0, MOST_ROWS).map((piece) => rowOf(piece, compilation.target)),
    ...(pieces.length > MOST_ROWS ? [`; and ${pieces.length - MOST_ROWS} more`] : []),
    `; ${counted(bytes, 'byte')}, ${counted(cycles, 'cycle')}${isStraight ? '' : ' with each instruction counted once'}`,
  ];
}

/** An extension's statement has a kind that is unknown here, so a statement is told by its place. */
function isInStatementPlace(node: Node): boolean {
  const above = parent(node);
  if (!above || node.kind === 'empty') return false;
  const isHeldAsOne = ([field, held]: [string, unknown]) =>
    STATEMENT_FIELDS.includes(field) && [held].flat().includes(node);
  return isStatement(node) || (!('name' in above) && Object.entries(above).some(isHeldAsOne));
}

function expressionHeading(span: Span, { unit, source, image }: Compilation): string | undefined {
  const inner = unit && image && subtree(unit).findLast((node) => holds(node.span, span));
  const found = inner && isExpression(inner) && type(inner);
  return found ? `${source.slice(inner.span).replace(/\s+/g, ' ')} : ${found}` : undefined;
}

export function hoverAt(compilation: Compilation, offset: number): Hover | undefined {
  const { source } = compilation;
  const occurrence = occurrenceAt(compilation, offset);
  const symbol = symbolsOf(compilation).findLast(({ span }) => touches(span, offset));
  const span = (occurrence ?? symbol)?.span;
  const tree = compilation.written;
  if (!span || !tree) return undefined;
  const statement = subtree(tree).findLast(
    (node) => holds(node.span, span) && isInStatementPlace(node),
  );
  const code = codeOf(statement, compilation);
  const { entity } = occurrence ?? {};
  if (entity) {
    const heading = headingOf(entity, source.slice(span).toUpperCase(), source);
    return { span, heading, facts: factsOf(entity, compilation), code };
  }
  if (!statement || code.length === 0) return undefined;
  const [firstLine = ''] = source.slice(statement.span).split(/[\r\n]/);
  return { span, heading: expressionHeading(span, compilation) ?? firstLine, facts: [], code };
}
