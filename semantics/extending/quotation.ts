// Trees written as Pascal/48 text with holes: statement`WHILE ${count} > 0 DO ${body}`.
import type * as ast from '../syntax/ast.js';
import { compound, make, mapChildren, number, UNPLACED } from '../syntax/builders.js';
import { isConstantShaped } from '../syntax/shapes.js';
import { isNode } from '../syntax/tree.js';
import type { AnyNode } from './definition.js';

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
  if (!isNode(filling)) return compound(filling as readonly AnyNode[]);
  const isCallee = node.kind === 'call' && filling.kind === 'name';
  return isCallee ? make('call', { callee: filling, args: [] }) : filling;
}

function fill(template: ast.Node, fillings: readonly Filling[]): AnyNode {
  return (
    fillingOf(template, fillings) ??
    mapChildren({ ...template, span: UNPLACED }, (child) => fill(child, fillings))
  );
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
    return fill(template as AnyNode as ast.Node, fillings) as N;
  };
}
