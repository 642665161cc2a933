// The page's end of the line to its worker, where all compiling and running is done.
import type { Call, Reply } from '../protocol.js';
import type { Workbench } from '../worker/workbench.js';

export type Ask = <Method extends keyof Workbench>(
  method: Method,
  ...args: Parameters<Workbench[Method]>
) => Promise<ReturnType<Workbench[Method]>>;

/** Calls are answered in the order in which they were made. */
export function startWorker(): Ask {
  const script = new Blob([WORKER_TEXT], { type: 'text/javascript' });
  const worker = new Worker(URL.createObjectURL(script));
  const waiting = new Map<number, (reply: Reply) => void>();
  let lastId = 0;

  worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => {
    waiting.get(data.id)?.(data);
    waiting.delete(data.id);
  });
  worker.addEventListener('error', ({ message = 'the worker could not be started' }) => {
    for (const [id, settle] of waiting) settle({ id, failure: message });
    waiting.clear();
  });

  return (method, ...args) =>
    new Promise((resolve, reject) => {
      const call: Call = { id: ++lastId, method, args };
      waiting.set(call.id, ({ result, failure }) => {
        if (failure === undefined) resolve(result as ReturnType<Workbench[typeof method]>);
        else reject(new Error(failure));
      });
      worker.postMessage(call);
    });
}
