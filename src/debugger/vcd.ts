// Writes a run as a value change dump (IEEE 1364), as it goes.
import type { Session } from './session.js';
import { pinSignals, readSignal, type PinSignal, type Signal } from './signals.js';
import { watch } from './watch.js';

export interface VcdOptions {
  /** Beside the ports and pins. */
  readonly watched: readonly Signal[];
  /** The ports that the outside drives, which each get a second signal for that alone. */
  readonly driven: ReadonlySet<number>;
  /** A wire for each bit, in place of vectors, which some readers cannot take. */
  readonly inBits: boolean;
}

/** Some bits of a signal, under the code by which the dump refers to them. */
interface Wire {
  readonly code: string;
  readonly shift: number;
  readonly bits: number;
  shown?: string;
}

const UNITS = ['s', 'ms', 'us', 'ns', 'ps'];
/** Some readers make a sample of each tick, so the tick is no finer than this asks for. */
const LEAST_TICKS_PER_CYCLE = 10;
const CODE_RADIX = 36;

/** Readers take dots and brackets for hierarchy and ranges. */
const plainName = (name: string) => name.replace(/\W+/g, '_').replace(/_$/, '');

export class VcdWriter {
  private readonly ticksPerCycle: number;
  private readonly declared: { wires: Wire[]; initial: number | undefined }[] = [];
  private readonly names = new Set<string>();
  private wireCount = 0;
  private time = 0;

  constructor(
    private readonly session: Session,
    private readonly options: VcdOptions,
    private readonly put: (text: string) => void,
  ) {
    const { cyclesPerSecond, target } = session.program;
    const decimals = Math.max(0, Math.ceil(Math.log10(cyclesPerSecond * LEAST_TICKS_PER_CYCLE)));
    const unit = Math.ceil(decimals / 3);
    this.ticksPerCycle = 10 ** decimals / cyclesPerSecond;
    put(`$version pas48 $end\n$timescale ${10 ** (3 * unit - decimals)} ${UNITS[unit]} $end\n`);
    put('$scope module chip $end\n');
    this.declarePins(pinSignals(target));
    this.declareWatched();
    put('$upscope $end\n$enddefinitions $end\n#0\n$dumpvars\n');
    for (const { wires, initial } of this.declared) this.change(wires, initial, 0);
    put('$end\n');
  }

  /** Gives the last values their length. */
  finish(): void {
    this.put(`#${Math.max(this.time + 1, Math.round(this.session.cycles * this.ticksPerCycle))}\n`);
  }

  private declarePins(pins: readonly PinSignal[]): void {
    const { session } = this;
    const levels: Wire[][] = [];
    const inputs: Wire[][] = [];
    for (const { name, bits, pin } of pins) {
      levels[pin] = this.declare(name, bits, session.level(pin));
      if (bits > 1 && this.options.driven.has(pin))
        inputs[pin] = this.declare(`${name}_in`, bits, session.chip.levels[pin]);
    }
    session.observe({
      level: (pin, value, cycle) => this.change(levels[pin] ?? [], value, cycle),
      input: (pin, value, cycle) => this.change(inputs[pin] ?? [], value, cycle),
    });
  }

  private declareWatched(): void {
    const { session } = this;
    const signals = this.options.watched.filter(
      ({ kind, name }) => kind !== 'pin' || !this.names.has(plainName(name)),
    );
    const wires = new Map(
      signals.map((signal) => [
        signal,
        this.declare(signal.name, signal.bits, readSignal(signal, session)),
      ]),
    );
    watch(session, signals, (signal, value, cycle) =>
      this.change(wires.get(signal) ?? [], value, cycle),
    );
  }

  private declare(name: string, width: number, initial: number | undefined): Wire[] {
    const isSplit = this.options.inBits && width > 1;
    const bits = isSplit ? 1 : width;
    const wires = Array.from({ length: isSplit ? width : 1 }, (_, shift) => {
      const code = `w${(this.wireCount++).toString(CODE_RADIX)}`;
      let unique = plainName(isSplit ? `${name}.${shift}` : name);
      while (this.names.has(unique)) unique += '_';
      this.names.add(unique);
      this.put(`$var wire ${bits} ${code} ${unique}${bits > 1 ? ` [${bits - 1}:0]` : ''} $end\n`);
      return { code, shift, bits };
    });
    this.declared.push({ wires, initial });
    return wires;
  }

  private change(wires: readonly Wire[], value: number | undefined, cycle: number): void {
    for (const wire of wires) {
      const { code, shift, bits } = wire;
      const digits =
        value === undefined
          ? 'x'
          : ((value >> shift) & (2 ** bits - 1)).toString(2).padStart(bits, '0');
      if (digits === wire.shown) continue;
      wire.shown = digits;
      const time = Math.round(cycle * this.ticksPerCycle);
      if (time > this.time) this.put(`#${(this.time = time)}\n`);
      this.put(bits === 1 ? `${digits}${code}\n` : `b${digits} ${code}\n`);
    }
  }
}
