// Drafts: whole programs as trees that have never been text.
import type { ChipFacts } from '../../../semantics/base/chip.js';
import type * as ast from '../../../semantics/syntax/ast.js';
import * as tree from '../../../semantics/syntax/builders.js';
import { Options } from '../../../semantics/syntax/options.js';
import type { Annotated } from '../../../semantics/syntax/printer.js';
import { isNode, unitFor } from '../../../semantics/syntax/tree.js';

export function draftOf(body: ast.Block, options?: string): ast.Program {
  return tree.make('program', { name: tree.identifier('FUZZ'), body, optionList: options });
}

/** What the front end would make of the draft's text, but with made-up places and no checks. */
export function unitOfDraft(draft: ast.Program, chip: ChipFacts): ast.Unit {
  const options = new Options();
  let offset = 0;
  const obey = (list: string) => options.apply(list, () => ({ start: offset, end: offset }));
  const place = <N extends ast.Node>(node: N & Annotated): N => {
    if (node.optionList) obey(node.optionList);
    const start = ++offset;
    const copy = tree.mapChildren(node, place);
    return Object.assign(copy, { span: { start, end: ++offset } });
  };
  return unitFor(place(draft), options, chip);
}

/** The same for two trees that differ only in their places, options and order of fields. */
export function structureOf(node: ast.Node): string {
  const fields = Object.entries(node)
    .filter(([key, field]) => key !== 'span' && key !== 'optionList' && field !== undefined)
    .map(([key, field]) => {
      const parts: unknown[] = [field].flat();
      return `${key}:${parts.map((part) => (isNode(part) ? structureOf(part) : JSON.stringify(part)))}`;
    });
  return `(${fields.sort().join(' ')})`;
}
