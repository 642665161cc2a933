// What passes between the page and its worker. All of it is plain data.
import type { Span } from '../../../semantics/base/source.js';
import type { Diagnostic } from '../../compiler/diagnostics.js';
import type { Completion } from '../../editor/completion.js';
import type { Hover } from '../../editor/hover.js';
import type { Token } from '../../editor/tokens.js';
import type { Pin } from '../../machine/machine.js';

export type { Completion, Diagnostic, Hover, Pin, Span, Token };

export interface Choices {
  readonly chips: readonly string[];
  readonly extensions: readonly { readonly name: string; readonly summary: string }[];
}

export interface Settings {
  /** Absent for the default. */
  readonly chip?: string;
  readonly optimise: boolean;
  readonly extensions: readonly string[];
}

export interface Job extends Settings {
  readonly text: string;
}

/** Something that comes from the source. What the compiler adds by itself has no place. */
export interface Linked {
  readonly line?: number;
  readonly span?: Span;
}

export interface AssemblyRow extends Linked {
  readonly address: number;
  readonly bytes: readonly number[];
  /** Says what begins here. */
  readonly heading?: string;
  readonly label?: string;
  readonly text: string;
  /** Absent for data. */
  readonly cycles?: number;
  readonly rule?: { readonly place: string; readonly text: string };
}

export interface Listed {
  readonly bytes: number;
  readonly instructions: readonly Pick<AssemblyRow, 'label' | 'text'>[];
}

export interface ComparisonRow extends Linked {
  readonly title: string;
  readonly plain: Listed;
  readonly optimised: Listed;
}

export interface Comparison {
  readonly rows: readonly ComparisonRow[];
  /** Absent where the program cannot be built that way. */
  readonly plainBytes?: number;
  readonly optimisedBytes?: number;
}

export interface OutlineRow extends Linked {
  readonly depth: number;
  readonly kind: string;
  readonly text: string;
}

export interface Named {
  readonly name: string;
  readonly value: string;
}

export interface RomPage {
  readonly used: number;
  readonly size: number;
  /** Runs of placed bytes, by their offsets in the page. */
  readonly runs: readonly Span[];
}

export interface Program {
  readonly hex: string;
  readonly chip: string;
  readonly bytes: number;
  readonly romBytes: number;
  readonly assembly: readonly AssemblyRow[];
  readonly pages: readonly RomPage[];
  readonly pins: readonly Pin[];
  readonly cyclesPerSecond: number;
}

export interface Build {
  readonly diagnostics: readonly Diagnostic[];
  readonly tokens: readonly Token[];
  /** Present exactly when there is no error. */
  readonly program?: Program;
}

/** By name: what the outside puts on each port or pin. */
export type Drives = Readonly<Record<string, number>>;

export interface PinState {
  readonly level: number;
  /** By bit: the share of the latest stretch of time for which it was high. */
  readonly brightness: readonly number[];
}

export interface Snapshot {
  readonly cycles: number;
  readonly address: number;
  readonly line?: number;
  readonly stop?: 'halted' | 'breakpoint';
  /** In the order of `Program.pins`. */
  readonly pins: readonly PinState[];
  readonly registers: readonly Named[];
  readonly variables: readonly Named[];
  readonly hazards: readonly string[];
}

export interface WaveWindow {
  readonly cycles: number;
  readonly columns: number;
  /** Where it lies in what is on record, from 0 for the oldest to 1 for the present. */
  readonly position: number;
}

/** What a bit did during one column of a waveform: neither, either or both of these. */
export const WAS_LOW = 1;
export const WAS_HIGH = 2;

export interface Waves {
  /** The cycle at the left edge. */
  readonly start: number;
  /** One for each bit that has changed since reset. */
  readonly lanes: readonly { readonly name: string; readonly columns: Uint8Array }[];
}

export const bitName = ({ name, bits }: Pin, bit: number) => (bits > 1 ? `${name}.${bit}` : name);

export interface Call {
  readonly id: number;
  readonly method: string;
  readonly args: readonly unknown[];
}

export interface Reply {
  readonly id: number;
  readonly result?: unknown;
  readonly failure?: string;
}
