// Running the chip: the controls, and the pace. The worker runs one slice for each frame.
import { counted } from '../../../../outputs/wording.js';
import type { Program, Snapshot } from '../../protocol.js';
import { button, find, part, setText } from '../dom.js';
import type { Ask } from '../remote.js';
import { Ports } from './ports.js';
import { showValues } from './values.js';
import { Waveform } from './waveform.js';

/** Time that is lost beyond this, as in a hidden tab, is not made up. */
const LONGEST_FRAME_MS = 100;

/** Any faster, a mark on the next instruction would only flicker. */
const FASTEST_VISIBLE_SPEED = 0.001;

const nextFrame = () => new Promise<number>(requestAnimationFrame);

/** `isAtRest` is true where the user stopped the chip, and so wants to see the place. */
type ShowPlace = (snapshot: Snapshot | undefined, isAtRest: boolean) => void;

export class Bench {
  readonly waveform: Waveform;
  private readonly ports = new Ports(() => void this.drive());
  private readonly speed = find('#speed', HTMLSelectElement);
  private program: Program | undefined;
  private snapshot: Snapshot | undefined;
  /** It outlasts an error in the source, so the program runs again once it is mended. */
  private wantsToRun = false;
  private isLooping = false;

  constructor(
    private readonly ask: Ask,
    private readonly showPlace: ShowPlace,
  ) {
    this.waveform = new Waveform(ask);
    button('#run').addEventListener('click', () => void this.runOrPause());
    button('#step-line').addEventListener('click', () => void this.step('line'));
    button('#step-instruction').addEventListener('click', () => void this.step('instruction'));
    button('#reset').addEventListener('click', () => void this.reset());
    this.showControls();
  }

  async load(program: Program | undefined): Promise<void> {
    this.program = program;
    this.waveform.cyclesPerSecond = program?.cyclesPerSecond;
    if (program) this.ports.fit(program.pins);
    await this.reset();
    void this.loop();
  }

  private async reset(): Promise<void> {
    this.waveform.showPresent();
    await this.show(this.program && (await this.ask('reset', this.ports.drives)), false);
  }

  private async drive(): Promise<void> {
    await this.show(await this.ask('drive', this.ports.drives), false);
  }

  private async step(unit: 'line' | 'instruction'): Promise<void> {
    this.wantsToRun = false;
    await this.show(await this.ask('step', unit), true);
  }

  private async runOrPause(): Promise<void> {
    this.wantsToRun = !this.wantsToRun;
    this.showControls();
    if (!this.wantsToRun) return this.show(await this.ask('run', 0), true);
    if (this.snapshot?.stop === 'halted') await this.reset();
    this.waveform.showPresent();
    await this.loop();
  }

  private async loop(): Promise<void> {
    if (this.isLooping) return;
    this.isLooping = true;
    try {
      let before = await nextFrame();
      for (let now = before; this.wantsToRun && this.program; now = await nextFrame()) {
        const seconds =
          (Math.min(now - before, LONGEST_FRAME_MS) / 1000) * Number(this.speed.value);
        before = now;
        const snapshot = await this.ask('run', seconds * this.program.cyclesPerSecond);
        if (snapshot?.stop) this.wantsToRun = false;
        await this.show(snapshot, snapshot?.stop !== undefined);
      }
    } catch (error) {
      this.wantsToRun = false;
      throw error;
    } finally {
      this.isLooping = false;
      this.showControls();
    }
  }

  private async show(given: Snapshot | undefined, isAtRest: boolean): Promise<void> {
    const { program } = this;
    const snapshot = (this.snapshot = program && given);
    this.showControls();
    const isBlurred = this.wantsToRun && Number(this.speed.value) > FASTEST_VISIBLE_SPEED;
    this.showPlace(isBlurred ? undefined : snapshot, isAtRest);
    if (!snapshot || !program) return;
    const seconds = (snapshot.cycles / program.cyclesPerSecond).toFixed(6);
    const cycles = counted(snapshot.cycles, 'cycle', snapshot.cycles.toLocaleString('en'));
    setText(part('#clock'), `${cycles} · ${seconds} s`);
    this.ports.show(snapshot.pins);
    showValues(snapshot);
    await this.waveform.update();
  }

  private showControls(): void {
    const isIdle = !this.program;
    for (const control of part('#bench .bar').querySelectorAll('button')) control.disabled = isIdle;
    part('#bench').classList.toggle('idle', isIdle);
    setText(button('#run'), this.wantsToRun ? 'Pause' : 'Run');
    setText(part('#activity'), this.activity());
  }

  private activity(): string {
    if (!this.program) return 'Nothing to run';
    if (this.wantsToRun) return 'Running';
    const { stop, line, cycles = 0 } = this.snapshot ?? {};
    if (stop === 'halted') return 'The program has ended';
    if (cycles === 0) return 'Ready';
    const state = stop === 'breakpoint' ? 'At the breakpoint' : 'Paused';
    return line === undefined ? state : `${state} on line ${line}`;
  }
}
