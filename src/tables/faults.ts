import type { Place } from '../machine/machine.js';

export interface Fault extends Place {
  readonly message: string;
}

export function describeFault({ file, line, column, message }: Fault): string {
  return `${file}:${line}:${column}: error: ${message}`;
}

/** Ends the work on one entry. `at` is an offset into its text. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly at: number,
  ) {
    super(message);
  }
}

export function refuse(message: string, where: { readonly at: number } = { at: 0 }): never {
  throw new Refusal(message, where.at);
}

/** The text of an entry, with its comments blanked. */
export interface Located {
  readonly text: string;
  readonly place: Place;
}

function placeWithin({ text, place }: Located, at: number): Place {
  const lines = text.slice(0, at).split('\n');
  return {
    file: place.file,
    line: place.line + lines.length - 1,
    column: (lines.at(-1)?.length ?? 0) + 1,
  };
}

export class Faults {
  readonly found: Fault[] = [];

  add(place: Place, message: string): void {
    const fault = { ...place, message };
    const isNew = this.found.every((other) => describeFault(other) !== describeFault(fault));
    if (isNew) this.found.push(fault);
  }

  /** Works on each entry in turn, so that a refusal of one does not hide the next. */
  each<Entry extends Located, T>(
    entries: readonly Entry[],
    work: (entry: Entry) => readonly T[],
  ): T[] {
    return entries.flatMap((entry) => {
      try {
        return work(entry);
      } catch (error) {
        if (error instanceof Refusal) this.add(placeWithin(entry, error.at), error.message);
        else if (error instanceof RangeError)
          this.add(entry.place, 'this entry is nested too deeply');
        else throw error;
        return [];
      }
    });
  }
}
