// Where the cycles of a run went.
import { handlers, interruptOf } from '../../semantics/attributes/scopes.js';
import { groupBy, present, sum } from '../../semantics/base/support.js';
import { unitOf } from '../../semantics/syntax/tree.js';
import type { Scope } from '../outputs/symbols.js';
import { isCode } from './breakpoints.js';
import { formAt, lineAt, scopeAt } from './program.js';
import type { Session } from './session.js';

export interface HandlerProfile {
  readonly interrupt: string;
  entries: number;
  /** From the start of its entry to the end of its return. Absent if it never returned. */
  longest?: number;
  /** The cycle at which the longest began. */
  longestAt?: number;
}

/** Each list has the costliest first. An object file has no procedures and no lines. */
export interface Profile {
  /** `cycles` leaves out the procedures that it calls. */
  readonly procedures: readonly { name: string; calls: number; cycles: number }[];
  readonly lines: readonly { line: number; cycles: number }[];
  readonly addresses: readonly { address: number; cycles: number }[];
  readonly handlers: readonly HandlerProfile[];
  /** Lines that have code, in order. */
  readonly neverRun: readonly number[];
}

const total = (items: readonly { cycles: number }[]) => sum(items, ({ cycles }) => cycles);
const costliestFirst = <T extends { cycles: number }>(items: T[]) =>
  items.sort((a, b) => b.cycles - a.cycles);

export class Profiler {
  /** By address. */
  private readonly cycles: Float64Array;
  private readonly calls: Float64Array;
  private readonly handlers = new Map<number, HandlerProfile>();
  /** The handlers under way, by interrupt. */
  private readonly active = new Map<number, { start: number; depth: number }>();
  private depth = 0;

  constructor(private readonly session: Session) {
    const { chip } = session;
    const cycles = (this.cycles = new Float64Array(chip.rom.length));
    const calls = (this.calls = new Float64Array(chip.rom.length));
    session.observe({
      stepped: (at) => void (cycles[at] = (cycles[at] ?? 0) + (formAt(chip, at)?.cycles ?? 1)),
      called: () => {
        calls[session.address] = (calls[session.address] ?? 0) + 1;
        this.depth++;
      },
      interrupted: (interrupt, cycle) => this.enter(interrupt, cycle),
      returned: (_at, cycle) => this.leave(cycle),
    });
  }

  profile(): Profile {
    const { program, halted, line: lastLine } = this.session;
    const addresses = [...this.cycles.entries()].flatMap(([address, cycles]) =>
      cycles > 0 ? [{ address, cycles }] : [],
    );
    const byLine = groupBy(addresses, ({ address }) => lineAt(program, address));
    const byScope = groupBy(addresses, ({ address }) => scopeAt(program, address));
    const withCode = [...(program.debug?.map.byLine ?? [])].filter(([, pieces]) =>
      pieces.some(isCode),
    );
    return {
      procedures: costliestFirst(
        (program.debug?.scopes ?? []).map((scope) => ({
          name: scope.name,
          calls: this.callsOf(scope),
          cycles: total(byScope.get(scope) ?? []),
        })),
      ),
      lines: costliestFirst(
        [...byLine].flatMap(([line, own]) => (line ? [{ line, cycles: total(own) }] : [])),
      ),
      addresses: costliestFirst(addresses),
      handlers: [...this.handlers.values()].sort((a, b) => (b.longest ?? 0) - (a.longest ?? 0)),
      neverRun: withCode
        .map(([line]) => line)
        .filter((line) => !byLine.has(line) && !(halted && line === lastLine))
        .sort((a, b) => a - b),
    };
  }

  private callsOf({ routine, address = -1 }: Scope): number {
    if (routine.kind === 'program') return 1;
    const interrupt = interruptOf(routine);
    const isHandler =
      handlers(unitOf(routine))
        .get(interrupt ?? '')
        ?.at(-1) === routine;
    const served = [...this.handlers.values()].find(
      (one) => isHandler && one.interrupt === interrupt,
    );
    return (this.calls[address] ?? 0) + (served?.entries ?? 0);
  }

  private enter(index: number, cycle: number): void {
    const { name, cycles } = present(this.session.chip.target.interrupts[index], 'interrupt');
    const handler = this.handlers.get(index) ?? { interrupt: name, entries: 0 };
    handler.entries++;
    this.handlers.set(index, handler);
    this.active.set(index, { start: cycle - cycles, depth: ++this.depth });
  }

  private leave(cycle: number): void {
    for (const [index, { start, depth }] of this.active) {
      const handler = this.handlers.get(index);
      if (!handler || depth !== this.depth) continue;
      this.active.delete(index);
      if (cycle - start > (handler.longest ?? 0))
        Object.assign(handler, { longest: cycle - start, longestAt: start });
    }
    this.depth--;
  }
}
