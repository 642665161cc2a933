// The worker's end of the line to the page.
import type { Call, Reply } from '../protocol.js';
import { Workbench } from './workbench.js';

const workbench = new Workbench();

function answer({ id, method, args }: Call): Reply {
  try {
    return { id, result: Reflect.apply(workbench[method as keyof Workbench], workbench, args) };
  } catch (error) {
    return { id, failure: error instanceof Error ? error.message : String(error) };
  }
}

addEventListener('message', ({ data }: MessageEvent<Call>) => postMessage(answer(data)));
