// Keys that work everywhere on the page. Each presses a button.
import { button } from './dom.js';

const BUTTONS: Record<string, string> = {
  'Ctrl+Enter': '#run',
  'Ctrl+Shift+Enter': '#reset',
  'Ctrl+s': '#save',
  F10: '#step-line',
  F11: '#step-instruction',
};

export function listenForShortcuts(): void {
  window.addEventListener('keydown', (event) => {
    const { key, ctrlKey, metaKey, shiftKey, altKey } = event;
    const held = [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && 'Shift'];
    const selector = BUTTONS[[...held.filter(Boolean), key].join('+')];
    if (!selector) return;
    event.preventDefault();
    button(selector).click();
  });
}
