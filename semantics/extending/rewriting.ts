// One pass over a tree. It makes a new tree, so the attributes of the old one hold throughout.
import { labelNumber } from '../attributes/scopes.js';
import { TEMPORARY } from '../attributes/storage.js';
import { plant } from '../base/evaluator.js';
import type { Span } from '../base/source.js';
import { lazy } from '../base/support.js';
import type * as ast from '../syntax/ast.js';
import {
  declaration,
  generatedAt,
  make,
  mapChildren,
  number,
  oneOf,
  placed,
  UNPLACED,
} from '../syntax/builders.js';
import { isNode, nodesOfKind, subtree } from '../syntax/tree.js';
import type { AnyNode, Forwarded } from './definition.js';

export const DEFAULT_TYPE = 'INTEGER';
const FIRST_LABEL = 10_000;

/** Names that the program does not use. The pass declares them in the outermost block. */
export class Supply {
  readonly variables: ast.VariableGroup[] = [];
  readonly labels: ast.LabelDeclaration[] = [];
  private nextLabel = FIRST_LABEL;
  private readonly numbers = lazy(() => new Set(nodesOfKind(this.unit, 'number').map(labelNumber)));

  constructor(private readonly unit: ast.Unit) {}

  temporary(type: string): ast.Name {
    const text = `${TEMPORARY}${this.unit.program.body.variables.length + this.variables.length}`;
    this.variables.push(declaration(text, { name: make('name', { text: type }) }));
    return make('name', { text });
  }

  label(): ast.NumberLiteral {
    while (this.numbers().has(this.nextLabel)) this.nextLabel++;
    const label = number(this.nextLabel++);
    this.labels.push(make('labelDeclaration', { label }));
    return label;
  }
}

function withChildren(
  node: AnyNode,
  place: Span,
  replace: (node: AnyNode, place: Span) => readonly AnyNode[],
): AnyNode {
  const span = node.span === UNPLACED ? generatedAt(place) : node.span;
  return mapChildren({ ...node, span }, (child) => replace(child, span));
}

/**
 * Puts in the place of each node what `equation` gives. Old nodes inside that are rewritten in
 * their turn, and may be used any number of times; new nodes are taken as they are.
 */
export function rewrite(
  unit: ast.Unit,
  equation: (node: ast.Node, supply: Supply) => Forwarded,
): ast.Unit {
  const supply = new Supply(unit);
  const open = new Set<AnyNode>(subtree(unit));
  const forward = (node: AnyNode) =>
    open.has(node) ? equation(node as ast.Node, supply) : undefined;

  function substitute(node: AnyNode, forwarded: Forwarded, place: Span): readonly AnyNode[] {
    if (!forwarded) return [withChildren(node, place, replace)];
    // A node may stand inside what it forwards to.
    open.delete(node);
    const nodes = [forwarded].flat().flatMap((part) => replace(part, node.span));
    open.add(node);
    return nodes;
  }

  /** A chain of operators can be too long to recurse over, so it is followed in a loop. */
  function replace(root: AnyNode, rootPlace: Span): readonly AnyNode[] {
    const chain: { link: ast.Dyadic; place: Span }[] = [];
    let [node, place, forwarded] = [root as ast.Node, rootPlace, forward(root)];
    while (!forwarded && node.kind === 'dyadic' && isNode(node.left)) {
      chain.push({ link: node, place });
      if (node.span !== UNPLACED) place = node.span;
      node = node.left;
      forwarded = forward(node);
    }
    return chain.reduceRight(
      (left, above) => {
        const rest = { ...above.link, left: undefined };
        const copy = withChildren(rest, above.place, replace);
        return [{ ...copy, left: oneOf(left, copy.span) }];
      },
      substitute(node, forwarded, place),
    );
  }

  const program = replace(unit.program, unit.span)[0] as ast.Program;
  return plant({ ...unit, program: declaring(program, supply) });
}

function declaring(program: ast.Program, { labels, variables }: Supply): ast.Program {
  const block = program.body;
  const { start } = block.body.span;
  const atBegin = <N extends AnyNode>(node: N) => placed(node, { start, end: start });
  return {
    ...program,
    body: {
      ...block,
      labels: [...block.labels, ...labels.map(atBegin)],
      variables: [...block.variables, ...variables.map(atBegin)],
    },
  };
}
