// The programs of examples/ that the page offers, each with what it needs to be seen at its best.
import listed from '../../../examples/playground.json';

export interface Example {
  readonly file: string;
  readonly title: string;
  /** How much time the waveform shows at first. */
  readonly waveSeconds: number;
  readonly extensions?: readonly string[];
}

export const EXAMPLES: readonly Example[] = listed;
