// An origin takes effect at the next statement or procedure after its comment.
import { synthesized } from '../base/evaluator.js';
import { groupBy, lastAtMost } from '../base/support.js';
import type { SetOrigin } from '../ir/blocks.js';
import type { Node, Unit } from '../syntax/ast.js';
import { isStatement } from '../syntax/shapes.js';
import { subtree, unitOf } from '../syntax/tree.js';
import { siteOf } from './builders.js';

function canTakeOrigin(node: Node): boolean {
  if (node.kind === 'procedure') return node.body.kind !== 'forward';
  return isStatement(node) && node.kind !== 'empty';
}

const originsByNode = synthesized('originsByNode', (unit: Unit) => {
  const { origins } = unit.options;
  const takers = origins.length > 0 ? subtree(unit).filter(canTakeOrigin) : [];
  // Generated statements need not be in the order of their spans.
  takers.sort((a, b) => a.span.start - b.span.start);
  return groupBy(
    origins,
    ({ span }) => takers[lastAtMost(takers, span.start - 1, (taker) => taker.span.start) + 1],
  );
});

export function originsBefore(node: Node): SetOrigin[] {
  const origins = originsByNode(unitOf(node)).get(node) ?? [];
  return origins.map((origin) => ({ kind: 'origin', ...origin, site: siteOf(node) }));
}
