// Turns whatever was thrown into a message and an exit status.
import { CommanderError } from 'commander';
import { MESSAGES } from '../../../semantics/base/messages.js';
import { UsageError } from '../../../semantics/base/support.js';
import { EXIT, setStatus } from './status.js';
import { complain } from './terminal.js';

export function reportFailure(error: unknown): void {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError)
    return setStatus(error.exitCode === 0 ? EXIT.done : EXIT.usage);
  if (error instanceof UsageError) {
    complain(error.message);
    return setStatus(EXIT.usage);
  }
  complain(`COMPILER ERROR: ${error instanceof Error ? error.message : String(error)}`);
  const trace =
    process.env.PAS48_DEBUG && error instanceof Error
      ? error.stack
      : 'Set PAS48_DEBUG=1 for a stack trace.';
  process.stderr.write(`${MESSAGES.compilerError.help}\n${trace}\n`);
  setStatus(EXIT.internal);
}
