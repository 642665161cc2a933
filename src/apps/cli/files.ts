// Reading and writing for the command line. Outputs are written whole or not at all.
import {
  chmodSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { UsageError } from '../../../semantics/base/support.js';
import { decode } from '../../../semantics/syntax/decoding.js';

export interface Output {
  readonly path: string;
  readonly content: string | Uint8Array;
}

const LARGEST_INPUT = 64 * 2 ** 20;

export function reasonOf(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export function readBytes(path: string): Uint8Array {
  try {
    const status = statSync(path);
    if (status.isDirectory()) throw new Error('it is a folder');
    if (status.size > LARGEST_INPUT) throw new Error('it is larger than 64 MB');
    return readFileSync(path);
  } catch (error) {
    throw new UsageError(`cannot read ${path}: ${reasonOf(error)}`);
  }
}

export const readText = (path: string): string => decode(readBytes(path));

export function withExtension(path: string, extension: string): string {
  const { dir, name } = parse(path);
  return join(dir, `${name}.${extension}`);
}

/** The same for every name of one file, links included. */
function identity(path: string): string {
  const status = statusOf(path);
  if (status) return `${status.dev}:${status.ino}`;
  return statusOf(dirname(path))
    ? join(realpathSync(dirname(path)), basename(path))
    : resolve(path);
}

/** A device or a pipe, such as /dev/stdout, which can only be written in place. */
function isStream(path: string): boolean {
  const status = statusOf(path);
  return status !== undefined && !status.isFile() && !status.isDirectory();
}

/** Refuses an output that is also an input, or another output. */
export function checkOutputs(outputs: readonly string[], inputs: readonly string[]): void {
  const read = new Set(inputs.map(identity));
  const written = new Set<string>();
  for (const path of outputs.filter((output) => !isStream(output))) {
    const file = identity(path);
    if (read.has(file)) throw new UsageError(`${path} is an input, and will not be overwritten`);
    if (written.has(file)) throw new UsageError(`two outputs would be written to ${path}`);
    written.add(file);
  }
}

/** Every file is written beside its place first, so a failure leaves all the old ones intact. */
export function writeOutputs(outputs: readonly Output[]): void {
  const drafts: { draft: string; place: string }[] = [];
  let current = '';
  try {
    for (const { path, content } of outputs.filter((output) => !isStream(output.path))) {
      current = path;
      const old = statusOf(path);
      if (old?.isDirectory()) throw new Error('it is a folder');
      const place = old ? realpathSync(path) : path;
      const draft = join(dirname(place), `.pas48-${process.pid}-${drafts.length}.tmp`);
      drafts.push({ draft, place });
      writeFileSync(draft, content);
      if (old) chmodSync(draft, old.mode);
    }
    for (const { draft, place } of drafts) renameSync(draft, (current = place));
    for (const { path, content } of outputs)
      if (isStream(path)) writeFileSync((current = path), content);
  } catch (error) {
    for (const { draft } of drafts) if (statusOf(draft)) rmSync(draft);
    throw new UsageError(`cannot write ${current}: ${reasonOf(error)}`);
  }
}
