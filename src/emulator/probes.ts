// The code that a monitored core has in addition. Each probe is one look at an array, and calls the
// monitor only on a rare event.
import { footprintOfForm } from '../machine/code.js';
import { cellsRead } from '../machine/effects.js';
import type { CellLeaf, Form, StateLeaf } from '../machine/machine.js';
import { JavaScriptWriter } from './javascript.js';

/** `at` is the address of the instruction under way, and `cycle` is its end. */
export interface Monitor {
  /** By ROM address: not 0 where `arrive` is to be called. */
  readonly marks: Uint8Array;
  /** By RAM address: 1 until the core writes there. */
  readonly unwritten: Uint8Array;
  /**
   * Comes before the instruction, with the cycle of its start. `from` is the instruction that ran
   * last, or -1. True pauses the core there.
   */
  arrive(at: number, from: number, cycle: number): boolean;
  /** Comes before the instruction's effect. */
  readUnwritten(address: number, at: number, cycle: number): void;
  called(at: number, cycle: number): void;
  returned(at: number, cycle: number): void;
  /** `interrupt` is an index into the target's, and `cycle` is the end of its entry. */
  interrupted(interrupt: number, at: number, cycle: number): void;
  /** The stack pointer was assigned, other than by a call or a return. */
  stackMoved(): void;
}

export class ProbeWriter extends JavaScriptWriter {
  readonly preamble = 'const { marks, unwritten } = monitor; let from = -1;';
  readonly arrival = 'if (marks[at] !== 0 && monitor.arrive(at, from, now)) break; from = at;';

  before({ effect }: Form): string {
    const addresses = cellsRead(effect)
      .filter((cell) => this.isInRam(cell))
      .map((cell) => this.address(cell));
    return [...new Set(addresses)]
      .map((address) => `if (unwritten[${address}]) monitor.readUnwritten(${address}, at, now);`)
      .join(' ');
  }

  after(form: Form): string {
    const { flow } = form;
    const { writes } = footprintOfForm(form, this.target);
    if (flow === 'call') return 'monitor.called(at, now);';
    if (flow === 'return') return 'monitor.returned(at, now);';
    return writes & this.target.locations.stack ? 'monitor.stackMoved();' : '';
  }

  entered(interrupt: number): string {
    return `monitor.interrupted(${interrupt}, at, now);`;
  }

  protected override store(target: StateLeaf | CellLeaf, value: string): string {
    const store = super.store(target, value);
    if (target.kind === 'state' || !this.isInRam(target)) return store;
    return `unwritten[${this.address(target)}] = 0; ${store}`;
  }

  private isInRam({ memory }: CellLeaf): boolean {
    return this.target.machine.memories[memory]?.size === undefined;
  }
}
