// Draws what the pins did, as a logic analyser would.
import { WAS_HIGH, WAS_LOW, type Waves } from '../../protocol.js';
import { element, find, part } from '../dom.js';
import type { Ask } from '../remote.js';
import { duration } from '../wording.js';

const SPANS = [1e-4, 1e-3, 0.005, 0.02, 0.1, 0.5, 2, 5, 20];
const DIVISIONS = 5;
const NAME_WIDTH = 44;
const AXIS_HEIGHT = 16;
const LANE_HEIGHT = { least: 14, most: 30 };

export class Waveform {
  private readonly frame = part('#wave');
  private readonly canvas = find('#wave canvas', HTMLCanvasElement);
  private readonly span = find('#wave-span', HTMLSelectElement);
  private readonly end = find('#wave-end', HTMLInputElement);
  /** Absent while there is no program, when the last picture stays. */
  cyclesPerSecond: number | undefined;

  constructor(private readonly ask: Ask) {
    this.span.append(...SPANS.map((value) => element('option', { value }, duration(value))));
    this.seconds = 2;
    const redraw = () => void this.update();
    this.span.addEventListener('change', redraw);
    this.end.addEventListener('input', redraw);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', redraw);
    new ResizeObserver(redraw).observe(this.frame);
  }

  get seconds(): number {
    return Number(this.span.value);
  }

  set seconds(seconds: number) {
    this.span.value = String(SPANS.find((span) => span >= seconds));
  }

  showPresent(): void {
    this.end.value = this.end.max;
  }

  async update(): Promise<void> {
    const { cyclesPerSecond, seconds } = this;
    const columns = this.frame.clientWidth - NAME_WIDTH;
    if (cyclesPerSecond === undefined || columns <= 0) return;
    const window = { cycles: seconds * cyclesPerSecond, columns, position: this.end.valueAsNumber };
    const waves = await this.ask('waves', window);
    if (waves) this.draw(waves, waves.start / cyclesPerSecond, columns);
  }

  private draw({ lanes }: Waves, startSeconds: number, columns: number): void {
    const room = Math.floor((this.frame.clientHeight - AXIS_HEIGHT) / Math.max(1, lanes.length));
    const laneHeight = Math.min(LANE_HEIGHT.most, Math.max(LANE_HEIGHT.least, room));
    const height = Math.max(this.frame.clientHeight, AXIS_HEIGHT + lanes.length * laneHeight);
    const pen = this.blankCanvas(NAME_WIDTH + columns, height);
    if (!pen) return;
    const style = getComputedStyle(this.canvas);
    pen.font = `${style.fontSize} ${style.fontFamily}`;
    pen.textBaseline = 'middle';

    pen.fillStyle = style.color;
    if (lanes.length > 0) this.drawAxis(pen, startSeconds, columns, height);
    else pen.fillText('A pin shows here once it changes.', 0, AXIS_HEIGHT / 2);
    lanes.forEach(({ name, columns: levels }, index) => {
      const top = AXIS_HEIGHT + index * laneHeight;
      pen.fillStyle = style.color;
      pen.fillText(name, 0, top + laneHeight / 2);
      pen.fillStyle = style.stroke;
      drawLane(pen, levels, top + 3, laneHeight - 6);
    });
    this.canvas.ariaLabel = `Waveform of ${lanes.map(({ name }) => name).join(', ') || 'no pins'}`;
  }

  private blankCanvas(width: number, height: number): CanvasRenderingContext2D | null {
    const { canvas } = this;
    canvas.width = width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    canvas.style.width = `${width}px`;
    canvas.style.height = `${height}px`;
    const pen = canvas.getContext('2d');
    pen?.scale(devicePixelRatio, devicePixelRatio);
    return pen;
  }

  private drawAxis(pen: CanvasRenderingContext2D, start: number, width: number, height: number) {
    const step = this.seconds / DIVISIONS;
    for (let mark = Math.ceil(start / step); mark * step < start + this.seconds; mark++) {
      const x = NAME_WIDTH + Math.round(((mark * step - start) / this.seconds) * width);
      const label = ` ${duration(mark * step, this.seconds)}`;
      const fits = x + pen.measureText(label).width <= NAME_WIDTH + width;
      if (fits) pen.fillText(label, x, AXIS_HEIGHT / 2);
      pen.globalAlpha = 0.25;
      pen.fillRect(x, 0, 1, height);
      pen.globalAlpha = 1;
    }
  }
}

/** Draws each run of equal columns at once. Where a bit was both low and high, that is an edge. */
function drawLane(pen: CanvasRenderingContext2D, levels: Uint8Array, top: number, height: number) {
  for (let from = 0, to = 0; from < levels.length; from = to) {
    while (levels[to] === levels[from]) to++;
    const fill = (y: number, depth: number) => pen.fillRect(NAME_WIDTH + from, y, to - from, depth);
    if (levels[from] === (WAS_LOW | WAS_HIGH)) fill(top, height);
    if (levels[from] === WAS_LOW) fill(top + height - 1, 1);
    if (levels[from] === WAS_HIGH) {
      fill(top, 1);
      pen.globalAlpha = 0.18;
      fill(top, height);
      pen.globalAlpha = 1;
    }
  }
}
