// The output of `pas48 run` for a person.
import { hex } from '../../../../semantics/base/support.js';
import type { Profile } from '../../../debugger/profile.js';
import { lineAt, scopeAt, type Program } from '../../../debugger/program.js';
import type { TraceEvent } from '../../../debugger/trace.js';
import { counted } from '../../../outputs/wording.js';
import { printable } from '../terminal.js';
import type { Job } from './load.js';
import type { Sink } from './sink.js';

const CYCLE_WIDTH = 10;
const TIME_WIDTH = 12;
const LONGEST_TIME_IN_COLUMN = 10 ** (TIME_WIDTH - 2);
const INSTRUCTION_WIDTH = 16;
const MOST_ADDRESSES = 20;

/** As `3-5, 9`. Neighbours in `all` make a range, whatever lies between them. */
function ranges(chosen: readonly number[], all: readonly number[]): string {
  const runs: number[][] = [];
  for (const line of chosen) {
    const run = runs.at(-1);
    if (run && all[all.indexOf(line) - 1] === run.at(-1)) run.push(line);
    else runs.push([line]);
  }
  return runs.map((run) => (run.length > 1 ? `${run[0]}-${run.at(-1)}` : run[0])).join(', ');
}

/** Why a run has stopped that the program would have gone on with. */
export function limitText({ flags, limit }: Job): string {
  if (flags.cycles !== undefined) return 'stopped by --cycles';
  return `stopped at the default limit of ${limit} cycles (see --cycles)`;
}

export class Log {
  private hasHeading = false;
  /** The rest of the line for each write that has been made, by pin and value. */
  private readonly writes: (Uint8Array | undefined)[];

  constructor(
    private readonly out: Sink,
    private readonly program: Program,
  ) {
    this.writes = Array.from({ length: program.target.machine.pins.length << 8 });
  }

  say(text: string): void {
    this.out.put(`${text}\n`);
  }

  time(cycle: number): string {
    return `${(this.microseconds(cycle) / 1000).toFixed(3)} ms`;
  }

  moment(cycle: number): string {
    return `cycle ${cycle} (${this.time(cycle)})`;
  }

  place(address: number): string {
    const line = lineAt(this.program, address);
    const inRom = `address 0x${hex(address, 3)}`;
    return line === undefined
      ? inRom
      : `line ${line} in ${scopeAt(this.program, address)?.name}, ${inRom}`;
  }

  event(cycle: number, text: string): void {
    this.stamp(cycle);
    this.say(` ms  ${text}`);
  }

  write(pin: number, value: number, cycle: number): void {
    const key = (pin << 8) | value;
    this.stamp(cycle);
    this.out.putBytes(
      (this.writes[key] ??= Buffer.from(` ms  ${this.pinText(pin, '=', value)}\n`)),
    );
  }

  pinText(pin: number, verb: string, value: number): string {
    const { name = '', bits = 8 } = this.program.target.machine.pins[pin] ?? {};
    const shown = bits > 1 ? `0x${hex(value)}  ${value.toString(2).padStart(bits, '0')}` : value;
    return `${name.padEnd(3)} ${verb} ${shown}`;
  }

  trace(event: TraceEvent): void {
    this.head();
    if (event.kind === 'line') return this.say(`${event.line}: ${this.lineText(event.line)}`);
    if (event.kind === 'interrupt')
      return this.event(event.cycle, [`${event.name} interrupt`, ...event.changes].join('  '));
    if (event.kind === 'input')
      return this.event(event.cycle, this.pinText(event.pin, 'is driven to', event.value));
    if (event.kind === 'idle')
      return this.event(
        event.cycle,
        `...  the loop goes on, with no change, for ${counted(event.instructions, 'instruction')}`,
      );
    const { cycle, address, text, changes } = event;
    this.event(
      cycle,
      `${hex(address, 3)}  ${text.padEnd(INSTRUCTION_WIDTH)}  ${changes.join(' ')}`.trimEnd(),
    );
  }

  values(heading: string, rows: readonly (readonly [name: string, value: string])[]): void {
    const width = Math.max(...rows.map(([name]) => name.length));
    if (rows.length > 0) this.say(`\n${heading}`);
    for (const [name, value] of rows) this.say(`  ${name.padEnd(width)} = ${value}`);
  }

  profile({ procedures, lines, addresses, handlers, neverRun }: Profile, total: number): void {
    const cost = (cycles: number) =>
      `${String(cycles).padStart(12)} ${((100 * cycles) / (total || 1)).toFixed(1).padStart(5)}%`;
    const heading = (rest: string) => this.say(`\n${'cycles'.padStart(12)}  share  ${rest}`);
    if (this.program.debug) {
      heading('   calls  procedure');
      for (const { name, calls, cycles } of procedures)
        this.say(`${cost(cycles)}  ${String(calls).padStart(8)}  ${name}`);
      heading('line');
      for (const { line, cycles } of lines)
        this.say(`${cost(cycles)}  ${String(line).padStart(4)}  ${this.lineText(line)}`);
    } else {
      heading('address');
      for (const { address, cycles } of addresses.slice(0, MOST_ADDRESSES))
        this.say(`${cost(cycles)}  0x${hex(address, 3)}`);
    }
    this.say('');
    for (const { interrupt, entries, longest, longestAt = 0 } of handlers) {
      const length =
        longest === undefined
          ? 'it never returned'
          : `the longest handler took ${longest} cycles (${this.time(longest)}), from cycle ${longestAt}`;
      this.say(
        `${interrupt} interrupt: taken ${entries === 1 ? 'once' : `${entries} times`}; ${length}`,
      );
    }
    if (handlers.length === 0) this.say('no interrupt was taken');
    const withCode = [...neverRun, ...lines.map(({ line }) => line)].sort((a, b) => a - b);
    if (this.program.debug) this.say(`lines never run: ${ranges(neverRun, withCode) || 'none'}`);
  }

  private microseconds(cycle: number): number {
    return Math.round((cycle * 1e6) / this.program.cyclesPerSecond);
  }

  private head(): void {
    if (this.hasHeading) return;
    this.say('cycle'.padStart(CYCLE_WIDTH) + 'time'.padStart(TIME_WIDTH + ' ms'.length));
    this.hasHeading = true;
  }

  /** The start of a line, up to the unit of its time. */
  private stamp(cycle: number): void {
    this.head();
    const microseconds = this.microseconds(cycle);
    // A time that outgrows its column still needs a blank ahead of it.
    const extra = microseconds < LONGEST_TIME_IN_COLUMN ? 0 : String(microseconds).length + 2;
    this.out.putNumber(cycle, CYCLE_WIDTH);
    this.out.putNumber(microseconds, Math.max(TIME_WIDTH, extra), 3);
  }

  private lineText(line: number): string {
    return printable(this.program.debug?.source.lineText(line).trim() ?? '');
  }
}
