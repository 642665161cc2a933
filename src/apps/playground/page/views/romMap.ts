// How full each page of ROM is, and where in it the bytes lie.
import type { Program, RomPage } from '../../protocol.js';
import { element, part, span } from '../dom.js';

function pageBar({ used, size, runs }: RomPage, page: number): HTMLElement {
  const percent = (bytes: number) => `${(100 * bytes) / size}%`;
  const bars = runs.map(({ start, end }) => {
    const bar = span('run');
    bar.style.left = percent(start);
    bar.style.width = percent(end - start);
    return bar;
  });
  const meter = {
    role: 'meter',
    class: 'page',
    'aria-label': `Page ${page}`,
    'aria-valuenow': used,
    'aria-valuemax': size,
  };
  const texts = [
    span('name', span('word', 'Page '), String(page)),
    span('used', `${used}/${size}`),
  ];
  return element('div', meter, ...texts, span('track', ...bars));
}

export function showRomMap(program: Program | undefined): void {
  const map = part('#rom');
  map.inert = !program;
  if (program) map.replaceChildren(...program.pages.map(pageBar));
}
