// What sets one outside assembler apart from another. The rows are in isa/dialects.json.
import { isMatching, P } from 'ts-pattern';
import builtIn from '../../isa/dialects.json';
import { UsageError } from '../../semantics/base/support.js';
import type { Target } from '../machine/target.js';

const FORMAT = 1;

export interface Dialect {
  readonly name: string;
  readonly aliases?: string[];
  /** The name that the assembler goes by. */
  readonly assembler: string;
  /** The line that names the processor, with `{}` for the name. */
  readonly processor?: string;
  /** For each name that the assembler knows, the other chips that it stands for. */
  readonly processors?: Record<string, string[]>;
  readonly origin: string;
  readonly data: string;
  readonly bytesPerLine: number;
  readonly end?: string;
  /** Addresses at which the assembler refuses a long jump or call, which is then written as data. */
  readonly noLongJumpAt?: number[];
}

const FIELDS = {
  name: P.string,
  aliases: P.array(P.string).optional(),
  assembler: P.string,
  processor: P.string.optional(),
  processors: P.record(P.string, P.array(P.string)).optional(),
  origin: P.string,
  data: P.string,
  bytesPerLine: P.number.int().between(1, 256),
  end: P.string.optional(),
  noLongJumpAt: P.array(P.number).optional(),
};

/** Checks the content of a file of dialects. */
function readDialects(content: unknown, file: string): Dialect[] {
  if (!isMatching({ format: FORMAT, dialects: P.array() }, content)) {
    throw new UsageError(`${file} must hold "format": ${FORMAT} and a list of "dialects"`);
  }
  return content.dialects.map((row, index) => {
    if (isMatching(FIELDS, row)) return row;
    const [field] = Object.entries(FIELDS).filter(
      ([key, shape]) => !isMatching({ [key]: shape }, row),
    );
    throw new UsageError(`${file}: dialect ${index + 1} has no valid "${field?.[0]}"`);
  });
}

export function parseDialects(text: string, file: string): Dialect[] {
  try {
    return readDialects(JSON.parse(text), file);
  } catch (error) {
    throw error instanceof SyntaxError ? new UsageError(`${file}: ${error.message}`) : error;
  }
}

/** Without a name, the first. The caller's own rows come before the built-in ones. */
export function dialectNamed(name?: string, own: readonly Dialect[] = []): Dialect {
  const dialects = [...own, ...readDialects(builtIn, 'dialects.json')];
  const isMeant = (known: string) => known.toLowerCase() === (name ?? known).toLowerCase();
  const found = dialects.find((row) => [row.name, ...(row.aliases ?? [])].some(isMeant));
  if (found) return found;
  const names = new Set(dialects.map((row) => row.name));
  throw new UsageError(`unknown dialect '${name}'; the dialects are ${[...names].join(', ')}`);
}

export function processorName({ processors = {} }: Dialect, { chip }: Target): string {
  const standsFor = Object.entries(processors).find(([, chips]) => chips.includes(chip.name));
  return standsFor?.[0] ?? chip.name;
}
