// The server's settings. They are the only source of extensions and tables: a document names none.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { UsageError } from '../../../semantics/base/support.js';
import { shippedExtension } from '../../compiler/languages.js';

export const SECTION = 'pas48';

/** The flags of the command line that a setting can override. */
export interface Flags {
  readonly chip?: string;
  readonly optimise?: boolean;
  readonly options?: string;
  readonly columns?: number | 'all';
  readonly extension?: readonly string[];
  readonly isa?: string;
}

const isText = (value: unknown) => typeof value === 'string';
const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

const SETTINGS: Record<string, { fits(value: unknown): boolean; wanted: string }> = {
  chip: { fits: (value) => isText(value) || Number.isInteger(value), wanted: 'the name of a chip' },
  optimise: { fits: (value) => typeof value === 'boolean', wanted: 'true or false' },
  options: { fits: isText, wanted: 'a string such as "M11.0,W-"' },
  columns: {
    fits: (value) => value === 'all' || (Number.isInteger(value) && Number(value) > 0),
    wanted: 'a number or "all"',
  },
  extensions: {
    fits: (value) => Array.isArray(value) && value.every(isText),
    wanted: 'a list of names and paths',
  },
  isa: { fits: isText, wanted: 'the path of a folder' },
};

/** Editors send the settings either bare or under the name of their section. */
export function sectionOf(sent: unknown): Record<string, unknown> {
  const section = isObject(sent) && SECTION in sent ? sent[SECTION] : sent;
  const entries = Object.entries(isObject(section) ? section : {});
  return Object.fromEntries(
    entries.filter(
      ([key, value]) => Object.hasOwn(SETTINGS, key) && value !== null && value !== '',
    ),
  );
}

/** The flags that the settings stand for. Paths start from the workspace's folder. */
export function flagsOf(section: Record<string, unknown>, folder: string): Flags {
  for (const [key, value] of Object.entries(section)) {
    const setting = SETTINGS[key];
    if (setting && !setting.fits(value))
      throw new UsageError(`the setting ${SECTION}.${key} must be ${setting.wanted}`);
  }
  const located = (module: string) =>
    !shippedExtension(module) && existsSync(resolve(folder, module))
      ? resolve(folder, module)
      : module;
  const { chip, isa, extensions, ...rest } = section;
  return {
    ...rest,
    ...(chip !== undefined && { chip: String(chip) }),
    ...(isText(isa) && { isa: resolve(folder, isa) }),
    ...(Array.isArray(extensions) && { extension: extensions.map(located) }),
  };
}
