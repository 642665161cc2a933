// The syntax tree as rows, and the attributes of a node as text.
import type { Item } from '../../../../semantics/ir/blocks.js';
import type { Statement } from '../../../../semantics/ir/statements.js';
import { evaluated } from '../../../../semantics/base/evaluator.js';
import type { Source } from '../../../../semantics/base/source.js';
import { showTree, type Tree } from '../../../../semantics/ir/trees.js';
import type { Node } from '../../../../semantics/syntax/ast.js';
import { parent, subtree } from '../../../../semantics/syntax/tree.js';
import { showItem } from '../../../outputs/programText.js';
import type { Named, OutlineRow } from '../protocol.js';

const MOST_ITEMS = 24;
const DEEPEST = 3;

/** The plain fields of a node, such as its text or its operator, and the name that it declares. */
function captionOf(node: Node): string {
  const words = Object.entries(node).flatMap(([field, value]) =>
    field !== 'kind' && typeof value === 'string' ? value : [],
  );
  return 'name' in node ? node.name.text : words.join(' ');
}

export function treeRows(root: Node, source: Source): OutlineRow[] {
  const depths = new Map<Node | undefined, number>();
  return subtree(root).map((node) => {
    const depth = (depths.get(parent(node)) ?? -1) + 1;
    depths.set(node, depth);
    const { kind, span } = node;
    return { depth, kind, text: captionOf(node), span, line: source.position(span.start).line };
  });
}

/** Attributes hold anything, so this goes by shape. A node is named, never unfolded. */
function show(value: unknown, source: Source, depth: number): string {
  if (typeof value !== 'object' || value === null) return String(value);
  if ('kind' in value && 'span' in value) {
    const node = value as Node;
    const line = `(line ${source.position(node.span.start).line})`;
    return [node.kind, captionOf(node), line].filter(Boolean).join(' ');
  }
  if ('op' in value) return showTree(value as Tree);
  if ('kind' in value && ('site' in value || value.kind === 'label'))
    return showItem(value as Item<Statement>)
      .join(' ')
      .trim();
  if (depth === DEEPEST) return '…';

  const inner = (item: unknown) => show(item, source, depth + 1);
  const isList = Array.isArray(value) || value instanceof Set;
  const items = isList
    ? [...value].map(inner)
    : (value instanceof Map ? [...value] : Object.entries(value))
        .filter(([key, item]) => key !== 'site' && item !== undefined && typeof item !== 'function')
        .map(([key, item]) => `${inner(key)}: ${inner(item)}`);
  const more = items.length > MOST_ITEMS ? [`and ${items.length - MOST_ITEMS} more`] : [];
  const shown = [...items.slice(0, MOST_ITEMS), ...more];
  if (depth === 0) return shown.join('\n') || 'none';
  return isList ? `[${shown.join(', ')}]` : `{${shown.join(', ')}}`;
}

export function attributesOf(node: Node, source: Source): Named[] {
  return [...evaluated(node)].map(([name, value]) => ({ name, value: show(value, source, 0) }));
}
