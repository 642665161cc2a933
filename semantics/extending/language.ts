// The language that some extensions make together.
import type { ChipName } from '../base/chip.js';
import type { Message } from '../base/messages.js';
import { lazy } from '../base/support.js';
import type { Additions } from '../syntax/ast.js';
import { UNPLACED } from '../syntax/builders.js';
import { coreParser, Parser } from '../syntax/parser.js';
import { checkActions, composeActions } from './actions.js';
import { additionsOf } from './additions.js';
import type { LoadedExtension } from './definition.js';
import { blaming, checkClashes, checkShape, fault } from './faults.js';
import { composeGrammars } from './grammar.js';
import type { Extension, Toolkit } from './interface.js';
import { toolkitFor } from './toolkit.js';

/** Pascal/48 with extensions. */
export interface Language {
  readonly extensions: readonly LoadedExtension[];
  readonly messages: readonly Message[];
  readonly parser: Parser;
  readonly additions: Additions;
}

export function define(extension: Extension, kit: Toolkit): LoadedExtension {
  const { name } = extension;
  const definition: unknown = blaming(name, () => extension.define(kit));
  if (typeof definition !== 'object' || !definition || definition instanceof Promise) {
    throw fault(name, 'define must return the definition');
  }
  const loaded = { ...definition, name };
  checkShape(loaded);
  return loaded;
}

/** No extension may take one of the chip's names that `declares` lists. */
export function composeLanguage(
  modules: readonly Extension[],
  declares: readonly ChipName[],
): Language {
  let isComposed = false;
  const kit = toolkitFor((text, rule) => {
    if (!isComposed) throw new Error('a quotation belongs inside an equation or an action');
    const match = grammar.match(text, rule);
    if (match.failed()) throw new Error(`cannot read the quotation \`${text}\``);
    return quotations()(match).ast();
  });
  const extensions = modules.map((module) => define(module, kit));
  const core = coreParser().grammar;
  checkClashes(extensions, core, declares);
  const { grammar, layers } = composeGrammars(core, extensions);
  checkActions(grammar, layers, extensions);
  const actions = composeActions(extensions);
  const quotations = lazy(() =>
    grammar.createSemantics().addOperation(
      'ast',
      actions(() => UNPLACED),
    ),
  );
  isComposed = true;
  return {
    extensions,
    messages: extensions.flatMap(({ messages = [] }) => messages),
    parser: new Parser(grammar, actions),
    additions: additionsOf(extensions),
  };
}
