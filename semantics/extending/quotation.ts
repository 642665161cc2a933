// Trees written as Pascal/48 text with holes: statement`WHILE ${count} > 0 DO ${body}`.
import { isNode } from '../base/evaluator.js';
import type * as ast from '../syntax/ast.js';
import { isConstantShaped } from '../syntax/ast.js';
import type { AnyNode } from './definition.js';
import { make, number, sequence, UNPLACED } from './nodes.js';

/** A string is spliced in as text. A list holds statements. */
export type Filling = AnyNode | readonly AnyNode[] | number | string;

/** A hole reads as a name, or as a number where it may have to be a label. */
const HOLE = /^(?:36_)?HOLE(\d+)$/;

function holeFor(filling: Filling, index: number): string {
  if (typeof filling === 'string') return filling;
  return isNode(filling) && filling.kind === 'number' ? `36_HOLE${index}` : `HOLE${index}`;
}

function fillingOf(node: ast.Node, fillings: readonly Filling[]): AnyNode | undefined {
  // Where a statement stands, a hole reads as a call.
  const word = node.kind === 'call' && node.args.length === 0 ? node.callee : node;
  const index = isConstantShaped(word) ? HOLE.exec(word.text)?.[1] : undefined;
  const filling = index === undefined ? undefined : fillings[Number(index)];
  if (filling === undefined || typeof filling === 'string') return undefined;
  if (typeof filling === 'number') return number(filling);
  if (!isNode(filling)) return sequence(filling as readonly AnyNode[]);
  const isCallee = node.kind === 'call' && filling.kind === 'name';
  return isCallee ? make('call', { callee: filling, args: [] }) : filling;
}

function fill(template: unknown, fillings: readonly Filling[]): unknown {
  if (Array.isArray(template)) return template.map((item) => fill(item, fillings));
  if (!isNode(template)) return template;
  const filling = fillingOf(template, fillings);
  if (filling) return filling;
  const fields = Object.entries(template).map(([key, field]) => [key, fill(field, fillings)]);
  return { ...Object.fromEntries(fields), span: UNPLACED };
}

/** Makes a template tag from a parser. Each text is parsed once. */
export function quoter<N extends AnyNode>(parse: (text: string) => N) {
  const templates = new Map<string, N>();
  return (pieces: TemplateStringsArray, ...fillings: readonly Filling[]): N => {
    const missing = fillings.findIndex((filling: unknown) => filling === undefined);
    if (missing >= 0) throw new Error(`hole ${missing + 1} of \`${pieces.join('_')}\` is empty`);
    const text = String.raw({ raw: pieces }, ...fillings.map(holeFor));
    const template = templates.get(text) ?? parse(text.replace(/\s+/g, ' ').trim());
    templates.set(text, template);
    return fill(template, fillings) as N;
  };
}
