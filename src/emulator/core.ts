// Generates the instruction loop of one chip from the effect column.
import { range } from '../../semantics/base/support.js';
import { footprintOfForm } from '../machine/code.js';
import { extract, opcodes, positions } from '../machine/encoding.js';
import type { Form, OperandField } from '../machine/machine.js';
import { perTarget, type Target } from '../machine/target.js';
import {
  expressionText,
  JavaScriptWriter,
  memoryVariable,
  operandVariable,
  stateVariable,
} from './javascript.js';
import { ProbeWriter, type Monitor } from './probes.js';

/** What is wired to the pins. A pin is its index in the machine table. */
export interface World {
  read(pin: number, cycle: number): number;
  write(pin: number, value: number, cycle: number): void;
}

export interface Hardware {
  readonly states: Int32Array;
  readonly memories: readonly Uint8Array[];
  /** What drives each pin from outside. */
  readonly levels: Uint8Array;
  readonly world: World;
  cycles: number;
}

/** Runs to the first instruction boundary at or after `limit`. True if it halts before that. */
export type Core = (limit: number, mayHalt: boolean) => boolean;

/** A core closes over its chip's arrays, which lets the engine treat them as constants. */
type CoreMaker = (hardware: Hardware, monitor?: Monitor) => Core;

class CoreWriter {
  private readonly writer: JavaScriptWriter;
  private readonly counter: string;
  private readonly rom: string;

  constructor(
    private readonly target: Target,
    /** The opcodes that can occur. */
    private readonly isUsed: (opcode: number) => boolean,
    private readonly probes?: ProbeWriter,
  ) {
    const { states, memories } = target.machine;
    this.writer = probes ?? new JavaScriptWriter(target);
    this.counter = stateVariable(states.findIndex(({ role }) => role === 'counter'));
    this.rom = memoryVariable(memories.findIndex(({ role }) => role === 'program'));
  }

  /** The address so many bytes into the current instruction. */
  private ahead(bytes: number): string {
    const inBank = this.target.machine.bankBytes - 1;
    return `(at & ${~inBank} | at + ${bytes} & ${inBank})`;
  }

  private readonly isPlainJump = (form?: Form) =>
    form?.flow === 'jump' && footprintOfForm(form, this.target).writes === 0n;

  /** The bits that the opcode holds are the field's highest, and are known by now. */
  private field({ mask }: OperandField, { size }: Form, opcode: number): string {
    const later = range(1, size - 1).flatMap((byte) => {
      const shift = 8 * (size - 1 - byte);
      const [own, below] = [(mask >> shift) & 0xff, positions(mask & (2 ** shift - 1)).length];
      const fetched = `${this.rom}[${this.ahead(byte)}]`;
      if (own === 0xff) return [`${fetched} << ${below}`];
      return positions(own).map(
        (position, index) => `(${fetched} >> ${position} & 1) << ${below + index}`,
      );
    });
    return `(${[...later, extract(opcode << (8 * (size - 1)), mask)].join(' | ')})`;
  }

  private operand(operand: OperandField, form: Form, opcode: number): string {
    const field = this.field(operand, form, opcode);
    const parts = { field, last: this.ahead(form.size - 1), next: this.ahead(form.size) };
    return operand.reach ? expressionText(operand.reach.target, (name) => parts[name]) : field;
  }

  private execution(form: Form, opcode: number): string {
    return [
      ...form.operands.map(
        (operand, index) =>
          `const ${operandVariable(index)} = ${this.operand(operand, form, opcode)};`,
      ),
      this.probes?.before(form),
      `${this.counter} = ${this.ahead(form.size)};`,
      this.writer.effect(form.effect),
      this.probes?.after(form),
    ].join(' ');
  }

  private cases(isWanted: (form: Form) => boolean): string {
    return [...this.target.forms.values()]
      .filter(isWanted)
      .flatMap((form) =>
        opcodes(form)
          .filter(this.isUsed)
          .map((opcode) => `case ${opcode}: { ${this.execution(form, opcode)} break; }`),
      )
      .join('\n');
  }

  /** A jump to itself with no interrupt enabled is the end. It is tried, and then taken back. */
  private haltCheck(): string {
    const enabled = this.target.interrupts.map((interrupt) => this.writer.value(interrupt.enabled));
    return `if (isJump[opcode] && mayHalt && !(${[...enabled, 0].join(' | ')})) {
      switch (opcode) { ${this.cases(this.isPlainJump)} }
      if (${this.counter} === at) { halted = true; break; }
      ${this.counter} = at;
    }`;
  }

  private spend(cycles: string | number): string {
    const tick = this.writer.effect(this.target.machine.tick);
    return `{ const spent = ${cycles}; now += spent; ${tick} }`;
  }

  private interruptEntries(): string {
    const { writer } = this;
    return this.target.interrupts
      .map(
        ({ enabled, due, cycles, effect }, index) =>
          `if (${writer.value(enabled)} && ${writer.value(due)}) {
            ${this.spend(cycles | 0)} ${writer.effect(effect)} ${this.probes?.entered(index) ?? ''}
          }`,
      )
      .join(' else ');
  }

  private source(): string {
    const memories = this.target.machine.memories.map((_, index) => memoryVariable(index));
    return `return (hardware, monitor) => {
      const { states, levels, memories: [${memories.join(', ')}] } = hardware;
      ${this.probes?.preamble ?? ''}
      return function core(limit, mayHalt) {
        const { world } = hardware;
        let now = hardware.cycles;
        let halted = false;
        for (;;) {
          const at = ${this.counter};
          const opcode = ${this.rom}[at] | 0;
          ${this.haltCheck()}
          if (now >= limit) break;
          ${this.probes?.arrival ?? ''}
          ${this.spend('cyclesOf[opcode]')}
          switch (opcode) {
            ${this.cases(() => true)}
            default: ${this.counter} = ${this.ahead(1)};
          }
          ${this.interruptEntries()}
        }
        hardware.cycles = now;
        return halted;
      };
    };`;
  }

  /** An undefined opcode takes one cycle and does nothing. */
  maker(): CoreMaker {
    const cyclesOf = Uint8Array.from(this.target.byOpcode, (form) => form?.cycles ?? 1);
    const isJump = Uint8Array.from(this.target.byOpcode, (form) => Number(this.isPlainJump(form)));
    return new Function('cyclesOf', 'isJump', this.source())(cyclesOf, isJump);
  }
}

export const coreMaker = perTarget((target) => new CoreWriter(target, () => true).maker());

/**
 * A core that tells a monitor what it does. It knows only the opcodes that are in `rom` now: a
 * smaller loop is optimised sooner.
 */
export function monitoredCoreMaker(target: Target, rom: Uint8Array): CoreMaker {
  const bytes = new Set(rom);
  return new CoreWriter(target, (opcode) => bytes.has(opcode), new ProbeWriter(target)).maker();
}
