// From the extensions that a user names, to a language.
import { SHIPPED_EXTENSIONS } from '../../extensions/index.js';
import type { Message } from '../../semantics/base/messages.js';
import { lazy, UsageError } from '../../semantics/base/support.js';
import { asExtension } from '../../semantics/extending/faults.js';
import type { Extension } from '../../semantics/extending/interface.js';
import { composeLanguage, define, type Language } from '../../semantics/extending/language.js';
import { FORWARDING_MESSAGES } from '../../semantics/extending/messages.js';
import { toolkitFor } from '../../semantics/extending/toolkit.js';
import { ALLOCATION_MESSAGES } from '../backend/allocation.js';
import { builtInTables } from '../tables/builtIn.js';

export { SHIPPED_EXTENSIONS };

export const shippedExtension = (name: string) =>
  SHIPPED_EXTENSIONS.find((extension) => extension.name === name);

export function unknownExtension(name: string): UsageError {
  const names = SHIPPED_EXTENSIONS.map((extension) => extension.name).join(', ');
  return new UsageError(`unknown extension '${name}'; those that ship are ${names}`);
}

function resolve(asked: string | Extension, index: number): Extension {
  if (typeof asked !== 'string') return asExtension(asked, `number ${index + 1}`);
  const shipped = shippedExtension(asked);
  if (!shipped) throw unknownExtension(asked);
  return shipped;
}

/** The names that programs have on every chip that ships. */
export const commonNames = lazy(() => builtInTables().chipNames.filter(({ group }) => !group));

/** A tree of the lists that have been asked for, since composing a grammar is slow. */
interface Known {
  language?: Language;
  readonly longer: WeakMap<Extension, Known>;
}

const known: Known = { longer: new WeakMap() };

/** Undefined for the core language. The same list always gives the same object. */
export function languageFor(asked: readonly (string | Extension)[] = []): Language | undefined {
  if (!Array.isArray(asked)) throw new UsageError('extensions must be a list');
  const extensions = [...new Set(asked.map(resolve))];
  if (extensions.length === 0) return undefined;
  let entry = known;
  for (const extension of extensions) {
    if (extensions.find(({ name }) => name === extension.name) !== extension) {
      throw new UsageError(`two extensions are named '${extension.name}'`);
    }
    const next = entry.longer.get(extension) ?? { longer: new WeakMap() };
    entry.longer.set(extension, next);
    entry = next;
  }
  return (entry.language ??= composeLanguage(extensions, commonNames()));
}

/** The messages of the mechanism and of every extension that ships. */
export function shippedMessages(): Message[] {
  const kit = toolkitFor(() => undefined);
  return [
    ...Object.values({ ...FORWARDING_MESSAGES, ...ALLOCATION_MESSAGES }),
    ...SHIPPED_EXTENSIONS.flatMap((extension) => define(extension, kit).messages ?? []),
  ];
}
