// Shares a campaign among threads. Results are taken in the order of the programs, so that they do
// not depend on how many threads there are or on which is faster.
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { UsageError } from '../../../../semantics/base/support.js';
import { addTally, emptyTally, type Tally } from '../../../fuzz/campaign.js';
import type { Answer, Orders } from './worker.js';

const BATCH = 10;
/** A batch takes well under a second. */
const PATIENCE_SECONDS = 120;
/** Most of what a compiler allocates dies young, and a larger nursery spares it the copying. */
const NURSERY_MEGABYTES = 128;

export interface Schedule {
  readonly workers: number;
  /** The programs are those at `first`, `first + stride` and so on, below `end`. */
  readonly first: number;
  readonly stride: number;
  readonly end: number;
  readonly mostFailures: number;
  readonly stop: AbortSignal;
  readonly onProgress: (tally: Tally) => void;
}

function ask(worker: Worker, numbers: readonly number[]): Promise<Tally> {
  let timer: NodeJS.Timeout;
  return new Promise<Tally>((resolve, reject) => {
    const hung = new Error(`one of the programs ${numbers.join(', ')} makes the compiler hang`);
    // Counted in ticks, since the clock runs on while a process is suspended or a laptop sleeps.
    let seconds = 0;
    timer = setInterval(() => ++seconds > PATIENCE_SECONDS && reject(hung), 1000).unref();
    worker.once('error', reject);
    worker.once('exit', () => reject(new Error('a thread of the fuzzer ended early')));
    worker.once('message', (answer: Answer) => {
      if (!('error' in answer)) resolve(answer);
      else reject(answer.isUsage ? new UsageError(answer.error) : new Error(answer.error));
    });
    worker.postMessage(numbers);
  }).finally(() => {
    clearInterval(timer);
    worker.removeAllListeners('error').removeAllListeners('exit');
  });
}

export async function runInThreads(orders: Orders, schedule: Schedule): Promise<Tally> {
  const { first, stride, end, mostFailures, stop, onProgress } = schedule;
  const total = emptyTally();
  const finished = new Map<number, Tally[]>();
  let [handedOut, taken] = [0, 0];
  const isOver = () => stop.aborted || total.failures.length >= mostFailures;
  const numbersOf = (batch: number) =>
    Array.from({ length: BATCH }, (_, at) => first + (batch * BATCH + at) * stride).filter(
      (number) => number < end,
    );

  function take(batch: number, parts: Tally[]): void {
    finished.set(batch, parts);
    for (let next = finished.get(taken); next; next = finished.get(taken)) {
      for (const part of next) if (total.failures.length < mostFailures) addTally(total, part);
      finished.delete(taken++);
    }
    onProgress(total);
  }

  /** A thread answers at the first failure, and is then asked for the rest of its batch. */
  async function employ(worker: Worker): Promise<void> {
    while (!isOver() && numbersOf(handedOut).length > 0) {
      const batch = handedOut++;
      const parts: Tally[] = [];
      for (let left = numbersOf(batch); left.length > 0 && parts.length < mostFailures;) {
        const part = await ask(worker, left);
        parts.push(part);
        left = left.slice(part.programs);
      }
      take(batch, parts);
    }
  }

  const needed = Math.min(schedule.workers, Math.ceil((end - first) / stride / BATCH));
  const workers = Array.from(
    { length: Math.max(0, needed) },
    () =>
      new Worker(join(__dirname, 'pas48.cjs'), {
        argv: ['fuzz-worker'],
        workerData: orders,
        resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MEGABYTES },
      }),
  );
  try {
    await Promise.all(workers.map(employ));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  return total;
}
