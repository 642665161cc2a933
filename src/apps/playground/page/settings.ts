// The choices of chip, optimisation and extensions.
import type { Choices, Settings } from '../protocol.js';
import { element, find, part, setText, span } from './dom.js';

export class SettingsForm {
  private readonly chip = find('#chip', HTMLSelectElement);
  private readonly optimise = find('#optimise', HTMLInputElement);
  private readonly extensions: HTMLInputElement[] = [];

  constructor({ chips, extensions }: Choices, onChange: () => void) {
    this.chip.append(...chips.map((name) => element('option', {}, name)));
    for (const { name, summary } of extensions) {
      const box = element('input', { type: 'checkbox', value: name });
      part('#extensions').append(element('label', {}, box, span('name', name), span('', summary)));
      this.extensions.push(box);
    }
    for (const control of [this.chip, this.optimise, ...this.extensions]) {
      control.addEventListener('change', () => {
        this.showCount();
        onChange();
      });
    }
  }

  get value(): Settings {
    return {
      chip: this.chip.value,
      optimise: this.optimise.checked,
      extensions: this.extensions.filter(({ checked }) => checked).map(({ value }) => value),
    };
  }

  set value({ chip = '', optimise, extensions }: Settings) {
    this.chip.value = chip;
    if (this.chip.selectedIndex < 0) this.chip.selectedIndex = 0;
    this.optimise.checked = optimise;
    for (const box of this.extensions) box.checked = extensions.includes(box.value);
    this.showCount();
  }

  private showCount(): void {
    setText(part('#extension-count'), String(this.value.extensions.length || ''));
  }
}
