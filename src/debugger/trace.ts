// Tells of each instruction as it runs: its source line, its text and what it changed.
import { hex, present } from '../../semantics/base/support.js';
import { decodeAt, placedText } from '../assembler/instructions.js';
import { aligned } from '../assembler/writer.js';
import { assignedBy, statesAmong } from '../machine/effects.js';
import type { Form } from '../machine/machine.js';
import { formAt, lineAt } from './program.js';
import type { Session } from './session.js';
import { elementsOf, showSignal } from './signals.js';
import { watch } from './watch.js';

/** `cycle` is when the thing began. */
export type TraceEvent = { readonly cycle: number } & (
  | { readonly kind: 'line'; readonly line: number }
  | {
      readonly kind: 'instruction';
      readonly address: number;
      readonly text: string;
      readonly changes: readonly string[];
    }
  | { readonly kind: 'interrupt'; readonly name: string; readonly changes: readonly string[] }
  | { readonly kind: 'input'; readonly pin: number; readonly value: number }
  /** Instructions that ran again in a loop which changes nothing. */
  | { readonly kind: 'idle'; readonly instructions: number }
);

export class Tracer {
  private readonly states: Int32Array;
  private readonly ram: Uint8Array;
  private readonly externalRam: Uint8Array;
  private changes: string[] = [];
  private interrupt: { name: string; cycle: number } | undefined;
  private line: number | undefined;
  /** The instructions that have run since anything last happened. */
  private readonly quiet = new Set<number>();
  private idle: { cycle: number; instructions: number } | undefined;

  constructor(
    private readonly session: Session,
    private readonly tell: (event: TraceEvent) => void,
  ) {
    const { states, ram, externalRam, target } = session.chip;
    [this.states, this.ram, this.externalRam] = [states.slice(), ram.slice(), externalRam.slice()];
    const changing = session.variables.all.filter(({ memory }) => memory !== 'ROM');
    watch(session, changing.flatMap(elementsOf), (signal, value) =>
      this.changes.push(`${signal.name}=${showSignal(signal, value)}`),
    );
    session.observe({
      write: (pin, value) => this.changes.push(`${target.machine.pins[pin]?.name}=0x${hex(value)}`),
      interrupted: (index, cycle) => {
        const { name, cycles } = present(target.interrupts[index], 'interrupt');
        this.interrupt = { name, cycle: cycle - cycles };
      },
      input: (pin, value, cycle) => this.happened({ kind: 'input', pin, value, cycle }),
      stepped: (at, cycle) => this.stepped(at, cycle),
    });
  }

  /** Tells of a wait that is still going on. */
  endIdling(): void {
    if (this.idle) this.tell({ kind: 'idle', ...this.idle });
    this.idle = undefined;
  }

  private happened(event: TraceEvent): void {
    this.endIdling();
    this.quiet.clear();
    this.tell(event);
  }

  private stepped(address: number, cycle: number): void {
    const { chip } = this.session;
    const form = formAt(chip, address);
    // The entry to an interrupt has come with the instruction, and has pushed a frame.
    const pushed = this.interrupt
      ? this.memoryChanges(chip.ram, this.ram, chip.target.chip.geometry.frames.flat())
      : [];
    const changes = [
      ...this.stateChanges(form),
      ...this.memoryChanges(chip.ram, this.ram),
      ...this.memoryChanges(chip.externalRam, this.externalRam),
      ...this.changes,
    ];
    if (changes.length === 0 && this.quiet.has(address)) {
      (this.idle ??= { cycle, instructions: 0 }).instructions++;
    } else {
      this.tellInstruction(address, changes, cycle);
      if (changes.length === 0) this.quiet.add(address);
      else this.quiet.clear();
    }
    if (this.interrupt) this.happened({ kind: 'interrupt', ...this.interrupt, changes: pushed });
    [this.changes, this.interrupt] = [[], undefined];
  }

  private tellInstruction(address: number, changes: readonly string[], cycle: number): void {
    const { program } = this.session;
    const { image, target } = program;
    this.endIdling();
    const line = lineAt(program, address);
    if (line !== undefined && line !== this.line) this.tell({ kind: 'line', line, cycle });
    this.line = line;
    const placed = decodeAt(image, address, target);
    const missing = image.has(address) ? '(no instruction)' : '(unplaced)';
    const text = placed ? aligned(placedText(placed, target)) : missing;
    this.tell({ kind: 'instruction', address, text, changes, cycle });
  }

  /** Only those that the instruction assigns: the timer's own counting would drown the rest. */
  private stateChanges(form: Form | undefined): string[] {
    const { states, target } = this.session.chip;
    const changes = [...statesAmong(assignedBy(form?.effect ?? []))].flatMap((index) => {
      const [state, value = 0] = [target.machine.states[index], states[index]];
      if (!state || state.role === 'counter' || value === this.states[index]) return [];
      return `${state.name}=${state.bits < 8 ? value : `0x${hex(value)}`}`;
    });
    this.states.set(states);
    return changes;
  }

  /** Those outside the variables, which have names of their own. */
  private memoryChanges(now: Uint8Array, before: Uint8Array, cells: Iterable<number> = now.keys()) {
    const { chip, variables } = this.session;
    const name = chip.target.machine.memories[chip.memories.indexOf(now)]?.name;
    const changes: string[] = [];
    for (const cell of cells) {
      const byte = now[cell] as number;
      if (byte === before[cell]) continue;
      before[cell] = byte;
      if (variables.namesAt(now, cell).length === 0)
        changes.push(`${name}[${cell}]=0x${hex(byte)}`);
    }
    return changes;
  }
}
