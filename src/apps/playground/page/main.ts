import { makeDivider } from './divider.js';
import { part, showNotice } from './dom.js';
import { Playground } from './playground.js';
import { startWorker } from './remote.js';
import { listenForShortcuts } from './shortcuts.js';

window.addEventListener('unhandledrejection', ({ reason }) => {
  showNotice(`The playground has met a fault of its own. ${String(reason)}`);
});

makeDivider(part('#desk-divider'), 'vertical', 52);
makeDivider(part('#bench-divider'), 'horizontal', 62);
listenForShortcuts();

const ask = startWorker();
void ask('choices').then((choices) => new Playground(ask, choices));
