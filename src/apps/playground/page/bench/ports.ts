// An LED and a switch for every pin.
import { hex } from '../../../../../semantics/base/support.js';
import { bitName, type Drives, type Pin, type PinState } from '../../protocol.js';
import { element, moveByArrows, part, setText, span } from '../dom.js';

/** A display's segments a to g, which bits 0 to 6 light. */
const SEGMENTS = [...'abcdefg'];

class Port {
  readonly row: HTMLElement;
  /** What the switches put on the pins. */
  drive: number;
  private readonly lamps: HTMLElement[] = [];
  private readonly segments: HTMLElement[];
  private readonly value = span('value');

  constructor(
    readonly pin: Pin,
    private readonly onFlip: () => void,
  ) {
    const { name, bits } = pin;
    this.drive = 2 ** bits - 1;
    this.segments = SEGMENTS.map((segment) => span(`segment ${segment}`));
    const switches = Array.from({ length: bits }, (_, bit) => this.makeSwitch(bit)).reverse();
    moveByArrows(switches, 'horizontal');
    const attributes = { class: `port bits-${bits}`, role: 'group', 'aria-label': name };
    this.row = element('div', attributes, span('name', name), ...switches);
    if (bits > 1) this.row.append(this.value);
    if (bits >= SEGMENTS.length) this.row.append(span('display', ...this.segments));
  }

  show({ level, brightness }: PinState): void {
    setText(this.value, hex(level, Math.ceil(this.pin.bits / 4)));
    brightness.forEach((share, bit) => {
      for (const light of [this.lamps[bit], this.segments[bit]]) {
        light?.style.setProperty('--lit', share.toFixed(2));
      }
    });
  }

  private makeSwitch(bit: number): HTMLElement {
    const name = bitName(this.pin, bit);
    const lamp = span('led');
    const attributes = { type: 'button', role: 'switch', 'aria-label': name, title: name };
    const control = element('button', attributes, lamp, span('lever'));
    control.ariaChecked = 'false';
    control.addEventListener('click', () => {
      this.drive ^= 1 << bit;
      control.ariaChecked = String((this.drive & (1 << bit)) === 0);
      this.onFlip();
    });
    this.lamps[bit] = lamp;
    return control;
  }
}

export class Ports {
  private ports: Port[] = [];

  constructor(private readonly onFlip: () => void) {}

  get drives(): Drives {
    return Object.fromEntries(this.ports.map(({ pin, drive }) => [pin.name, drive]));
  }

  /** Switches stay as they are while the pins stay the same. */
  fit(pins: readonly Pin[]): void {
    if (JSON.stringify(pins) === JSON.stringify(this.ports.map(({ pin }) => pin))) return;
    this.ports = pins.map((pin) => new Port(pin, this.onFlip));
    // Whole bytes, then single pins, and last the rarely used ports of other widths.
    const rank = ({ pin }: Port) => (pin.bits >= 8 ? 0 : pin.bits);
    const rows = this.ports.toSorted((a, b) => rank(a) - rank(b)).map(({ row }) => row);
    part('#ports').replaceChildren(...rows);
  }

  show(states: readonly PinState[]): void {
    states.forEach((state, index) => this.ports[index]?.show(state));
  }
}
