// One pass over a tree. It makes a new tree, so the attributes of the old one hold throughout.
import { labelNumber } from '../attributes/scopes.js';
import { isNode, nodesOfKind, plant, subtree } from '../base/evaluator.js';
import type { Span } from '../base/source.js';
import { lazy } from '../base/support.js';
import type * as ast from '../syntax/ast.js';
import type { AnyNode, Forwarded } from './definition.js';
import { declaration, generatedAt, make, number, sequence, UNPLACED } from './nodes.js';

/** No program can write this, so a temporary's name hides none of the user's. */
const TEMPORARY = 'TEMP#';
const FIRST_LABEL = 10_000;

export const isTemporary = ({ text }: ast.Name | ast.Identifier) => text.startsWith(TEMPORARY);

/** Names that the program does not use. The pass declares them in the outermost block. */
export class Supply {
  readonly variables: ast.VariableGroup[] = [];
  readonly labels: ast.LabelDeclaration[] = [];
  private nextLabel = FIRST_LABEL;
  private readonly numbers = lazy(() => new Set(nodesOfKind(this.unit, 'number').map(labelNumber)));

  constructor(private readonly unit: ast.Unit) {}

  temporary(type: string): ast.Name {
    const text = `${TEMPORARY}${this.unit.program.body.variables.length + this.variables.length}`;
    this.variables.push(declaration(text, type));
    return make('name', { text });
  }

  label(): ast.NumberLiteral {
    while (this.numbers().has(this.nextLabel)) this.nextLabel++;
    const label = number(this.nextLabel++);
    this.labels.push(make('labelDeclaration', { label }));
    return label;
  }
}

type Replace = (node: AnyNode, place: Span) => readonly AnyNode[];

/** Where a single node must stand, several make a compound statement. */
const oneOf = (nodes: readonly AnyNode[], place: Span) =>
  nodes.length === 1 ? nodes[0] : { ...sequence(nodes), span: generatedAt(place) };

function withChildren(node: AnyNode, place: Span, replace: Replace): AnyNode {
  const span = node.span === UNPLACED ? generatedAt(place) : node.span;
  const copy: Record<string, unknown> = { ...node, span };
  for (const [key, field] of Object.entries(node) as [string, unknown][]) {
    if (Array.isArray(field)) {
      copy[key] = field.flatMap<unknown>((item: unknown) =>
        isNode(item) ? replace(item, span) : [item],
      );
    } else if (isNode(field)) {
      copy[key] = oneOf(replace(field, span), span);
    }
  }
  return copy as unknown as AnyNode;
}

/** A copy in which the nodes that have no place yet lie at `place`. */
export function placed<N extends AnyNode>(node: N, place: Span): N {
  return withChildren(node, place, (child, span) => [placed(child, span)]) as N;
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
