// What is wrong with an extension, or with several together, before any source is read.
import type { Grammar } from 'ohm-js';
import { DYADICS, MONADICS } from '../attributes/operators.js';
import { predeclaredFor } from '../attributes/predeclared.js';
import type { ChipName } from '../base/chip.js';
import { MESSAGES } from '../base/messages.js';
import { UsageError } from '../base/support.js';
import { significant } from '../syntax/actions.js';
import { STAGES, type LoadedExtension } from './definition.js';
import { EXTENSION_FORMAT, type Extension } from './interface.js';
import { FORWARDING_MESSAGES } from './messages.js';

const WORD = /^[A-Z][A-Z0-9_]*$/;
/** No bracket, quote or separator: the reader and the core grammar need those. */
const SYMBOL = /^[!#$%&*+\-/<=>?@\\^`|~]+$/;
const CODE = /^[EW]\d{3}$/;

const FIELDS: Record<keyof LoadedExtension, 'string' | 'array' | 'object' | 'function'> = {
  name: 'string',
  reserved: 'array',
  dyadics: 'object',
  monadics: 'object',
  predeclared: 'object',
  grammar: 'string',
  actions: 'object',
  messages: 'array',
  stage: 'string',
  types: 'object',
  checks: 'object',
  forward: 'object',
  arbitrary: 'function',
};

export const isWord = (text: string) => WORD.test(text);
export const fault = (name: string, text: string) => new UsageError(`extension '${name}': ${text}`);

/** Runs the extension's own code, and blames it for what that throws. */
export function blaming<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof UsageError) throw error;
    throw fault(name, error instanceof Error ? error.message : String(error));
  }
}

/** `origin` says where the value came from, such as the path of a module. */
export function asExtension(value: unknown, origin: string): Extension {
  const { format, name, define } = (value ?? {}) as Record<string, unknown>;
  if (typeof format === 'number' && format > EXTENSION_FORMAT) {
    throw fault(origin, `it has format ${format}, and needs a newer pas48`);
  }
  if (format !== EXTENSION_FORMAT || typeof name !== 'string' || typeof define !== 'function') {
    throw fault(origin, `an extension is { format: ${EXTENSION_FORMAT}, name, define(kit) }`);
  }
  return value as Extension;
}

function* fieldFaults(extension: LoadedExtension): Generator<string> {
  for (const [field, value] of Object.entries(extension) as [keyof LoadedExtension, unknown][]) {
    const found = Array.isArray(value) ? 'array' : typeof value;
    if (!(field in FIELDS)) yield `unknown field '${field}'`;
    else if (value !== undefined && found !== FIELDS[field]) {
      yield `'${field}' must be of type ${FIELDS[field]}`;
    }
  }
}

function* shapeFaults(extension: LoadedExtension): Generator<string> {
  yield* fieldFaults(extension);
  const { reserved = [], dyadics = {}, monadics = {}, predeclared = {}, stage } = extension;
  if (stage && !STAGES.includes(stage)) yield `the stages are ${STAGES.join(', ')}`;
  for (const word of [...reserved, ...Object.keys(predeclared)]) {
    if (!isWord(word)) yield `'${word}' is not a word in upper case`;
  }
  for (const [operator, row] of [...Object.entries(dyadics), ...Object.entries(monadics)]) {
    if (!isWord(operator) && !SYMBOL.test(operator)) yield `'${operator}' cannot be an operator`;
    if (!row.type || !row.forward) yield `operator ${operator} needs a type and a forward`;
  }
  for (const [name, row] of Object.entries(predeclared)) {
    const isConstant = row.kind === 'constant' && row.type && Number.isInteger(row.value);
    if (row.kind !== 'type' && !(isConstant && row.value >= 0)) {
      yield `${name} must be { kind: 'type' } or { kind: 'constant', type, value }`;
    }
  }
  for (const { code, text, help } of extension.messages ?? []) {
    if (!CODE.test(code) || !text || !help) yield `a message needs a code like E901, text and help`;
  }
}

export function checkShape(extension: LoadedExtension): void {
  const first: string | undefined = blaming(
    extension.name,
    () => shapeFaults(extension).next().value,
  );
  if (first) throw fault(extension.name, first);
}

/** Keeps track of who has each word, rule or code, so that a clash can name both. */
class Claims {
  private readonly owners = new Map<string, string>();

  claim(name: string, what: string): void {
    const owner = this.owners.get(what) ?? name;
    if (owner !== name) throw new UsageError(`extensions '${owner}' and '${name}' clash: ${what}`);
    this.owners.set(what, name);
  }
}

export function checkClashes(
  extensions: readonly LoadedExtension[],
  core: Grammar,
  declares: readonly ChipName[],
): void {
  const claims = new Claims();
  const coreCodes = Object.values({ ...MESSAGES, ...FORWARDING_MESSAGES }).map(({ code }) => code);
  const isCoreWord = (word: string) =>
    word in DYADICS ||
    word in MONADICS ||
    predeclaredFor(declares).has(significant(word)) ||
    core.match(word, 'reserved').succeeded();
  for (const extension of extensions) {
    const { name, reserved = [], dyadics, monadics, predeclared, messages = [] } = extension;
    for (const word of [...reserved, ...Object.keys({ ...dyadics, ...monadics, ...predeclared })]) {
      if (isCoreWord(word)) throw fault(name, `the language already has ${word}`);
      claims.claim(name, `both define ${significant(word)}`);
    }
    for (const { code } of messages) {
      if (coreCodes.includes(code)) throw fault(name, `the language already has message ${code}`);
      claims.claim(name, `both define message ${code}`);
    }
    for (const rule of Object.keys(extension.actions ?? {})) {
      claims.claim(name, `both have an action for ${rule}`);
    }
  }
}
