// Where a run is to pause.
import { UsageError } from '../../semantics/base/support.js';
import { significant } from '../../semantics/syntax/actions.js';
import { lineAt, type Program } from './program.js';

export type Breakpoint = { readonly line: number } | { readonly address: number };

/** Reads `12` (a line), `0x1A3` (an address) or the name of a procedure. */
export function breakpointsNamed(place: string, { debug, image }: Program): Breakpoint[] {
  if (/^0x[\da-f]+$/i.test(place)) {
    if (!image.has(Number(place))) throw new UsageError(`nothing is placed at ${place}`);
    return [{ address: Number(place) }];
  }
  if (!debug)
    throw new UsageError(`an object file has no '${place}': give an address, as in 0x1A3`);
  if (/^\d+$/.test(place)) {
    const lines = [...debug.map.byLine].filter(([, pieces]) => pieces.some(isCode));
    const line = Math.min(...lines.map(([line]) => line).filter((line) => line >= Number(place)));
    if (line === Infinity) throw new UsageError(`there is no code at or after line ${place}`);
    return [{ line }];
  }
  const named = debug.scopes.filter(({ name }) => name === significant(place.toUpperCase()));
  if (named.length === 0) {
    const names = debug.scopes.map(({ name }) => name).join(', ');
    throw new UsageError(`no procedure is named '${place}'; there are ${names}`);
  }
  return named.map(({ name, address }) => {
    if (address !== undefined) return { address };
    throw new UsageError(`${name} has no code of its own after -O: break at one of its lines`);
  });
}

export const isCode = ({ content }: { content: { kind: string } }) =>
  content.kind === 'instruction' || content.kind === 'inline';

export class Breakpoints {
  private readonly addresses = new Set<number>();
  /** The line of each address that is in a line with a breakpoint. */
  private readonly lines = new Map<number, number>();

  constructor(
    private readonly program: Program,
    places: readonly Breakpoint[] = [],
  ) {
    for (const place of places) {
      if ('address' in place) this.addresses.add(place.address);
      else this.addLine(place.line);
    }
  }

  covers(at: number): boolean {
    return this.addresses.has(at) || this.lines.has(at);
  }

  /** A line is entered at its start, or by a jump from another, but not by a return into it. */
  pauses(at: number, from: number): boolean {
    if (this.addresses.has(at)) return true;
    const { image, target } = this.program;
    const isReturn = target.byOpcode[image.get(from) ?? -1]?.flow === 'return';
    return this.lines.has(at) && !isReturn && lineAt(this.program, from) !== this.lines.get(at);
  }

  private addLine(line: number): void {
    const pieces = this.program.debug?.map.byLine.get(line)?.filter(isCode) ?? [];
    for (const { address } of pieces) {
      if (lineAt(this.program, address - 1) !== line) this.addresses.add(address);
      this.lines.set(address, line);
    }
  }
}
