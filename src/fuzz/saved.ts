// A failure as it is stored: the source, and beside it a record of all the rest.
import { UsageError } from '../../semantics/base/support.js';
import { placeKey } from '../machine/rules.js';
import { rowsOf, type Target } from '../machine/target.js';
import type { Inputs } from './inputs.js';
import { ORACLES } from './names.js';
import type { Trial } from './oracles.js';
import type { Failing } from './shrink.js';
import { describeAccess, type Access } from './trace.js';

const FORMAT = 1;
const LONGEST_TRACE = 500;

/** The options that choose the compiler under test, as they were given. */
export interface SetupFlags {
  readonly chip?: string;
  readonly isa?: string;
  readonly extension?: readonly string[];
}

export interface Replay extends SetupFlags {
  readonly trial: Trial;
  readonly inputs: Inputs;
}

export function firedRules({ failure }: Failing, { tables }: Target): string[] {
  const texts = new Map(rowsOf(tables).map(({ place, text }) => [placeKey(place), text]));
  const keys = new Set((failure.rules ?? []).map(placeKey));
  return [...keys].map((key) => `${key}: ${texts.get(key) ?? ''}`);
}

export function recordOf(
  failing: Failing,
  flags: SetupFlags,
  target: Target,
  command: string,
): string {
  const { failure, inputs } = failing;
  const lines = (trace: readonly Access[] = []) =>
    trace.slice(0, LONGEST_TRACE).map(describeAccess);
  const record = {
    format: FORMAT,
    summary: failure.summary,
    command,
    chip: target.chip.name,
    isa: flags.isa,
    extension: flags.extension,
    trial: failure.trial,
    inputs,
    interpreter: lines(failure.expected),
    emulator: lines(failure.actual),
    rules: firedRules(failing, target),
  };
  return `${JSON.stringify(record, undefined, 2)}\n`;
}

type Fields = Readonly<Record<string, unknown>>;

const isFields = (value: unknown): value is Fields => typeof value === 'object' && value !== null;
const isText = (value: unknown) => typeof value === 'string';
const isCount = (value: unknown) => Number.isSafeInteger(value) && Number(value) >= 0;
const isByte = (value: unknown) => isCount(value) && Number(value) <= 0xff;
const isListOf = (isItem: (item: unknown) => boolean) => (value: unknown) =>
  Array.isArray(value) && value.every(isItem);
const optional = (isValid: (value: unknown) => boolean) => (value: unknown) =>
  value === undefined || isValid(value);
const isRequest = (value: unknown) =>
  isFields(value) && isText(value.interrupt) && isCount(value.afterWrite);

const FIELDS: Record<keyof Replay, (value: unknown) => boolean> = {
  chip: optional(isText),
  isa: optional(isText),
  extension: optional(isListOf(isText)),
  trial: (trial) =>
    isFields(trial) &&
    ORACLES.some((name) => name === trial.oracle) &&
    optional(isCount)(trial.origin),
  inputs: (inputs) =>
    isFields(inputs) &&
    isFields(inputs.pins) &&
    Object.values(inputs.pins).every(isListOf(isByte)) &&
    isListOf(isRequest)(inputs.requests) &&
    isCount(inputs.memory),
};

export function readRecord(text: string, file: string): Replay {
  let record: unknown;
  try {
    record = JSON.parse(text);
  } catch (error) {
    throw new UsageError(`${file} is not JSON: ${(error as Error).message}`);
  }
  if (!isFields(record) || !isCount(record.format)) {
    throw new UsageError(`${file} is not the record of a fuzz case`);
  }
  if (Number(record.format) > FORMAT) {
    throw new UsageError(`${file} has format ${record.format}; this release reads up to ${FORMAT}`);
  }
  const wrong = Object.entries(FIELDS).find(([name, isValid]) => !isValid(record[name]));
  if (wrong) throw new UsageError(`${file}: "${wrong[0]}" is missing or malformed`);
  return record as unknown as Replay;
}
