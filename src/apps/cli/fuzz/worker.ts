// One thread of a campaign. It answers each list of program numbers with their tally.
import { parentPort, workerData } from 'node:worker_threads';
import { UsageError } from '../../../../semantics/base/support.js';
import { runPrograms, type Campaign, type Tally } from '../../../fuzz/campaign.js';
import type { SetupFlags } from '../../../fuzz/saved.js';
import { requestOf } from '../options.js';

export interface Orders {
  readonly campaign: Campaign;
  readonly flags: SetupFlags;
}

export type Answer = Tally | { readonly error: string; readonly isUsage: boolean };

export async function serve(): Promise<void> {
  const port = parentPort;
  if (!port) throw new UsageError("this command is only for the threads of 'pas48 fuzz'");
  const { campaign, flags } = workerData as Orders;
  const { target, language } = await requestOf(flags);
  const answerTo = (numbers: number[]): Answer => {
    try {
      return runPrograms(numbers, campaign, { target, language });
    } catch (error) {
      const { message, stack } = error as Error;
      const text = process.env.PAS48_DEBUG ? (stack ?? message) : message;
      return { error: text, isUsage: error instanceof UsageError };
    }
  };
  port.on('message', (numbers: number[]) => port.postMessage(answerTo(numbers)));
}
