// What `pas48 fuzz` prints.
import type { Tally } from '../../../fuzz/campaign.js';
import type { Coverage } from '../../../fuzz/coverage.js';
import type { Trial } from '../../../fuzz/oracles.js';
import { counted, inWords } from '../../../outputs/wording.js';
import { printable, say } from '../terminal.js';

const TERMINAL_MILLISECONDS = 200;
const LOG_MILLISECONDS = 30_000;

export function describeTrial({ oracle, optimise, origin }: Trial): string {
  return [oracle, origin !== undefined && origin, optimise && '-O'].filter(Boolean).join(' ');
}

/** One line that is rewritten on a terminal, and a line now and then in a log. */
export class Progress {
  private readonly started = performance.now();
  private shown = this.started;

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  show({ programs, failures }: Tally): void {
    const { isTTY } = process.stderr;
    if (performance.now() - this.shown < (isTTY ? TERMINAL_MILLISECONDS : LOG_MILLISECONDS)) return;
    this.shown = performance.now();
    const rate = Math.round(programs / this.seconds);
    const line = `${counted(programs, 'program')}, ${rate} a second, ${counted(failures.length, 'failure')}`;
    process.stderr.write(isTTY ? `\r\x1b[K${line}` : `${line}\n`);
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }
}

export function sayIndented(text: string): void {
  for (const line of text.trimEnd().split('\n')) say(`    ${printable(line)}`);
}

export function sayCoverage(coverage: Record<string, Coverage>, isListed: boolean): void {
  for (const [name, { total, missed }] of Object.entries(coverage)) {
    say(`${inWords(name)}: ${total - missed.length} of ${total} reached`);
    if (isListed && missed.length > 0) sayIndented(missed.join('\n'));
  }
}
