// Output of any length in flat memory. Writes block, so a slow reader slows the run, where a stream
// would queue all that it has not yet taken.
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { UsageError } from '../../../../semantics/base/support.js';
import { reasonOf } from '../files.js';

const BUFFER_BYTES = 2 ** 16;
const STANDARD_OUTPUT = 1;
const RETRY_MS = 2;
const MOST_DIGITS = String(Number.MAX_SAFE_INTEGER).length;
const POWERS_OF_TEN = Float64Array.from({ length: MOST_DIGITS }, (_, power) => 10 ** power);
const LARGEST_INT = 2 ** 31 - 1;
const [BLANK, ZERO, POINT] = [0x20, 0x30, 0x2e];

const sleep = (ms: number) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

function attempt<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new UsageError(`cannot write ${name}: ${reasonOf(error)}`);
  }
}

export class Sink {
  /** Its reader has gone, as `head` does. */
  isClosed = false;
  protected readonly buffer = Buffer.alloc(BUFFER_BYTES);
  protected length = 0;

  protected constructor(
    private readonly name: string,
    protected readonly descriptor: () => number,
  ) {}

  static standardOutput(): Sink {
    return new Sink('standard output', () => STANDARD_OUTPUT);
  }

  static file(path: string): Sink {
    const descriptor = attempt(path, () => openSync(path, 'w'));
    return new Sink(path, () => descriptor);
  }

  put(text: string): void {
    const size = Buffer.byteLength(text);
    if (this.length + size > BUFFER_BYTES) this.putBytes(Buffer.from(text));
    else this.length += this.buffer.write(text, this.length);
  }

  putBytes(bytes: Uint8Array): void {
    if (this.length + bytes.length > BUFFER_BYTES) this.flush();
    if (bytes.length > BUFFER_BYTES) return this.writeAll(bytes);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  /**
   * A whole number, right-aligned, with a point ahead of its last `decimals` digits. A busy program
   * makes millions of lines, and building strings for them would take longer than running it.
   */
  putNumber(value: number, width = 0, decimals = 0): void {
    if (this.length + width + MOST_DIGITS + 1 > BUFFER_BYTES) this.flush();
    const { buffer, length: start } = this;
    let digits = decimals + 1;
    while (value >= (POWERS_OF_TEN[digits] ?? Infinity)) digits++;
    let at = (this.length += Math.max(width, decimals > 0 ? digits + 1 : digits));
    for (let place = 0, rest = value; place < digits; place++) {
      if (place === decimals && place > 0) buffer[--at] = POINT;
      const tens = rest <= LARGEST_INT ? ((rest | 0) / 10) | 0 : Math.floor(rest / 10);
      buffer[--at] = ZERO + (rest - tens * 10);
      rest = tens;
    }
    while (at > start) buffer[--at] = BLANK;
  }

  flush(): void {
    const bytes = this.buffer.subarray(0, this.length);
    this.length = 0;
    this.writeAll(bytes);
  }

  private writeAll(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length && !this.isClosed;)
      done += attempt(this.name, () => this.writeSome(bytes.subarray(done)));
  }

  private writeSome(bytes: Uint8Array): number {
    try {
      return writeSync(this.descriptor(), bytes);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EAGAIN') sleep(RETRY_MS);
      else if (code === 'EPIPE' || code === 'ECONNRESET') this.isClosed = true;
      else throw error;
      return 0;
    }
  }
}

function openNameless(): number {
  const path = join(tmpdir(), `pas48-${randomUUID()}.tmp`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return descriptor;
}

/** Text that is kept for later: in memory while it is short, and then in a temporary file. */
export class Spool extends Sink {
  private file: number | undefined;

  constructor() {
    super('a temporary file', () => (this.file ??= openNameless()));
  }

  drainInto(sink: Sink): void {
    if (this.file !== undefined) {
      const buffer = new Uint8Array(BUFFER_BYTES);
      for (let position = 0, length = 1; length > 0; position += length) {
        length = readSync(this.file, buffer, 0, buffer.length, position);
        sink.putBytes(buffer.subarray(0, length));
      }
      closeSync(this.file);
    }
    sink.putBytes(this.buffer.subarray(0, this.length));
  }
}
