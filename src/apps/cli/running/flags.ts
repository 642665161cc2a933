// What the command line tells `pas48 run`.
import type { Input } from '../../../emulator/run.js';
import type { CompileFlags } from '../options.js';

export interface RunFlags extends CompileFlags {
  readonly cycles?: number;
  readonly set?: readonly Input[];
  readonly stimulus?: string;
  readonly link?: readonly string[];
  readonly watch?: readonly string[];
  readonly break?: readonly string[];
  readonly vcd?: string;
  readonly vcdBits?: boolean;
  readonly trace?: boolean;
  readonly profile?: boolean;
  readonly quiet?: boolean;
  readonly interpret?: boolean;
  readonly json?: boolean;
}
