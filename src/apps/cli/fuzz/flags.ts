// What the command line tells `pas48 fuzz`.
import type { Oracle } from '../../../fuzz/names.js';
import type { TargetFlags } from '../options.js';

export interface FuzzFlags extends TargetFlags {
  readonly extension?: readonly string[];
  readonly seed?: number;
  readonly runs?: number;
  /** In seconds. */
  readonly time?: number;
  readonly shard?: { readonly index: number; readonly count: number };
  readonly workers?: number;
  readonly oracle?: readonly Oracle[];
  readonly failures: number;
  readonly out: string;
  readonly coverage?: boolean;
  readonly replay?: string;
  readonly json?: boolean;
}
