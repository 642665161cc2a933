// The names that a chip adds to the language, as the front end takes them.
import {
  byteDevice,
  PREDECLARED,
  signal,
  type Predeclared,
} from '../../semantics/attributes/predeclared.js';
import { node, symbol } from '../../semantics/ir/trees.js';
import { significant } from '../../semantics/syntax/actions.js';
import type { ChipName } from './machine.js';

const MEANINGS: Record<ChipName['kind'], (name: string) => Predeclared> = {
  port: (name) => byteDevice(name, 'port'),
  signal,
  switch: () => ({ kind: 'predeclaredWord' }),
};

/** The procedures that enable things, with these switches among their words. */
function enablers(switches: readonly string[]): [string, Predeclared][] {
  const added = switches.map((name) => [significant(name), node('enable', symbol(name))]);
  return [...PREDECLARED].flatMap(([name, found]) => {
    if (found.kind !== 'predeclaredProcedure' || found.action.kind !== 'command') return [];
    if (!Object.values(found.action.words).some(({ op }) => op === 'enable')) return [];
    const words = { ...found.action.words, ...Object.fromEntries(added) };
    return [[name, { ...found, action: { ...found.action, words } }]];
  });
}

export function predeclaredFrom(names: readonly ChipName[]): Map<string, Predeclared> {
  const switches = names.filter(({ kind }) => kind === 'switch').map(({ name }) => name);
  return new Map([
    ...names.map(({ name, kind }): [string, Predeclared] => [name, MEANINGS[kind](name)]),
    ...(switches.length > 0 ? enablers(switches) : []),
  ]);
}
