// What an assembly file or a HEX file offers to the linker.
import type { Problem } from '../../../semantics/base/problems.js';
import { Source, type Span } from '../../../semantics/base/source.js';
import { significant } from '../../../semantics/syntax/actions.js';
import { assemble, type Stretch } from '../../assembler/assemble.js';
import { reachedInstructions } from '../../assembler/disassembler.js';
import { assemblyProblem, FILE_START } from '../../assembler/messages.js';
import type { Compilation } from '../../compiler/compile.js';
import type { Image } from '../../machine/code.js';
import { programBytes } from '../../machine/reach.js';
import type { Target } from '../../machine/target.js';
import { HexError, readHex, ROW_BYTES } from '../intelHex.js';
import { scopesOf } from '../symbols.js';
import { holds, spaceNamed, type ExternalSpace } from './spaces.js';

export interface Offer {
  readonly source: Source;
  readonly problems: readonly Problem[];
  readonly image?: Image;
  readonly stretches: readonly Stretch[];
}

/** The source may name the EXTERNAL procedures, and the program's own constants and variables. */
export function assemblyOffer(
  text: string,
  program: Compilation,
  spaces: readonly ExternalSpace[],
): Offer {
  const [{ constants = [], variables = [] } = {}] = scopesOf(program);
  const globals = new Map([
    ...constants.map(({ name, value }) => [name, value] as const),
    ...variables.map(({ name, address }) => [name, address] as const),
  ]);
  const entry = (name: string) => spaceNamed(name, spaces)?.address;
  return assemble(text, program.target, {
    keepsChip: true,
    origin: spaces.length === 1 ? spaces[0]?.address : undefined,
    entry,
    outerValue: (name) => entry(name) ?? globals.get(significant(name)),
  });
}

function isInWholeRow(address: number, image: Image): boolean {
  const start = address - (address % ROW_BYTES);
  return [...Array(ROW_BYTES).keys()].every((offset) => image.has(start + offset));
}

/** An object file comes in whole rows, whose padding is not meant for the code next door. */
function withoutPadding(
  image: Image,
  spaces: readonly ExternalSpace[],
  target: Target,
  fill = 0,
): Image {
  const meant = [...image]
    .filter(([address, byte]) => (byte !== 0 && byte !== fill) || !isInWholeRow(address, image))
    .map(([address]) => address);
  const filled = spaces.filter((space) => meant.some((address) => holds(space, address)));
  const isInside = (address: number) => filled.some((space) => holds(space, address));
  // The operand of the last instruction is no padding, even if it is 0.
  const operands = reachedInstructions(
    image,
    target,
    filled.map(({ address }) => address),
  )
    .filter(({ address }) => isInside(address))
    .map(({ address, bytes }) => address + bytes.length - 1);
  const kept = new Set([...meant, ...operands]);
  return new Map([...image].filter(([address]) => kept.has(address) || isInside(address)));
}

/** A new stretch begins after a gap, and at each space whose first byte is no operand. */
function stretchesOf(
  image: Image,
  spaces: readonly ExternalSpace[],
  target: Target,
  spanAt: (address: number) => Span,
): Stretch[] {
  const entries = spaces.map(({ address }) => address).sort((a, b) => a - b);
  const operands = reachedInstructions(image, target, entries).flatMap(({ address, bytes }) =>
    bytes.slice(1).map((_, offset) => address + 1 + offset),
  );
  const stretches: Stretch[] = [];
  for (const address of [...image.keys()].sort((a, b) => a - b)) {
    const last = stretches.at(-1);
    const isEntry = entries.includes(address) && !operands.includes(address);
    if (last && last.address + last.size === address && !isEntry) last.size++;
    else stretches.push({ address, size: 1, span: spanAt(address), isPlaced: true });
  }
  return stretches;
}

export function hexOffer(
  text: string,
  target: Target,
  spaces: readonly ExternalSpace[],
  fill?: number,
): Offer {
  const source = new Source(text);
  const spanOf = (line = 1) => source.lines[line - 1] ?? FILE_START;
  try {
    const { image: padded, lines } = readHex(text, programBytes(target.machine));
    const image = withoutPadding(padded, spaces, target, fill);
    const stretches = stretchesOf(image, spaces, target, (address) => spanOf(lines.get(address)));
    const problems = image.size === 0 ? [assemblyProblem('noCode', FILE_START)] : [];
    return { source, problems, image, stretches };
  } catch (error) {
    if (!(error instanceof HexError)) throw error;
    const problems = [assemblyProblem('badHex', spanOf(error.line), error.message)];
    return { source, problems, stretches: [] };
  }
}
