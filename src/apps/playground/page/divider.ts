// A line between two panes that the pointer or the arrow keys can move.
import { ARROWS, type Orientation } from './dom.js';

const LEAST = 20;
const MOST = 80;
const KEY_STEP = 2;

/** Keeps the first pane's percentage in the `--share` property of the divider's parent. */
export function makeDivider(
  divider: HTMLElement,
  orientation: Orientation,
  initialShare: number,
): void {
  const frame = divider.parentElement ?? document.body;
  let share = initialShare;
  const move = (to: number) => {
    share = Math.min(MOST, Math.max(LEAST, to));
    frame.style.setProperty('--share', `${share}%`);
    divider.ariaValueNow = String(Math.round(share));
  };

  divider.role = 'separator';
  divider.ariaOrientation = orientation;
  divider.tabIndex = 0;
  divider.addEventListener('pointerdown', (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  });
  divider.addEventListener('pointermove', ({ pointerId, clientX, clientY }) => {
    if (!divider.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = frame.getBoundingClientRect();
    move(100 * (orientation === 'vertical' ? (clientX - left) / width : (clientY - top) / height));
  });
  divider.addEventListener('keydown', (event) => {
    const step = ARROWS[orientation === 'vertical' ? 'horizontal' : 'vertical'][event.key];
    if (step === undefined) return;
    event.preventDefault();
    move(share + step * KEY_STEP);
  });
  move(share);
}
