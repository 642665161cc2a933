// Registers, variables and hazards.
import type { Named, Snapshot } from '../../protocol.js';
import { element, fill, part, setText } from '../dom.js';

/** Keeps its elements from one showing to the next, and marks the values that changed. */
function showNamed(list: HTMLElement, values: readonly Named[]): void {
  const names = values.map(({ name }) => name).join();
  if (list.dataset.names !== names) {
    list.dataset.names = names;
    const entry = ({ name, value }: Named) =>
      element('div', {}, element('dt', {}, name), element('dd', {}, value));
    fill(list, values.map(entry));
  }
  list.querySelectorAll('dd').forEach((cell, index) => {
    const value = values[index]?.value ?? '';
    cell.classList.toggle('changed', cell.textContent !== value);
    setText(cell, value);
  });
}

export function showValues({ registers, variables, hazards }: Snapshot): void {
  showNamed(part('#registers'), registers);
  showNamed(part('#variables'), variables);
  const list = part('#hazards');
  if (list.textContent !== hazards.join('')) {
    list.replaceChildren(...hazards.map((hazard) => element('li', {}, hazard)));
  }
}
