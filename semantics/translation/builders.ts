// The small pieces that the translation is written in.
import { labelDeclaration, labelNumber } from '../attributes/scopes.js';
import { settingsAt } from '../attributes/storage.js';
import { order } from '../base/evaluator.js';
import { present } from '../base/support.js';
import type { Item, Site } from '../ir/blocks.js';
import { knownValue } from '../ir/folding.js';
import type { Do, Promises, Statement } from '../ir/statements.js';
import { label, node, type Cause, type Tree } from '../ir/trees.js';
import type * as ast from '../syntax/ast.js';

export type IrItem = Item<Statement>;

export function siteOf(source: ast.Node): Site {
  return { span: source.span, mendsPages: settingsAt(source).mendsPages };
}

/** The closing word of a statement or block, for the code that ends it. */
export function endOf(source: ast.Node): Site {
  const { end } = source.span;
  return { ...siteOf(source), span: { start: Math.max(source.span.start, end - 1), end } };
}

/** A label that no other node of the program can give. */
export const labelFor = (source: ast.Node, purpose: string) => `${purpose}.${order(source)}`;

export const entryLabel = (routine: ast.Routine) => labelFor(routine, routine.name.text);
export const variableLabel = (variable: ast.Variable) => labelFor(variable, variable.name.text);

export function statementLabel(use: ast.NumberLiteral): string {
  return labelFor(present(labelDeclaration(use), 'label'), `label${labelNumber(use)}`);
}

export const causedBy = ({ span }: ast.Node, text: string): Cause => ({ span, text });

export function perform(tree: Tree, site: Site, promises: Promises = {}): Do {
  return { kind: 'do', tree, site, ...promises };
}

/** What jumps, calls, returns and commands promise. */
export const TOUCHES_NOTHING: Promises = { keepsAccumulator: true, sparesScratch: true };

export function jump(target: string, site: Site): Do {
  return perform(node('jump', label(target)), site, TOUCHES_NOTHING);
}

export function jumpIf(truth: Tree, target: string, site: Site, promises: Promises): Do[] {
  const known = knownValue(truth);
  if (known !== undefined) return known ? [jump(target, site)] : [];
  return [perform(node('jumpIf', truth, label(target)), site, promises)];
}
