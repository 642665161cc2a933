import { setFlagsFromString } from 'node:v8';

/** A build is over before V8's optimising compiler has paid for itself, so that is made to wait. */
const PATIENT = '--interrupt-budget=1000000';
const EVEN_FOR_SMALL_FUNCTIONS = '--max-bytecode-size-for-early-opt=0';
/** The optimiser allocates so much that a large young generation pays for itself. */
const ROOMY = '--semi-space-growth-factor=16';
/** With a fuzzing thread on every core, the time spent on inlining is taken from the campaign. */
const FRUGAL = '--max-inlined-bytecode-size-cumulative=200';

const FLAGS_BY_COMMAND: Readonly<Record<string, readonly string[]>> = {
  build: [PATIENT, EVEN_FOR_SMALL_FUNCTIONS],
  check: [PATIENT, EVEN_FOR_SMALL_FUNCTIONS],
  fuzz: [PATIENT, FRUGAL],
};

/** The flags are those of Node 20's V8, and a code cache must be made without them. */
export function tuneEngineFor(command: string, optimises: boolean): void {
  if (!process.versions.v8.startsWith('11.') || process.env.PAS48_WRITE_CODE_CACHE) return;
  for (const flag of FLAGS_BY_COMMAND[command] ?? []) setFlagsFromString(flag);
  if (optimises) setFlagsFromString(ROOMY);
}
